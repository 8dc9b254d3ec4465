# cython: wraparound=False
"""The LR driver, and the stack that it works on. recogniser.pxd has the C types.

It is the two-stack automaton of noncanonical parsing: after a reduction the new nonterminal becomes the
look-ahead, and may itself call for a reduction. A canonical table always shifts it at once.

Where the table forks, the stack gets rivals, and equal ones are merged. It still stops at the first token that no
reading can take. So to every later stage it is one thing: feed it a token, copy it, compare it, ask what can come.

Doubts at several levels of nesting would multiply. So rivals that are in the same state are *packed*, as in Tomita's
graph-structured stack: the first goes on for all, and the others come back when that state is taken off it.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Sequence
from itertools import accumulate

from parsemend import limits
from parsemend.scan.arrays import Ints, copied, doubled, zeros
from parsemend.scan.line_breaks import LineBreaks, LineState
from parsemend.tables import actions
from parsemend.tables.actions import Automaton

MOST_DEPTH = limits.PARSER_DEPTH
MOST_READINGS = limits.READINGS
MOST_FORKS = 64 * limits.READINGS
FEW_FORKS = 16
"""After so many forks at one token, each is first looked for among the earlier ones."""
FEW_READINGS = 4
"""So many readings are not worth packing."""
ROOM = 64
"""For so many entries, at first."""
FORK = actions.FORK
FAILED, SHIFTED, FORKED = 0, 1, 2
PRIME = 70368744177643
"""Hashes are taken modulo this. They stay below 2 ** 63 on the way, so that C and Python agree."""

_Fork = tuple[int, int, int]
Productions = Sequence[tuple[int, Sequence[int]]]


class Program:
    """An automaton and its productions, in the form that the loops read."""

    def __init__(
        self,
        automaton: Automaton,
        terminals: int,
        productions: Productions,
        hidden: Container[int] = (),
        breaks: LineBreaks | None = None,
        keeps_rivals: bool = False,
    ) -> None:
        self.keeps_rivals = keeps_rivals  # or else the first way out of a fork that shifts the token is taken
        self.actions, self.breaks = automaton.actions, breaks
        self.forks = {cell: ways for cell, *ways in automaton.forks}
        self.width = automaton.width
        self.accessing = automaton.accessing
        self.terminals = terminals
        self.heads = array("i", [head for head, _ in productions])
        self.lengths = array("i", [len(body) for _, body in productions])
        self.bodies = array("i", [symbol for _, body in productions for symbol in body])
        self.offsets = array("i", accumulate([len(body) for _, body in productions], initial=0))
        self.lists = array("i", [head in hidden or head in body[:1] for head, body in productions])
        self.opens = zeros(terminals)
        for _, body in productions:
            last = max((index for index, symbol in enumerate(body) if 0 < symbol < terminals), default=0)
            for index in range(last - 1):
                if body[index] < terminals <= body[index + 1]:
                    self.opens[body[index]] = 1

    def packing_key(self, state: int, depth: int) -> int:
        """The stacks to pack have the same key. Unless a token opens a phrase, as a bracket does, they must be equally
        deep: where depth alone differs, there are few, and they soon merge."""
        return state if self.opens[self.accessing[state]] else state + FORK * depth


class Pack:
    """The other stacks that had the state at a stack's `floor`, and the floor and the pack that it had before."""

    def __init__(self, first: Stack, others: list[Stack]) -> None:
        self.others, self.floor, self.earlier = others, first.floor, first.pack
        value = first.hash_of_states()
        for other in others:
            value = (value * 65599 + other.hash_of_states()) % PRIME
        self.hash = value


