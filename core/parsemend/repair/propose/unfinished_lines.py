"""Proposes the rest of a half-typed line."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.endings import endings
from parsemend.repair.sites import LONG_LINE

_MOST_FINISHING = 16


def propose(draft: Draft) -> Iterator[Candidate]:
    """One of the last few lines was left unfinished, and the parser took what follows for its rest."""
    vocabulary, judge, error = draft.vocabulary, draft.judge, draft.error
    sites = [draft.line_start(error, LONG_LINE)]
    sites += [draft.line_start(max(0, sites[0] - 1), LONG_LINE), draft.next_line(error, 0)]
    separators = [kind for kind in vocabulary.separators if vocabulary.symbols[kind].text in (",", ";")]
    extras, trial = [(), *((kind,) for kind in separators)], draft.parser.start()
    for site in dict.fromkeys(site - draft.is_break(site - 1) for site in sites if site and draft.is_past_line(site)):
        found = 0
        for added, stack in endings(draft, site, _MOST_FINISHING):
            for extra in extras if added else ():
                trial.take(stack)
                if all(map(trial.feed, extra)) and (reach := judge.reach_from(trial, site)) > error:
                    yield draft.candidate("unfinished", Step(site, 0, added + extra), reach=reach)
                    found += 3 if reach == len(draft.tokens) else 1
            if found >= 6:
                break
    if error + 1 + draft.is_break(error) >= len(draft.tokens):
        yield from _cut_short(draft, error - 1 - draft.is_break(error - 1))


def _cut_short(draft: Draft, last: int) -> Iterator[Candidate]:
    """The text breaks off after a separator, which goes."""
    if last > 0 and draft.tokens.spelling(last) == ",":
        for added, stack in endings(draft, last, _MOST_FINISHING):
            if added and (reach := draft.judge.reach_from(stack, last + 1)) == len(draft.tokens):
                found = draft.candidate("unfinished", Step(last, 1, added), reach=reach)
                found.message = "the text breaks off here"
                yield found
