"""Proposes a whole line of two marks, such as `END;`, `},` or `end)`."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from parsemend.grammar.bnf import END
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs
from parsemend.repair.sites import all_sites


def propose(draft: Draft) -> Iterator[Candidate]:
    for site in all_sites(draft):
        yield from _before(draft, site)


def _before(draft: Draft, site: int) -> Iterator[Candidate]:
    if not site or not (draft.starts_line(site) or site + 1 == len(draft.tokens)):
        return
    fits, before, after = draft.parser.is_legal_pair, draft.tokens.kinds[site - 1], draft.tokens.kinds[site]
    lines = draft.judge.stack_at(site).lines if draft.reader.breaks else None
    ends_logical_line = lines is not None and lines.depth == 1
    for first, second in draft.vocabulary.short_lines:
        if ends_logical_line and second < draft.reader.first_break:
            continue
        if second >= draft.reader.first_break:  # the new line ends as the one before it does
            second = before if draft.is_break(site - 1) else END
        if second and fits(before, first) and fits(second, after):
            reach = draft.judge.reach(site, array("i", (first, second)), site)
            if reach > draft.error:
                yield draft.candidate("missing", costs.FORGOTTEN_LINE, Step(site, 0, (first, second)), reach=reach)
