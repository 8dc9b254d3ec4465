# cython: wraparound=False
"""The entries of the generalised parser's stacks, and the choice between derivations. derivations.pxd has the C types.

The rules say which derivation stays: read from the top and from the left, the first to take an earlier alternative, or
to take an option or go on with a list where the other does not. A `ranked` rule counts as its first operand and a list
of operations, and an operand whose rank is too low loses.
"""

from __future__ import annotations

from parsemend.parse.open_lists import OpenLists
from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import doubled, zeros

# An entry is so many numbers. Its children are the entries from LAST down, and a token has no PRODUCTION.
STATE, BELOW, DEPTH, HASH, PRODUCTION, LAST, SIZE = 0, 1, 2, 3, 4, 5, 6

CLOSED = -1
"""In place of PRODUCTION: a node that was parsed before, of which only the symbol is at hand."""

END_OF_LIST = -2
"""Among entries, -1 - n stands for taking way n of a choice. To go on with a list is way 0."""
OPEN_LIST = -1_000_000
"""In place of that end: the list goes on, with an item that is still being read."""
AHEAD, EVEN, BEHIND = 1, 0, -1
LOG_ROOM = 8192


class NeedsMore(Exception):
    """A choice depends on the inside of a closed node, so the parse must begin sooner."""


class Derivations:
    def __init__(self, program: Program, lists: OpenLists) -> None:
        self.program, self.lists, self.bnf = program, lists, lists.bnf
        self.entries, self.size = zeros(64 * SIZE), SIZE  # the first is the bottom of every stack
        self.oldest = 0  # of the nodes whose production a choice has looked at, since someone set it
        self.log, self.logged = zeros(LOG_ROOM), 0
        self.frames = zeros(64)  # of `write_nodes`, in pairs: the next child, and how many are left

    def add(self, state: int, below: int, production: int, last: int) -> int:
        if self.size == len(self.entries):
            self.entries = doubled(self.entries)
        entry, mixed = self.size, self.entries[below + HASH]
        self.entries[entry + STATE], self.entries[entry + BELOW] = state, below
        self.entries[entry + DEPTH] = self.entries[below + DEPTH] + 1
        self.entries[entry + HASH] = (mixed * 65599 + state) & 2147483647
        self.entries[entry + PRODUCTION], self.entries[entry + LAST] = production, last
        self.size += SIZE
        return entry

    def symbol(self, entry: int) -> int:
        return self.program.accessing[self.entries[entry + STATE]]

    def production(self, node: int) -> int:
        if self.entries[node + PRODUCTION] == CLOSED:
            raise NeedsMore
        self.oldest = min(self.oldest, node)
        return self.entries[node + PRODUCTION]

    def compare(self, one: int, other: int) -> int:
        """How the first of two stacks with the same states stands to the second."""
        ours: list[int] = []  # what is still to be compared, the leftmost last
        theirs: list[int] = []
        above = -1
        while one != other:
            is_open = above >= 0 and self.lists.goes_on(self.entries[one + STATE], above)
            self.put(ours, one, OPEN_LIST if is_open else END_OF_LIST)
            self.put(theirs, other, OPEN_LIST if is_open else END_OF_LIST)
            above, one, other = self.symbol(one), self.entries[one + BELOW], self.entries[other + BELOW]
        standing = EVEN
        while ours and theirs and standing == EVEN:
            one, other = ours[len(ours) - 1], theirs[len(theirs) - 1]
            if one == other or (one >= 0 and other >= 0 and self.is_same(one, other)):
                ours.pop()
                theirs.pop()
            elif self.is_node(one) and (one > other or not self.is_node(other)):  # the younger may hold the older
                self.unfold(ours)
            elif self.is_node(other):
                self.unfold(theirs)
            elif one == OPEN_LIST and other != END_OF_LIST:
                standing = self.catch_up(ours, theirs)
            elif other == OPEN_LIST and one != END_OF_LIST:
                standing = -self.catch_up(theirs, ours)
            else:
                standing = AHEAD if one == OPEN_LIST or (other != OPEN_LIST and one > other) else BEHIND
        return standing

    def is_node(self, item: int) -> bool:
        return item >= 0 and self.entries[item + PRODUCTION] != 0

    def is_same(self, one: int, other: int) -> bool:
        """Whether two entries are tokens, or copies of one node."""
        production = self.entries[one + PRODUCTION]
        has_same_children = self.entries[one + LAST] == self.entries[other + LAST]
        return production == self.entries[other + PRODUCTION] and (production == 0 or has_same_children)

    def catch_up(self, early: list[int], late: list[int]) -> int:
        """One derivation has only begun an item of a list, and the other has finished it.

        The first is taken to make the same choices on the way down to what it has, as far as it can.
        """
        early.pop()
        begun = self.symbol(early[len(early) - 1])
        while late:
            item = late[len(late) - 1]
            if item < 0:
                late.pop()
            elif self.symbol(item) == begun:
                return EVEN
            elif not self.is_node(item):
                break
            elif self.lists.can_begin(self.production(item), begun):
                self.unfold(late)
            else:
                return AHEAD if self.lists.has_earlier_way(self.production(item), begun) else BEHIND
        return BEHIND

    def put(self, items: list[int], entry: int, ending: int) -> None:
        """If the entry is a list, `ending` comes after it, unless that is 0."""
        if ending and self.is_node(entry) and self.bnf.symbols[self.symbol(entry)].repeats:
            items.append(ending)
        items.append(entry)

    def unfold(self, items: list[int]) -> None:
        """Put a node's choices and children in its place."""
        node = items.pop()
        production, child = self.production(node), self.entries[node + LAST]
        choices = list(self.bnf.productions[production].choices)
        length, least_rank = self.program.lengths[production], self.bnf.productions[production].operand_rank
        if least_rank:
            choices.append((length - 1, int(self.binds_more_loosely(child, least_rank))))
        for place in range(length, -1, -1):
            while choices and choices[len(choices) - 1][0] == place:
                items.append(-1 - choices.pop()[1])
            if place:
                goes_on = place == 1 and self.symbol(child) == self.symbol(node)
                self.put(items, child, 0 if goes_on else END_OF_LIST)
                child = self.entries[child + BELOW]

    def binds_more_loosely(self, node: int, least_rank: int) -> bool:
        """Whether one of the operations that follow a node's first operand has a lower rank."""
        while True:
            production = self.production(node)
            rank = self.bnf.productions[production].rank
            if rank < least_rank:
                return rank > 0
            node = self.entries[node + LAST]
            for _ in range(self.program.lengths[production] - 1):
                node = self.entries[node + BELOW]

    def write(self, production: int) -> None:
        if self.logged == len(self.log):
            self.log = doubled(self.log)
        self.log[self.logged] = production
        self.logged += 1

    def write_nodes(self, last: int, count: int) -> None:
        """Log the canonical parse of so many entries of a stack, but for the closed ones. It is found backwards."""
        low, top = self.logged, 0
        self.frames[0], self.frames[1] = last, count
        while top >= 0:
            if self.frames[top + 1] == 0:
                top -= 2
                continue
            entry = self.frames[top]
            self.frames[top], self.frames[top + 1] = self.entries[entry + BELOW], self.frames[top + 1] - 1
            production = self.entries[entry + PRODUCTION]
            if production > 0:
                self.write(production)
                top += 2
                if top == len(self.frames):
                    self.frames = doubled(self.frames)
                self.frames[top], self.frames[top + 1] = self.entries[entry + LAST], self.program.lengths[production]
        high = self.logged - 1
        while low < high:
            self.log[low], self.log[high] = self.log[high], self.log[low]
            low, high = low + 1, high - 1
