"""The LR(0) automaton, which every LR method starts from."""

from __future__ import annotations

from collections.abc import Iterable

from parsemend import limits
from parsemend.errors import fault_at
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.sets import members, spread

Kernel = tuple[int, ...]
Lookaheads = list[dict[int, int]]
"""For each state: the set of symbols on which each production is reduced."""


class Items:
    """Items are numbered so that moving the dot adds one."""

    def __init__(self, bnf: Bnf) -> None:
        self.starts: list[int] = []  # each production's first item
        self.production: list[int] = []
        self.following: list[int] = []  # the symbol after the dot, or -1
        for number, production in enumerate(bnf.productions):
            self.starts.append(len(self.following))
            self.following += (*production.body, -1)
            self.production += [number] * (len(production.body) + 1)

    def dot(self, item: int) -> int:
        return item - self.starts[self.production[item]]


class States:
    """An automaton under construction. State 0 is the start."""

    def __init__(self, bnf: Bnf) -> None:
        self.bnf = bnf
        self.items = Items(bnf)
        self.kernels: list[Kernel] = []
        self.moves: list[dict[int, int]] = []
        self.complete: list[list[int]] = []  # the productions that each state can reduce
        self._numbers: dict[Kernel, int] = {}
        self._predictions: dict[int, tuple[dict[int, Kernel], list[int]]] = {}
        corners = [[b[0] for b in bnf.bodies(symbol) if b] for symbol in range(len(bnf.symbols))]
        self._corners = spread([(s >= bnf.terminals) << s for s in range(len(corners))], corners)

    def add(self, kernel: Kernel) -> int:
        if len(self.kernels) >= limits.PARSER_STATES:
            raise fault_at(self.bnf.grammar.top, f"the parser needs more than {limits.PARSER_STATES:,} states", "limit")
        self.kernels.append(kernel)
        return len(self.kernels) - 1

    def number(self, kernel: Kernel) -> int:
        if kernel not in self._numbers:
            self._numbers[kernel] = self.add(kernel)
        return self._numbers[kernel]

    def predicted(self, items: Iterable[int]) -> int:
        """The nonterminals whose productions the closure of some items adds."""
        bits, following = 0, self.items.following
        for item in items:
            if following[item] >= 0:
                bits |= self._corners[following[item]]
        return bits

    def _advance(self, items: Iterable[int]) -> tuple[dict[int, Kernel], list[int]]:
        moved: dict[int, list[int]] = {}
        for item in items:
            moved.setdefault(self.items.following[item], []).append(item + 1)
        complete = [self.items.production[item - 1] for item in moved.pop(-1, [])]
        return {symbol: tuple(sorted(found)) for symbol, found in moved.items()}, complete

    def successors(self, items: Kernel) -> tuple[dict[int, Kernel], list[int]]:
        """The kernel that each symbol leads to from the closure of `items`, and what the closure reduces."""
        heads = self.predicted(items)
        if heads not in self._predictions:
            starts = (self.items.starts[p] for head in members(heads) for p in self.bnf.by_head[head])
            self._predictions[heads] = self._advance(starts)
        predicted, empty = self._predictions[heads]
        own, complete = self._advance(items)
        merged = {symbol: tuple(sorted({*kernel, *predicted.get(symbol, ())})) for symbol, kernel in own.items()}
        return predicted | merged, sorted({*complete, *empty})


def build_lr0(bnf: Bnf) -> States:
    states = States(bnf)
    states.number((0,))
    for kernel in states.kernels:
        successors, complete = states.successors(kernel)
        states.moves.append({symbol: states.number(target) for symbol, target in successors.items()})
        states.complete.append(complete)
    return states
