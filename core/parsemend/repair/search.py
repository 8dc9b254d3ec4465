"""A bounded search for repairs of two or three edits, from the parser's own state. search.pxd has the C types.

Like Diekmann and Tratt's CPCT+ it inserts, deletes and shifts, and never inserts directly after deleting.
It goes depth first with a fixed number of edits, so the caller can ask for the shorter repairs first.
"""

from __future__ import annotations

from parsemend.parse.recogniser import Stack
from parsemend.repair.judge import Judge
from parsemend.scan.arrays import Ints, zeros

MOST_SHIFTS = 3
"""How many tokens a repair may leave as they are between its edits."""
MOST_FOUND = 150
DELETE = -1


class Search:
    def __init__(self, judge: Judge, allowed: Ints, goal: int, budget: int) -> None:
        self.judge, self.allowed = judge, allowed
        self.goal = goal  # a repair must get at least this far
        self.deadline = judge.steps + budget
        self.stacks = [Stack(judge.program) for _ in range(12)]
        self.path = zeros(24)  # each edit's position, and the kind that it inserts or DELETE
        self.edits = 0
        self.found: list[tuple[list[tuple[int, int]], int]] = []

    def run(self, position: int, edits: int) -> list[tuple[list[tuple[int, int]], int]]:
        """The repairs of so many edits whose first is at `position`, each with its reach."""
        self.edits, self.found = edits, []
        self.stacks[0].take(self.judge.stack_at(position))
        self.edit(0, position, self.judge.kinds[position - 1] if position else 0, 0, MOST_SHIFTS, False)
        return self.found

    def edit(self, level: int, position: int, before: int, made: int, shifts: int, deleted: bool) -> None:
        stack, following = self.stacks[level], self.stacks[level + 1]
        here = self.judge.kinds[position]
        self.path[2 * made] = position
        if 0 < here < self.judge.program.width:
            self.path[2 * made + 1] = DELETE
            self.go_on(level, position + 1, before, made + 1, shifts, True)
        for index in range(0 if deleted else len(self.allowed)):
            kind = self.allowed[index]
            if self.judge.fits(before, kind) and (made + 1 < self.edits or self.judge.fits(kind, here)):
                following.take(stack)
                self.judge.steps += stack.effort() * (2 + stack.top // 8)
                if following.feed(kind):
                    self.path[2 * made], self.path[2 * made + 1] = position, kind
                    self.go_on(level + 1, position, kind, made + 1, shifts, False)

    def go_on(self, level: int, position: int, before: int, made: int, shifts: int, deleted: bool) -> None:
        if self.judge.steps > self.deadline or len(self.found) >= MOST_FOUND:
            return
        stack, here = self.stacks[level], self.judge.kinds[position]
        if made == self.edits:
            reach = self.judge.reach_from(stack, position) if self.judge.fits(before, here) else 0
            if reach >= self.goal and reach > position:
                self.found.append(([(self.path[2 * i], self.path[2 * i + 1]) for i in range(made)], reach))
            return
        self.edit(level, position, before, made, shifts, deleted)
        if shifts and here and self.judge.fits(before, here):
            following = self.stacks[level + 1]
            following.take(stack)
            if following.feed(here):
                self.go_on(level + 1, position + 1, here, made, shifts - 1, False)
