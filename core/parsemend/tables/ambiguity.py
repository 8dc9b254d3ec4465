"""Follows both ways out of a conflict, to tell whether more look-ahead settles it or a text has two readings.

No search can decide that for every grammar, so this one is bounded, and may come back with no answer.
"""

from __future__ import annotations

import heapq
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.grammar.sets import Sets
from parsemend.tables.actions import Conflict, Rows
from parsemend.tables.lr0 import States

_MOST_PATH_STEPS = 50_000
"""How long the search for an example may go on before any path to the conflict's state will do."""
_MOST_STEPS, _STEPS_A_STATE = 30_000, 150
_MOST_EMPTY = 32
"""How many empty phrases are supposed before one token."""

_Stack = tuple[int, ...]


class Finding(NamedTuple):
    path: tuple[int, ...]  # the symbols of a shortest way to the conflict
    witness: tuple[int, ...]  # terminals after which both ways have come to the same; none if none were found
    lookahead: int  # so many tokens tell the two ways apart after that path; 0 if that is not known


class Explorer:
    def __init__(self, sets: Sets, states: States, rows: Rows) -> None:
        self.sets, self.bnf, self.states, self.rows = sets, sets.bnf, states, rows
        self.choices = rows.open_choices()
        self.steps, self.most_steps = 0, min(_MOST_STEPS, _STEPS_A_STATE * len(rows.actions))

    def explore(self, conflict: Conflict) -> Finding:
        path = self._path(conflict, exact=True) or self._path(conflict, exact=False) or ()
        stack = [0]
        for symbol in path:
            stack.append(self.rows.actions[stack[-1]][symbol])
        if stack[-1] != conflict.state or min(stack) < 0:
            return Finding(path, (), 0)
        self.steps = 0
        first, *others = (
            list(self._after(tuple(stack), conflict.symbol, action))
            for action in self.choices[conflict.state, conflict.symbol]
        )
        pairs = {(one, other) for one in first for ways in others for other in ways}
        return Finding(path, *self._search(pairs, conflict.symbol))

    def _search(self, pairs: set[tuple[_Stack, _Stack]], symbol: int) -> tuple[tuple[int, ...], int]:
        """Shallow stacks come first, since those are the nearest to coming together."""
        heap: list[tuple[int, int, tuple[int, ...], _Stack, _Stack]] = []
        for one, other in pairs:
            heapq.heappush(heap, (0, 1, (symbol,), one, other))
        longest, seen, is_endless = 0, set(pairs), False
        while heap and self.steps < self.most_steps:
            _, length, text, one, other = heapq.heappop(heap)
            if one == other:
                return text, 0
            longest = max(longest, length)
            both = self.rows.actions[one[-1]].keys() & self.rows.actions[other[-1]].keys()
            for kind in sorted(kind for kind in both if kind < self.bnf.terminals):
                for pair in ((a, b) for a in self._after(one, kind) for b in self._after(other, kind)):
                    is_endless |= pair in seen
                    if pair not in seen:
                        seen.add(pair)
                        depth = 0 if pair[0] == pair[1] else len(pair[0]) + len(pair[1])
                        heapq.heappush(heap, (depth, length + 1, (*text, kind), *pair))
        return (), 0 if is_endless or self.steps >= self.most_steps else longest + 1

    def _after(self, stack: _Stack, kind: int, action: int = 0) -> Iterator[_Stack]:
        """The stacks that a token can lead to; with an action, by that one first."""
        pending, ceiling = [(stack, action)], len(stack) + _MOST_EMPTY
        while pending and self.steps < self.most_steps:
            stack, action = pending.pop()
            self.steps += 1
            if action > 0:
                yield (*stack, action)
            elif action < 0:
                head, body = self.bnf.productions[-action][:2]
                below = stack[: len(stack) - len(body)]
                if (target := self.rows.actions[below[-1]].get(head, 0)) > 0 and len(below) < ceiling:
                    pending.append(((*below, target), 0))
            else:
                actions = self.choices.get((stack[-1], kind)) or [self.rows.actions[stack[-1]].get(kind, 0)]
                pending += ((stack, action) for action in actions if action)

    def _path(self, conflict: Conflict, exact: bool) -> tuple[int, ...] | None:
        """The symbols of a shortest way to the conflict. If `exact`, one where its symbol can follow the reduction.

        The search walks items, and keeps track of whether the symbol can follow the item's production.
        """
        sets, items = self.sets, self.states.items
        heap = [(0, 0, 0, not exact, tuple[int, ...]())]
        seen: set[tuple[int, int, bool]] = set()
        while heap and (len(seen) < _MOST_PATH_STEPS or not exact):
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
