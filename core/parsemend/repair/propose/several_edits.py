"""Proposes repairs of two or three edits, where no slip gets far."""

from __future__ import annotations

from array import array
from collections.abc import Iterator
from itertools import groupby

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.search import DELETE, Search
from parsemend.repair.sites import CONFIRMED, FAR_ENOUGH
from parsemend.scan.lines import has_line_end

_SEARCH_STEPS = 150_000


def propose(draft: Draft) -> Iterator[Candidate]:
    if (reach := draft.furthest(only_slips=True)) < draft.past_error(FAR_ENOUGH):
        yield from _searched(draft, 2, max(reach + 1, draft.past_error(3)))
    if draft.furthest() < draft.past_error(CONFIRMED):
        yield from _searched(draft, 3, draft.past_error(CONFIRMED))


def _searched(draft: Draft, edits: int, goal: int) -> Iterator[Candidate]:
    """Repairs of so many edits, beginning at the error or just before it, that get as far as `goal`."""
    for site in range(draft.error, max(-1, draft.error - (4 if edits == 2 else 2)), -1):
        search = Search(draft.judge, draft.vocabulary.insertable, goal, _SEARCH_STEPS)
        for path, reach in search.run(site, edits):
            steps = _steps(path)
            is_one_edit = len(steps) == 1 and steps[0].removed == len(steps[0].added) == 1
            if not (is_one_edit or _has_needless_step(draft, steps, reach) or _are_two_mistakes(draft, steps)):
                yield draft.candidate("several", *steps, reach=reach)


def _are_two_mistakes(draft: Draft, steps: list[Step]) -> bool:
    """Whether the first step mends the error, and the next is on another line. Those are weighed as two repairs."""
    if len(steps) < 2:
        return False
    (site, removed, added, _), following = steps[0], steps[1].at
    starts, ends = draft.tokens.starts, draft.tokens.ends
    between = draft.text[
        ends[max(0, site + removed - 1)] : starts[following] if steps[1].removed else ends[following - 1]
    ]
    is_apart = has_line_end(between)
    return is_apart and draft.judge.reach(site, array("i", added), site + removed) > draft.error


def _has_needless_step(draft: Draft, steps: list[Step], reach: int) -> bool:
    """Whether the last step gets as far by itself."""
    site, removed, added, _ = steps[-1]
    return (
        len(steps) > 1 and site <= draft.error and draft.judge.reach(site, array("i", added), site + removed) >= reach
    )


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
