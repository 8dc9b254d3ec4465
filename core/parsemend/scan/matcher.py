# cython: wraparound=False
"""The scanner's inner loop. matcher.pxd has its C types."""

from __future__ import annotations

from array import array
from bisect import bisect_right

from parsemend.grammar import bnf
from parsemend.scan.arrays import Ints, doubled, zeros
from parsemend.scan.conditions import Conditions
from parsemend.tables import lexicon

ILLEGAL = bnf.ILLEGAL
NOTHING = lexicon.NOTHING
BLANK = lexicon.BLANK
COMMENT = lexicon.COMMENT
LINE_COMMENT = lexicon.LINE_COMMENT
CHECKED = lexicon.CHECKED

NOT_YET = -100
NEVER = -101
"""In place of a verdict: one that is not known yet, and one that the next character alone does not decide."""

LONG_OVERRUN = 256
"""A failed attempt longer than this is remembered, so that no text makes the scanner quadratic."""
MOST_RETREATS = 64
"""How many ever shorter matches are tried where a pattern's conditions fail."""


class Matcher:
    """Runs the automaton over one text. After a match, `end` is where it ends."""

    def __init__(self, tables: lexicon.Lexicon, direct: Ints, verdicts: Ints, text: str) -> None:
        self.tables = tables
        self.direct = direct  # the classes of the first 256 characters
        self.verdicts = verdicts  # see Scanner
        self.menus = tables.menus
        self.moves = tables.moves
        self.results = tables.results
        self.width = len(tables.moves) // len(tables.results)
        self._conditions: Conditions | None = None
        self.text = text
        self.end = 0
        self.furthest = 0
        self.overrun = 0  # the most that the automaton has read past the end of a match
        self.doomed = zeros(1)  # for each position, a state that is known to lead to no match from there
        self.doomed_end = 0

    @property
    def conditions(self) -> Conditions:
        self._conditions = self._conditions or Conditions(self.tables, self.text)
        return self._conditions

    def step(self, state: int, position: int) -> int:
        code = ord(self.text[position])
        if code < 256:
            return self.moves[state * self.width + self.direct[code]]
        code = self.tables.classes[bisect_right(self.tables.bounds, code) - 1]
        return self.moves[state * self.width + code]

    def longest(self, start: int, limit: int) -> int:
        """The state in which the longest match from `start` ends, or 0."""
        state, accepted, end, position = 1, 0, start, start
        text, width, doomed_end = self.text, self.width, self.doomed_end
        while position < limit:
            code = ord(text[position])
            state = self.moves[state * width + self.direct[code]] if code < 256 else self.step(state, position)
            if state == 0 or (position < doomed_end and self.doomed[position] == state):
                break
            position += 1
            if self.results[state] != NOTHING:
                accepted, end = state, position
        if position - end > LONG_OVERRUN:
            self.remember_overrun(start, end, position)
        self.end, self.furthest = end, position
        return accepted

    def matches(self, start: int, limit: int) -> list[tuple[int, int]]:
        """The state and the end of every match from `start`, the shortest first."""
        state, found = 1, []
        for position in range(start, limit):
            state = self.step(state, position)
            if state == 0 or (position < self.doomed_end and self.doomed[position] == state):
                break
            if self.results[state] != NOTHING:
                found.append((state, position + 1))
        return found

    def remember_overrun(self, start: int, end: int, furthest: int) -> None:
        if self.doomed_end == 0:
            self.doomed = zeros(len(self.text))
        state = 1
        for position in range(start, furthest):
            state = self.step(state, position)
            if position >= end:
                self.doomed[position] = state
        self.doomed_end = max(self.doomed_end, furthest)

    def match(self, start: int, limit: int) -> int:
        """The result for the token, comment or blank at `start`."""
        state = self.longest(start, limit)
        return self.settle(state, start, limit) if self.results[state] < BLANK or state == 0 else self.results[state]

    def checked(self, state: int, start: int) -> int:
        """The result of the match that ends at `end`, by its conditions. A closer moves `end` on."""
        code = ord(self.text[self.end]) if self.end < len(self.text) else 256
        slot = 256 * self.menus[state] + code
        if code < 256 and self.verdicts[slot] > NOT_YET:
            return self.verdicts[slot]
        result, self.end = self.conditions.verdict(state, start, self.end)
        if code < 256 and self.verdicts[slot] == NOT_YET:
            self.verdicts[slot] = result
        return result

    def settle(self, state: int, start: int, limit: int) -> int:
        """The rarer cases: comments, patterns with conditions or closers, and text that matches nothing."""
        furthest, result, retreats = self.furthest, self.results[state], 0
        while result == CHECKED:
            end = self.end
            result = self.checked(state, start)
            if result == NOTHING and retreats < MOST_RETREATS:
                retreats += 1
                state = self.longest(start, end - 1)
                result = self.results[state]
        self.furthest = furthest
        if result == LINE_COMMENT:
            end = self.end
            while end < limit:
                code = ord(self.text[end])
                if code == 10 or code == 13:
                    break
                end += 1
            self.end = end
            return COMMENT
        if result == NOTHING:
            # What looked like the start of a token is one illegal token, with the rest of its word.
            end = max(furthest, start + 1)
            while end < limit and in_word(self.text, end - 1) and in_word(self.text, end):
                end += 1
            self.end = end
            return ILLEGAL
        return result

    def run(self, start: int, limit: int) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        """The kinds, starts and ends of the tokens, and the starts and ends of the comments."""
        return self.run_until(start, limit, limit)

    def run_until(self, start: int, limit: int, until: int) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        """The same for what starts before `until`."""
        until = min(until, limit)
        room = (until - start) // 4 + 16
        found = [zeros(room), zeros(room), zeros(room)]
        kinds, starts, ends = found
        comment_starts, comment_ends = array("i"), array("i")
        count = 0
        while start < until:
            result = self.match(start, limit)
            self.overrun = max(self.overrun, self.furthest - self.end)
            if result >= 0:
                if count == room:
                    found = [doubled(found[0]), doubled(found[1]), doubled(found[2])]
                    kinds, starts, ends = found
                    room *= 2
                kinds[count], starts[count], ends[count] = result, start, self.end
                count += 1
            elif result == COMMENT:
                comment_starts.append(start)
                comment_ends.append(self.end)
            start = self.end
        kinds = starts = ends = zeros(1)  # an array cannot shrink while a compiled loop holds it
        for column in found:
            del column[count:]
        return found[0], found[1], found[2], comment_starts, comment_ends


