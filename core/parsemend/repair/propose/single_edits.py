"""Proposes edits of one token: any near the error, and an opener or a closer wherever the indentation is odd."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs
from parsemend.repair.sites import all_sites, near_sites
from parsemend.scan.arrays import Ints


def propose(draft: Draft) -> Iterator[Candidate]:
    near, vocabulary = near_sites(draft), draft.vocabulary
    for site in all_sites(draft):
        yield from _at(draft, site, vocabulary.insertable if site in near else vocabulary.structural)


def _at(draft: Draft, site: int, allowed: Ints) -> Iterator[Candidate]:
    for removed, kind, reach in draft.judge.single_edits(site, allowed, draft.error):
        if removed and draft.vocabulary.examples.get(kind) == draft.tokens.spelling(site):
            continue  # another variant of the same token
        step = Step(site, removed, (kind,) if kind >= 0 else ())
        code = "unexpected" if kind < 0 else "wrong" if removed else "missing"
        yield draft.candidate(code, costs.of_step(draft, step), step, reach=reach)
