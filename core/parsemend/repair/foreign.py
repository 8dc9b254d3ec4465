"""Tells when a text's errors are no slips, because it is not in this language as it stands."""

from __future__ import annotations

import re
from bisect import bisect_left
from itertools import islice

from parsemend.grammar.bnf import END, ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.leftovers import Leftovers
from parsemend.repair.messages import brief
from parsemend.repair.problems import Problem
from parsemend.repair.sites import CONFIRMED, matches_near_error
from parsemend.scan.editions import Edition
from parsemend.scan.tokens import Tokens

OTHER_LANGUAGE = "other-language"

_CONFLICT = re.compile(r"^(?:<{7}|>{7})(?: .*)?\r?$", re.MULTILINE)
_PLACEHOLDER = re.compile(
    r"\{\{[-~#/ ]*[\w.$].{0,200}?\}\} | \{%.{1,200}?%\} | <%.{1,200}?%> | \$\{.{1,200}?\} | <\?\w+ | @\w+@",
    re.VERBOSE,
)
_UNDECODED = re.compile("[\ufffd\x80-\x9f]")
"""What an editor shows for bytes that are not in the encoding that it took."""

_FEWEST_ODD_LINES = 4
_LINES_FOR_EACH_ODD = 4
_MANY_ODD_LINES = 10
_FEWEST_DROPPED = 12


def _has_marks(edition: Edition, unmarked: Edition | None) -> bool:
    head, tail = edition.ends_like(unmarked) if unmarked else (0, 0)
    start, end = max(0, head - 6), len(edition.text) - tail + 6
    return any(edition.text.find(mark * 7, start, end) >= 0 for mark in "<>")


def merge_conflict(tokens: Tokens, leftovers: Leftovers) -> Problem | None:
    """A mark that stands inside a comment or a string is just text."""
    if not _has_marks(tokens.edition, leftovers.unmarked):
        leftovers.unmarked = tokens.edition
        return None
    for mark in _CONFLICT.finditer(tokens.text):
        start = mark.start()
        spans = ((tokens.starts, tokens.ends), (tokens.comment_starts, tokens.comment_ends))
        if not any((index := bisect_left(starts, start)) and ends[index - 1] > start for starts, ends in spans):
            message = "this file has an unresolved merge conflict, so it is not checked"
            return Problem(start, start + 7, "merge-conflict", message)
    return None


class Signs:
    """Gathers, error by error, what speaks for another language."""

    def __init__(self, draft: Draft) -> None:
        self.draft, self.name = draft, draft.parser.bnf.grammar.name
        self.certain: Problem | None = None
        self.first: tuple[int, int] | None = None
        self.size = len(draft.tokens)
        self.odd_lines: set[int] = set()
        self.dropped = 0  # tokens, if the text went wrong from its very start

    def see_error(self) -> None:
        draft = self.draft
        self.first = self.first or (draft.tokens.starts[draft.error], draft.tokens.ends[draft.error])
        self.certain = self.certain or self._dialect() or self._template() or self._undecoded() or self._several_texts()

    def see_unexplained(self, best: Candidate, has_fix: bool) -> None:
        draft = self.draft
        ends_line = best.code == "missing" and best.first == draft.error and draft.is_past_line(best.first)
        stops_again = best.reach < min(len(draft.tokens), draft.error + CONFIRMED) and not ends_line
        if not draft.is_slip(best) or not has_fix or best.code == "unfinished" or stops_again:
            self.odd_lines.add(draft.lines.line_of(draft.tokens.starts[draft.error]))
        if self.first and draft.token_at(self.first[0]) <= CONFIRMED:
            self.dropped += sum(step.removed for step in best.steps)

    def verdict(self) -> Problem | None:
        """The one problem to show in place of all the others, if any."""
        if self.certain or not self.first or not (self._is_mostly_dropped() or self._has_many_odd_errors()):
            return self.certain
        message = f"this looks like another language or dialect than {self.name}, so it is not checked"
        return Problem(*self.first, OTHER_LANGUAGE, f"{message}; the first error is here")

    def _is_mostly_dropped(self) -> bool:
        return self.dropped >= max(_FEWEST_DROPPED, self.size // 2)

    def _has_many_odd_errors(self) -> bool:
        odd = len(self.odd_lines)
        if not _FEWEST_ODD_LINES <= odd < _MANY_ODD_LINES:
            return odd >= _MANY_ODD_LINES
        return sum(lead & 1 for lead in self.draft.leads) <= _LINES_FOR_EACH_ODD * odd

    def _dialect(self) -> Problem | None:
        for pattern, name in self.draft.vocabulary.lines.dialects:
            for start, end, _ in matches_near_error(self.draft, pattern):
                message = f"this looks like {name}, another language or dialect than {self.name}, so it is not checked"
                return Problem(start, end, OTHER_LANGUAGE, message)
        return None

    def _template(self) -> Problem | None:
        draft = self.draft
        error = draft.tokens.starts[draft.error]
        for start in range(max(0, error - 1), error + 1):
            if found := _PLACEHOLDER.match(draft.text, start):
                message = f"{brief(found[0])} makes this a template, not plain {self.name}, so it is not checked"
                return Problem(*found.span(), OTHER_LANGUAGE, message)
        return None

    def _undecoded(self) -> Problem | None:
        """A byte of a character may have been read as a backslash or a bracket."""
        draft, tokens = self.draft, self.draft.tokens
        line = draft.lines.line_of(tokens.starts[draft.error])
        found = _UNDECODED.search(draft.text, draft.lines.starts[line], tokens.ends[draft.error])
        if not found or (tokens.kinds[draft.error] != ILLEGAL and draft.text[found.end() :][:1] != "\\"):
            return None
        message = f"{shown_text(found[0])} suggests that this file was read in the wrong encoding, so it is not checked"
        return Problem(*found.span(), "encoding", message)

    def _several_texts(self) -> Problem | None:
        """A whole text ends before the error, and another like it begins there."""
        draft, kinds, error = self.draft, self.draft.tokens.kinds, self.draft.error
        if draft.edits or not error or kinds[error] == END or not draft.judge.stack_at(error).copy().feed(END):
            return None
        if draft.starts_line(error) and draft.leads[error] >> 2 > draft.leads[0] >> 2:
            return None  # it is indented, as a part of the first
        course, second = draft.judge.course, draft.parser.start()
        stop = min(course.run(draft.parser.start(), error, len(kinds)), len(kinds) - 1)
        course.run(second, error, stop)
        alike = kinds[error] == kinds[0] and kinds[stop - 1] == kinds[error - 1]
        line_starts = (index for index in range(stop) if draft.starts_line(index))
        are_lines = list(islice(line_starts, 3)) == [0, error]
        is_series = alike and (are_lines or not draft.vocabulary.wordy[kinds[error - 1]])
        if stop == error or not is_series or not second.feed(END):
            return None
        if any(
            reach == len(kinds)
            for removed, _, reach in draft.judge.single_edits(error, draft.vocabulary.insertable, error)
            if not removed
        ):
            return None
        message = f"a second text begins here; a series of them is another format than {self.name}, and is not checked"
        return Problem(draft.tokens.starts[error], draft.tokens.ends[error], OTHER_LANGUAGE, message)
