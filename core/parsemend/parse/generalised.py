# cython: wraparound=False
"""The parser for a table that forks. generalised.pxd has the C types.

It follows the same stacks as the recogniser, and packs them as that does. Here they share their lower parts, and each
entry is also the node of its symbol. Where two stacks come to have the same states, derivations.py says which stays.
"""

from __future__ import annotations

from bisect import bisect_left

from parsemend import limits
from parsemend.parse.derivations import Derivations
from parsemend.parse.knots import Knots
from parsemend.parse.open_lists import OpenLists
from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import Growing, Ints, copied, doubled, zeros
from parsemend.tables import actions

FORK = actions.FORK
FEW_FORKS, FEW_READINGS = 16, 4  # as in the recogniser
MOST_READINGS = 2 * limits.READINGS
"""It can merge fewer stacks than the recogniser, and must not give up where that does not."""
MOST_DEPTH = limits.PARSER_DEPTH
MOST_FORKS = 1_000_000

STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST, SIZE = 0, 1, 2, 3, 4, 5, 6  # as in derivations.py
CLOSED = -1  # the same
PACKED = -1
"""In place of LAST: the entry stands for several stacks' tokens."""

BY_RULES, AGAINST_RULES, FIRST_COME = 1, -1, 0
"""The first two are what `compare` must give."""


