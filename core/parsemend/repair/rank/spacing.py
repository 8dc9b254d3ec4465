"""Where a repair's new tokens could stand: the leads of those tokens and of the one after them."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.grammar.bnf import END
from parsemend.grammar.roles import CLOSER, JOINT, OPENER
from parsemend.repair.candidates import Candidate, Features, Step
from parsemend.repair.draft import Draft
from parsemend.repair.token_gaps import NEW_LINE, SPACED, TIGHT, lead

_BLANK_CHANGED = "the mistake also changed a blank"
_NEIGHBOURHOOD = 60
_HUGGING = (",", ";", ")", "]")

Way = tuple[list[int], Features]


def ways(draft: Draft, candidate: Candidate) -> Iterator[list[Way]]:
    """Groups of ways, each with its features. Within a group, the ways indent alike."""
    if candidate.rescan:
        yield [(candidate.leads, {})]
        return
    step = candidate.steps[0]
    single = len(candidate.steps) == 1
    if single and not step.removed and len(step.added) == 1:
        yield from _one_insertion(draft, candidate)
        return
    if single and step.added and step.added[-1] >= draft.reader.first_break:
        yield from (
            [([own, lead(own >> 2, TIGHT), here], traits)] for (own, here), traits in _own_line(draft, candidate)
        )
        return
    anchors = draft.anchors(candidate) if step.added or not single else []
    leads: list[int] = []
    done = step.at
    for step in candidate.steps:
        leads += draft.leads[done + 1 : step.at + 1]
        place, done = len(leads) - bool(leads), step.at + step.removed
        opens_phrase = not single and step is candidate.steps[0] and _is_bracket(draft, step.added[-1:], OPENER)
        leads[place:] = usual(draft, step, anchors[place : place + len(step.added)], opens_phrase)
        if not single and step.removed == len(step.added) == 1 and not _is_wordlike(draft, step.added):
            leads[place:] = draft.leads[step.at : step.at + 2]
    found: list[Way] = [(leads, {})]
    before, after = draft.leads[step.at], draft.leads[step.at + step.removed]
    if single and not step.added and not (before | after) & 1:
        found = [([before], {}), ([after], {})]
    elif single and step.removed and not _is_wordlike(draft, step.added[:1]):
        kept = [before, *leads[1:-1], after]
        found = [(kept, {}), (leads, {_BLANK_CHANGED: 1.0})] if step.added else found
    yield found


def _is_wordlike(draft: Draft, kinds: tuple[int, ...]) -> bool:
    return any(draft.vocabulary.is_keyword(kind) or draft.vocabulary.wordy[kind] for kind in kinds)


def _is_bracket(draft: Draft, kinds: tuple[int, ...], role: str) -> bool:
    return any(draft.vocabulary.roles[kind] == role and not draft.vocabulary.is_keyword(kind) for kind in kinds)


def usual(draft: Draft, step: Step, anchors: list[int], opens_phrase: bool = False) -> list[int]:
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
    may_begin_line = opens_phrase or not step.at or draft.is_break(step.at - 1)
    margin = before >> 2 if may_begin_line and before & 1 else margin
    for kind, anchor in zip(step.added, anchors, strict=True):
        if not found and before & 1 and (step.removed or may_begin_line):
            found.append(before)
        elif may_break and vocabulary.roles[kind] == CLOSER and _stands_alone(draft, kind, anchor, step.at):
            margin = leads[anchor] >> 2
            found.append(lead(margin, NEW_LINE))
        elif not found and step.removed and _is_wordlike(draft, (kinds[step.at],)) and _is_wordlike(draft, (kind,)):
            found.append(before)
        else:
            found.append(lead(margin, _like_opener(draft, kind, anchor, (vocabulary.usual_gap(left, kind),))[0]))
        left = kind
    word_for_word = (
        step.removed and _is_wordlike(draft, (kinds[step.at + step.removed - 1],)) and _is_wordlike(draft, (left,))
    )
    keep = word_for_word or (after & 1 and (step.removed or not may_begin_line))
    keep = keep or draft.is_break(step.at + step.removed)
    return [*found, after if keep else lead(margin, vocabulary.usual_gap(left, right))]


def _like_opener(draft: Draft, closer: int, opener: int, others: tuple[int, ...]) -> tuple[int, ...]:
    """A brace has the gap inside it that its opener has; for anything else, the other gaps."""
    is_brace = draft.vocabulary.symbols[closer].text == "}" and opener >= 0 and draft.tokens.spelling(opener) == "{"
    return (draft.leads[opener + 1] & 3,) if is_brace and not draft.is_past_line(opener + 1) else others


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
    lefts: tuple[int, ...] = (SPACED,) if word and (left or closed) else (TIGHT, SPACED)
    text, sort = draft.vocabulary.symbols[kind].text, draft.vocabulary.sorts[kind]
    lefts = (TIGHT,) if text in _HUGGING and not _is_habit(draft, site, kind, SPACED) else lefts
    keeps_blank = word or (text in _HUGGING and here & 3 == SPACED)
    rights = (SPACED,) if right and keeps_blank else (TIGHT, SPACED)
    anchor = draft.anchors(candidate)[0] if draft.vocabulary.roles[kind] == CLOSER else -1
    lefts, belongs_below = _like_opener(draft, kind, anchor, lefts), _stands_alone(draft, kind, anchor, site)
    traits = {"a closer that belongs on its own line": float(belongs_below)}
    if draft.is_break(site):
        usual_gap = draft.vocabulary.usual_gap(kinds[site - 1], kind)
        yield [([lead(earlier, gap), here], traits | {_BLANK_CHANGED: gap > usual_gap}) for gap in lefts]
        return
    if not here & 1:
        if belongs_below and draft.vocabulary.symbols[kinds[site]].text in (",", ";") and draft.starts_line(site + 1):
            own = draft.leads[anchor] >> 2
            could_stay = draft.parser.is_legal_pair(kinds[site], kind)
            yield [([lead(own, NEW_LINE), lead(own, TIGHT)], {"takes a separator to a new line": float(could_stay)})]
            return
        yield [
            (
                [lead(margin, a), lead(margin, b)],
                traits | {_BLANK_CHANGED: here & 3 != max(a, b, SPACED * (left and right))},
            )
            for a in lefts
            for b in rights
        ]
        return
    minds_lines = draft.is_break(site - 1)
    if site and not minds_lines:
        yield [([lead(earlier, gap), here], traits) for gap in lefts]
    may_lead = text not in (",", ";") or not site or _is_habit(draft, site, kind, NEW_LINE)
    if (kinds[site] != END and may_lead) or minds_lines:
        yield [([here, lead(margin, gap)], {f"{sort} begins the line": 1.0}) for gap in rights]
    if site and draft.vocabulary.roles[kind] in (OPENER, CLOSER, JOINT) and not minds_lines:
        yield from ([way] for way in _own_line(draft, candidate))


def _own_line(draft: Draft, candidate: Candidate) -> Iterator[Way]:
    """For a new token on a line by itself."""
    here, anchor = draft.leads[candidate.first], draft.anchors(candidate)[0]
    margin, earlier = here >> 2, draft.leads[candidate.first - 1] >> 2
    likeliest = draft.leads[anchor] >> 2 if anchor >= 0 else earlier
    sort = draft.vocabulary.sorts[candidate.kinds[0]]
    between = (earlier + margin) // 2 if anchor < 0 else likeliest
    for own in dict.fromkeys((likeliest, earlier, margin, between)):
        yield [lead(own, NEW_LINE), here], {f"{sort} on its own line": 1.0, "at an odd margin": own != likeliest}


def _is_habit(draft: Draft, site: int, kind: int, gap: int) -> bool:
    """Whether a kind of token mostly has a gap before it, near a site."""
    near = range(max(0, site - _NEIGHBOURHOOD), min(len(draft.tokens), site + _NEIGHBOURHOOD))
    gaps = [draft.leads[index] & 3 for index in near if draft.tokens.kinds[index] == kind]
    return 2 * gaps.count(gap) > len(gaps)
