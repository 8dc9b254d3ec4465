"""Proposes to add or drop a token that changes the scanner's mode, such as the closer of an interpolation."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator

from parsemend.grammar.expand import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs
from parsemend.scan.edits import Edit

_MOST_TRIED = 60
_LONGEST = 400
_WORD_END = re.compile(r"(?<=\S)(?!\w)")


def propose(draft: Draft) -> Iterator[Candidate]:
    """On the line where the scanner last left its main mode. What follows may be one long token, so words count."""
    tokens, error = draft.tokens, draft.tokens.starts[draft.error]
    change = bisect_right(tokens.context_starts, error) - 1
    if change < 0:
        return
    while change and tokens.contexts[change - 1]:
        change -= 1
    start = tokens.context_starts[change]
    end = min(draft.lines.end(draft.lines.line_of(start)), start + _LONGEST)
    if not tokens.context_at(error) and end < error:
        return
    places = (found.start() for found in _WORD_END.finditer(draft.text, start, end))
    for place in sorted(places, key=lambda place: abs(place - error))[:_MOST_TRIED]:
        yield from _insertions(draft, place)
    for index in range(max(0, draft.token_at(start) - 1), min(draft.token_at(end), draft.error + 1)):
        yield from _deletion(draft, index)


def _insertions(draft: Draft, place: int) -> Iterator[Candidate]:
    context = draft.tokens.context_at(place)
    for text in draft.vocabulary.ways_out(context):
        shown, edit = shown_text(text), Edit(place, place, text)
        yield from rescanned(draft, "missing", costs.NO_QUOTE, edit, f"missing {shown}", f"Insert {shown}")


def _deletion(draft: Draft, index: int) -> Iterator[Candidate]:
    tokens = draft.tokens
    start, end = tokens.starts[index], tokens.ends[index]
    if tokens.is_written(index) and tokens.context_at(start) != tokens.context_at(end):
        shown, edit = shown_text(tokens.spelling(index)), Edit(start, end, "")
        cost = costs.STRAY_MODE_CHANGE
        yield from rescanned(draft, "unexpected", cost, edit, f"unexpected {shown}", f"Delete {shown}")
