"""Explains a conflict: a short input that meets it, the two ways to read that input, and what to do."""

from __future__ import annotations

from collections.abc import Sequence

from parsemend.errors import Fault
from parsemend.grammar.bnf import END
from parsemend.grammar.sets import Sets
from parsemend.tables.actions import Conflict, Rows
from parsemend.tables.ambiguity import Explorer, Finding
from parsemend.tables.lr0 import States

_MOST_EXPLAINED = 20

_PRECEDENCE, _LOOKAHEAD = "precedence", "look-ahead"
_USUAL = [
    (side, operators.split())
    for side, operators in (
        ("right", "= := += -= *= /= ->"),
        ("left", "or ||"),
        ("left", "and &&"),
        ("right", "not"),
        ("left", "== != <> ~= < <= > >= in"),
        ("left", "| xor"),
        ("left", "&"),
        ("left", "<< >>"),
        ("left", "+ -"),
        ("left", "* / % // div mod"),
        ("right", "! ~"),
        ("right", "^ **"),
        ("left", ". [ ("),
    )
]


def explain(sets: Sets, states: States, rows: Rows, canonical: bool = True) -> list[Fault]:
    """One fault for each cure that the undeclared conflicts need."""
    kinds: dict[tuple[bool, tuple[int, ...]], list[Conflict]] = {}
    for conflict in rows.conflicts:
        if not conflict.declared:
            kinds.setdefault((conflict.shift, tuple(conflict.reductions)), []).append(conflict)
    if not kinds:
        return []
    explainer, cures, left = _Explainer(sets, states, rows, canonical), dict[str, list[Conflict]](), 0
    for alike in kinds.values():
        if explainer.operator_of(alike[0]) or len(explainer.findings) < _MOST_EXPLAINED:
            cures.setdefault(explainer.cure(alike), []).extend(alike)
        else:
            left += 1
    faults = [explainer.fault(conflicts, cure) for cure, conflicts in cures.items()]
    return faults + [Fault(sets.bnf.grammar.top, f"and {left} more conflicts", "conflict")] * bool(left)


class _Explainer:
    def __init__(self, sets: Sets, states: States, rows: Rows, canonical: bool) -> None:
        self.canonical = canonical  # only such a table can be searched for a text with two readings
        self.sets, self.bnf, self.states, self.rows = sets, sets.bnf, states, rows
        self.explorer = Explorer(sets, states, rows)
        self.findings: dict[tuple[int, int], Finding] = {}

    def finding(self, conflict: Conflict) -> Finding:
        if (key := (conflict.state, conflict.symbol)) not in self.findings:
            self.findings[key] = self.explorer.explore(conflict)
        return self.findings[key]

    def tokens(self, conflicts: list[Conflict]) -> list[str]:
        return list(dict.fromkeys(self.bnf.symbols[conflict.symbol].name for conflict in conflicts))

    def words(self, symbols: Sequence[int]) -> list[str]:
        found = (self.bnf.symbols[t] for t in self.sets.shortest_text(symbols) if t != END)
        return [symbol.text or symbol.name for symbol in found]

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

    def operator_of(self, conflict: Conflict) -> str:
        """The operator of a production such as `e = e "+" e` that is in conflict with a shift; else empty."""
        bnf = self.bnf
        head, body = bnf.productions[conflict.reductions[0]][:2]
        operators = [bnf.symbols[symbol].name for symbol in body if symbol < bnf.terminals]
        return operators[-1] if conflict.shift and body[-1:] == (head,) and operators and len(body) <= 3 else ""

    def cure(self, alike: list[Conflict]) -> str:
        """A `prefer` line is advised only where a text has both readings. Elsewhere it would drop correct texts."""
        conflict, tokens = alike[0], " ".join(self.tokens(alike))
        head = self.bnf.symbols[self.bnf.productions[conflict.reductions[0]].head]
        if self.operator_of(conflict):
            return _PRECEDENCE
        if not self.finding(conflict).witness and self.canonical:
            return _LOOKAHEAD
        if conflict.shift:
            return f"To always take the second reading, write: prefer shift on {tokens}"
        if head.hidden:
            return "Merge the alternatives, or make them differ sooner."
        return f"Merge the rules, or to always take the first reading write: prefer reduce {head.name} on {tokens}"

    def operators(self, conflicts: list[Conflict]) -> list[str]:
        return list(dict.fromkeys([*self.tokens(conflicts), *map(self.operator_of, conflicts)]))

    def advice(self, conflicts: list[Conflict], cure: str) -> str:
        if cure == _PRECEDENCE:
            named = " ".join(self.operators(conflicts))
            return f"Give the operators a precedence, in lines such as: left {named}  (later lines bind more tightly)"
        if cure != _LOOKAHEAD:
            return cure
        if (count := self.finding(conflicts[0]).lookahead) > 1:
            return f"More look-ahead would settle it ({count} tokens); write: method glr"
        return "No text with both readings was found, so more look-ahead should settle it; write: method glr"

    def fault(self, conflicts: list[Conflict], cure: str) -> Fault:
        bnf, items, conflict = self.bnf, self.states.items, conflicts[0]
        path, after = self.finding(conflict).path, [conflict.symbol]
        readings = [self.reading(path, n, len(bnf.productions[n].body), after) for n in conflict.reductions]
        if conflict.shift:
            item = self.shifting_item(conflict)
            readings.insert(1, self.reading(path, items.production[item], items.dot(item), ()))
        example = " ".join([*self.words(path), "·", *(self.words(after) or ["(the end)"])])
        lines = [
            f"conflict on {' '.join(self.tokens(conflicts))}: the parser cannot tell how to go on",
            f"example:  {example}",
            f"either:   {readings[0]}",
            f"or:       {readings[1]}",
        ]
        _, *others = dict.fromkeys(bnf.symbols[bnf.productions[c.reductions[0]].head].name for c in conflicts)
        lines += [f"likewise in: {', '.join(others)}"] * bool(others)
        message = "\n  ".join([*lines, self.advice(conflicts, cure)])
        return Fault(
            bnf.productions[conflict.reductions[0]].at, message, "conflict", cure=self.statements(conflicts, cure)
        )

    def statements(self, conflicts: list[Conflict], cure: str) -> str:
        """The advice as lines of a grammar, if it is such."""
        if cure == _PRECEDENCE:
            return _levels(self.operators(conflicts))
        return self.advice(conflicts, cure).partition("write: ")[2]


def _levels(operators: list[str]) -> str:
    """As most languages have them. Any other operator binds the least, in the order of the rules."""
    levels = [("left", [name]) for name in operators if not any(name.strip('"').lower() in own for _, own in _USUAL)]
    levels += [(side, [name for name in operators if name.strip('"').lower() in own]) for side, own in _USUAL]
    return "\n".join(f"{side} {' '.join(names)}" for side, names in levels if names)