class Stack:
    """A parser's states, from states[0] to states[top]. After an error they are in no useful order.

    Of several readings, the states are those of the first.

    While `tracking`, each entry also has an anchor: the token that its symbol starts with (in a list, that
    its last item starts with), and a mark, which is the lead of the last such token to start a line.
    A lead is odd for a token that starts a line; repair/token_gaps.py has the rest.
    """

    def __init__(self, program: Program, has_lines: bool = True) -> None:
        self.program = program
        self.actions, self.width = self.program.actions, self.program.width
        self.heads, self.lengths = self.program.heads, self.program.lengths
        self.lay_out(zeros(4 * ROOM + 1))
        self.top, self.logged, self.logging, self.tracking = 0, 0, False, False
        self.token, self.lead = 0, 0  # of the token that is being fed
        self.overflowed = False  # it nests too deeply, or has too many readings
        self.rivals: list[Stack] = []
        self.lines = LineState(program.breaks) if has_lines and program.breaks else None
        self.floor = 0
        self.pack: Pack | None = None
        self.forked_on, self.forked_by = 0, 0  # the symbol; FORK, or the reduction that reaches below the floor
        self.work = 0  # the stacks that were unpacked for this token
        self.lowest = MOST_DEPTH  # no reading has looked at a state below this one, since someone set it

    def lay_out(self, space: Ints) -> None:
        """Rivals are made by the thousand, and compiled code can cut one array into parts at no cost."""
        self.states, self.waiting, self.room = space[:ROOM], space[ROOM : 2 * ROOM], ROOM
        self.anchors, self.marks, self.log = space[2 * ROOM : 3 * ROOM], space[3 * ROOM : 4 * ROOM], space[4 * ROOM :]

    def grow(self) -> bool:
        if self.room > MOST_DEPTH:
            self.overflowed = True
            return False
        self.states, self.waiting, self.room = doubled(self.states), doubled(self.waiting), 2 * self.room
        self.anchors, self.marks = doubled(self.anchors), doubled(self.marks)
        return True

    def feed(self, kind: int) -> bool:
        """Make the reductions that a token calls for, and shift it. False if it cannot come here."""
        if self.lines is None:
            return self.read(kind)
        due = self.lines.due(kind)
        while due:
            if not self.read(due):
                return False
            due = self.lines.due(kind)
        return kind >= self.width or self.read(kind)

    def read(self, kind: int) -> bool:
        outcome = self.step(kind, 0)
        if outcome == FORKED or self.rivals:
            return self.read_with_rivals(kind, outcome)
        return outcome == SHIFTED

    def read_with_rivals(self, kind: int, outcome: int) -> bool:
        """Take each stack through all its forks. This one has had its first step already."""
        rivals, self.rivals = self.rivals, []
        survivors: list[Stack] = []
        seen: set[_Fork] = set()
        self.work = 0
        self.follow(self, outcome, survivors, seen)
        for rival in rivals:
            rival.token, rival.lead = self.token, self.lead
            self.follow(rival, rival.step(kind, 0), survivors, seen)
        if len(survivors) > MOST_READINGS or len(seen) + self.work > MOST_FORKS:
            self.overflowed = True
            return False
        if len(survivors) > FEW_READINGS and self.program.keeps_rivals:
            survivors = self.packed(survivors)
        if survivors and survivors[0] is not self:
            self.take_states(survivors[0])
        self.rivals = survivors[1:] if self.program.keeps_rivals else []
        return len(survivors) > 0

    def follow(self, stack: Stack, outcome: int, survivors: list[Stack], seen: set[_Fork]) -> None:
        forks = 0
        pending: list[tuple[Stack, int, int]] = []
        while len(survivors) <= MOST_READINGS and len(seen) + self.work <= MOST_FORKS:
            self.lowest = min(self.lowest, stack.lowest)
            if outcome == SHIFTED and not stack.is_among(survivors):
                survivors.append(stack)
            elif outcome == FORKED:
                forks += 1
                key = (stack.hash_of_states(), stack.forked_on, stack.forked_by) if forks > FEW_FORKS else None
                if key not in seen:
                    if key is not None:
                        seen.add(key)
                    if stack.forked_by == FORK:
                        self.branch(stack, pending)
                    else:
                        self.unpack(stack, pending)
            if not pending:
                return
            stack, action, symbol = pending.pop()
            outcome = stack.step(symbol, action)

    def branch(self, stack: Stack, pending: list[tuple[Stack, int, int]]) -> None:
        ways = self.program.forks[stack.states[stack.top] * self.width + stack.forked_on]
        for index in range(len(ways) - 2, -1, -2):
            pending.append((self.twin_of(stack) if index else stack, ways[index], ways[index + 1]))

    def packed(self, stacks: list[Stack]) -> list[Stack]:
        groups: dict[int, list[Stack]] = {}
        for stack in stacks:
            groups.setdefault(self.program.packing_key(stack.states[stack.top], stack.top), []).append(stack)
        firsts = []
        for group in groups.values():
            stack = group[0]
            if len(group) > 1:
                stack.pack, stack.floor = Pack(stack, group[1:]), stack.top
            firsts.append(stack)
        return firsts

    def unpack(self, stack: Stack, pending: list[tuple[Stack, int, int]]) -> None:
        pack = stack.pack
        assert pack is not None
        self.work += len(pack.others)
        for other in reversed(pack.others):
            twin = self.twin_of(other)
            for index in range(stack.floor + 1, stack.top + 1):
                if twin.top + 2 < twin.room or twin.grow():
                    twin.top += 1
                    twin.states[twin.top] = stack.states[index]
                    twin.anchors[twin.top], twin.marks[twin.top] = stack.anchors[index], stack.marks[index]
            pending.append((twin, stack.forked_by, stack.forked_on))
        stack.floor, stack.pack = pack.floor, pack.earlier
        pending.append((stack, stack.forked_by, stack.forked_on))

    def hash_of_pack(self) -> int:
        return 0 if self.pack is None else self.pack.hash

    def size_of_pack(self) -> int:
        return 0 if self.pack is None else len(self.pack.others)

    def is_among(self, stacks: list[Stack]) -> bool:
        for other in stacks:
            index = self.top if other.top == self.top and other.hash_of_pack() == self.hash_of_pack() else -2
            while index >= 0 and self.states[index] == other.states[index]:
                index -= 1
            if index == -1:
                return True
        return False

    def step(self, kind: int, chosen: int) -> int:
        """Go on until the token is shifted or fails, or the table forks. `chosen` is the first action, unless 0."""
        top, symbol, waiting = self.top, kind, 0
        while True:
            if top + waiting + 2 >= self.room and not self.grow():
                return FAILED
            action = chosen if chosen else self.actions[self.states[top] * self.width + symbol]
            chosen = 0
            if action == FORK or (self.floor and action < 0 and top - self.lengths[-action] < self.floor):
                self.top, self.forked_on, self.forked_by = top, symbol, action
                return FORKED
            if action > 0:
                top += 1
                self.states[top] = action
                if waiting == 0:
                    self.top = top
                    if self.tracking:
                        self.anchors[top], self.marks[top] = self.token, self.lead
                    return SHIFTED
                waiting -= 1
                symbol = self.waiting[waiting]
            elif action < 0:
                if self.logging:
                    self.write(-action)
                if self.tracking:
                    self.track(-action, top)
                top -= self.lengths[-action]
                self.lowest = min(self.lowest, top)
                head = self.heads[-action]
                action = self.actions[self.states[top] * self.width + head]
                if action > 0:
                    top += 1
                    self.states[top] = action
                else:
                    self.waiting[waiting] = symbol
                    waiting += 1
                    symbol = head
            else:
                return FAILED

    def track(self, production: int, top: int) -> None:
        slot = top + 1 - self.lengths[production]
        if slot > top:
            self.anchors[slot], self.marks[slot] = self.token, self.lead
        elif self.program.lists[production] and self.anchors[top] != self.token:
            self.anchors[slot] = self.anchors[top]
            if self.marks[top] & 1:
                self.marks[slot] = self.marks[top]

    def write(self, production: int) -> None:
        if self.logged == len(self.log):
            self.log = doubled(self.log)
        self.log[self.logged] = production
        self.logged += 1

    def run(self, kinds: Ints, start: int, stop: int) -> int:
        """Feed the tokens from `start` on. Gives the index of the first that cannot come, or `stop`."""
        while start < stop and self.feed(kinds[start]):
            start += 1
        return start

    def take(self, other: Stack) -> None:
        """Become a copy of another stack."""
        self.take_states(other)
        if self.lines is not None and other.lines is not None:
            self.lines.take(other.lines)
        if self.rivals or other.rivals:
            self.rivals = []
            for rival in other.rivals:
                self.rivals.append(self.twin_of(rival))

    def take_states(self, other: Stack) -> None:
        while self.room < other.room:
            self.grow()
        for index in range(other.top + 1):
            self.states[index] = other.states[index]
        if self.tracking:
            for index in range(other.top + 1):
                self.anchors[index], self.marks[index] = other.anchors[index], other.marks[index]
        self.top, self.floor, self.pack = other.top, other.floor, other.pack

    def twin_of(self, other: Stack) -> Stack:
        """A stack that tracks if this one does, with just the states of another."""
        twin = Stack(self.program, False)
        twin.tracking, twin.token, twin.lead = self.tracking, self.token, self.lead
        twin.take_states(other)
        return twin

    def copy(self) -> Stack:
        twin = Stack(self.program)
        twin.tracking = self.tracking
        twin.take(self)
        return twin

    def hash_of_states(self) -> int:
        value = self.hash_of_pack()
        for index in range(self.top + 1):
            value = (value * 65599 + self.states[index]) % PRIME
            if self.tracking:
                value = (value * 65599 + self.marks[index]) % PRIME
        return value

    def fingerprint(self) -> int:
        """A hash of all that bears on how the stack goes on; while tracking, also of the marks."""
        value = self.hash_of_states()
        for rival in self.rivals:
            value = (value * 65599 + rival.hash_of_states()) % PRIME
        return value if self.lines is None else (value * 65599 + self.lines.fingerprint()) % PRIME

    def effort(self) -> int:
        """What feeding it a token counts for in a budget. A packed reading may have to come back, so it counts too."""
        others = self.size_of_pack()
        for rival in self.rivals:
            others += 1 + rival.size_of_pack()
        return 1 + 8 * others


def parse(program: Program, kinds: Ints) -> Ints | None:
    """For a table with no fork: the productions of some terminals, in the order in which they are reduced.

    None if they are no sentence.
    """
    stack = Stack(program)
    stack.log, stack.logging = zeros(2 * len(kinds) + 16), True
    for index in range(len(kinds)):
        if stack.step(kinds[index], 0) != SHIFTED:
            return None
    return copied(stack.log[: stack.logged])
