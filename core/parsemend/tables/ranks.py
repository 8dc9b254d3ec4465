"""Settles the conflicts between the alternatives of a `ranked` rule.

An action goes only if no text needs it, so the language stays that of the rules. Where a token can begin operations of
several ranks, or can also follow the whole phrase, the conflict stays; parse/generalised.py then minds the ranks.
"""

from __future__ import annotations

from functools import cache, cached_property

from parsemend.grammar.sets import Sets
from parsemend.tables.lr0 import States


class Ranks:
    def __init__(self, states: States) -> None:
        self.states, self.bnf, self.sets = states, states.bnf, Sets(states.bnf)
        self.operations, self.followers = cache(self._operations), cache(self._followers)

    def settle(self, state: int, symbol: int, shift: int, reductions: list[int]) -> tuple[int, list[int]]:
        productions = self.bnf.productions
        rule, operations, least_rank = self.operations(state)
        ranks = [rank for starts, rank in operations if starts >> symbol & 1]
        ending = [number for number in reductions if productions[number].body]
        if ranks and ending and max(ranks) < least_rank:
            return 0, ending
        if not ranks or self.followers(rule) >> symbol & 1:
            return shift, reductions
        return shift, [n for n in reductions if n not in ending or productions[n].operand_rank > min(ranks)]

    def _operations(self, state: int) -> tuple[int, list[tuple[int, int]], int]:
        """The rule that was just read; what each operation on it starts with, and its rank; the least that may come."""
        items, rule, operations, least_ranks = self.states.items, 0, [], []
        for item in self.states.kernels[state]:
            production, dot = self.bnf.productions[items.production[item]], items.dot(item)
            if production.rank and dot == 1:
                rule = production.head
                operations.append((self.sets.first_of(production.body[1:]), production.rank))
            else:
                least_ranks.append(production.operand_rank if dot == len(production.body) else 0)
        return rule, operations, min(least_ranks, default=0)

    def _followers(self, rule: int) -> int:
        """What can follow a ranked rule, other than its own operations."""
        bits, last = 0, self.sets.last
        for (symbol, is_operation), following in self._neighbours.items():
            if last[symbol] >> rule & 1 and not (is_operation and symbol == rule):
                bits |= following
        return bits

    @cached_property
    def _neighbours(self) -> dict[tuple[int, bool], int]:
        """What comes after each nonterminal within a production, as an operation on it or otherwise."""
        found: dict[tuple[int, bool], int] = {}
        for production in self.bnf.productions:
            for index, symbol in enumerate(production.body):
                if symbol >= self.bnf.terminals:
                    key = (symbol, index == 0 and production.rank > 0)
                    found[key] = found.get(key, 0) | self.sets.first_of(production.body[index + 1 :])
        return found
