# cython: wraparound=False
"""The parser for a table that forks. generalised.pxd has the C types.

It follows the same stacks as the recogniser, and packs them as that does. Here they share their lower parts, and each
entry is also the node of its symbol. Where two stacks come to have the same states, derivations.py says which stays.
"""

from __future__ import annotations

from parsemend import limits
from parsemend.parse.derivations import Derivations
from parsemend.parse.open_lists import OpenLists
from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import Ints
from parsemend.tables import actions

FORK = actions.FORK
FEW_FORKS, FEW_READINGS = 16, 4  # as in the recogniser
MOST_READINGS = 2 * limits.READINGS
"""It can merge fewer stacks than the recogniser, and must not give up where that does not."""
MOST_DEPTH = limits.PARSER_DEPTH
MOST_FORKS = 1_000_000

STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST = 0, 1, 2, 3, 4, 5  # as in derivations.py
PACKED = -1
"""In place of LAST: the entry stands for several stacks' tokens."""

BY_RULES, AGAINST_RULES, FIRST_COME = 1, -1, 0
"""The first two are what `compare` must give."""


class Generalised(Derivations):
    """Parses one text. `order` says how to choose between two derivations; `merges` counts the times that it had to."""

    def __init__(self, program: Program, lists: OpenLists, order: int) -> None:
        super().__init__(program, lists)
        self.order, self.merges = order, 0
        self.packs: dict[int, list[int]] = {}

    def run(self, kinds: Ints) -> Ints | None:
        """The productions of the canonical parse; None unless the terminals are a sentence."""
        tops = [0]
        for index in range(len(kinds)):
            survivors: list[int] = []
            seen: dict[tuple[int, int, int], int] = {}
            for top in tops:
                self.follow(top, kinds[index], survivors, seen)
            if not survivors or len(survivors) > MOST_READINGS:
                return None
            tops = survivors if self.program.keeps_rivals else survivors[:1]
            tops = self.packed(tops) if len(tops) > FEW_READINGS else tops
        return self.productions(self.entries[tops[0] + BELOW])

    def follow(self, top: int, symbol: int, survivors: list[int], seen: dict[tuple[int, int, int], int]) -> None:
        """Take one stack through all its forks, until each way has shifted the token or failed."""
        program, forks, action = self.program, 0, 0
        pending: list[tuple[int, int, int]] = []
        while forks < MOST_FORKS and len(survivors) <= MOST_READINGS:
            cell = self.entries[top + STATE] * program.width + symbol
            action = action if action else program.actions[cell]
            if action < 0 and (reduced := self.reduced(top, -action)):
                top, action = reduced, 0
                continue
            if action == FORK or action < 0:
                forks += 1
                is_new = forks <= FEW_FORKS or self.is_new(top, symbol, action, seen)
                if is_new and action < 0:
                    for other in reversed(self.unpacked(top)):
                        pending.append((other, action, symbol))
                elif is_new:
                    ways = program.forks[cell]
                    for index in range(len(ways) - 2, -1, -2):
                        pending.append((top, ways[index], ways[index + 1]))
            elif action and self.entries[top + DEPTH] < 2 * MOST_DEPTH:
                self.merge(self.add(action, top, 0, 0), survivors)
            if not pending:
                return
            top, action, symbol = pending.pop()

    def reduced(self, top: int, production: int) -> int:
        """The new top; or 0 if the stack must first be unpacked."""
        below, program = top, self.program
        for _ in range(program.lengths[production]):
            if self.entries[below + LAST] == PACKED:
                return 0
            below = self.entries[below + BELOW]
        state = program.actions[self.entries[below + STATE] * program.width + program.heads[production]]
        return self.add(state, below, production, top)

    def packed(self, tops: list[int]) -> list[int]:
        groups: dict[int, list[int]] = {}
        for top in tops:
            key = self.program.packing_key(self.entries[top + STATE], self.entries[top + DEPTH])
            groups.setdefault(key, []).append(top)
        found = []
        for group in groups.values():
            top = group[0]
            if len(group) > 1:
                top = self.add(self.entries[top + STATE], self.entries[top + BELOW], 0, PACKED)
                self.entries[top + HASH], self.packs[top] = top, group
            found.append(top)
        return found

    def unpacked(self, top: int) -> list[int]:
        """The stacks that the highest packed entry stands for, each with copies of the entries above that."""
        above, found = list[int](), []
        while self.entries[top + LAST] != PACKED:
            above.append(top)
            top = self.entries[top + BELOW]
        for other in self.packs[top]:
            for entry in reversed(above):
                state, production = self.entries[entry + STATE], self.entries[entry + PRODUCTION]
                other = self.add(state, other, production, self.entries[entry + LAST])
            found.append(other)
        return found

    def is_new(self, top: int, symbol: int, action: int, seen: dict[tuple[int, int, int], int]) -> bool:
        """Whether no stack as good has been at this fork."""
        key = (self.entries[top + HASH], symbol, action)
        if key in seen and self.has_same_states(top, seen[key]) and not self.beats(top, seen[key]):
            return False
        seen[key] = top
        return True

    def merge(self, top: int, survivors: list[int]) -> None:
        for index in range(len(survivors)):
            if self.has_same_states(top, survivors[index]):
                if self.beats(top, survivors[index]):
                    survivors[index] = top
                return
        survivors.append(top)

    def has_same_states(self, one: int, other: int) -> bool:
        if self.entries[one + HASH] != self.entries[other + HASH]:
            return False
        while one != other and one and other and self.entries[one + STATE] == self.entries[other + STATE]:
            if self.entries[one + LAST] == PACKED or self.entries[other + LAST] == PACKED:
                return False
            one, other = self.entries[one + BELOW], self.entries[other + BELOW]
        return one == other

    def beats(self, one: int, other: int) -> bool:
        self.merges += 1
        return self.order != FIRST_COME and self.compare(one, other) == self.order
