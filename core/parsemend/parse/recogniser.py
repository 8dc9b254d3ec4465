# cython: wraparound=False
"""The LR driver, and the stack that it works on. recogniser.pxd has the C types.

It is the two-stack automaton of noncanonical parsing: after a reduction the new nonterminal becomes the
look-ahead, and may itself call for a reduction. A canonical table always shifts it at once.
"""

from __future__ import annotations

from array import array
from collections.abc import Container, Sequence
from itertools import accumulate

from parsemend import limits
from parsemend.scan.arrays import Ints, doubled, zeros
from parsemend.tables.actions import Automaton

MOST_DEPTH = limits.PARSER_DEPTH
PRIME = 70368744177643
"""Hashes are taken modulo this. They stay below 2 ** 63 on the way, so that C and Python agree."""

Productions = Sequence[tuple[int, Sequence[int]]]


class Program:
    """An automaton and its productions, in the form that the loops read."""

    def __init__(
        self, automaton: Automaton, terminals: int, productions: Productions, hidden: Container[int] = ()
    ) -> None:
        self.actions = automaton.actions
        self.width = automaton.width
        self.accessing = automaton.accessing
        self.terminals = terminals
        self.heads = array("i", [head for head, _ in productions])
        self.lengths = array("i", [len(body) for _, body in productions])
        self.bodies = array("i", [symbol for _, body in productions for symbol in body])
        self.offsets = array("i", accumulate([len(body) for _, body in productions], initial=0))
        self.lists = array("i", [head in hidden or head in body[:1] for head, body in productions])


class Stack:
    """A parser's states, from states[0] to states[top]. After an error they are in no useful order.

    While `tracking`, each entry also has an anchor: the token that its symbol starts with (in a list, that
    its last item starts with), and a mark, which is the lead of the last such token to start a line.
    A lead is odd for a token that starts a line; repair/token_gaps.py has the rest.
    """

    def __init__(self, program: Program) -> None:
        self.program = program
        self.actions, self.width = program.actions, program.width
        self.heads, self.lengths = program.heads, program.lengths
        self.states, self.waiting, self.room, self.top = zeros(64), zeros(64), 64, 0
        self.log, self.logged, self.logging = zeros(1), 0, False
        self.anchors, self.marks, self.tracking = zeros(64), zeros(64), False
        self.token, self.lead = 0, 0  # of the token that is being fed
        self.overflowed = False

    def grow(self) -> bool:
        if self.room > MOST_DEPTH:
            self.overflowed = True
            return False
        self.states, self.waiting, self.room = doubled(self.states), doubled(self.waiting), 2 * self.room
        self.anchors, self.marks = doubled(self.anchors), doubled(self.marks)
        return True

    def feed(self, kind: int) -> bool:
        """Make the reductions that a token calls for, and shift it. False if it cannot come here."""
        top, symbol, waiting = self.top, kind, 0
        while True:
            if top + waiting + 2 >= self.room and not self.grow():
                return False
            action = self.actions[self.states[top] * self.width + symbol]
            if action > 0:
                top += 1
                self.states[top] = action
                if waiting == 0:
                    self.top = top
                    if self.tracking:
                        self.anchors[top], self.marks[top] = self.token, self.lead
                    return True
                waiting -= 1
                symbol = self.waiting[waiting]
            elif action < 0:
                if self.logging:
                    self.write(-action)
                if self.tracking:
                    self.track(-action, top)
                top -= self.lengths[-action]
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
                return False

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
        while self.room < other.room:
            self.grow()
        for index in range(other.top + 1):
            self.states[index] = other.states[index]
        if self.tracking:
            for index in range(other.top + 1):
                self.anchors[index], self.marks[index] = other.anchors[index], other.marks[index]
        self.top = other.top

    def copy(self) -> Stack:
        twin = Stack(self.program)
        twin.tracking = self.tracking
        twin.take(self)
        return twin

    def fingerprint(self) -> int:
        """A hash of the states and, while tracking, the marks."""
        value = 0
        for index in range(self.top + 1):
            value = (value * 65599 + self.states[index]) % PRIME
            if self.tracking:
                value = (value * 65599 + self.marks[index]) % PRIME
        return value

    def contents(self) -> list[int]:
        return [self.states[index] for index in range(self.top + 1)]


def parse(program: Program, kinds: Ints) -> Ints | None:
    """The productions in the order in which they are reduced; None unless the tokens are a sentence."""
    stack = Stack(program)
    stack.log, stack.logging = zeros(2 * len(kinds) + 16), True
    if stack.run(kinds, 0, len(kinds)) < len(kinds):
        return None
    found = array("i")
    found.frombytes(memoryview(stack.log)[: stack.logged].cast("B"))
    return found


def measure(program: Program, productions: Ints, kinds: Ints) -> tuple[Ints, Ints, Ints, Ints]:
    """For each node of a canonical parse: its first token, the token after it, its parent and first descendant.

    Read backwards, the parse is a rightmost derivation. On the way each overlap among the kinds is replaced by
    the terminal that the parser took it for.
    """
    count = len(productions)
    found = zeros(count), zeros(count), zeros(count), zeros(count)
    firsts, stops, parents, lows = found
    node, token = count - 1, len(kinds) - 1
    lowest = node
    # Until a node is done, `lows` holds how much of its production is left.
    stops[node], parents[node], lows[node] = token, -1, program.lengths[productions[node]]
    while node >= 0:
        if lows[node] == 0:
            firsts[node], lows[node] = token, lowest
            node = parents[node]
            continue
        lows[node] -= 1
        symbol = program.bodies[program.offsets[productions[node]] + lows[node]]
        if symbol < program.terminals:
            token -= 1
            kinds[token] = symbol
        else:
            lowest -= 1
            stops[lowest], parents[lowest], lows[lowest] = token, node, program.lengths[productions[lowest]]
            node = lowest
    return found
