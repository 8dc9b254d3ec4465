"""Meertens and van Vliet's tables (section 4.1): precedence relations for the transducer, and the synchronised
prefix grammar for the top-down parser.

A production α0 τ1 α1 ... τn αn becomes σ α0 ⊥ α1 ... ⊥ αn, where σ stands for the terminals τ1 ... τn, each ⊥ is
a synchro, and each α is a slot that holds one nonterminal or none.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import combinations, pairwise
from typing import Any

from parsemend.errors import Fault, GrammarError
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.sets import members, spread

OPERATOR, OPENER, MIDDLER, CLOSER = "operator", "opener", "middler", "closer"
EMPTY = -1
"""A slot that holds nothing."""

_MOST_FAULTS = 20

Sigma = tuple[int, ...]


def _shape(bnf: Bnf, body: tuple[int, ...]) -> tuple[Sigma, list[int]]:
    """A production's terminals, and the slots around them."""
    slots = [EMPTY]
    for symbol in body:
        slots[-1:] = [slots[-1], EMPTY] if symbol < bnf.terminals else [symbol]
    return tuple(symbol for symbol in body if symbol < bnf.terminals), slots


class _Analysis:
    def __init__(self, bnf: Bnf) -> None:
        self.bnf, self.faults = bnf, list[Fault]()
        self.shapes = {number: _shape(bnf, p.body) for number, p in enumerate(bnf.productions) if number}
        self.names = [symbol.name for symbol in bnf.symbols]

    def clash(self, number: int, message: str) -> None:
        self.faults.append(Fault(self.bnf.productions[number].at, message, "conflict"))

    def stop_if_faulty(self) -> None:
        if faults := list({fault.message: fault for fault in self.faults}.values()):
            raise GrammarError(faults[:_MOST_FAULTS], {"conflicts": len(faults)})

    def check_operator_form(self) -> None:
        bnf = self.bnf
        for number, (head, body, *_) in list(enumerate(bnf.productions))[1:]:
            if not body and (head != bnf.start or any(head in p.body for p in bnf.productions[1:])):
                self.clash(
                    number,
                    f"method prefix takes no empty rule, and '{self.names[head]}' can be empty; "
                    f"write {self.names[head]}? where it is used",
                )
            for left, right in ((a, b) for a, b in pairwise(body) if min(a, b) >= bnf.terminals):
                self.clash(
                    number,
                    f"method prefix needs a token between {self.names[left]} and {self.names[right]} "
                    f"in {bnf.show(number)}; a hook can insert one",
                )

    def roles(self) -> list[str]:
        first_use: dict[int, tuple[str, int]] = {}
        for number, (sigma, _) in self.shapes.items():
            parts = [OPERATOR] if len(sigma) == 1 else [OPENER, *[MIDDLER] * (len(sigma) - 2), CLOSER]
            for kind, role in zip(sigma, parts, strict=False):
                other, earlier = first_use.setdefault(kind, (role, number))
                if other != role:
                    uses = f"\n  {other}: {self.bnf.show(earlier)}\n  {role}: {self.bnf.show(number)}"
                    self.clash(
                        number, f"{self.names[kind]} plays two parts; a hook can tell them apart as variants{uses}"
                    )
        return [first_use.get(kind, (OPERATOR, 0))[0] for kind in range(self.bnf.terminals)]

    def _outermost(self, end: int) -> list[int]:
        """The terminals that can be the first (or the last) in each nonterminal, but for a nonterminal outside them."""
        values, edges = [0] * len(self.names), [list[int]() for _ in self.names]
        for number, (sigma, slots) in self.shapes.items():
            head = self.bnf.productions[number].head
            values[head] |= 1 << sigma[end] if sigma else 0
            edges[head] += [slots[end]] * (slots[end] != EMPTY)
        return spread(values, edges)

    def relations(self) -> dict[tuple[int, int], str]:
        leading, trailing = self._outermost(0), self._outermost(-1)
        found: dict[tuple[int, int], tuple[str, int]] = {}
        for number, (sigma, slots) in self.shapes.items():
            entries = [((a, b), "=") for a, b in pairwise(sigma)]
            for kind, before, after in zip(sigma, slots, slots[1:], strict=False):
                entries += (((left, kind), ">") for left in members(trailing[before] if before != EMPTY else 0))
                entries += (((kind, right), "<") for right in members(leading[after] if after != EMPTY else 0))
            for pair, relation in entries:
                other, earlier = found.setdefault(pair, (relation, number))
                if other != relation:
                    left, right = (self.names[kind] for kind in pair)
                    reasons = (
                        f"\n  {left} {other} {right} by {self.bnf.show(earlier)}"
                        f"\n  {left} {relation} {right} by {self.bnf.show(number)}"
                    )
                    self.clash(
                        number,
                        f"precedence clash between {left} and {right}: neither binds more tightly; "
                        f"give each priority a rule of its own{reasons}",
                    )
        return {pair: relation for pair, (relation, _) in found.items()}

    def selections(self) -> list[dict[Sigma, list[int]]]:
        """For each nonterminal and σ: the productions of single nonterminals that lead to the rule which has σ."""
        bnf, found = self.bnf, [dict[Sigma, list[int]]() for _ in self.names]
        for start in range(bnf.terminals + 1, len(self.names)):
            paths: list[tuple[int, list[int]]] = [(start, [])]
            for head, path in paths:
                for number in bnf.by_head[head]:
                    sigma, slots = self.shapes[number]
                    if not sigma and slots[0] != EMPTY and len(paths) <= len(bnf.productions):
                        paths.append((slots[0], [*path, number]))
                    elif sigma and found[start].setdefault(sigma, path) != path:
                        self.not_ll1(number, start, sigma)
        return found

    def not_ll1(self, number: int, phrase: int, sigma: Sigma) -> None:
        marks = " ... ".join(self.names[kind] for kind in sigma)
        self.clash(
            number,
            f"the prefix grammar is not LL(1): in '{self.names[phrase]}', "
            f"{marks} can begin two different rules; merge them into one",
        )

    def check_slots(self, selections: list[dict[Sigma, list[int]]]) -> None:
        """Productions with the same head and σ are left-factored; what they have in each slot must tell them apart."""
        options: dict[tuple[int, Sigma, tuple[int, ...]], dict[int, int]] = {}
        for number, (sigma, slots) in self.shapes.items():
            head = self.bnf.productions[number].head
            for index, slot in enumerate([*slots, -2 - number] if sigma else ()):
                options.setdefault((head, sigma, tuple(slots[:index])), {})[slot] = number
        for (head, sigma, _), own in options.items():
            for a, b in combinations(own, 2):
                shared = (
                    selections[a].keys() & selections[b].keys()
                    if min(a, b) >= 0
                    else {sigma}
                    if max(a, b) < EMPTY
                    else set()
                )
                if shared:
                    self.not_ll1(own[b], head, min(shared))

    def prefix_rules(self) -> Iterator[str]:
        for number, (sigma, slots) in self.shapes.items():
            words = " ⊥ ".join(self.names[slot] * (slot != EMPTY) for slot in slots)
            marks = f"σ({' '.join(self.names[kind] for kind in sigma)}) " * bool(sigma)
            yield " ".join(f"{self.names[self.bnf.productions[number].head]} = {marks}{words}".split())


