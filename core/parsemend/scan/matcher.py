# cython: wraparound=False
"""The scanner's inner loop. matcher.pxd has its C types."""

from __future__ import annotations

from array import array
from bisect import bisect_right

from parsemend.grammar import bnf
from parsemend.scan.arrays import Ints, doubled, zeros
from parsemend.scan.conditions import Conditions
from parsemend.scan.modes import mode_of, moved
from parsemend.tables import lexicon

ILLEGAL = bnf.ILLEGAL
NOTHING = lexicon.NOTHING
BLANK = lexicon.BLANK
COMMENT = lexicon.COMMENT
LINE_COMMENT = lexicon.LINE_COMMENT
CHECKED = lexicon.CHECKED
MORE = lexicon.MORE

NOT_YET = -100
NEVER = -101
"""In place of a verdict: one that is not known yet, and one that the next character alone does not decide."""

LONG_OVERRUN = 256
"""A failed attempt longer than this is remembered, so that no text makes the scanner quadratic."""
MOST_RETREATS = 64
"""How many ever shorter matches are tried where a pattern's conditions fail."""


class Matcher:
    """Runs the automaton over one text. After a match, `end` is where it ends.

    A match that changes the mode only sets `after`. `commit` then makes that the context, and notes where.
    """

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
        self.overruns: list[tuple[int, int]] = []  # each match that read far past its end: its start, and how far
        self.doomed = zeros(1)  # for each position, a state that is known to lead to no match from there
        self.doomed_end = 0
        self.context, self.after, self.origin = 0, 0, 1  # the last is the state that the context's mode starts in
        self.has_moved = False
        self.context_starts, self.contexts = array("i"), list[int]()

    def enter(self, context: int) -> None:
        self.context, self.origin = context, 1 + mode_of(self.tables, context)

    def move(self, moves: int) -> None:
        self.after, self.has_moved = moved(self.tables, self.context, moves), True

    def commit(self) -> None:
        if self.has_moved and self.after != self.context:
            self.enter(self.after)
            self.context_starts.append(self.end)
            self.contexts.append(self.after)
        self.has_moved = False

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
        state, accepted, end, position = self.origin, 0, start, start
        text, width, doomed_end = self.text, self.width, self.doomed_end
        while position < limit:
            code = ord(text[position])
            state = self.moves[state * width + self.direct[code]] if code < 256 else self.step(state, position)
            if state == 0:
                break
            if position < doomed_end and self.doomed[position] == state:
                self.overruns.append((start, doomed_end))  # as if it had read on
                break
            position += 1
            if self.results[state] != NOTHING:
                accepted, end = state, position
        if position - end > LONG_OVERRUN:
            self.remember_overrun(start, end, position)
        self.end, self.furthest = end, position
        return accepted

    def matches(self, start: int, limit: int, hopeful: bytes) -> list[tuple[int, int]]:
        """The state and the end of the matches from `start`, the longest first, and for each state only the longest.

        It stops in a state that is not `hopeful`.
        """
        state, ends = self.origin, dict[int, int]()
        for position in range(start, limit):
            state = self.step(state, position)
            if not hopeful[state] or (position < self.doomed_end and self.doomed[position] == state):
                break
            if self.results[state] != NOTHING:
                ends[state] = position + 1
        return sorted(ends.items(), key=_end_of, reverse=True)

    def remember_overrun(self, start: int, end: int, furthest: int) -> None:
        if self.doomed_end == 0:
            self.doomed = zeros(len(self.text))
        state = self.origin
        for position in range(start, furthest):
            state = self.step(state, position)
            if position >= end:
                self.doomed[position] = state
        self.doomed_end = max(self.doomed_end, furthest)

    def match(self, start: int, limit: int) -> int:
        """The result for the token, comment or blank at `start`."""
        state = self.longest(start, limit)
        self.has_moved = False
        if state and self.results[state] >= BLANK:
            return self.results[state]
        result = self.settle(state, start, limit)
        return self.rest_of_token(limit) if result == MORE else result

    def rest_of_token(self, limit: int) -> int:
        """After a `more` match. A token that is never finished is illegal, and leaves the context as it found it."""
        context, result, furthest, start = self.context, MORE, self.furthest, self.end
        while result == MORE and self.end < limit:
            if self.has_moved:
                self.enter(self.after)
            start, self.has_moved = self.end, False
            result = self.settle(self.longest(start, limit), start, limit)
            furthest = max(furthest, self.furthest)
        if result == ILLEGAL:
            self.end = start
        elif not self.has_moved:
            self.after = self.context
        self.enter(context)
        self.furthest, self.has_moved = furthest, result != MORE and result != ILLEGAL
        return result if self.has_moved else ILLEGAL

    def checked(self, state: int, start: int) -> int:
        """The result of the match that ends at `end`, by its conditions. A closer moves `end` on."""
        code = ord(self.text[self.end]) if self.end < len(self.text) else 256
        slot = 256 * self.menus[state] + code
        if code < 256 and self.verdicts[slot] > NOT_YET:
            return self.verdicts[slot]
        result, self.end, moves = self.conditions.verdict(state, start, self.end)
        if moves:
            self.move(moves)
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
            if self.furthest - self.end > LONG_OVERRUN:
                self.overruns.append((start, self.furthest))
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
            if self.has_moved:
                self.commit()
            start = self.end
        kinds = starts = ends = zeros(1)  # an array cannot shrink while a compiled loop holds it
        for column in found:
            del column[count:]
        return found[0], found[1], found[2], comment_starts, comment_ends


def _end_of(match: tuple[int, int]) -> int:
    return match[1]


def no_verdicts(decidable: bool) -> Ints:
    """One menu's row of a Matcher's `verdicts`."""
    return array("i", [NOT_YET if decidable else NEVER]) * 256


def in_word(text: str, position: int) -> bool:
    character = text[position]
    return character == "_" or character.isalnum()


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


def short_overrun() -> int:
    """How far a match may have read past its end, if it is not among the `overruns`."""
    return LONG_OVERRUN


def is_compiled() -> bool:
    return not __file__.endswith(".py")
