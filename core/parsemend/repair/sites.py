"""Where a repair of the draft's error may lie, and how far past the error it must get."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from parsemend.errors import LimitError
from parsemend.grammar.bnf import END
from parsemend.grammar.matching import Match, Meter, matcher_for
from parsemend.parse.recogniser import Stack
from parsemend.repair.draft import Draft
from parsemend.repair.token_gaps import line_before

NEAR = 14
"""How many tokens before the error any edit is tried; further if the error's line is longer."""
LONG_LINE = 60
CONFIRMED = 5
"""How many tokens past the error the parser must take before a repair counts as borne out."""
FAR_ENOUGH = 40
"""A cheap repair that gets so many tokens past the error makes a search for longer ones needless."""

_OPEN_CONSTRUCTS = 12
_NEAREST_SURPRISES = 10
_GREATEST_SURPRISES = 10
_MOST_SURPRISES = 200
_WELL_BEGUN, _UNNOTICED = 4, 200
"""In tokens."""
_PATTERN_STEP = 10
"""What one step of a pattern counts for in the budget."""


def is_illegal_pair(draft: Draft) -> bool:
    kinds = draft.tokens.kinds
    return not draft.parser.is_legal_pair(kinds[draft.error - 1] if draft.error else END, kinds[draft.error])


def near_sites(draft: Draft) -> range:
    """Where the filter finds an illegal pair, one of the two must change."""
    error = draft.error
    if is_illegal_pair(draft):
        return range(max(0, error - 1), error + 1)
    return range(max(0, min(error - NEAR, draft.line_start(error, LONG_LINE))), error + 1)


def all_sites(draft: Draft) -> list[int]:
    if not draft.sites:
        near = near_sites(draft)
        sites = [*_far_sites(draft, near.start), *near]
        draft.sites = sorted({*sites, *(site - 1 for site in sites if draft.is_break(site - 1))})
    return draft.sites


def _far_sites(draft: Draft, before: int) -> list[int]:
    """The starts of the constructs that are still open, and the surroundings of oddly indented lines."""
    if is_illegal_pair(draft):
        return []
    stack = draft.judge.stack_at(draft.error)
    slots = range(max(1, stack.top - _OPEN_CONSTRUCTS), stack.top + 1)
    sites = {stack.anchors[slot] + offset for slot in slots for offset in range(4)}
    surprises = draft.judge.margins.surprises(_first_suspect(draft, stack, before))
    greatest = sorted(surprises[_NEAREST_SURPRISES:], key=lambda line: -line[2])[:_GREATEST_SURPRISES]
    for token, anchor, _ in [*surprises[:_NEAREST_SURPRISES], *greatest]:
        sites.update(range(draft.line_start(max(0, token - 1), 30), token + 3))
        sites.update(range(anchor - 1, draft.next_line(anchor, 30) + 2))
        sites.update(_same_margin(draft, token))
    sites.update(token for token, _, cost in surprises[:_MOST_SURPRISES] if cost > 2)
    return sorted(site for site in sites if 0 <= site < before)


def _first_suspect(draft: Draft, stack: Stack, near: int) -> int:
    """From which token on an oddly indented line may be to blame for the error.

    None can be if a construct is well begun near the error and still lacks something: what is round it makes no
    difference. And where indentation is syntax, a bracket that is lost or left over does not go unnoticed for long.
    """
    lowest = 0 if stack.rivals or stack.pack else draft.vocabulary.completer.lowest_open(stack)
    if lowest > 1 and near <= stack.anchors[lowest] <= draft.error - _WELL_BEGUN:
        return near
    return draft.error - _UNNOTICED if draft.reader.breaks and draft.reader.breaks.indent else 0


def _same_margin(draft: Draft, token: int) -> Iterator[int]:
    """The end of the last line before a token's that is indented no further: where its block was opened."""
    for deeper in (0, 1):
        if (line := line_before(draft.leads, token, (draft.leads[token] >> 2) - deeper, 2000)) >= 0:
            yield from range(line, draft.next_line(line, 30) + 1)
            yield draft.next_line(draft.next_line(line, 30), 30)


def matches_near_error(draft: Draft, pattern: str) -> list[Match]:
    """Those that start with a token, at the error or shortly before, until the pattern needs too many steps."""
    first = max(0, min(draft.error - NEAR, draft.line_start(draft.error, LONG_LINE)))
    starts = list(dict.fromkeys(draft.tokens.starts[first : draft.error + 1]))
    matcher = matcher_for(pattern)
    if draft.judge.steps >= draft.budget or not (starts := matcher.may_match(draft.text, starts)):
        return []
    meter, found = Meter(), []
    allowed = meter.left
    with suppress(LimitError):
        for start in starts:
            found += [match] if (match := matcher.match(draft.text, start, meter)) else []
    draft.judge.steps += _PATTERN_STEP * (allowed - meter.left)
    return found
