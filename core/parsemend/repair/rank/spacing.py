"""Where a repair's new tokens could stand: the leads of those tokens and of the one after them."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.grammar.bnf import END
from parsemend.grammar.roles import CLOSER, JOINT, OPENER
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.token_gaps import NEW_LINE, SPACED, TIGHT, lead

_BLANK_CHANGED = 2.5
"""The cost of supposing that the mistake also added or dropped a blank."""
_NOT_ON_OWN_LINE = 8.0

Way = tuple[list[int], float]


def ways(draft: Draft, candidate: Candidate) -> Iterator[list[Way]]:
    """Groups of ways, each with its cost. Within a group, the ways indent alike."""
    if candidate.rescan:
        yield [(candidate.leads, 0.0)]
        return
    step = candidate.steps[0]
    single = len(candidate.steps) == 1
    if single and not step.removed and len(step.added) == 1:
        yield from _one_insertion(draft, candidate)
        return
    if single and step.added and step.added[-1] >= draft.reader.first_break:
        yield from ([([own, lead(own >> 2, TIGHT), here], cost)] for (own, here), cost in _own_line(draft, candidate))
        return
    anchors = draft.anchors(candidate) if not single or not step.removed else [-1] * len(step.added)
    leads: list[int] = []
    for step in candidate.steps:
        place = len(leads) - bool(leads)
        done = candidate.sources[place] if leads else step.at
        leads += draft.leads[done + 1 : step.at + 1]
        place = len(leads) - bool(leads)
        leads[place:] = usual(draft, step, anchors[place : place + len(step.added)])
    found = [(leads, 0.0)]
    before, after = draft.leads[step.at], draft.leads[step.at + step.removed]
    if single and not step.added and not (before | after) & 1:
        found = [([before], 0.0), ([after], 0.0)]
    elif single and step.removed and not _is_wordlike(draft, step.added[:1]):
        kept = [before, *leads[1:-1], after]
        found = [(kept, 0.0), (leads, _BLANK_CHANGED)] if step.added else found
    yield found


def _is_wordlike(draft: Draft, kinds: tuple[int, ...]) -> bool:
    return any(draft.vocabulary.is_keyword(kind) or draft.vocabulary.wordy[kind] for kind in kinds)


def usual(draft: Draft, step: Step, anchors: list[int]) -> list[int]:
    """The leads by the habits of print. A closer whose opener is on an earlier line gets a line of its own."""
    vocabulary, kinds, leads = draft.vocabulary, draft.tokens.kinds, draft.leads
    before, after = leads[step.at], leads[step.at + step.removed]
    left, right = kinds[step.at - 1] if step.at else END, kinds[step.at + step.removed]
    if not step.added:
        if (before | after) & 1 or before & 3 == after & 3 == TIGHT:
            return [after if after & 1 else before]
        return [lead(before >> 2, vocabulary.usual_gap(left, right))]
    margin = before >> 2 if step.removed or not step.at else leads[step.at - 1] >> 2
    found: list[int] = []
    may_break = after & 1 and not draft.reader.breaks
    for kind, anchor in zip(step.added, anchors, strict=True):
        if not found and before & 1 and (step.removed or not step.at or draft.is_break(step.at - 1)):
            found.append(before)
        elif may_break and vocabulary.roles[kind] == CLOSER and _stands_alone(draft, kind, anchor, step.at):
            margin = leads[anchor] >> 2
            found.append(lead(margin, NEW_LINE))
        elif not found and step.removed and _is_wordlike(draft, (kinds[step.at],)) and _is_wordlike(draft, (kind,)):
            found.append(before)
        else:
            found.append(lead(margin, vocabulary.usual_gap(left, kind)))
        left = kind
    word_for_word = (
        step.removed and _is_wordlike(draft, (kinds[step.at + step.removed - 1],)) and _is_wordlike(draft, (left,))
    )
    keep = word_for_word or (after & 1 and (step.removed or (step.at and not draft.is_break(step.at - 1))))
    keep = keep or draft.is_break(step.at + step.removed)
    return [*found, after if keep else lead(margin, vocabulary.usual_gap(left, right))]


def _stands_alone(draft: Draft, closer: int, opener: int, site: int) -> bool:
    if opener < 0 or draft.next_line(opener, 200) >= site:
        return False
    return draft.vocabulary.is_keyword(closer) or draft.is_past_line(opener + 1)


def _one_insertion(draft: Draft, candidate: Candidate) -> Iterator[list[Way]]:
    site, kind, kinds = candidate.first, candidate.kinds[0], draft.tokens.kinds
    here = draft.leads[site]
    margin, earlier = here >> 2, draft.leads[site - 1] >> 2 if site else 0
    word = _is_wordlike(draft, (kind,))
    left, right = (site > 0 and _is_wordlike(draft, (kinds[site - 1],))), _is_wordlike(draft, (kinds[site],))
    closed = site > 0 and draft.vocabulary.roles[kinds[site - 1]] == CLOSER
    lefts = (SPACED,) if word and (left or closed) else (TIGHT, SPACED)
    rights = (SPACED,) if word and right else (TIGHT, SPACED)
    if draft.is_break(site):
        is_closer = draft.vocabulary.roles[kind] == CLOSER
        belongs_below = is_closer and _stands_alone(draft, kind, draft.anchors(candidate)[0], site)
        cost, usual_gap = _NOT_ON_OWN_LINE * belongs_below, draft.vocabulary.usual_gap(kinds[site - 1], kind)
        yield [([lead(earlier, gap), here], cost + _BLANK_CHANGED * (gap > usual_gap)) for gap in lefts]
        return
    if not here & 1:
        if draft.vocabulary.symbols[kinds[site]].text in (",", ";") and draft.starts_line(site + 1):
            (anchor,) = draft.anchors(candidate)
            if draft.vocabulary.roles[kind] == CLOSER and _stands_alone(draft, kind, anchor, site):
                own = draft.leads[anchor] >> 2
                yield [([lead(own, NEW_LINE), lead(own, TIGHT)], 0.0)]
                return
        yield [
            ([lead(margin, a), lead(margin, b)], _BLANK_CHANGED * (here & 3 != max(a, b, SPACED * (left and right))))
            for a in lefts
            for b in rights
        ]
        return
    minds_lines = draft.is_break(site - 1)
    if site and not minds_lines:
        yield [([lead(earlier, gap), here], 0.0) for gap in lefts]
    if kinds[site] != END or minds_lines:
        yield [([here, lead(margin, gap)], 0.0) for gap in rights]
    if site and draft.vocabulary.roles[kind] in (OPENER, CLOSER, JOINT) and not minds_lines:
        yield from ([way] for way in _own_line(draft, candidate))


def _own_line(draft: Draft, candidate: Candidate) -> Iterator[Way]:
    """For a new token on a line by itself."""
    here, anchor = draft.leads[candidate.first], draft.anchors(candidate)[0]
    margin, earlier = here >> 2, draft.leads[candidate.first - 1] >> 2
    likeliest = draft.leads[anchor] >> 2 if anchor >= 0 else earlier
    between = (earlier + margin) // 2 if anchor < 0 else likeliest
    for own in dict.fromkeys((likeliest, earlier, margin, between)):
        yield [lead(own, NEW_LINE), here], 0.5 * (own != likeliest)
