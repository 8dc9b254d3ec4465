"""The loops over a whole graph that an edit needs: what lies after a window moves. shifting.pxd has the C types."""

from __future__ import annotations

from parsemend.names.graph import LAST_TOKEN, File, Reference, Scope, Symbol, before
from parsemend.names.windows import Window
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import Ints, zeros


def is_crossed(ties: Ints, first: int, stop: int) -> bool:
    """Whether a tie leads out of some tokens."""
    for index in range(0, len(ties), 2):  # noqa: SIM110, since a generator would keep this from being compiled
        if (first <= ties[index] < stop) != (first <= ties[index + 1] < stop):
            return True
    return False


def tokens_with(references: list[Reference], keys: set[str]) -> range:
    """From the first of those that have one of some names, to the last."""
    first, stop = -1, 0
    for reference in references:
        if reference.key in keys:
            first, stop = reference.token if first < 0 else first, reference.token + 1
    return range(max(0, first), stop)


def globals_with(symbols: list[Symbol], keys: set[str]) -> list[int]:
    """Their places in the list."""
    found = []
    for index in range(len(symbols)):
        symbol = symbols[index]
        if symbol.is_global and symbol.key in keys:
            found.append(index)
    return found


class Shifter:
    """Brings what is outside a window to its place in the new tree."""

    def __init__(self, window: Window, tree: Tree) -> None:
        self.first, self.stop, self.last_node = window.first, window.stop, window.node
        self.growth, self.more_nodes, self.moved = window.growth, window.more_nodes, window.moved
        self.firsts, self.stops, self.starts, self.ends = tree.firsts, tree.stops, tree.tokens.starts, tree.tokens.ends
        self.later_text = tree.tokens.starts[window.stop + window.growth] - window.moved  # in the old text
        self.end = LAST_TOKEN

    def token(self, token: int) -> int:
        return token + self.growth if self.stop <= token < self.end else token

    def node(self, node: int) -> int:
        return node + self.more_nodes if node >= self.last_node else node

    def ties(self, old: Ints, inner: Ints) -> Ints:
        """With the window's new ones."""
        found, count = zeros(len(old) + len(inner)), 0
        new = found
        for index in range(len(old)):
            if not self.first <= old[index] < self.stop:
                new[count] = self.token(old[index])
                count += 1
        for index in range(len(inner)):
            new[count + index] = inner[index]
        return found[: count + len(inner)]

    def shift(self, file: File) -> None:
        """It has nothing of the window."""
        for symbol in file.symbols:
            if not symbol.is_global:
                self.symbol(symbol)
        for symbol in file.assignments:
            self.symbol(symbol)
        for scope in file.scopes if self.growth or self.more_nodes else ():
            self.scope(scope)
        if self.growth or self.moved:
            for index in range(before(file.references, self.stop), len(file.references)):
                reference = file.references[index]
                reference.token += self.growth
                reference.start += self.moved
                reference.end += self.moved
        for index in range(len(file.mentions)):
            token, start, end = file.mentions[index]
            if token >= self.stop:
                file.mentions[index] = (token + self.growth, start + self.moved, end + self.moved)
        colours = {}
        for token, colour in file.colours.items():
            colours[self.token(token)] = colour
        file.colours = colours

    def symbol(self, symbol: Symbol) -> None:
        is_after = symbol.token >= self.stop
        if is_after:
            symbol.token += self.growth
            symbol.start += self.moved
            symbol.end += self.moved
        if symbol.shown >= self.last_node:
            symbol.shown += self.more_nodes
            symbol.low += self.moved
            symbol.high += self.moved
            if not is_after or self.firsts[symbol.shown] < self.stop + self.growth:
                symbol.low = self.starts[self.firsts[symbol.shown]]
                symbol.high = max(symbol.low, self.ends[self.stops[symbol.shown] - 1])
        symbol.node, symbol.seen_from = self.node(symbol.node), self.token(symbol.seen_from)
        if symbol.seen_to != self.end:
            symbol.seen_to = self.token(symbol.seen_to - 1) + 1
        if symbol.documentation is not None and symbol.documentation[0] >= self.later_text:
            symbol.documentation = (symbol.documentation[0] + self.moved, symbol.documentation[1] + self.moved)

    def scope(self, scope: Scope) -> None:
        scope.first, scope.stop = self.token(scope.first), self.token(scope.stop)
        scope.node = self.node(scope.node) if scope.node >= 0 else ~self.token(~scope.node)
        scope.holder = self.node(scope.holder)
        for edge in scope.edges:
            edge.start = self.token(edge.start)
