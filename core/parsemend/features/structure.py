"""The partners of a bracket word, and the ranges that a selection grows through."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator

from parsemend.features.constructs import Constructs
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.tree import Tree

_MOST_SELECTIONS = 100


def _token_near(tree: Tree, offset: int) -> Iterator[int]:
    """The token under the cursor, and the one that ends at it."""
    tokens = tree.tokens
    last = bisect_right(tokens.starts, offset) - 1
    return (t for t in range(last, max(-1, last - 4), -1) if tokens.starts[t] < tokens.ends[t] >= offset)


def _holder(tree: Tree, token: int) -> int:
    return next((node for node in tree.around(token) if not tree.is_hidden(node)), tree.root)


def partners(tree: Tree, shapes: Shapes, offset: int) -> list[tuple[int, int]]:
    """The words of the construct that the cursor is on a word of: `if`, `else` and `end`, or two brackets."""
    constructs = Constructs(tree, shapes)
    for token in _token_near(tree, offset):
        found: list[int] = []
        if tree.tokens.kinds[token] in shapes.keywords:
            node = _holder(tree, token)
            while constructs.is_fragment(node):
                node = tree.parents[node]
                while tree.is_hidden(node):
                    node = tree.parents[node]
            found = constructs.keywords(node)
        else:
            found = [end for pair in constructs.brackets(next(tree.around(token))) if token in pair for end in pair]
        if len(found) > 1 and token in found:
            spans = (tree.span(~partner) for partner in found)
            return list(dict.fromkeys(span for span in spans if span[0] < span[1]))
    return []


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
