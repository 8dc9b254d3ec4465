"""Scanning in which the parser's state chooses among overlapping tokens, for grammars that say `contextual`."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from functools import cached_property, lru_cache
from typing import NamedTuple, Protocol

from parsemend.grammar.bnf import Bnf
from parsemend.grammar.sets import spread
from parsemend.scan.arrays import Ints
from parsemend.scan.line_breaks import LineBreaks
from parsemend.scan.lines import has_line_end
from parsemend.scan.matcher import Matcher
from parsemend.scan.scanner import Scanner
from parsemend.tables.lexicon import BLANK, COMMENT, LINE_COMMENT, MORE, Entry

_LINE_END = re.compile(r"[\r\n]")
_ALWAYS = 1 << 1
"""In a set of kinds, ILLEGAL's bit stands for blanks, comments and beginnings of tokens, which can come anywhere."""


class Expectation(Protocol):
    """What a parser can take next, as it follows a scan."""

    def hopes(self) -> int:
        """A set of kinds, as bits, that holds at least those which it accepts."""

    def accepts(self, kind: int) -> bool: ...
    def feed(self, kind: int) -> None: ...
    def copy(self) -> Expectation: ...


class _Choice(NamedTuple):
    entry: Entry
    end: int


class Contextual:
    def __init__(self, bnf: Bnf, scanner: Scanner, breaks: LineBreaks | None) -> None:
        self.scanner, self.breaks = scanner, breaks
        self.quotes = [kind for kind in range(bnf.terminals) if bnf.symbols[kind].text[-1:] in ("'", '"', "`")]
        self.marks = {kind for kind in range(bnf.terminals) if bnf.symbols[kind].text}
        self.takes_first = "first" in bnf.grammar.switches
        self.hopeful = lru_cache(4096)(self._hopeful)

    @cached_property
    def _reachable(self) -> list[int]:
        """For each state of the automaton, the kinds that it can still lead to."""
        lexicon = self.scanner.lexicon
        width, states = len(lexicon.moves) // len(lexicon.results), range(len(lexicon.results))
        own = [sum({1 << e.result if e.result >= 0 else _ALWAYS for e in self.scanner.entries(s)}) for s in states]
        return spread(own, [list(set(lexicon.moves[state * width : (state + 1) * width])) for state in states])

    def _hopeful(self, kinds: int) -> bytes:
        return bytes(bool(reachable & (kinds | _ALWAYS)) for reachable in self._reachable)

    def run(
        self, expectation: Expectation, matcher: Matcher, start: int, limit: int
    ) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        """Takes the longest token that can come next; failing that, the longest of all."""
        kinds, starts, ends, comment_starts, comment_ends = (array("i") for _ in range(5))
        done = start
        while start < limit:
            if choice := self._choose(expectation, matcher, done, start, limit):
                result, matcher.end = choice.entry.result, choice.end
                matcher.move(choice.entry.moves)
                result = matcher.rest_of_token(limit) if result == MORE else result
            else:
                result = matcher.match(start, limit)
            matcher.commit()
            if result >= 0:
                kinds.append(result)
                starts.append(start)
                ends.append(done := matcher.end)
                expectation.feed(result)
            else:
                if result != BLANK:
                    comment_starts.append(start)
                    comment_ends.append(matcher.end)
                self._pass_lines(expectation, matcher, start, comment_ends[-1] if comment_ends else -1)
            start = matcher.end
        return kinds, starts, ends, comment_starts, comment_ends

    def _pass_lines(self, expectation: Expectation, matcher: Matcher, start: int, comment_end: int) -> None:
        """Blanks may come in several matches, so the margin is measured on past this one."""
        if self.breaks and has_line_end(matcher.text[start : matcher.end]):
            end = matcher.end
            while matcher.text[end : end + 1] in (" ", "\t", "\f"):
                end += 1
            if (margin := self.breaks.margin_in(matcher.text, start, end, comment_end)) >= 0:
                expectation.feed(self.breaks.first + margin)

    def _choices(self, expectation: Expectation, matcher: Matcher, start: int, limit: int) -> Iterator[_Choice]:
        """What can come at an offset, the longest match first."""
        hopes = expectation.hopes()
        for state, end in matcher.matches(start, limit, self.hopeful(hopes)):
            for entry in self.scanner.entries(state):
                if entry.result >= 0 and not (hopes >> entry.result & 1 and expectation.accepts(entry.result)):
                    continue
                if entry.is_plain and entry.result != LINE_COMMENT:
                    yield _Choice(entry, end)
                elif not matcher.conditions.hold(entry, start, end):
                    continue
                elif entry.result == LINE_COMMENT:
                    line_end = _LINE_END.search(matcher.text, end, limit)
                    yield _Choice(entry._replace(result=COMMENT), line_end.start() if line_end else limit)
                elif (closed := matcher.conditions.closed_at(entry, start, end)) is not None:
                    yield _Choice(entry, closed)

    def _choose(self, expectation: Expectation, matcher: Matcher, done: int, start: int, limit: int) -> _Choice | None:
        """A comment's opener is text if it stands in quotes, or directly after a token, and the text then goes on."""
        choices = self._choices(expectation, matcher, start, limit)
        choices = _in_turn(list(choices)) if self.takes_first else choices
        first = next(choices, None)
        if not first or first.entry.result != COMMENT or not done or has_line_end(matcher.text[done - 1 : start]):
            return first
        for token in (choice for choice in choices if choice.entry.result >= 0 and choice.end < first.end):
            in_quotes = token.entry.result not in self.marks and any(map(expectation.accepts, self.quotes))
            if in_quotes or (done == start and token.end >= start + first.entry.opening):
                later = expectation.copy()
                later.feed(token.entry.result)
                if any(choice.entry.result >= 0 for choice in self._choices(later, matcher, token.end, limit)):
                    return token
        return first


def _in_turn(choices: list[_Choice]) -> Iterator[_Choice]:
    """Without those that are longer than the match of the pattern whose turn comes first, unless they are strings."""
    patterns = [choice for choice in choices if choice.entry.turn]
    end = min(patterns, key=lambda choice: choice.entry.turn).end if patterns else 0
    return (choice for choice in choices if choice.end <= end or not choice.entry.turn)
