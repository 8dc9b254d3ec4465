"""The shortest way to finish what the parser has begun."""

from __future__ import annotations

import heapq
from collections.abc import Iterator

from parsemend.grammar.bnf import END
from parsemend.syntax.machine import Stack
from parsemend.syntax.parser import Parser

_STRIDE = 24
"""How far down the stack one search looks. Any item of a state can be finished, so searches can be chained."""


class Completer:
    def __init__(self, parser: Parser) -> None:
        self.parser = parser
        self._exits: dict[int, list[tuple[int, int, list[int]]]] = {}

    def exits(self, state: int) -> list[tuple[int, int, list[int]]]:
        """For each item of a state: its head, how many entries it takes off the stack, and the text it lacks."""
        if state not in self._exits:
            productions, sets = self.parser.bnf.productions, self.parser.sets
            self._exits[state] = [
                (productions[number].head, dot, sets.shortest_text(productions[number].body[dot:]))
                for number, dot in self.parser.kernel(state)
            ]
        return self._exits[state]

    def terminals(self, stack: Stack) -> Iterator[int]:
        """What finishes the text, up to but not including END. The stack must not change meanwhile."""
        program, states = self.parser.program, stack.states
        depth, state = stack.top, states[stack.top]
        while depth >= 0:
            floor = max(0, depth - _STRIDE)
            heap: list[tuple[int, int, int, tuple[int, ...]]] = [(0, depth, state, ())]
            seen = set()
            while heap:
                _, depth, state, text = heapq.heappop(heap)
                if depth < floor:
                    break
                if (depth, state) in seen:
                    continue
                seen.add((depth, state))
                for head, dot, lacking in self.exits(state):
                    target = program.actions[states[depth - dot] * program.width + head]
                    whole = head == program.terminals
                    if whole or target > 0:
                        below = -1 if whole else depth - dot + 1
                        heapq.heappush(heap, (len(text) + len(lacking), below, target, (*text, *lacking)))
            else:
                return
            yield from (kind for kind in text if kind != END)
