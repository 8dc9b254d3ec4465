"""Asks each proposer for repairs of the draft's error. The dear ones look at what was found, and may pass."""

from __future__ import annotations

from collections.abc import Callable, Iterator

from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.propose import (
    bare_text,
    bracketed_keys,
    brackets,
    escapes,
    forgotten_lines,
    illegal_characters,
    line_changes,
    long_strings,
    merged_names,
    misspellings,
    mode_changes,
    open_comments,
    open_strings,
    other_comments,
    other_operators,
    other_quotes,
    pair_filter,
    pasted_marks,
    prefix_recovery,
    reserved_words,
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
    long_strings.propose,
    open_strings.propose,
    illegal_characters.propose,
    other_quotes.propose,
    escapes.propose,
    open_comments.propose,
    other_comments.propose,
    pasted_marks.propose,
    other_operators.propose,
    swaps.propose,
    single_edits.propose,
    misspellings.propose,
    forgotten_lines.propose,
    merged_names.propose,
    line_changes.propose,
    mode_changes.propose,
    unfinished_lines.propose,
    reserved_words.propose,
    bare_text.propose,
    bracketed_keys.propose,
    brackets.propose,
)
_DEAR: tuple[Proposer, ...] = (retagged_neighbours.propose, several_edits.propose, prefix_recovery.propose)


def _ask(draft: Draft, proposer: Proposer) -> None:
    """Keep the candidates that get past the error, for as long as the budget lasts."""
    if draft.watch:
        draft.watch()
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
