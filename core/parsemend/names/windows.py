"""Finds a *window*: a run of whole phrases outside which two trees are the same. windows.pxd has the C types."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Container

from parsemend.parse.tree import Tree
from parsemend.scan.likeness import same_tokens
from parsemend.scan.revisions import common_end, common_start


class Window:
    """In the old tree it has the tokens from `first` up to `stop`, and `node` is its last node."""

    def __init__(self, first: int, stop: int, node: int, old: Tree, new: Tree) -> None:
        self.first, self.stop, self.node = first, stop, node
        self.growth, self.more_nodes = len(new.tokens) - len(old.tokens), new.root - old.root
        self.moved = len(new.tokens.text) - len(old.tokens.text)


class Windows:
    """`whole` has the rules whose phrases may be a window, and `lists` those of which also a run of items may."""

    def __init__(self, old: Tree, new: Tree, whole: Container[int], lists: Container[int]) -> None:
        self.old, self.later, self.whole, self.lists = old, new, whole, lists
        self.productions, self.firsts, self.stops, self.lows = new.productions, new.firsts, new.stops, new.lows
        self.parents, self.heads = new.parents, new.program.heads
        self.growth, self.more_nodes = len(new.tokens) - len(old.tokens), new.root - old.root
        head, tail = same_tokens(old.tokens, new.tokens)
        self.first, self.stop = head, len(new.tokens) - tail  # of the new tokens that differ
        self.nodes_before = self.nodes_after = len(new.productions)  # so many at either end are alike
        if old.productions is not new.productions:
            self.nodes_before = common_start(old.productions, new.productions, len(new.productions))
            self.nodes_after = common_end(old.productions, new.productions, len(new.productions))

    def around(self, margin: int) -> Window | None:
        """The smallest that holds the difference, and so many tokens on either side."""
        end = len(self.later.tokens) - 1  # the END is in no node
        first, stop = max(0, min(self.first, end - 1) - margin), min(end, self.stop + margin)
        node = bisect_left(self.later.stops, max(first + 1, stop))
        while 0 <= node < len(self.productions):
            if self.firsts[node] <= first and self.is_last_to_differ(node):
                start = self.start_within(node, first)
                if 0 <= start < min(self.stops[node], self.stops[node] - self.growth):
                    return Window(start, self.stops[node] - self.growth, node - self.more_nodes, self.old, self.later)
            node = self.parents[node]
        return None

    def is_last_to_differ(self, node: int) -> bool:
        """Whether the old tree has a node of the same rule in the same place, and all the same nodes after it."""
        old, twin = self.old, node - self.more_nodes
        if len(self.productions) - 1 - node > self.nodes_after or twin < 0:
            return False
        if old.firsts[twin] != self.firsts[node] or old.stops[twin] + self.growth != self.stops[node]:
            return False
        return old.lows[twin] == self.lows[node] and old.head(twin) == self.heads[self.productions[node]]

    def start_within(self, node: int, first: int) -> int:
        """The first token of a window that ends with a node, and holds the token `first`; -1 if there is none."""
        rule = self.heads[self.productions[node]]
        sooner = self.shorter_list(node) if rule in self.lists else -1
        while sooner >= 0 and (sooner >= self.nodes_before or self.stops[sooner] > first):
            sooner = self.shorter_list(sooner)
        if sooner >= 0 and self.begins_old_list(sooner, node - self.more_nodes):
            return self.stops[sooner]
        return self.firsts[node] if rule in self.whole and self.lows[node] <= self.nodes_before else -1

    def shorter_list(self, node: int) -> int:
        """A node's first child, if that is of the same rule; or else -1."""
        child = node - 1
        while child >= self.lows[node] and self.lows[child] > self.lows[node]:
            child = self.lows[child] - 1
        if child < self.lows[node] or self.firsts[child] != self.firsts[node]:
            return -1
        return child if self.heads[self.productions[child]] == self.heads[self.productions[node]] else -1

    def begins_old_list(self, node: int, longer: int) -> bool:
        old, rule = self.old, self.heads[self.productions[node]]
        if old.firsts[node] != self.firsts[node] or old.stops[node] != self.stops[node]:
            return False
        while 0 <= node < longer and old.head(node) == rule:
            node = old.parents[node]
        return node == longer
