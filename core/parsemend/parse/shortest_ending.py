"""The shortest way to finish what the parser has begun."""

from __future__ import annotations

import heapq
from array import array
from collections.abc import Iterator, Sequence
from functools import lru_cache

from parsemend.grammar.bnf import END
from parsemend.parse.parser import Parser
from parsemend.parse.recogniser import Stack
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import zeros
from parsemend.scan.tokens import Tokens

_STRIDE = 24
"""How far down the stack one search looks. Any item of a state can be finished, so searches can be chained."""
_FEW_STATES, _MOST_STATES = 100, 5000
_SHALLOW = 2 * _STRIDE
"""The ending of a stack that is no deeper is remembered, since the next key asks for it again."""

_State = tuple[int, tuple[int, ...]]
"""A stack: how many entries of the parser's own it keeps, and the states above those."""


class Completer:
    def __init__(self, parser: Parser) -> None:
        self.parser = parser
        self._exits: dict[int, list[tuple[int, int, int, list[int]]]] = {}
        self._of_shallow = lru_cache(1024)(lambda states: tuple(self._terminals(states)))

    def exits(self, state: int) -> list[tuple[int, int, int, list[int]]]:
        """For each item of a state: its head, how many entries it takes off the stack, and what it lacks, as a length
        and as a text."""
        if state not in self._exits:
            productions, sets = self.parser.bnf.productions, self.parser.sets
            items = ((productions[n].head, dot, productions[n].body[dot:]) for n, dot in self.parser.kernel(state))
            self._exits[state] = [
                (head, dot, sets.least_length(rest), sets.shortest_text(rest)) for head, dot, rest in items
            ]
        return self._exits[state]

    def reduced(self, base: Sequence[int], state: _State, count: int, head: int) -> _State | None:
        """The stack after `count` entries have become a `head`, which a noncanonical table may not shift at once."""
        program = self.parser.program
        kept, top, waiting = state[0], list(state[1]), [head]
        for _ in range(4 * (kept + len(top)) + 100):
            kept, top = kept - max(0, count - len(top)), top[: max(0, len(top) - count)]
            if not waiting:
                return kept, tuple(top)
            action, count = program.actions[(top[-1] if top else base[kept - 1]) * program.width + waiting[-1]], 0
            if action > 0:
                top.append(action)
                waiting.pop()
            elif action < 0:
                count = program.lengths[-action]
                waiting.append(program.heads[-action])
            else:
                break
        return None

    def lowest_open(self, stack: Stack) -> int:
        """The lowest entry that begins a phrase which the next token could go on with, whatever token that is."""
        base = memoryview(stack.states)[: stack.top + 1].tolist()
        pending: list[_State] = [(len(base), ())]
        seen, lowest = set(pending), stack.top
        while pending and lowest:
            kept, top = state = pending.pop()
            for head, dot, more, _ in self.exits(top[-1] if top else base[kept - 1]):
                lowest = min(lowest, max(0, kept + len(top) - dot) if len(seen) < _FEW_STATES else 0)
                after = None if more else self.reduced(base, state, dot, head)
                if after and after not in seen:
                    seen.add(after)
                    pending.append(after)
        return lowest

    def terminals(self, stack: Stack) -> Iterator[int]:
        """What finishes the text, up to but not including END."""
        states = memoryview(stack.states)[: stack.top + 1].tolist()
        return iter(self._of_shallow(tuple(states))) if len(states) <= _SHALLOW else self._terminals(states)

    def _terminals(self, base: Sequence[int]) -> Iterator[int]:
        goal = self.parser.program.terminals
        state: _State = (len(base), ())
        while state[0]:
            floor = max(1, state[0] - _STRIDE)
            heap: list[tuple[int, _State, tuple[int, ...]]] = [(0, state, ())]
            seen: set[_State] = set()
            while heap and len(seen) < _MOST_STATES:
                length, state, text = heapq.heappop(heap)
                if state[0] < floor:
                    break
                if state in seen:
                    continue
                seen.add(state)
                for head, dot, more, lacking in self.exits(state[1][-1] if state[1] else base[state[0] - 1]):
                    if after := (0, ()) if head == goal else self.reduced(base, state, dot, head):
                        heapq.heappush(heap, (length + more, after, (*text, *lacking)))
            else:
                return
            yield from (kind for kind in text if kind != END)


def finished(parser: Parser, tokens: Tokens, count: int, more: Sequence[int] = ()) -> Tree | None:
    """The tree of so many tokens, then some others, and then whatever finishes them. What is added takes up no room."""
    stack = parser.start()
    if stack.run(tokens.kinds, 0, count) < count or not all(map(stack.feed, more)):
        return None
    added = array("i", [*more, *Completer(parser).terminals(stack), END])
    places = array("i", [len(tokens.text)]) * len(added)
    whole = tokens.copy()
    whole.splice(count, len(tokens), added, places, places, zeros(len(added)))
    whole = parser.reader.resolve(whole)
    derivation = parser.derive(whole)
    return parser.tree(whole, derivation) if derivation else None
