"""Where nothing else fits, proposes to skip a stretch of the text."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.grammar.bnf import END
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.endings import endings
from parsemend.repair.sites import CONFIRMED

_MOST_CLOSED = 80


def propose(draft: Draft) -> Iterator[Candidate]:
    """Skip as few tokens as possible, and finish as few constructs, until the parser finds its feet again."""
    if draft.furthest() >= draft.past_error(CONFIRMED):
        return
    site, judge, kinds = draft.error, draft.judge, draft.tokens.kinds
    while draft.splits_macro(site):  # the use of a macro is skipped whole
        site -= 1
    site -= draft.is_break(site - 1)
    stacks = list(endings(draft, site, _MOST_CLOSED))
    for resume in range(draft.error - draft.is_break(draft.error - 1), len(kinds) - 1):
        if judge.steps > 2 * draft.budget:
            break
        for added, stack in () if draft.splits_macro(resume) else stacks:
            judge.steps += 10
            if (reach := judge.reach_from(stack, resume)) >= min(max(resume, draft.error) + CONFIRMED - 1, len(kinds)):
                step = Step(site, resume - site, added)
                yield draft.candidate("several", step, reach=reach)
                return
    yield from abandoned(draft, draft.error)


def abandoned(draft: Draft, site: int) -> Iterator[Candidate]:
    """Drop all the tokens from a site on, and finish what comes before."""
    while draft.is_break(site - 1):
        site -= 1
    base = draft.judge.stack_at(site).copy()
    added = tuple(draft.vocabulary.completer.terminals(base))
    if all(map(base.feed, (*added, END))):
        step = Step(site, len(draft.tokens) - 1 - site, added)
        yield draft.candidate("several", step, reach=len(draft.tokens))
