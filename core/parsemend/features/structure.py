"""The partners of a bracket word, the ranges that fold, and the ranges that a selection grows through."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from parsemend.grammar import roles
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.tree import Tree

_MOST_SELECTIONS = 100


class Fold(NamedTuple):
    first: int  # lines
    last: int
    is_comment: bool = False


def _token_near(tree: Tree, offset: int) -> Iterator[int]:
    """The token under the cursor, and the one that ends at it."""
    tokens = tree.tokens
    last = bisect_right(tokens.starts, offset) - 1
    return (t for t in range(last, max(-1, last - 4), -1) if tokens.starts[t] < tokens.ends[t] >= offset)


def _holder(tree: Tree, token: int) -> int:
    return next((node for node in tree.around(token) if not tree.is_hidden(node)), tree.root)


def _is_fragment(tree: Tree, shapes: Shapes, node: int) -> bool:
    """Whether a node holds words of its parent's construct: an else part, or a body with the closing word."""
    body = tree.bnf.productions[tree.productions[node]].body
    closes = any(symbol in shapes.keywords and shapes.has_role(symbol, roles.CLOSER) for symbol in body)
    led = any(symbol in shapes.keywords and not shapes.has_role(symbol, roles.CLOSER) for symbol in body[:1])
    return tree.head(node) in shapes.clauses or (closes and not led and node != tree.top)


def _keywords(tree: Tree, shapes: Shapes, node: int, depth: int = 3) -> Iterator[int]:
    for child, _ in tree.parts(node):
        if child < 0 and tree.symbol(child) in shapes.keywords:
            yield ~child
        elif child >= 0 and depth and _is_fragment(tree, shapes, child):
            yield from _keywords(tree, shapes, child, depth - 1)


def _brackets(tree: Tree, shapes: Shapes, node: int) -> Iterator[tuple[int, int]]:
    opened: list[int] = []
    for child in (child for child in tree.children(node) if child < 0):
        if opened and tree.bnf.mirrors(tree.tokens.kinds[opened[-1]], tree.symbol(child)):
            yield opened.pop(), ~child
        elif shapes.has_role(tree.symbol(child), roles.OPENER) and tree.symbol(child) not in shapes.keywords:
            opened.append(~child)


def partners(tree: Tree, shapes: Shapes, offset: int) -> list[tuple[int, int]]:
    """The words of the construct that the cursor is on a word of: `if`, `else` and `end`, or two brackets."""
    for token in _token_near(tree, offset):
        found: list[int] = []
        if tree.tokens.kinds[token] in shapes.keywords:
            node = _holder(tree, token)
            while _is_fragment(tree, shapes, node):
                node = tree.parents[node]
                while tree.is_hidden(node):
                    node = tree.parents[node]
            found = list(_keywords(tree, shapes, node))
        else:
            found = [end for pair in _brackets(tree, shapes, next(tree.around(token))) if token in pair for end in pair]
        if len(found) > 1 and token in found:
            spans = (tree.span(~partner) for partner in found)
            return list(dict.fromkeys(span for span in spans if span[0] < span[1]))
    return []


def folds(tree: Tree, shapes: Shapes) -> list[Fold]:
    """At most one for each first line. A closing word's own line stays in sight."""
    lines, tokens, bnf = tree.lines, tree.tokens, tree.bnf
    found: dict[int, int] = {}

    def fold(start: int, stop: int, closed: bool) -> None:
        first, last = lines.line_of(tokens.starts[start]), lines.line_of(tokens.starts[stop])
        last -= closed and tokens.starts[stop] < tokens.ends[stop] and lines.line_of(tokens.ends[stop - 1]) < last
        if last > first:
            found.setdefault(first, last)

    structure = (roles.OPENER, roles.CLOSER, roles.KEYWORD, roles.JOINT)
    wanted = [any(shapes.has_role(symbol, *structure) for symbol in p.body) for p in bnf.productions]
    for node in range(tree.root, -1, -1):
        if not wanted[tree.productions[node]]:
            continue
        first, last = tree.firsts[node], tree.stops[node] - 1
        if lines.line_of(tokens.starts[first]) == lines.line_of(tokens.starts[last]):
            continue
        for opener, closer in _brackets(tree, shapes, node):
            fold(opener, closer, True)
        if (
            not tree.is_hidden(node)
            and not _is_fragment(tree, shapes, node)
            and (words := list(_keywords(tree, shapes, node)))
        ):
            for word, following in pairwise(words):
                fold(word, following, True)
            if not shapes.has_role(tokens.kinds[words[-1]], roles.CLOSER):
                fold(words[-1], last, False)
    ranges = [Fold(first, last) for first, last in found.items()]
    return sorted([*ranges, *(fold for fold in _comment_folds(tree) if fold.first not in found)])


def _comment_folds(tree: Tree) -> list[Fold]:
    lines, runs = tree.lines, list[Fold]()
    for start, end in zip(tree.tokens.comment_starts, tree.tokens.comment_ends, strict=True):
        (first, column), last = lines.place(start), lines.line_of(end - 1)
        if column == len(lines.indentation(start)) or last > first:
            joined = runs and runs[-1].last + 1 == first
            runs.append(Fold(runs.pop().first if joined else first, last, True))
    return [run for run in runs if run.last > run.first]


def selections(tree: Tree, offset: int) -> list[tuple[int, int]]:
    """Ever larger stretches around an offset, ending with the whole text."""
    tokens = tree.tokens
    comment = bisect_right(tokens.comment_starts, offset) - 1
    spans = [(tokens.comment_starts[comment], tokens.comment_ends[comment])] if comment >= 0 else []
    token = next(_token_near(tree, offset), max(0, bisect_right(tokens.starts, offset) - 1))
    spans.append(tree.span(~token))
    for node in tree.around(token):
        parent = tree.parents[node]
        if not (tree.is_hidden(node) and tree.head(parent) == tree.head(node)):  # of a list, only the whole
            spans.append(tree.span(node))
    holding = dict.fromkeys(span for span in spans if span[0] <= offset <= span[1] and span[0] < span[1])
    nested: list[tuple[int, int]] = []
    for span in [*list(holding)[:_MOST_SELECTIONS], (0, len(tokens.text))]:
        if not nested or (span != nested[-1] and span[0] <= nested[-1][0] and span[1] >= nested[-1][1]):
            nested.append(span)
    return nested