class Generalised(Derivations):
    """Parses a text, or a part of one. `order` says how to choose between two derivations.

    `merges` counts the times that it had to. `knots` has the places at which a parse could not begin; see knots.py.

    A parser that `forgets` makes entries only while it has rivals. Between those stretches it has a plain stack of
    states, and is several times as fast; but a choice that looks at an earlier node then raises NeedsMore.
    """

    def __init__(self, program: Program, lists: OpenLists, order: int) -> None:
        super().__init__(program, lists)
        self.order, self.merges = order, 0
        self.packs: dict[int, list[int]] = {}
        self.first_pack = 0  # the oldest packed entry that a stack may still have; 0 for none
        self.tops, self.start, self.position = [0], 0, 0
        self.births = Growing()  # for each token from the start on, the first entry that was made for it
        self.knots = Knots()
        self.forgets = False
        self.states = zeros(64)  # the plain stack
        self.plain_size = SIZE  # the entries before this one are those of the plain stack, in its order

    def run(self, kinds: Ints) -> Ints | None:
        """The productions of the canonical parse; None unless the terminals are a sentence."""
        return self.found() if self.read_past(kinds, len(kinds)) else None

    def begin(self, symbols: list[int], position: int) -> None:
        """Stand where a single stack with some symbols has read the tokens before one."""
        depth, program = 0, self.program
        for symbol in symbols:
            cell = self.states[depth] * program.width + symbol
            state = max(program.forks[cell][::2]) if program.actions[cell] == FORK else program.actions[cell]
            depth = self.pushed(depth, state)
        self.position = position
        self.enter_plain_stack(0, depth)

    def pushed(self, depth: int, state: int) -> int:
        """The new depth of the plain stack."""
        if depth + 1 == len(self.states):
            self.states = doubled(self.states)
        self.states[depth + 1] = state
        return depth + 1

    def enter_plain_stack(self, lowest: int, depth: int) -> None:
        """Go on from the plain stack. Up to the depth `lowest` it has its entries already."""
        top, self.size = lowest * SIZE, (lowest + 1) * SIZE
        for index in range(lowest + 1, depth + 1):
            is_node = self.program.accessing[self.states[index]] >= self.program.terminals
            top = self.add(self.states[index], top, CLOSED if is_node else 0, top)
        self.tops, self.start, self.plain_size, self.births.size = [top], self.position, self.size, 0

    def close_nodes(self) -> int:
        """Log the new entries of the one stack, and put their states on the plain one. Gives the depth below them."""
        top = entry = self.tops[0]
        while self.entries[top + DEPTH] + 1 >= len(self.states):
            self.states = doubled(self.states)
        while entry >= self.plain_size:
            self.states[self.entries[entry + DEPTH]] = self.entries[entry + STATE]
            entry = self.entries[entry + BELOW]
        self.write_nodes(top, self.entries[top + DEPTH] - self.entries[entry + DEPTH])
        return self.entries[entry + DEPTH]

    def symbols(self) -> list[int]:
        """Those on the stack."""
        found, entry = [], self.tops[0]
        while entry:
            found.append(self.symbol(entry))
            entry = self.entries[entry + BELOW]
        found.reverse()
        return found

    def found(self) -> Ints:
        """The productions since it began. It cannot read on after this."""
        self.close_nodes()
        return copied(self.log[: self.logged])

    def read_past(self, kinds: Ints, goal: int) -> bool:
        """Read on to a token, and then until there is a single stack or the end. False if a token cannot come."""
        goal = min(goal, len(kinds))
        while self.position < len(kinds):
            if len(self.tops) > 1 or self.first_pack:
                self.knots.tie(self.position, self.position)
                self.births.add(self.size)
            elif self.read_plainly(kinds, goal) if self.forgets else self.read_alone(kinds, goal):
                return True
            if not self.read_with_rivals(kinds[self.position]):
                return False
        return True

    def read_alone(self, kinds: Ints, goal: int) -> bool:
        """Whether the one stack gets to a token without a fork. If not, it has made the reductions before that."""
        program, top = self.program, self.tops[0]
        while self.position < goal:
            self.births.add(self.size)
            symbol = kinds[self.position]
            action = program.actions[self.entries[top + STATE] * program.width + symbol]
            while action < 0:
                top = self.reduced(top, -action)
                action = program.actions[self.entries[top + STATE] * program.width + symbol]
            if action == 0 or action == FORK or self.entries[top + DEPTH] >= 2 * MOST_DEPTH:
                break
            top = self.add(action, top, 0, 0)
            self.position += 1
        self.tops = [top]
        return self.position >= goal

    def read_plainly(self, kinds: Ints, goal: int) -> bool:
        """The same on the plain stack."""
        top, position, width = self.tops[0], self.position, self.program.width
        table, lengths, heads = self.program.actions, self.program.lengths, self.program.heads
        lowest, depth, state = self.close_nodes(), self.entries[top + DEPTH], self.entries[top + STATE]
        while position < goal:
            kind = kinds[position]
            action = table[state * width + kind]
            while action < 0:
                self.write(-action)
                depth -= lengths[-action]
                lowest, row = min(lowest, depth), self.states[depth] * width
                state = table[row + heads[-action]]
                action = table[state * width + kind]
                while action < 0 and lengths[-action] == 1:  # as most are; the state below stays
                    self.write(-action)
                    state = table[row + heads[-action]]
                    action = table[state * width + kind]
                depth = self.pushed(depth, state)
            if action == 0 or action == FORK or depth >= 2 * MOST_DEPTH:
                break
            state, position, depth = action, position + 1, self.pushed(depth, action)
        self.position = position
        self.enter_plain_stack(lowest, depth)
        self.births.add(self.size)
        return position >= goal

    def read_with_rivals(self, kind: int) -> bool:
        survivors: list[int] = []
        seen: dict[tuple[int, int, int], int] = {}
        born = self.oldest = self.births.numbers[self.births.size - 1]
        for top in self.tops:
            self.follow(top, kind, survivors, seen)
        if not survivors or len(survivors) > MOST_READINGS:
            return False
        if self.oldest < born:
            sooner = bisect_left(self.births.numbers, self.oldest + 1, 0, self.births.size)
            self.knots.tie(self.start + sooner, self.position)
        tops = survivors if self.program.keeps_rivals else survivors[:1]
        self.tops = self.packed(tops) if len(tops) > FEW_READINGS else tops
        if self.first_pack and len(self.tops) == 1 and not self.has_pack(self.tops[0]):
            self.first_pack = 0
        self.position += 1
        return True

    def has_pack(self, entry: int) -> bool:
        while entry >= self.first_pack and self.entries[entry + LAST] != PACKED:
            entry = self.entries[entry + BELOW]
        return entry >= self.first_pack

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
                self.first_pack = self.first_pack or top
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
