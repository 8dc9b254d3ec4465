"""Proposes to add or drop a token that changes the scanner's mode, such as the closer of an interpolation."""

from __future__ import annotations

import re
from bisect import bisect_right
from collections.abc import Iterator

from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.sites import NEAR
from parsemend.repair.token_gaps import TIGHT
from parsemend.scan.edits import Edit
from parsemend.scan.lines import has_line_end

_MOST_TRIED = 60
_LONGEST = 400
_WORD_END = re.compile(r"(?<=\S)(?!\w)")


def propose(draft: Draft) -> Iterator[Candidate]:
    if len(draft.reader.lexicon.mode_moves) > 1:
        yield from _between_tokens(draft)
        yield from _on_last_line_of_change(draft)


def _between_tokens(draft: Draft) -> Iterator[Candidate]:
    tokens, vocabulary = draft.tokens, draft.vocabulary
    for site in range(draft.error, max(-1, draft.error - NEAR), -1):
        start, end = tokens.ends[site - 1] if site else tokens.starts[0], tokens.starts[site]
        for kind in vocabulary.mode_changers(tokens.context_at(start)):
            if draft.judge.stack_at(site).copy().feed(kind):
                for edit in _placings(draft, kind, site, start, end):
                    yield from _inserted(draft, edit, f"insert {vocabulary.sorts[kind]}")


def _placings(draft: Draft, kind: int, site: int, start: int, end: int) -> Iterator[Edit]:
    """At either end of a gap; and in place of a blank that is a token, or part of one."""
    vocabulary, text = draft.vocabulary, draft.vocabulary.examples[kind]
    is_spaced = site and start < end and vocabulary.usual_gap(draft.tokens.kinds[site - 1], kind) != TIGHT
    yield Edit(start, start, " " * bool(is_spaced) + text)
    if has_line_end(draft.text[start:end]):
        yield Edit(end, end, text)
    elif start == end and draft.text[start : start + 1] == " ":
        yield Edit(start, start + 1, text)


def _inserted(draft: Draft, edit: Edit, trait: str) -> Iterator[Candidate]:
    shown, traits = shown_text(edit.text.strip()), {trait: 1, "changes the mode": 1}
    return rescanned(draft, "missing", edit, f"missing {shown}", f"Insert {shown}", traits)


def _on_last_line_of_change(draft: Draft) -> Iterator[Candidate]:
    """Where the scanner last left its main mode. What follows may be one long token, so words count."""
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
        yield from _inserted(draft, Edit(place, place, text), "way out of a mode")


def _deletion(draft: Draft, index: int) -> Iterator[Candidate]:
    tokens = draft.tokens
    start, end = tokens.starts[index], tokens.ends[index]
    if tokens.is_written(index) and tokens.context_at(start) != tokens.context_at(end):
        shown, edit = shown_text(tokens.spelling(index)), Edit(start, end, "")
        traits = {f"delete {draft.vocabulary.sorts[tokens.kinds[index]]}": 1, "changes the mode": 1}
        yield from rescanned(draft, "unexpected", edit, f"unexpected {shown}", f"Delete {shown}", traits)
