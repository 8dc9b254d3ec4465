"""Proposes repairs of two or three edits, where no cheap one gets far."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs
from parsemend.repair.search import DELETE, Search
from parsemend.repair.sites import CONFIRMED, FAR_ENOUGH

_SEARCH_STEPS = 150_000


def propose(draft: Draft) -> Iterator[Candidate]:
    if draft.reach_within(9.0) < draft.past_error(FAR_ENOUGH):
        yield from _searched(draft, 2, max(draft.reach_within(9.0) + 1, draft.past_error(3)))
    if draft.reach_within(16.0) < draft.past_error(CONFIRMED):
        yield from _searched(draft, 3, draft.past_error(CONFIRMED))


def _searched(draft: Draft, edits: int, goal: int) -> Iterator[Candidate]:
    """Repairs of so many edits, beginning at the error or just before it, that get as far as `goal`."""
    for site in range(draft.error, max(-1, draft.error - (4 if edits == 2 else 2)), -1):
        search = Search(draft.judge, draft.vocabulary.insertable, goal, _SEARCH_STEPS)
        for path, reach in search.run(site, edits):
            steps = _steps(path)
            if len(steps) > 1 or not steps[0].removed == len(steps[0].added) == 1:
                cost = sum(costs.of_step(draft, step) for step in steps)
                yield draft.candidate("several", cost, *steps, reach=reach)


def _steps(path: list[tuple[int, int]]) -> list[Step]:
    steps: list[Step] = []
    for position, group in groupby(path, key=lambda edit: edit[0]):
        kinds = [kind for _, kind in group]
        step = Step(position, kinds.count(DELETE), tuple(kind for kind in kinds if kind != DELETE))
        if steps and steps[-1].at + steps[-1].removed == position:
            earlier = steps.pop()
            step = Step(earlier.at, earlier.removed + step.removed, earlier.added + step.added)
        steps.append(step)
    return steps
