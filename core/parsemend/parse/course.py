# cython: wraparound=False
"""Runs a recogniser over long stretches of tokens without reading them again. course.pxd has the C types.

The tokens are cut into *legs*. What a leg does to a stack depends only on the states at its top that it looks at. So
each leg remembers a few *passages*: those states, and what stands in their place afterwards. An edit changes one or two
legs, and the others keep their passages, also for a stack that a mistake has left deeper or shallower.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left

from parsemend import limits
from parsemend.parse.recogniser import Stack
from parsemend.scan.arrays import Ints, spliced, zeros
from parsemend.scan.line_breaks import LineState
from parsemend.scan.revisions import common_end, common_start

MOST_PASSAGES = 6
SHALLOW = limits.PARSER_DEPTH // 4
"""Only while a stack is no deeper is it sure that no passage hides an overflow."""


def is_single(stack: Stack) -> bool:
    return not stack.rivals and stack.pack is None


def lines_of(stack: Stack) -> LineState | None:
    """A copy."""
    if stack.lines is None or stack.program.breaks is None:
        return None
    lines = LineState(stack.program.breaks)
    lines.take(stack.lines)
    return lines


class Passage:
    """Where there are rival readings, it holds for just one whole stack."""

    def __init__(self, before: Stack, after: Stack) -> None:
        self.note(before, after)

    def note(self, before: Stack, after: Stack) -> None:
        self.lines_before, self.lines_after = lines_of(before), lines_of(after)
        self.whole = None if is_single(before) and is_single(after) else after.copy()
        self.fingerprint = 0 if self.whole is None else before.fingerprint()
        if self.whole is not None:
            return
        self.taken = before.top + 1 - after.lowest
        self.states = zeros(self.taken + after.top + 1 - after.lowest)  # those that are taken, then those that are put
        for index in range(self.taken):
            self.states[index] = before.states[after.lowest + index]
        for index in range(self.taken, len(self.states)):
            self.states[index] = after.states[after.lowest + index - self.taken]

    def fits(self, stack: Stack) -> bool:
        if self.whole is not None:
            return stack.fingerprint() == self.fingerprint
        base = stack.top + 1 - self.taken
        if base < 0 or not is_single(stack):
            return False
        for index in range(self.taken):
            if stack.states[base + index] != self.states[index]:
                return False
        return stack.lines is None or self.lines_before is None or stack.lines.is_like(self.lines_before)

    def carry(self, stack: Stack) -> None:
        if self.whole is not None:
            stack.take(self.whole)
            return
        stack.top -= self.taken
        while stack.top + len(self.states) >= stack.room and stack.grow():
            pass
        for index in range(self.taken, len(self.states)):
            stack.top += 1
            stack.states[stack.top] = self.states[index]
        if stack.lines is not None and self.lines_after is not None:
            stack.lines.take(self.lines_after)


class Course:
    """For kinds that never change. Courses of similar kinds share their legs, and any thread may use them."""

    def __init__(self, kinds: Ints, leg: int = 512) -> None:
        self.kinds, self.leg = kinds, leg
        self.bounds = array("i", range(0, len(kinds), leg)) + array("i", [len(kinds)])  # of the legs
        self.passages: list[list[Passage]] = [[] for _ in range(len(self.bounds) - 1)]

    def following(self, kinds: Ints) -> Course:
        if kinds is self.kinds:
            return self
        growth, head = len(kinds) - len(self.kinds), common_start(self.kinds, kinds, len(kinds))
        tail = common_end(self.kinds, kinds, min(len(kinds), len(self.kinds)) - head)
        course = Course(zeros(0), self.leg)
        course.kinds, course.bounds, course.passages = kinds, self.bounds, self.passages
        if growth == 0 and head == len(kinds):
            return course
        first, stop = bisect_left(self.bounds, head + 1) - 1, bisect_left(self.bounds, len(self.kinds) - tail)
        if stop + 1 < len(self.bounds) and self.bounds[stop] + growth - self.bounds[first] < self.leg // 2:
            stop += 1  # so that legs do not become ever shorter
        start, size = self.bounds[first], self.bounds[stop] + growth - self.bounds[first]
        count = max(size // self.leg, min(size, 1))
        new = array("i", [start + index * self.leg for index in range(count)])
        course.bounds = spliced(self.bounds, first, stop, new, growth)
        course.passages = self.passages[:first] + [[] for _ in range(count)] + self.passages[stop:]
        return course

    def run(self, stack: Stack, position: int, stop: int) -> int:
        """The same as `stack.run` on these kinds, for a stack that is not tracking."""
        kinds, bounds = self.kinds, self.bounds
        leg = bisect_left(self.bounds, position)
        if leg == len(bounds) or bounds[leg] >= stop:
            return stack.run(kinds, position, stop)
        position = stack.run(kinds, position, bounds[leg])
        while position == bounds[leg] and leg + 1 < len(bounds) and bounds[leg + 1] <= stop:
            leg += 1
            position = bounds[leg] if self.passes(stack, leg - 1) else self.learn(stack, kinds, leg - 1)
        return stack.run(kinds, position, stop) if position == bounds[leg] else position

    def passes(self, stack: Stack, leg: int) -> bool:
        passages = self.passages[leg]
        if stack.top <= SHALLOW:
            for passage in passages:
                if passage.fits(stack):
                    passage.carry(stack)
                    return True
        return False

    def learn(self, stack: Stack, kinds: Ints, leg: int) -> int:
        """Read a leg. Gives the first token that cannot come, or the leg's end."""
        before, stack.lowest = stack.copy(), stack.top
        position = stack.run(kinds, self.bounds[leg], self.bounds[leg + 1])
        if position == self.bounds[leg + 1] and stack.room <= SHALLOW:
            passages = self.passages[leg]
            passages.append(Passage(before, stack))
            del passages[1 : max(1, len(passages) + 1 - MOST_PASSAGES)]  # the first is mostly that of the correct text
        return position
