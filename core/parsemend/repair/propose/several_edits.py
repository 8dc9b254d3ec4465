"""Proposes repairs of several tokens: by search, by finishing a half-typed line, and by resynchronising."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, islice

from parsemend.grammar.bnf import END
from parsemend.grammar.roles import SEPARATOR
from parsemend.parse.recogniser import Stack
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.propose.single_edits import LONG_LINE
from parsemend.repair.rank import costs
from parsemend.repair.search import DELETE, Search

CONFIRMED = 5
"""How many tokens past the error the parser must take before a repair counts as borne out."""

_SEARCH_STEPS = 150_000
_MOST_FINISHING = 16
_MOST_AFTER_QUOTE = 6
_MOST_CLOSED = 80


def searched(draft: Draft, edits: int, goal: int) -> Iterator[Candidate]:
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


def _closing(draft: Draft, site: int, most: int | None) -> Iterator[tuple[tuple[int, ...], Stack]]:
    """Ever more of what would finish the text at a site, each with the stack that it leads to."""
    base = draft.judge.stack_at(site).copy()
    stack, added = base.copy(), list[int]()
    yield (), base
    for kind in islice(draft.vocabulary.completer.terminals(base), most):
        if kind not in draft.vocabulary.insertable or not stack.feed(kind):
            return
        added.append(kind)
        draft.judge.steps += 100 + stack.top
        yield tuple(added), stack.copy()


def finished_lines(draft: Draft) -> Iterator[Candidate]:
    """One of the last few lines was left unfinished, and the parser took what follows for its rest."""
    vocabulary, judge, error = draft.vocabulary, draft.judge, draft.error
    sites = [draft.line_start(error, LONG_LINE)]
    sites += [draft.line_start(max(0, sites[0] - 1), LONG_LINE), draft.next_line(error, 0)]
    separators = [kind for kind in vocabulary.insertable if vocabulary.symbols[kind].text in (",", ";")]
    for site in dict.fromkeys(site for site in sites if site and draft.starts_line(site)):
        found = 0
        for added, stack in _closing(draft, site, _MOST_FINISHING):
            for extra in [(), *((kind,) for kind in separators if vocabulary.roles[kind] == SEPARATOR)]:
                trial = stack.copy()
                if added and all(map(trial.feed, extra)) and (reach := judge.reach_from(trial, site)) > error:
                    cost = costs.UNFINISHED + costs.UNFINISHED_TOKEN * len(added + extra)
                    yield draft.candidate("unfinished", cost, Step(site, 0, added + extra), reach=reach)
                    found += 3 if reach == len(draft.tokens) else 1
            if found >= 6:
                break


def finish_after_quote(draft: Draft, quote: Candidate) -> None:
    """A line that ends in an open string may be half typed. Then the quote gets as far as the finished line does."""
    end, judge, tail = len(draft.tokens), draft.judge, quote.rescan.tail if quote.rescan else None
    base = judge.stack_at(quote.first).copy()
    base.run(quote.kinds, 0, len(quote.kinds))
    stack = base.copy()
    for kind in islice(draft.vocabulary.completer.terminals(base), _MOST_AFTER_QUOTE):
        stack.feed(kind)
        for more in ((), *((mark,) for mark in draft.vocabulary.separators)):
            trial = stack.copy()
            if not all(map(trial.feed, more)):
                continue
            if tail:
                judge.steps += (taken := trial.run(tail.tokens.kinds, 0, len(tail.tokens)))
            if taken == len(tail.tokens) if tail else judge.reach_from(trial, quote.stop) == end:
                quote.reach, quote.partial, quote.cost = end, True, quote.cost + costs.UNFINISHED_STRING
                return


def resynchronised(draft: Draft, deadline: int) -> Iterator[Candidate]:
    """Skip as few tokens as possible, and finish as few constructs, until the parser finds its feet again."""
    site, judge, kinds = draft.error, draft.judge, draft.tokens.kinds
    while draft.splits_macro(site):  # the use of a macro is skipped whole
        site -= 1
    stacks = list(_closing(draft, site, _MOST_CLOSED))
    for resume in range(draft.error, len(kinds) - 1):
        if judge.steps > deadline:
            break
        for added, stack in () if draft.splits_macro(resume) else stacks:
            judge.steps += 10
            if (reach := judge.reach_from(stack, resume)) >= min(resume + CONFIRMED - 1, len(kinds)):
                step = Step(site, resume - site, added)
                yield draft.candidate("several", costs.of_step(draft, step), step, reach=reach)
                return
    yield from abandoned(draft, draft.error)


def abandoned(draft: Draft, site: int) -> Iterator[Candidate]:
    """Drop all the tokens from a site on, and finish what comes before."""
    base = draft.judge.stack_at(site).copy()
    added = tuple(draft.vocabulary.completer.terminals(base))
    if all(map(base.feed, (*added, END))):
        step = Step(site, len(draft.tokens) - 1 - site, added)
        yield draft.candidate("several", 12.0 * step.removed + 6.0 * len(added), step, reach=len(draft.tokens))
