"""Tells whether two candidates give the same text, blanks aside."""

from __future__ import annotations

from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.text_edits import texts_of

_FURTHEST = 60
"""Candidates that span more tokens than this together are taken to differ."""


def come_to_the_same(draft: Draft, one: Candidate, other: Candidate) -> bool:
    first, stop = min(one.first, other.first), max(one.stop, other.stop)
    return stop - first < _FURTHEST and _words(draft, one, first, stop) == _words(draft, other, first, stop)


def _words(draft: Draft, candidate: Candidate, first: int, stop: int) -> list[str]:
    """Those from `first` up to `stop`, after a candidate."""
    tokens = draft.tokens
    if candidate.rescan:
        new = list(map(candidate.rescan.tokens.spelling, range(len(candidate.kinds))))
    else:
        texts = (text for step in candidate.steps for text in texts_of(draft, step))
        new = [tokens.spelling(source) if source >= 0 else next(texts) for source in candidate.sources]
    before = map(tokens.spelling, range(first, candidate.first))
    after = map(tokens.spelling, range(candidate.stop, stop))
    return list(map(draft.vocabulary.bnf.fold, (*before, *new, *after)))