def build_prefix(bnf: Bnf) -> tuple[dict[str, Any], dict[str, Any]]:
    """The tables of syntax/prefix.py, and the report. `bnf` has its inserts."""
    analysis = _Analysis(bnf)
    analysis.check_operator_form()
    analysis.stop_if_faulty()
    roles = analysis.roles()
    analysis.stop_if_faulty()
    relations = analysis.relations()
    analysis.stop_if_faulty()
    selections = analysis.selections()
    analysis.check_slots(selections)
    analysis.stop_if_faulty()

    # Where no relation is defined, the operator that more others can stand inside is taken to be the looser.
    kinds = range(bnf.terminals)
    looseness = [
        sum(relations.get((a, b)) == "<" or relations.get((b, a)) == ">" for b in kinds) * (roles[a] == OPERATOR)
        for a in kinds
    ]
    yields = array(
        "b",
        (relations[a, b] == "<" if (a, b) in relations else looseness[a] > looseness[b] for a in kinds for b in kinds),
    )
    separators = [looseness[kind] for kind in kinds if bnf.symbols[kind].text in (",", ";") and roles[kind] == OPERATOR]
    listing = [f"{analysis.names[a]} {relation} {analysis.names[b]}" for (a, b), relation in sorted(relations.items())]
    special = {
        "roles": roles,
        "yields": yields,
        "above_gap": [own < min(separators, default=len(kinds) + 1) for own in looseness],
        "shapes": [
            (bnf.productions[number].head, *analysis.shapes.get(number, ((), [])))
            for number in range(len(bnf.productions))
        ],
        "selections": [list(own.items()) for own in selections],
        "listing": [*listing, *analysis.prefix_rules()],
    }
    used = {kind for sigma, _ in analysis.shapes.values() for kind in sigma}
    counts = {f"{role}s": sum(roles[kind] == role for kind in used) for role in (OPERATOR, OPENER, MIDDLER, CLOSER)}
    return special, {"symbols": counts, "precedence_relations": len(relations), "prefix_grammar": "LL(1)"}
