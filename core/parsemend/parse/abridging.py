"""Leaves out the middle items of long lists. What is open at a later place stays, with the same tokens opening it."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator

from parsemend.parse.tree import Tree
from parsemend.scan.tokens import Tokens

_SHORT = 200
"""A phrase of so many tokens is not worth cutting."""


def abridged(tokens: Tokens, tree: Tree, offset: int) -> Tokens:
    """Some tokens, which before an offset are much like those of a tree of their text."""
    ends, short, done = tree.tokens.ends, tokens.emptied(), 0
    for first, stop in sorted(_middles(tree, bisect_left(tree.tokens.starts, offset))):
        short.extend(tokens, done, bisect_left(tokens.starts, ends[first - 1]))
        done = bisect_left(tokens.starts, ends[stop - 1])
    short.extend(tokens, done, len(tokens))
    return short


def _middles(tree: Tree, token: int) -> Iterator[tuple[int, int]]:
    """Of the lists before a token: what lies between the first item and the last."""
    pending = tree.stack_before(token)
    while pending:
        node = pending.pop()
        if node < 0 or tree.stops[node] - tree.firsts[node] <= _SHORT:
            continue
        children = tree.children(node)
        if tree.symbol(children[0]) == tree.head(node):
            shortest = _shortest_list(tree, children[0])
            if 0 < tree.stops[shortest] < tree.stops[children[0]]:
                yield tree.stops[shortest], tree.stops[children[0]]
                children[0] = shortest
        pending += children


def _shortest_list(tree: Tree, node: int) -> int:
    """That a list begins with, and that is not empty."""
    inner = min(node, bisect_left(tree.stops, tree.firsts[node] + 1))
    while inner < node and (tree.head(inner) != tree.head(node) or tree.firsts[inner] != tree.firsts[node]):
        inner = tree.parents[inner]
    return inner
