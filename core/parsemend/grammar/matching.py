r"""Matches a pattern in the syntax of `re`, in a bounded number of steps.

`re` backtracks without memory, so `(\w+ ?)+$` takes it years on a line of ten words. The machine here tries the same
ways in the same order, but never the same way twice from the same place. A Meter ends what memory cannot, such as a
back-reference. `re` still reads the pattern, tests single characters, and matches a pattern that has few ways.
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import lru_cache
from importlib import import_module
from typing import Any, NamedTuple

from parsemend import limits
from parsemend.errors import LimitError
from parsemend.grammar.pattern_trees import CHARACTERS, FEW_WAYS, REPEATS, Item, Sieve, compiled, openings, ways

_parser: Any = import_module("re._parser")
_compiler: Any = import_module("re._compiler")

# The machine's instructions. Each is a tuple that starts with one of these.
_TEST, _FORK, _JUMP, _SAVE, _ENTER, _LOOP, _AGAIN, _LEAVE, _INNER, _SAME, _IF_GROUP, _DONE = range(12)


class Meter:
    """The steps that all patterns together may still take on one text."""

    def __init__(self, characters: int = 0) -> None:
        self.left = limits.PATTERN_STEPS + limits.PATTERN_STEPS_A_CHARACTER * characters


class Match(NamedTuple):
    start: int
    end: int
    groups: tuple[str | None, ...]


@lru_cache(1024)
def matcher_for(pattern: str) -> PatternMatcher:
    return PatternMatcher(pattern)


class PatternMatcher:
    """Each method gives what `re` would, or raises LimitError once the meter has run out."""

    def __init__(self, pattern: str) -> None:
        self.pattern, tree = pattern, _parser.parse(pattern)
        self._native = re.compile(pattern) if ways(tree) <= FEW_WAYS else None
        self._groups = tree.state.groups - 1
        self._code: list[tuple[Any, ...]] = []
        self._reads_groups = False
        if not self._native:
            self._emit(tree, tree.state.flags)
            self._code.append((_DONE,))
            self._opening, self._sieve = self._first_tests(tree), Sieve(tree).pattern

    def match(self, text: str, start: int, meter: Meter) -> Match | None:
        if self._native:
            return _as_match(self._native.match(text, start))
        if not self._sieve.match(text, start):
            return None
        return self._attempt(_Subject(text, len(text), meter), start, set())

    def may_match(self, text: str, starts: Iterable[int]) -> list[int]:
        """Of some places, at least those at which it matches."""
        test = (self._native or self._sieve).match
        return [start for start in starts if test(text, start)]

    def fullmatch(self, text: str, start: int, end: int, meter: Meter) -> Match | None:
        if self._native:
            return _as_match(self._native.fullmatch(text, start, end))
        return self._attempt(_Subject(text, end, meter), start, set(), goal=end)

    def search(self, text: str, start: int, meter: Meter) -> Match | None:
        if self._native:
            return _as_match(self._native.search(text, start))
        subject, tried = _Subject(text, len(text), meter), set[object]()
        for opening in self._opening.finditer(text, start):
            if found := self._attempt(subject, opening.start(), tried):
                return found
        return None

    def _first_tests(self, tree: Any) -> re.Pattern[str]:
        """Matches one character wherever the pattern can start; or the empty text anywhere, if that is not known."""
        tests = list(openings(tree, [])) if tree.getwidth()[0] else [None]
        if None in tests:
            return re.compile("")
        options = [_parser.SubPattern(tree.state, [test]) for test in tests]
        return compiled([(_parser.BRANCH, (None, options))], tree.state.flags)

    def _emit(self, items: Any, flags: int) -> None:
        code, run = self._code, list[Item]()
        for operator, argument in [*items, (_parser.SUCCESS, None)]:
            if operator.name in (*CHARACTERS, "AT", "FAILURE"):
                run.append((operator, argument))
                continue
            if run:
                code.append((_TEST, compiled(run, flags).match))
                run = []
            if operator.name != "SUCCESS":
                self._emit_compound(operator.name, argument, flags)

    def _emit_compound(self, operator: str, argument: Any, flags: int) -> None:
        code = self._code
        if operator == "SUBPATTERN":
            group, added, removed, body = argument
            code += [(_SAVE, 2 * group - 2)] if group else []
            self._emit(body, _compiler._combine_flags(flags, added, removed))
            code += [(_SAVE, 2 * group - 1)] if group else []
        elif operator == "BRANCH":
            self._emit_choice([((_FORK,), option) for option in argument[1]], flags)
        elif operator == "GROUPREF_EXISTS":
            group, then, otherwise = argument
            self._reads_groups = True
            self._emit_choice([((_IF_GROUP, 2 * group - 1), then), ((), otherwise or [])], flags)
        elif operator == "GROUPREF":
            self._reads_groups = True
            code.append((_SAME, 2 * argument - 2, bool(flags & re.IGNORECASE)))
        elif operator == "POSSESSIVE_REPEAT":
            self._emit_compound("ATOMIC_GROUP", [(_parser.MAX_REPEAT, argument)], flags)
        elif operator in REPEATS:
            least, most, body = argument
            self._emit_loop(least, most, body, operator == "MIN_REPEAT", flags)
        else:
            self._emit_inner(operator, argument, flags)

    def _emit_choice(self, options: list[tuple[tuple[int, ...], Any]], flags: int) -> None:
        """Before each option but the last stands an instruction that can lead to the next one."""
        code, exits = self._code, []
        for guard, option in options[:-1]:
            entry = len(code)
            code.append(())
            self._emit(option, flags)
            exits.append(len(code))
            code.append(())
            code[entry] = (*guard, len(code))
        self._emit(options[-1][1], flags)
        for place in exits:
            code[place] = (_JUMP, len(code))

    def _emit_loop(self, least: int, most: int, body: Any, lazy: bool, flags: int) -> None:
        code = self._code
        code += [(_ENTER,), ()]
        head = len(code) - 1
        self._emit(body, flags)
        endless = most == _parser.MAXREPEAT
        code.append((_AGAIN, head, least, least + 1 if endless else most))
        code[head] = (_LOOP, least, None if endless else most, lazy, len(code))
        code.append((_LEAVE,))

    def _emit_inner(self, operator: str, argument: Any, flags: int) -> None:
        """A look-around or an atomic group is a match of its own."""
        direction, body = (0, argument) if operator == "ATOMIC_GROUP" else argument
        code, entry = self._code, len(self._code)
        code.append(())
        self._emit(body, flags)
        code.append((_DONE,))
        code[entry] = (_INNER, operator, body.getwidth()[0] if direction < 0 else 0, len(code))

    def _attempt(self, subject: _Subject, start: int, tried: set[object], goal: int = -1) -> Match | None:
        found = self._run(subject, 0, start, (-1,) * (2 * self._groups), tried, goal)
        if found is None:
            return None
        end, marks = found
        spans = zip(marks[::2], marks[1::2], strict=True)
        return Match(start, end, tuple(subject.text[a:b] if b >= 0 else None for a, b in spans))

    def _run(
        self, subject: _Subject, entry: int, start: int, marks: tuple[int, ...], tried: set[object], goal: int = -1
    ) -> tuple[int, tuple[int, ...]] | None:
        """The end of the first match, and the marks of its groups.

        A thread also has the count of each loop that it is in, and how many of those have read nothing in this round.
        """
        code, (text, limit, meter) = self._code, subject
        threads: list[tuple[int, int, tuple[int, ...], tuple[int, ...], int]] = [(entry, start, marks, (), 0)]
        while threads:
            here, position, marks, counts, idle = threads.pop()
            while True:
                meter.left -= 1
                if meter.left < 0:
                    raise LimitError(f"the pattern /{_without_flags(self.pattern)}/ needs too many steps on this text")
                what, *operands = code[here]
                here, before = here + 1, position
                if what in (_FORK, _LOOP):
                    state = (here, position, counts, idle, self._reads_groups and marks)
                    if state in tried:
                        break
                    tried.add(state)
                if what == _TEST:
                    if not (passed := operands[0](text, position, limit)):
                        break
                    position = passed.end()
                elif what == _LOOP:
                    least, most, lazy, after = operands
                    choices = [(here, idle + 1)] * (counts[-1] != most) + [(after, idle)] * (counts[-1] >= least)
                    (here, idle), *others = choices[::-1] if lazy else choices
                    threads += ((way, position, marks, counts, count) for way, count in others)
                elif what == _AGAIN:
                    head, least, ceiling = operands
                    is_spinning = idle and counts[-1] >= least
                    here = here if is_spinning else head
                    counts, idle = (*counts[:-1], min(counts[-1] + 1, ceiling)), max(0, idle - 1)
                elif what == _ENTER:
                    counts = (*counts, 0)
                elif what == _LEAVE:
                    counts = counts[:-1]
                elif what == _FORK:
                    threads.append((operands[0], position, marks, counts, idle))
                elif what == _JUMP:
                    here = operands[0]
                elif what == _SAVE:
                    marks = (*marks[: operands[0]], position, *marks[operands[0] + 1 :])
                elif what == _IF_GROUP:
                    here = here if marks[operands[0]] >= 0 else operands[1]
                elif what == _SAME:
                    slot, any_case = operands
                    earlier = text[marks[slot] : marks[slot + 1]]
                    later = text[position : min(limit, position + len(earlier))]
                    meter.left -= len(earlier) // 64
                    if marks[slot + 1] < 0 or (earlier.lower() != later.lower() if any_case else earlier != later):
                        break
                    position += len(earlier)
                elif what == _INNER:
                    operator, behind, after = operands
                    inner = self._run(subject, here, position - behind, marks, set()) if position >= behind else None
                    if (inner is None) != (operator == "ASSERT_NOT"):
                        break
                    here, marks = after, inner[1] if inner else marks
                    position = inner[0] if inner and operator == "ATOMIC_GROUP" else position
                elif goal in (-1, position):
                    return position, marks
                else:
                    break
                idle = idle if position == before else 0
        return None


class _Subject(NamedTuple):
    text: str
    limit: int
    meter: Meter


def _as_match(found: re.Match[str] | None) -> Match | None:
    return Match(*found.span(), found.groups()) if found else None


def _without_flags(pattern: str) -> str:
    shown = re.sub(r"^\(\?[a-z]*:(.*)\)$", r"\1", pattern)
    return shown if len(shown) <= 60 else shown[:57] + "..."
