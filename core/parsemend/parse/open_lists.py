"""What the rules tell of a list on the parser's stack while its next item is being read."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from parsemend.grammar.sets import Sets


class OpenLists:
    def __init__(self, sets: Sets, kernel: Callable[[int], list[tuple[int, int]]]) -> None:
        self.sets, self.bnf, self.kernel = sets, sets.bnf, kernel
        self.goes_on, self.can_begin = cache(self._goes_on), cache(self._can_begin)
        self.has_earlier_way = cache(self._has_earlier_way)

    def _goes_on(self, state: int, above: int) -> bool:
        """Whether a symbol above a state can only belong to the next item of the list that led to that state."""
        items = ((self.bnf.productions[number], dot) for number, dot in self.kernel(state))
        taking = [(own, dot) for own, dot in items if self.sets.first_of(own.body[dot:]) >> above & 1]
        return all(dot == 1 and own.body[0] == own.head and not own.rank for own, dot in taking)

    def _can_begin(self, production: int, symbol: int) -> bool:
        """An empty production leaves it to what follows."""
        body = self.bnf.productions[production].body
        return self.sets.all_nullable(body) or bool(self.sets.first_of(body) >> symbol & 1)

    def _has_earlier_way(self, production: int, symbol: int) -> bool:
        """Whether a production's head can begin with a symbol by a way that the rules put before this one."""
        own = self.bnf.productions[production]
        rivals = (self.bnf.productions[number] for number in self.bnf.by_head[own.head])
        return any(rival.choices < own.choices and self.sets.first_of(rival.body) >> symbol & 1 for rival in rivals)
