"""Asks each proposer for repairs of the draft's error: the cheap ones always, the dear ones only if needed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.propose import (
    characters,
    misspellings,
    pair_filter,
    prefix_recovery,
    retagged_neighbours,
    several_edits,
    single_edits,
)

_FAR_ENOUGH = 40
"""A cheap repair that gets so many tokens past the error makes a search for longer ones needless."""


def _viable(draft: Draft, budget: int, candidates: Iterable[Candidate]) -> Iterator[Candidate]:
    """Those that get past the error, for as long as the budget lasts."""
    for candidate in candidates if draft.judge.steps < budget else ():
        past = candidate.reach > draft.error and (candidate.reach > candidate.stop or candidate.stop > draft.error)
        if past and all(map(draft.allows, candidate.steps)):
            yield candidate
        if draft.judge.steps >= budget:
            return


def of_one_mistake(draft: Draft, budget: int) -> list[Candidate]:
    near, vocabulary = single_edits.near_sites(draft), draft.vocabulary
    proposers = [pair_filter.declared(draft), characters.propose(draft), single_edits.swaps(draft)]
    for site in [*single_edits.far_sites(draft, near.start), *near]:
        allowed = vocabulary.insertable if site in near else vocabulary.structural
        proposers += (single_edits.single_edits(draft, site, allowed), misspellings.propose(draft, site))
        proposers += (single_edits.forgotten_lines(draft, site), misspellings.parted(draft, site))
    proposers.append(several_edits.finished_lines(draft))
    return [candidate for proposer in proposers for candidate in _viable(draft, budget, proposer)]


def of_any_length(draft: Draft, budget: int) -> list[Candidate]:
    found, end = of_one_mistake(draft, budget), len(draft.tokens)

    def reach(dearest: float) -> int:
        return max((candidate.reach for candidate in found if candidate.cost < dearest), default=0)

    confirmed, far = min(end, draft.error + several_edits.CONFIRMED), min(end, draft.error + _FAR_ENOUGH)
    if reach(8.0) < far:
        found += _viable(draft, budget, retagged_neighbours.propose(draft))
    if reach(9.0) < far:
        found += _viable(
            draft, budget, several_edits.searched(draft, 2, max(reach(9.0) + 1, min(end, draft.error + 3)))
        )
    if reach(16.0) < confirmed:
        found += _viable(draft, budget, several_edits.searched(draft, 3, confirmed))
    if reach(30.0) < confirmed and draft.parser.tables.method == "prefix":
        found += _viable(draft, budget, prefix_recovery.propose(draft))
    if reach(30.0) < confirmed:
        found += several_edits.resynchronised(draft, 2 * budget)
    return found
