"""Explains a conflict: a short input that meets it, the two ways to read that input, and what to do."""

from __future__ import annotations

import heapq
from collections.abc import Sequence

from parsemend.errors import Fault
from parsemend.grammar.bnf import END
from parsemend.grammar.sets import Sets
from parsemend.tables.actions import Conflict, Rows
from parsemend.tables.lr0 import States

_MOST_EXPLAINED = 20
_MOST_STEPS = 50_000
"""How long the search for an example may go on before any path to the conflict's state will do."""


def explain(sets: Sets, states: States, rows: Rows) -> list[Fault]:
    """One fault for each set of productions that are in undeclared conflict."""
    kinds: dict[tuple[bool, tuple[int, ...]], list[Conflict]] = {}
    for conflict in rows.conflicts:
        if not conflict.declared:
            kinds.setdefault((conflict.shift, tuple(conflict.reductions)), []).append(conflict)
    explainer = _Explainer(sets, states, rows)
    faults = [explainer.fault(alike) for alike in list(kinds.values())[:_MOST_EXPLAINED]]
    if len(kinds) > _MOST_EXPLAINED:
        faults.append(Fault(sets.bnf.grammar.top, f"and {len(kinds) - _MOST_EXPLAINED} more conflicts", "conflict"))
    return faults


class _Explainer:
    def __init__(self, sets: Sets, states: States, rows: Rows) -> None:
        self.sets, self.bnf, self.states, self.rows = sets, sets.bnf, states, rows

    def words(self, symbols: Sequence[int]) -> list[str]:
        found = (self.bnf.symbols[t] for t in self.sets.shortest_text(symbols) if t != END)
        return [symbol.text or symbol.name for symbol in found]

    def path(self, conflict: Conflict, exact: bool) -> tuple[int, ...] | None:
        """The symbols of a shortest way to the conflict. If `exact`, one where its symbol can follow the reduction.

        The search walks items, and keeps track of whether the symbol can follow the item's production.
        """
        sets, items = self.sets, self.states.items
        heap = [(0, 0, 0, not exact, tuple[int, ...]())]
        seen: set[tuple[int, int, bool]] = set()
        while heap and (len(seen) < _MOST_STEPS or not exact):
            length, state, item, follows, path = heapq.heappop(heap)
            if (state, item, follows) in seen:
                continue
            seen.add((state, item, follows))
            number, symbol = items.production[item], items.following[item]
            if symbol < 0:
                if state == conflict.state and number == conflict.reductions[0] and follows:
                    return path
                continue
            if (target := self.rows.actions[state].get(symbol, 0)) > 0:
                heapq.heappush(heap, (length + sets.least_length([symbol]), target, item + 1, follows, (*path, symbol)))
            rest = self.bnf.productions[number].body[items.dot(item) + 1 :]
            inner = (
                not exact or bool(sets.first_of(rest) >> conflict.symbol & 1) or (follows and sets.all_nullable(rest))
            )
            for production in self.bnf.by_head[symbol]:
                heapq.heappush(heap, (length, state, items.starts[production], inner, path))
        return None

    def shifting_item(self, conflict: Conflict) -> int:
        items, kernel = self.states.items, self.rows.kernels[conflict.state]
        starting = [i for i in kernel if items.following[i] >= 0]
        starting.sort(key=lambda item: items.following[item] != conflict.symbol)
        first = self.sets.first_of
        rests = ((i, self.bnf.productions[items.production[i]].body[items.dot(i) :]) for i in starting)
        return next((item for item, rest in rests if first(rest) >> conflict.symbol & 1), kernel[0])

    def reading(self, path: tuple[int, ...], number: int, dot: int, after: Sequence[int]) -> str:
        production = self.bnf.productions[number]
        cut = max(0, len(path) - dot)
        inside = self.words([*path[cut:], *production.body[dot:]])
        text = " ".join([*self.words(path[:cut]), "[", *inside, "]", *self.words(after)])
        return f"{text}    as    {self.bnf.show(number, dot)}"

    def fault(self, alike: list[Conflict]) -> Fault:
        bnf, items, conflict = self.bnf, self.states.items, alike[0]
        path = self.path(conflict, exact=True) or self.path(conflict, exact=False) or ()
        tokens = " ".join(dict.fromkeys(bnf.symbols[c.symbol].name for c in alike))
        after = [conflict.symbol]
        readings = [self.reading(path, n, len(bnf.productions[n].body), after) for n in conflict.reductions]
        if conflict.shift:
            item = self.shifting_item(conflict)
            readings.insert(1, self.reading(path, items.production[item], items.dot(item), ()))
        example = " ".join([*self.words(path), "·", *(self.words(after) or ["(the end)"])])
        message = (
            f"conflict on {tokens}: the parser cannot tell how to go on\n"
            f"  example:  {example}\n  either:   {readings[0]}\n  or:       {readings[1]}\n"
            f"  {self.advice(conflict, tokens)}"
        )
        return Fault(bnf.productions[conflict.reductions[0]].at, message, "conflict")

    def advice(self, conflict: Conflict, tokens: str) -> str:
        bnf = self.bnf
        head, body = bnf.productions[conflict.reductions[0]][:2]
        operators = [bnf.symbols[s].name for s in body if s < bnf.terminals]
        if conflict.shift and body[-1:] == (head,) and operators and len(body) <= 3:
            named = " ".join(dict.fromkeys([operators[-1], *tokens.split(" ")]))
            return f"Give the operators a precedence, in lines such as: left {named}  (later lines bind more tightly)"
        if conflict.shift:
            return f"To always take the second reading, write: prefer shift on {tokens}"
        if bnf.symbols[head].hidden:
            return "Merge the alternatives, or make them differ sooner."
        line = f"prefer reduce {bnf.symbols[head].name} on {tokens}"
        return f"Merge the rules, or to always take the first reading write: {line}"
