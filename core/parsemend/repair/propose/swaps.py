"""Proposes that two neighbours are the wrong way round."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.messages import brief


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens = draft.tokens
    for site in range(max(0, draft.error - 3), min(draft.error + 1, len(tokens) - 2)):
        kinds = (tokens.kinds[site + 1], tokens.kinds[site])
        if kinds[0] != kinds[1] and not draft.starts_line(site + 1) and not _moves_comma_to_front(draft, site):
            step = Step(site, 2, kinds, (tokens.spelling(site + 1), tokens.spelling(site)))
            yield draft.candidate("swapped", step)
        yield from _across_colon(draft, site)


def _across_colon(draft: Draft, site: int) -> Iterator[Candidate]:
    """`name: type`, where the language has `type name`."""
    tokens = draft.tokens
    words = (tokens.spelling(site + 2), tokens.spelling(site))
    if tokens.spelling(site + 1) == ":" and all(map(str.isidentifier, words)) and not draft.starts_line(site + 2):
        found = draft.candidate("swapped", Step(site, 3, (tokens.kinds[site + 2], tokens.kinds[site]), words))
        found.message = f"{brief(words[0])} comes before {brief(words[1])}, with no ':'"
        found.title = f"Write {brief(' '.join(words))}"
        yield found.having({"swapped across a colon": 1})


def _moves_comma_to_front(draft: Draft, site: int) -> bool:
    return draft.starts_line(site) and draft.tokens.spelling(site + 1) in (",", ";")
