"""Proposes edits of one token: near the error, and wherever the indentation and the nesting disagree."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from parsemend.grammar.bnf import END
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs
from parsemend.repair.token_gaps import line_before
from parsemend.scan.arrays import Ints

NEAR = 14
"""How many tokens before the error any edit is tried; further if the error's line is longer."""
LONG_LINE = 60
_OPEN_CONSTRUCTS = 12
_NEAREST_SURPRISES = 10
_GREATEST_SURPRISES = 10
_MOST_SURPRISES = 200


def is_illegal_pair(draft: Draft) -> bool:
    kinds = draft.tokens.kinds
    return not draft.parser.is_legal_pair(kinds[draft.error - 1] if draft.error else END, kinds[draft.error])


def near_sites(draft: Draft) -> range:
    """Where the filter finds an illegal pair, one of the two must change."""
    error = draft.error
    if is_illegal_pair(draft):
        return range(max(0, error - 1), error + 1)
    return range(max(0, min(error - NEAR, draft.line_start(error, LONG_LINE))), error + 1)


def far_sites(draft: Draft, before: int) -> list[int]:
    """The starts of the constructs that are still open, and the surroundings of oddly indented lines."""
    if is_illegal_pair(draft):
        return []
    stack = draft.judge.stack_at(draft.error)
    slots = range(max(1, stack.top - _OPEN_CONSTRUCTS), stack.top + 1)
    sites = {stack.anchors[slot] + offset for slot in slots for offset in range(4)}
    surprises = draft.judge.margins.surprises(0)
    greatest = sorted(surprises[_NEAREST_SURPRISES:], key=lambda line: -line[2])[:_GREATEST_SURPRISES]
    for token, anchor, _ in [*surprises[:_NEAREST_SURPRISES], *greatest]:
        sites.update(range(draft.line_start(max(0, token - 1), 30), token + 3))
        sites.update(range(anchor - 1, draft.next_line(anchor, 30) + 2))
        sites.update(_same_margin(draft, token))
    sites.update(token for token, _, cost in surprises[:_MOST_SURPRISES] if cost > 2)
    return sorted(site for site in sites if 0 <= site < before)


def _same_margin(draft: Draft, token: int) -> Iterator[int]:
    """The end of the last line before a token's that is indented no further: where its block was opened."""
    for deeper in (0, 1):
        if (line := line_before(draft.leads, token, (draft.leads[token] >> 2) - deeper, 2000)) >= 0:
            yield from range(line, draft.next_line(line, 30) + 1)
            yield draft.next_line(draft.next_line(line, 30), 30)


def single_edits(draft: Draft, site: int, allowed: Ints) -> Iterator[Candidate]:
    for removed, kind, reach in draft.judge.single_edits(site, allowed, draft.error):
        if removed and draft.vocabulary.examples.get(kind) == draft.tokens.spelling(site):
            continue  # another variant of the same token
        step = Step(site, removed, (kind,) if kind >= 0 else ())
        code = "unexpected" if kind < 0 else "wrong" if removed else "missing"
        yield draft.candidate(code, costs.of_step(draft, step), step, reach=reach)


def swaps(draft: Draft) -> Iterator[Candidate]:
    tokens = draft.tokens
    for site in range(max(0, draft.error - 3), min(draft.error + 1, len(tokens) - 2)):
        kinds = (tokens.kinds[site + 1], tokens.kinds[site])
        if kinds[0] != kinds[1] and not draft.starts_line(site + 1):
            step = Step(site, 2, kinds, (tokens.spelling(site + 1), tokens.spelling(site)))
            yield draft.candidate("swapped", costs.SWAPPED, step)


def forgotten_lines(draft: Draft, site: int) -> Iterator[Candidate]:
    """A line of two marks is missing before a site, such as `END;`, `},` or `end)`."""
    if not site or not (draft.starts_line(site) or site + 1 == len(draft.tokens)):
        return
    fits, before, after = draft.parser.is_legal_pair, draft.tokens.kinds[site - 1], draft.tokens.kinds[site]
    for first, second in draft.vocabulary.short_lines:
        if fits(before, first) and fits(second, after):
            reach = draft.judge.reach(site, array("i", (first, second)), site)
            if reach > draft.error:
                yield draft.candidate("missing", costs.FORGOTTEN_LINE, Step(site, 0, (first, second)), reach=reach)
