# cython: wraparound=False
"""The parser as the judge of repairs: how far does it get with this change? judge.pxd has the C types.

Most changes lead back to a stack that an earlier trial has had at the same token, and from there the two must
fare alike. Trials therefore leave their stacks' fingerprints at agreed tokens, and stop where they find one.
"""

from __future__ import annotations

from bisect import bisect_right

from parsemend.parse.course import Course
from parsemend.parse.recogniser import Program, Stack
from parsemend.repair.rank.indentation import Margins
from parsemend.scan.arrays import Ints, zeros

SNAPSHOT_SPACING = 256
NEAR = 320
"""A trial takes so many tokens one by one, and the rest by the course."""
FAR_TOKENS_A_STEP = 32
"""What the course knows depends on earlier texts, so those tokens count by their number alone."""


def is_checkpoint(position: int, start: int) -> bool:
    return position & (7 if position - start < 64 else 255) == 0


class Judge:
    """Holds the parse of the tokens so far. `steps` counts all the work that it has done for trials."""

    def __init__(self, program: Program, pairs: Ints, margins: Margins) -> None:
        self.program, self.pairs, self.margins = program, pairs, margins
        self.main, self.base, self.tracked, self.trial = Stack(program), Stack(program), Stack(program), Stack(program)
        self.main.tracking = self.base.tracking = self.tracked.tracking = True
        self.main.marks[0] = 1
        self.places, self.snapshots = [0], [self.main.copy()]
        self.based = -1  # the token that `base` stands before
        self.reaches: dict[int, int] = {}
        self.disorders: dict[tuple[int, int], float] = {}
        self.steps = 0
        self.read: tuple[Ints, Ints] | None = None  # the kinds and leads that `advance` was last given
        self.course = Course(zeros(0))  # of those kinds, or of similar ones

    def copy(self) -> Judge:
        """It stands nowhere until it has advanced."""
        twin = Judge(self.program, self.pairs, self.margins.copy())
        twin.places, twin.snapshots, twin.course = self.places[:], self.snapshots[:], self.course
        return twin

    def advance(self, kinds: Ints, leads: Ints, changed: int) -> int:
        """Parse tokens that are as before up to `changed`. Gives the first that cannot come, or their number."""
        self.kinds, self.leads, self.based = kinds, leads, -1
        self.read, self.course = (kinds, leads), self.course.following(kinds)
        self.reaches, self.disorders = {}, {}
        kept = bisect_right(self.places, changed)
        del self.places[kept:], self.snapshots[kept:]
        position = self.places[kept - 1]
        self.main.take(self.snapshots[kept - 1])
        self.margins.forget(position)
        self.trial.take(self.main)
        if self.course.run(self.trial, position, len(kinds)) == len(kinds):
            return len(kinds)
        return self.track(position)

    def track(self, position: int) -> int:
        """Take the main stack on from a snapshot to the error, and learn from the lines on the way."""
        kinds, leads, saved = self.kinds, self.leads, position
        while position < len(kinds):
            if position - saved >= SNAPSHOT_SPACING + self.main.top:
                saved = position
                self.places.append(position)
                self.snapshots.append(self.main.copy())
            self.main.token, self.main.lead = position, leads[position]
            if not self.main.feed(kinds[position]):
                break
            if leads[position] & 1 and kinds[position]:
                self.margins.learn(self.main, kinds[position])
            position += 1
        return position

    def stack_at(self, position: int) -> Stack:
        """The stack before a token, at or before the error. It is good until the next call."""
        if position == self.based:
            return self.base
        kept = bisect_right(self.places, position) - 1
        if not self.places[kept] <= self.based < position:
            self.based = self.places[kept]
            self.base.take(self.snapshots[kept])
        self.steps += position - self.based + self.base.top
        while self.based < position:
            self.base.token, self.base.lead = self.based, self.leads[self.based]
            self.base.feed(self.kinds[self.based])
            self.based += 1
        return self.base

    def fork(self, stack: Stack) -> None:
        self.trial.take(stack)
        self.steps += stack.effort() * (1 + stack.top // 8)

    def finish(self, position: int) -> int:
        """Run the trial stack on from a token. Gives the first that cannot come, or the number of tokens."""
        start, passed = position, []
        while position < len(self.kinds):
            if is_checkpoint(position, start) and position > start + 1:
                key = self.trial.fingerprint() * 131071 + position
                self.steps += self.trial.top // 2
                if key in self.reaches:
                    position = self.reaches[key]
                    break
                passed.append(key)
            if position - start == NEAR:
                effort, position = self.trial.effort(), self.course.run(self.trial, position, len(self.kinds))
                self.steps += effort * ((position - start) // FAR_TOKENS_A_STEP)
                break
            self.steps += self.trial.effort()
            if not self.trial.feed(self.kinds[position]):
                break
            position += 1
        for key in passed:
            self.reaches[key] = position
        return position

    def reach_from(self, stack: Stack, position: int) -> int:
        self.fork(stack)
        return self.finish(position)

    def reach(self, first: int, kinds: Ints, stop: int) -> int:
        """How far the parser gets with `kinds` in place of the tokens from `first` up to `stop`.

        Where it fails among the new tokens, the answer is -1 less the number of them that it took.
        """
        self.fork(self.stack_at(first))
        taken = self.trial.run(kinds, 0, len(kinds))
        self.steps += taken
        return self.finish(stop) if taken == len(kinds) else -1 - taken

    def fits(self, current: int, following: int) -> bool:
        width = self.program.width
        return current >= width or following >= width or self.pairs[current * width + following] != 0

    def single_edits(self, position: int, allowed: Ints, error: int) -> list[tuple[int, int, int]]:
        """The one-token edits at a place that get past the error: how many they remove, what they add, their reach.

        A deletion adds -1. The table of pairs turns most edits away before the parser has to.
        """
        found = []
        stack = self.stack_at(position)
        before = self.kinds[position - 1] if position else 0
        for removed in range(2 if self.kinds[position] else 1):
            after = self.kinds[position + removed]
            if removed and self.fits(before, after):
                reach = self.reach_from(stack, position + 1)
                if reach > max(error, position + 1):
                    found.append((1, -1, reach))
            for index in range(len(allowed)):
                kind = allowed[index]
                if self.fits(before, kind) and (self.fits(kind, after) or position + removed > error):
                    self.fork(stack)
                    if self.trial.feed(kind):
                        reach = self.finish(position + removed)
                        if reach > error:
                            found.append((removed, kind, reach))
        return found

    def weigh(self, kind: int, token: int, lead: int) -> float:
        """Feed a token to the tracked stack. Gives its surprise; -1 if it cannot come."""
        self.tracked.token, self.tracked.lead = token, lead
        self.steps += 2
        if not self.tracked.feed(kind):
            return -1.0
        if lead & 1 == 0 or kind == 0:
            return 0.0
        self.margins.look(self.tracked, kind)
        return self.margins.surprise()

    def disorder(self, first: int, kinds: Ints, leads: Ints, stop: int, horizon: int) -> float:
        """The surprise of all lines from `first` to `horizon`, after a change. The last lead is that of `stop`."""
        self.tracked.take(self.stack_at(first))
        total, passed = 0.0, []
        for index in range(len(kinds)):
            total += max(0.0, self.weigh(kinds[index], first - index - 1, leads[index]))
        for position in range(stop, horizon):
            if is_checkpoint(position, stop) and position > stop:
                key = (self.tracked.fingerprint() * 131071 + position, horizon)
                if key in self.disorders:
                    total += self.disorders[key]
                    break
                passed.append((key, total))
            lead = leads[len(kinds)] if position == stop else self.leads[position]
            cost = self.weigh(self.kinds[position], position, lead)
            if cost < 0:
                break
            total += cost
        for key, before in passed:
            self.disorders[key] = total - before
        return total
