"""Proposes what the prefix parser's recovery makes of an error that no small edit mends."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.sites import CONFIRMED

_MOST_FLAWS = 6


def _steps(draft: Draft) -> Iterator[Step]:
    """A missing node is filled with the shortest phrase. An error node gets a separator before it if that makes it
    part of the text, so that the errors inside it are found as well; otherwise it is dropped."""
    parser, vocabulary = draft.parser, draft.vocabulary
    exact = parser.exact(draft.tokens)
    draft.judge.steps += 100 * len(exact)
    indices, done = [*(index for _, index in exact), len(draft.tokens) - 1], 0
    separators = [kind for kind in vocabulary.insertable if vocabulary.symbols[kind].text in (";", ",")]
    for position, stop, missing in parser.prefix.parse([kind for kind, _ in exact]).flaws:
        first, last = indices[position], indices[stop]
        if first < done or last < draft.error:
            continue
        if missing is not None:
            yield Step(first, 0, tuple(parser.sets.shortest_text([missing])))
            continue
        tried = (Step(first, 0, (kind,)) for kind in separators if first <= draft.error)
        step = next((s for s in tried if draft.candidate("", s).reach > first + 1), Step(first, last - first))
        done = first + step.removed
        yield step


def propose(draft: Draft) -> Iterator[Candidate]:
    """The first flaw alone, then with the second, and so on."""
    if draft.parser.tables.method != "prefix" or draft.furthest() >= draft.past_error(CONFIRMED):
        return
    steps: list[Step] = []
    for step in _steps(draft):
        if steps and steps[-1].at + steps[-1].removed == step.at:
            earlier = steps.pop()
            step = Step(earlier.at, earlier.removed + step.removed, earlier.added + step.added)
        if step.removed or step.added:
            steps.append(step)
        if len(steps) > _MOST_FLAWS or not steps or steps[0].at > draft.error or step.at > draft.error + 200:
            return
        if all(kind in draft.vocabulary.examples for kind in step.added):
            yield draft.candidate("several", *steps)
