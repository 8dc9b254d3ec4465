"""Proposes the closer of a string in three quotes. For want of it, the string has run on to where the next begins."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.sites import NEAR
from parsemend.scan.edits import Edit
from parsemend.scan.lines import line_end_of

_LONGEST_PREFIX, _MOST_LINES = 3, 200


def propose(draft: Draft) -> Iterator[Candidate]:
    for mark in draft.vocabulary.long_quotes:
        for start, limit in _suspects(draft, mark):
            yield from _closed(draft, mark, start, limit)


def _suspects(draft: Draft, mark: str) -> Iterator[tuple[int, int]]:
    """From its opener up to the next mark: a string that ends shortly before the error, or never."""
    text, starts = draft.text, draft.tokens.starts
    last = text.rfind(mark, starts[max(0, draft.error - NEAR)], starts[draft.error] + _LONGEST_PREFIX + len(mark))
    if last < 0:
        return
    is_left_over = text.count(mark, last) % 2 == 0
    if text.find(mark, last + len(mark)) < 0:
        yield last, len(text)
    elif is_left_over or text[last + len(mark) :][:1].isalnum():
        yield text.rfind(mark, 0, last), last


def _closed(draft: Draft, mark: str, start: int, limit: int) -> Iterator[Candidate]:
    """At the end of each of its first lines, until the rest parses. After several, the mark gets a line of its own."""
    if start < 0:
        return
    lines, first = draft.lines, draft.lines.line_of(start)
    message, title = f"missing {shown_text(mark)} to close this string", f"Insert {shown_text(mark)}"
    for line in range(first, min(first + _MOST_LINES, len(lines))):
        content = lines.content(line).rstrip()
        if content and (end := lines.starts[line] + len(content)) <= limit:
            added = mark if line == first else line_end_of(draft.text, end) + lines.indentation(start) + mark
            for found in rescanned(draft, "open-string", Edit(end, end, added), message, title):
                found.asks = True
                yield found
                if found.reach == len(draft.tokens):
                    return
