# cython: wraparound=False
"""The parser for a table that forks. generalised.pxd has the C types.

It follows the same stacks as the recogniser. Here they share their lower parts, and each entry is also the node of its
symbol. Where two stacks come to have the same states, the rules say which derivation stays: read from the top and from
the left, the first to take an earlier alternative, or to take an option or go on with a list where the other does not.
A `ranked` rule counts as its first operand and a list of operations, and an operand whose rank is too low loses.
"""

from __future__ import annotations

from parsemend import limits
from parsemend.grammar.bnf import Bnf
from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import Ints, doubled, zeros
from parsemend.tables import actions

FORK = actions.FORK
MOST_READINGS = limits.READINGS
MOST_DEPTH = limits.PARSER_DEPTH
FEW_FORKS = 16
MOST_FORKS = 1_000_000

# An entry is so many numbers. Its children are the entries from LAST down, and a token has no PRODUCTION.
STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST, SIZE = 0, 1, 2, 3, 4, 5, 6

END_OF_LIST = -2
"""Among entries, -1 - n stands for taking way n of a choice. To go on with a list is way 0."""

BY_RULES, AGAINST_RULES, FIRST_COME = 1, -1, 0


class Generalised:
    """Parses one text. `order` says how to choose between two derivations; `merges` counts the times that it had to."""

    def __init__(self, program: Program, bnf: Bnf, order: int) -> None:
        self.program, self.bnf, self.order = program, bnf, order
        self.entries, self.size = zeros(64 * SIZE), SIZE  # the first is the bottom of every stack
        self.merges = 0

    def add(self, state: int, below: int, production: int, last: int) -> int:
        if self.size == len(self.entries):
            self.entries = doubled(self.entries)
        entry, mixed = self.size, self.entries[below + HASH]
        self.entries[entry + STATE], self.entries[entry + BELOW] = state, below
        self.entries[entry + DEPTH] = self.entries[below + DEPTH] + 1
        self.entries[entry + HASH] = (mixed * 65599 + state) % 2147483647
        self.entries[entry + PRODUCTION], self.entries[entry + LAST] = production, last
        self.size += SIZE
        return entry

    def reduced(self, top: int, production: int) -> int:
        below, program = top, self.program
        for _ in range(program.lengths[production]):
            below = self.entries[below + BELOW]
        state = program.actions[self.entries[below + STATE] * program.width + program.heads[production]]
        return self.add(state, below, production, top)

    def run(self, kinds: Ints) -> Ints | None:
        """The productions of the canonical parse; None unless the terminals are a sentence."""
        tops = [0]
        for index in range(len(kinds)):
            survivors: list[int] = []
            seen: dict[int, int] = {}
            for top in tops:
                self.follow(top, kinds[index], survivors, seen)
            if not survivors or len(survivors) > MOST_READINGS:
                return None
            tops = survivors if self.program.keeps_rivals else survivors[:1]
        return self.productions(self.entries[tops[0] + BELOW])

    def follow(self, top: int, symbol: int, survivors: list[int], seen: dict[int, int]) -> None:
        """Take one stack through all its forks, until each way has shifted the token or failed."""
        program, forks, action = self.program, 0, 0
        pending: list[tuple[int, int, int]] = []
        while forks < MOST_FORKS and len(survivors) <= MOST_READINGS:
            cell = self.entries[top + STATE] * program.width + symbol
            action = action if action else program.actions[cell]
            if action < 0:
                top, action = self.reduced(top, -action), 0
                continue
            if action == FORK:
                forks += 1
                if forks <= FEW_FORKS or self.is_new(top, symbol, seen):
                    ways = program.forks[cell]
                    for index in range(len(ways) - 2, -1, -2):
                        pending.append((top, ways[index], ways[index + 1]))
            elif action and self.entries[top + DEPTH] < 2 * MOST_DEPTH:
                self.merge(self.add(action, top, 0, 0), survivors)
            if not pending:
                return
            top, action, symbol = pending.pop()

    def is_new(self, top: int, symbol: int, seen: dict[int, int]) -> bool:
        """Whether no stack as good has been at this fork."""
        mixed = self.entries[top + HASH]
        key = mixed * 65599 + symbol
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
            one, other = self.entries[one + BELOW], self.entries[other + BELOW]
        return one == other

    def beats(self, one: int, other: int) -> bool:
        """Whether the first of two stacks with the same states has the derivation to keep."""
        self.merges += 1
        ours: list[int] = []  # what is still to be compared, the leftmost last
        theirs: list[int] = []
        while one != other:
            self.put(ours, one, -1)
            self.put(theirs, other, -1)
            one, other = self.entries[one + BELOW], self.entries[other + BELOW]
        while ours and theirs and self.order != FIRST_COME:
            one, other = ours[len(ours) - 1], theirs[len(theirs) - 1]
            is_node = one >= 0 and self.entries[one + PRODUCTION] != 0
            is_other_node = other >= 0 and self.entries[other + PRODUCTION] != 0
            if one == other or (one >= 0 and other >= 0 and not is_node and not is_other_node):
                ours.pop()
                theirs.pop()
            elif is_node and (one > other or not is_other_node):  # the younger may hold the older
                self.unfold(ours)
            elif is_other_node:
                self.unfold(theirs)
            else:
                return (one > other) == (self.order == BY_RULES)
        return False

    def put(self, items: list[int], entry: int, parent: int) -> None:
        """A list ends after an entry, unless that is the beginning of a longer one."""
        production = self.entries[entry + PRODUCTION]
        head = self.program.heads[production]
        if production and head != parent and self.bnf.symbols[head].repeats:
            items.append(END_OF_LIST)
        items.append(entry)

    def unfold(self, items: list[int]) -> None:
        """Put a node's choices and children in its place."""
        node = items.pop()
        production, child = self.entries[node + PRODUCTION], self.entries[node + LAST]
        choices = list(self.bnf.productions[production].choices)
        length, least_rank = self.program.lengths[production], self.bnf.productions[production].operand_rank
        if least_rank:
            choices.append((length - 1, int(self.binds_more_loosely(child, least_rank))))
        for place in range(length, -1, -1):
            while choices and choices[len(choices) - 1][0] == place:
                items.append(-1 - choices.pop()[1])
            if place:
                self.put(items, child, self.program.heads[production] if place == 1 else -1)
                child = self.entries[child + BELOW]

    def binds_more_loosely(self, node: int, least_rank: int) -> bool:
        """Whether one of the operations that follow a node's first operand has a lower rank."""
        while True:
            production = self.entries[node + PRODUCTION]
            rank = self.bnf.productions[production].rank
            if rank < least_rank:
                return rank > 0
            node = self.entries[node + LAST]
            for _ in range(self.program.lengths[production] - 1):
                node = self.entries[node + BELOW]

    def productions(self, root: int) -> Ints:
        """Each node comes before its children, and those from the right; the reverse is the canonical parse."""
        found, count = zeros(self.size // SIZE), 0
        backwards = found
        frames, top = zeros(64), 0  # pairs: the next child, and how many are left
        frames[0], frames[1] = root, 1
        while top >= 0:
            if frames[top + 1] == 0:
                top -= 2
                continue
            entry = frames[top]
            frames[top], frames[top + 1] = self.entries[entry + BELOW], frames[top + 1] - 1
            production = self.entries[entry + PRODUCTION]
            if production:
                backwards[count] = production
                count += 1
                top += 2
                if top == len(frames):
                    frames = doubled(frames)
                frames[top], frames[top + 1] = self.entries[entry + LAST], self.program.lengths[production]
        return found[:count][::-1]
