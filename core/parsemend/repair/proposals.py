"""Asks each proposer for repairs of the draft's error. The dear ones look at what was found, and may pass."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.propose import (
    forgotten_lines,
    illegal_characters,
    line_changes,
    merged_names,
    misspellings,
    mode_changes,
    open_comments,
    open_strings,
    pair_filter,
    prefix_recovery,
    resynchronisation,
    retagged_neighbours,
    rewrites,
    several_edits,
    single_edits,
    swaps,
    unfinished_lines,
)

Proposer = Callable[[Draft], Iterator[Candidate]]

_OF_ONE_MISTAKE: tuple[Proposer, ...] = (
    pair_filter.propose,
    rewrites.propose,
    open_strings.propose,
    illegal_characters.propose,
    open_comments.propose,
    swaps.propose,
    single_edits.propose,
    misspellings.propose,
    forgotten_lines.propose,
    merged_names.propose,
    line_changes.propose,
    mode_changes.propose,
    unfinished_lines.propose,
)
_DEAR: tuple[Proposer, ...] = (retagged_neighbours.propose, several_edits.propose, prefix_recovery.propose)


def _ask(draft: Draft, proposer: Proposer) -> None:
    """Keep the candidates that get past the error, for as long as the budget lasts."""
    for candidate in proposer(draft) if draft.judge.steps < draft.budget else ():
        past = candidate.reach > draft.error and (candidate.reach > candidate.stop or candidate.stop > draft.error)
        if past and all(map(draft.allows, candidate.steps)):
            draft.found.append(candidate)
        if draft.judge.steps >= draft.budget:
            return


def of_one_mistake(draft: Draft) -> list[Candidate]:
    for proposer in _OF_ONE_MISTAKE:
        _ask(draft, proposer)
    return draft.found


def of_any_length(draft: Draft) -> list[Candidate]:
    """The last proposer has an answer whatever is left of the budget."""
    for proposer in (*_OF_ONE_MISTAKE, *_DEAR):
        _ask(draft, proposer)
    return [*draft.found, *resynchronisation.propose(draft)]
