"""Proposes that two neighbours are the wrong way round."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens = draft.tokens
    for site in range(max(0, draft.error - 3), min(draft.error + 1, len(tokens) - 2)):
        kinds = (tokens.kinds[site + 1], tokens.kinds[site])
        if kinds[0] != kinds[1] and not draft.starts_line(site + 1):
            step = Step(site, 2, kinds, (tokens.spelling(site + 1), tokens.spelling(site)))
            yield draft.candidate("swapped", costs.SWAPPED, step)
