"""The classic sets of a grammar. A set of symbols is an int, with bit n for symbol n."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from functools import cached_property

from parsemend.grammar.bnf import AT_END, END, Bnf

_LAST_RESORT = 1000
"""What a symbol counts for in a length, if a text cannot have it wherever the rules do."""


def members(bits: int) -> Iterator[int]:
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


def spread(values: list[int], edges: Sequence[Sequence[int]]) -> list[int]:
    """Give each node, in place, the values of all that it reaches (DeRemer and Pennello's `digraph`)."""
    done = len(values) + 1
    depth = [0] * len(values)
    path: list[int] = []
    for root in range(len(values)):
        if depth[root]:
            continue
        path.append(root)
        depth[root] = len(path)
        frames = [(root, len(path), iter(edges[root]))]
        while frames:
            node, entered, successors = frames[-1]
            for successor in successors:
                if not depth[successor]:
                    path.append(successor)
                    depth[successor] = len(path)
                    frames.append((successor, len(path), iter(edges[successor])))
                    break
                depth[node] = min(depth[node], depth[successor])
                values[node] |= values[successor]
            else:
                frames.pop()
                if depth[node] == entered:
                    while len(path) >= entered:
                        member = path.pop()
                        depth[member], values[member] = done, values[node]
                if frames:
                    parent = frames[-1][0]
                    depth[parent] = min(depth[parent], depth[node])
                    values[parent] |= values[node]
    return values


class Sets:
    """Each set holds nonterminals as well; `& sets.terminals` leaves the terminals."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.terminals = (1 << bnf.terminals) - 1

    @cached_property
    def _shortest(self) -> dict[int, tuple[int, int]]:
        """For each symbol that derives any text: the least length, and the production that gives it."""
        bnf = self.bnf
        users: list[list[int]] = [[] for _ in bnf.symbols]
        for number, production in enumerate(bnf.productions):
            for symbol in production.body:
                users[symbol].append(number)
        waiting = [len(production.body) for production in bnf.productions]
        # Of two equally short texts, the one with the earlier token wins: a name, say, and not `nil`.
        ready = [(1 if self._is_writable(s) else _LAST_RESORT, s, -1, s) for s in range(bnf.terminals)]
        empty = ((number, p.head) for number, p in enumerate(bnf.productions) if not p.body)
        ready += [(_LAST_RESORT * (head == bnf.numbers.get(AT_END)), 0, number, head) for number, head in empty]
        heapq.heapify(ready)
        found: dict[int, tuple[int, int]] = {}
        while ready:
            length, rank, chosen, symbol = heapq.heappop(ready)
            if symbol in found:
                continue
            found[symbol] = (length, chosen)
            for number in users[symbol]:
                waiting[number] -= 1
                if not waiting[number]:
                    head, body = bnf.productions[number][:2]
                    heapq.heappush(ready, (sum(found[s][0] for s in body), rank, number, head))
        return found

    def _is_writable(self, kind: int) -> bool:
        bnf = self.bnf
        return bool(bnf.symbols[kind].patterns or kind == END or kind in bnf.line_tokens or bnf.grammar.python["hook"])

    def terminates(self, symbol: int) -> bool:
        return symbol in self._shortest

    def least_length(self, symbols: Sequence[int]) -> int:
        return sum(self._shortest[symbol][0] for symbol in symbols)

    def shortest_text(self, symbols: Sequence[int]) -> list[int]:
        """The terminals of a shortest text that the symbols derive."""
        found, pending = [], list(reversed(symbols))
        while pending:
            symbol = pending.pop()
            length, production = self._shortest[symbol]
            if production < 0:
                found.append(symbol)
            elif length:
                pending += reversed(self.bnf.productions[production].body)
        return found

    @cached_property
    def nullable(self) -> list[bool]:
        found = [False] * len(self.bnf.symbols)
        rest = [p for p in self.bnf.productions if all(symbol >= self.bnf.terminals for symbol in p.body)]
        while fresh := {p.head for p in rest if not found[p.head] and all(found[symbol] for symbol in p.body)}:
            for head in fresh:
                found[head] = True
        return found

    def leading(self, symbols: Sequence[int]) -> Sequence[int]:
        """The symbols up to the first that cannot be empty."""
        for index, symbol in enumerate(symbols):
            if not self.nullable[symbol]:
                return symbols[: index + 1]
        return symbols

    def _ends(self, step: int) -> list[int]:
        edges: list[list[int]] = [[] for _ in self.bnf.symbols]
        for production in self.bnf.productions:
            edges[production.head] += self.leading(production.body[::step])
        return spread([1 << symbol for symbol in range(len(edges))], edges)

    @cached_property
    def first(self) -> list[int]:
        """The symbols that each symbol can begin with, itself included."""
        return self._ends(1)

    @cached_property
    def last(self) -> list[int]:
        return self._ends(-1)

    @cached_property
    def within(self) -> list[int]:
        """The symbols that can stand anywhere in each symbol, itself included."""
        edges = [[s for body in self.bnf.bodies(head) for s in body] for head in range(len(self.bnf.symbols))]
        return spread([1 << symbol for symbol in range(len(edges))], edges)

    def first_of(self, symbols: Sequence[int]) -> int:
        bits = 0
        for symbol in self.leading(symbols):
            bits |= self.first[symbol]
        return bits

    def first_of_any(self, symbols: int) -> int:
        bits = 0
        for symbol in members(symbols):
            bits |= self.first[symbol]
        return bits

    def all_nullable(self, symbols: Sequence[int]) -> bool:
        return all(self.nullable[symbol] for symbol in symbols)

    @cached_property
    def follow(self) -> list[int]:
        """The symbols that can come directly after each symbol, terminal or not."""
        values = [0] * len(self.bnf.symbols)
        edges: list[list[int]] = [[] for _ in values]
        for production in self.bnf.productions:
            after, at_end = 0, True
            for symbol in reversed(production.body):
                values[symbol] |= after
                if at_end:
                    edges[symbol].append(production.head)
                after = self.first[symbol] | (after if self.nullable[symbol] else 0)
                at_end = at_end and self.nullable[symbol]
        return spread(values, edges)
