"""The syntax tree: flat arrays, and small views that are made only for the nodes that someone asks for."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.grammar.bnf import SEPARATOR, Bnf
from parsemend.parse.extents import Extents
from parsemend.parse.knots import Knots
from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import Ints
from parsemend.scan.lines import Lines
from parsemend.scan.tokens import INSERTED, Tokens

Part = tuple[int, str]
"""A child and its field. A child is a node's number, or for a token ~index (which is negative)."""


class Derivation(NamedTuple):
    productions: Ints  # of the canonical parse
    knots: Knots


class Tree:
    """Nodes are numbered in the order of the canonical parse, so the root is the last.

    Node n applies production productions[n] to the tokens from firsts[n] up to stops[n]. Its descendants are
    the nodes from lows[n] up to n. The tokens are the repaired ones, so every node is complete.
    """

    def __init__(
        self, bnf: Bnf, program: Program, tokens: Tokens, settled: Ints, derivation: Derivation, extents: Extents
    ) -> None:
        """`settled` has the tokens' kinds, with the terminal that the parser took in place of each overlap."""
        self.bnf, self.program, self.tokens = bnf, program, tokens.copy()
        self.read, self.tokens.kinds = tokens.kinds, settled
        self.productions, self.knots = derivation
        self.firsts, self.stops, self.parents, self.lows = extents
        self.root = len(self.productions) - 1

    def over(self, tokens: Tokens) -> Tree:
        """The same nodes, for other tokens of the same kinds."""
        settled = tokens.kinds if self.tokens.kinds is self.read else self.tokens.kinds
        extents = (self.firsts, self.stops, self.parents, self.lows)
        return Tree(self.bnf, self.program, tokens, settled, Derivation(self.productions, self.knots), extents)

    @property
    def top(self) -> int:
        """The root as it is shown: under `start RULE?`, the node of that rule if the text has one."""
        return self.root - 1 if self.root and self.is_hidden(self.root) else self.root

    @property
    def lines(self) -> Lines:
        return self.tokens.edition.lines

    def head(self, node: int) -> int:
        return self.bnf.productions[self.productions[node]].head

    def symbol(self, child: int) -> int:
        return self.tokens.kinds[~child] if child < 0 else self.head(child)

    def is_hidden(self, node: int) -> bool:
        return self.bnf.symbols[self.head(node)].hidden

    def children(self, node: int) -> list[int]:
        """One child for each symbol of the node's production."""
        found, child, token = [], node - 1, self.stops[node]
        for symbol in reversed(self.bnf.productions[self.productions[node]].body):
            if symbol < self.bnf.terminals:
                token -= 1
                found.append(~token)
            else:
                found.append(child)
                token, child = self.firsts[child], self.lows[child] - 1
        return found[::-1]

    def parts(self, node: int) -> list[Part]:
        """The children as the rule shows them: a list's items stand in its place, and take its field."""
        found: list[Part] = []
        pending = [(node, "")]
        while pending:
            child, field = pending.pop()
            if child == node or (child >= 0 and self.is_hidden(child)):
                fields = self.bnf.productions[self.productions[child]].fields
                pending += reversed([(c, own or field) for c, own in zip(self.children(child), fields, strict=True)])
            elif child >= 0 or self.tokens.kinds[~child] not in self.bnf.unseen:
                found.append((child, field))
        return found

    def extent(self, child: int) -> tuple[int, int]:
        """A child's first token, and the token after it."""
        return (~child, ~child + 1) if child < 0 else (self.firsts[child], self.stops[child])

    def span(self, child: int) -> tuple[int, int]:
        """Where a child starts and ends in the text."""
        first, stop = self.extent(child)
        start = self.tokens.starts[first]
        return start, max(start, self.tokens.ends[stop - 1]) if stop > first else start

    def stack_before(self, token: int) -> list[int]:
        """The children that the parser had on its stack, when it had just shifted the token before this one."""
        found, node = [], bisect_left(self.stops, token) - 1
        while token or node >= 0:
            if node >= 0 and self.stops[node] == token:
                found.append(node)
                token, node = self.firsts[node], self.lows[node] - 1
            else:
                token -= 1
                found.append(~token)
        return found[::-1]

    def around(self, token: int) -> Iterator[int]:
        """The nodes that hold a token, from the innermost to the root."""
        node = min(bisect_right(self.stops, token), self.root)
        while node >= 0:
            if self.firsts[node] <= token or node == self.root:
                yield node
            node = self.parents[node]


class Node:
    """A use of a rule, or a token, in a syntax tree."""

    __slots__ = ("_child", "_field", "_tree")

    def __init__(self, tree: Tree, child: int, field: str = "") -> None:
        self._tree, self._child, self._field = tree, child, field

    def __repr__(self) -> str:
        return f"<{self.name} at {self.line}:{self.column}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Node) and self._tree is other._tree and self._child == other._child

    def __hash__(self) -> int:
        return hash(self._child)

    @property
    def name(self) -> str:
        """The name of the rule or the token. For a literal, its text as the grammar spells it."""
        symbol = self._tree.bnf.symbols[self._tree.symbol(self._child)]
        return symbol.text if symbol.name.startswith('"') else symbol.name

    @property
    def field(self) -> str | None:
        """The field that the parent's rule gives this node."""
        return self._field if self._field not in ("", SEPARATOR) else None

    @property
    def is_token(self) -> bool:
        return self._child < 0

    @property
    def is_missing(self) -> bool:
        """Whether this is a token that the text lacks and a repair supplied."""
        origin = self._tree.tokens.origin(~self._child) if self.is_token else None
        return origin is not None and origin.how == INSERTED

    @property
    def text(self) -> str:
        """A token's text, after macros and repairs; a rule's stretch of the source."""
        tokens = self._tree.tokens
        return tokens.spelling(~self._child) if self.is_token else tokens.text[self.start : self.end]

    @property
    def start(self) -> int:
        """The offset in the text, in characters."""
        return self._tree.span(self._child)[0]

    @property
    def end(self) -> int:
        return self._tree.span(self._child)[1]

    @property
    def line(self) -> int:
        """Counted from 1, as is the column."""
        return self._tree.lines.line_of(self.start) + 1

    @property
    def column(self) -> int:
        return self._tree.lines.place(self.start)[1] + 1

    @property
    def children(self) -> list[Node]:
        return [] if self.is_token else [Node(self._tree, *part) for part in self._tree.parts(self._child)]

    def all(self, field: str) -> list[Node]:
        """The children in a field."""
        return [child for child in self.children if child.field == field]

    def get(self, field: str) -> Node | None:
        """The first child in a field, if it has any."""
        return next(iter(self.all(field)), None)

    def __getitem__(self, field: str) -> Node:
        if (child := self.get(field)) is None:
            raise KeyError(f"{self!r} has no field '{field}'")
        return child

    def walk(self) -> Iterator[Node]:
        """This node and all below it, each before its children."""
        pending = [self]
        while pending:
            yield (node := pending.pop())
            pending += reversed(node.children)
