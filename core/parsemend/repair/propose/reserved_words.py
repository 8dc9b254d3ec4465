"""Proposes another name where a reserved word is used as one."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.messages import brief

_TOKENS_BACK = 2


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens, vocabulary = draft.tokens, draft.vocabulary
    for site in range(max(0, draft.error - _TOKENS_BACK), draft.error + 1):
        word = tokens.spelling(site)
        if not (vocabulary.is_keyword(tokens.kinds[site]) and tokens.is_written(site) and word.isalpha()):
            continue
        for name in (f"{word}_", f"{word}1"):
            if (kind := draft.reader.kind_of(name)) and vocabulary.wordy[kind]:
                found = draft.candidate("reserved", Step(site, 1, (kind,), (name,)))
                found.message, found.title = (
                    f"{brief(word)} is a reserved word, so it cannot be a name",
                    f"Rename it to {brief(name)}",
                )
                yield found
                break