def no_verdicts(decidable: bool) -> Ints:
    """One menu's row of a Matcher's `verdicts`."""
    return array("i", [NOT_YET if decidable else NEVER]) * 256


def in_word(text: str, position: int) -> bool:
    character = text[position]
    return character == "_" or character.isalnum()


def shift(offsets: Ints, first: int, distance: int) -> None:
    for index in range(first, len(offsets)):
        offsets[index] += distance


def common_numbers(old: Ints, new: Ints, most: int) -> int:
    """How many numbers two arrays begin with alike, up to `most`."""
    count, most = 0, min(most, len(old), len(new))
    while count < most and old[count] == new[count]:
        count += 1
    return count


def line_starts(text: str) -> Ints:
    """Where each line starts. A line ends at LF, CRLF or CR, and at nothing else."""
    if "\r" not in text:
        found, position = zeros(text.count("\n") + 1), 0
        starts = found
        for count in range(1, len(found)):
            position = text.find("\n", position) + 1
            starts[count] = position
        return found
    found, room, count, length = zeros(64), 64, 1, len(text)
    starts = found
    for position in range(length):
        character = text[position]
        if character == "\n" or (character == "\r" and (position + 1 == length or text[position + 1] != "\n")):
            if count == room:
                found = doubled(found)
                starts, room = found, 2 * room
            starts[count] = position + 1
            count += 1
    return found[:count]


def is_compiled() -> bool:
    return not __file__.endswith(".py")
