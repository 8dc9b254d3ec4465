"""Which fixes may be applied unasked. docs/repair.md states the rule.

The ranking is sometimes certain and wrong, so a lead is not enough: the edit itself must be of a harmless kind.
"""

from __future__ import annotations

from typing import NamedTuple

from parsemend.grammar.bnf import END, ILLEGAL
from parsemend.grammar.roles import CLOSER, JOINT, OPENER, VALUE, WORD
from parsemend.repair.candidates import Candidate, Rescan, Step
from parsemend.repair.draft import Draft
from parsemend.repair.outcomes import come_to_the_same
from parsemend.repair.propose.misspellings import slips
from parsemend.repair.sites import CONFIRMED
from parsemend.scan.lines import has_line_end

_CLEAR_LEAD, _SMALL_LEAD = 3.4, 1.1
"""Over each rival: thirty times as likely; or three times, for a misspelt keyword and what a `repair` line says."""
_LIKELY = -2.0
"""The worst score that a sure fix can have."""
_NEAR_LINES = 3
_PUNCTUATION = (",", ";")
_BRACKET_CLOSERS = (")", "]")
_SAME_TEXT = ("wrong-quotes", "illegal-character", "open-string")
"""The codes of the changes of characters that leave all that was written with the meaning that it had."""


class Verdict(NamedTuple):
    """On one repair, before the others of its text are known."""

    is_sure: bool
    is_explained: bool  # it is sure, a `repair` line names it, or only a value is missing
    closes: bool  # it ends a construct, so any other repair of the text may bear on it
    lines: range  # of the edit, the error, and the tokens that bear the repair out


def judged(draft: Draft, ranked: list[Candidate], found: list[Candidate]) -> Verdict:
    """On the first of the ranked candidates. `found` has all that were proposed."""
    best, tokens = ranked[0], draft.tokens
    is_sure = _is_harmless(draft, best) and _leads_clearly(draft, ranked) and not _has_equal(draft, best, found)
    closes = any(draft.vocabulary.roles[kind] == CLOSER for step in best.steps for kind in step.added)
    first, last = min(best.first, draft.error), min(len(tokens) - 1, draft.error + CONFIRMED)
    lines = range(draft.lines.line_of(tokens.starts[first]), draft.lines.line_of(tokens.starts[last]) + 1)
    roles = [draft.vocabulary.roles[kind] for kind in best.kinds]
    lacks_value = _inserts(best) and roles in ([WORD], [VALUE], [OPENER, CLOSER])
    return Verdict(is_sure, is_sure or best.is_declared or lacks_value, closes, lines)


def settled(verdicts: list[Verdict]) -> list[bool]:
    """Whether each is sure in the end. An error that is not explained casts doubt on those near it."""
    sure = [verdict.is_sure for verdict in verdicts]
    doubtful = [verdict for verdict in verdicts if not verdict.is_explained]
    for cause in doubtful:
        for index, verdict in enumerate(verdicts):
            apart = max(verdict.lines.start - cause.lines.stop, cause.lines.start - verdict.lines.stop)
            if sure[index] and (verdict.closes or apart < _NEAR_LINES):
                sure[index] = False
                doubtful.append(verdict)
    return sure


def _is_harmless(draft: Draft, candidate: Candidate) -> bool:
    if candidate.asks or any(map(draft.is_in_macro, candidate.steps)):
        return False
    if candidate.rescan:
        if candidate.is_declared:
            return _is_plain_rewrite(draft, candidate, candidate.rescan)
        return candidate.code in _SAME_TEXT and not candidate.rescan.has_token_of_several_lines()
    if len(candidate.steps) > 1 or candidate.code == "unfinished":
        return False
    (step,) = candidate.steps
    if candidate.code == "misspelt":
        return _is_plain_misspelling(draft, step)
    if step.removed:
        return _only_changes_punctuation(draft, step, candidate.is_declared)
    begins_construct = draft.vocabulary.roles[step.added[0]] == JOINT and draft.anchors(candidate)[0] < 0
    return _only_adds_punctuation(draft, step) and not begins_construct


def _is_plain_rewrite(draft: Draft, candidate: Candidate, rescan: Rescan) -> bool:
    """The text that a `write` line replaces must itself be the error, and no word of it may be lost."""
    start, end, new = rescan.edit
    if not new and any(map(str.isalnum, draft.text[start:end])):
        return False
    makes_comment = any(start <= at < end for at in rescan.tokens.comment_starts)
    return draft.error <= draft.token_at(start) + (not makes_comment)


def _is_plain_misspelling(draft: Draft, step: Step) -> bool:
    vocabulary, old = draft.vocabulary, draft.tokens.kinds[step.at]
    typed, meant = draft.tokens.spelling(step.at).lower(), step.texts[0].lower()
    no_name_fits = draft.error <= step.at + 1
    if typed == meant or not no_name_fits:
        return no_name_fits
    if vocabulary.roles[step.added[0]] == VALUE:  # a bare word there may be meant as a string
        return sorted(typed) == sorted(meant)
    is_unknown = old == ILLEGAL or vocabulary.is_content(old)
    return is_unknown and len(meant) > 2 and slips(typed, meant, 1) == 1


def _only_adds_punctuation(draft: Draft, step: Step) -> bool:
    """Within a line, a word before a name may be a mistyped keyword or half of that name. So no mark goes there."""
    vocabulary, tokens = draft.vocabulary, draft.tokens
    marks = [
        kind for kind in step.added if vocabulary.roles[kind] not in (CLOSER, JOINT) and kind in vocabulary.examples
    ]
    if not all(vocabulary.symbols[kind].text in (*_PUNCTUATION, ":", ".") for kind in marks):
        return False
    if draft.is_past_line(step.at):
        return True
    neighbours = range(max(0, step.at - 1), step.at + 1)
    between_names = all(vocabulary.wordy[tokens.kinds[i]] and tokens.spelling(i).isidentifier() for i in neighbours)
    return len(step.added) == 1 and not between_names


def _only_changes_punctuation(draft: Draft, step: Step, is_declared: bool) -> bool:
    """One mark for the other, or a mark dropped where it separates or closes nothing."""
    vocabulary, tokens = draft.vocabulary, draft.tokens
    texts = [tokens.spelling(step.at), *(vocabulary.symbols[kind].text for kind in step.added)]
    if step.removed > 1 or len(texts) > 2:
        return False
    ends_line = draft.is_past_line(step.at + 1)
    is_doubled = texts[0] * 2 in draft.text[max(0, tokens.starts[step.at] - 1) : tokens.ends[step.at] + 1]
    if texts[0] in _BRACKET_CLOSERS:
        return not step.added and (is_doubled or ends_line) and not draft.starts_line(step.at)
    if not all(text in (*_PUNCTUATION, ":") for text in texts):
        return False
    if ":" in texts:
        return ends_line and not draft.starts_line(step.at)
    following = tokens.kinds[step.at + 1 + draft.is_break(step.at + 1)]
    is_last = following == END or vocabulary.roles[following] == CLOSER
    return is_declared or is_last or is_doubled or (bool(step.added) and ends_line)


def _leads_clearly(draft: Draft, ranked: list[Candidate]) -> bool:
    best = ranked[0]
    lead = _SMALL_LEAD if best.code == "misspelt" or best.is_declared else _CLEAR_LEAD
    others = (rival for rival in ranked[1:] if rival.score < best.score + lead and not _includes(draft, rival, best))
    return best.score < _LIKELY and all(come_to_the_same(draft, best, rival) for rival in others)


def _includes(draft: Draft, rival: Candidate, best: Candidate) -> bool:
    """One that makes the same edit, and then mends the next mistake or adds a separator, is no rival."""
    if len(best.steps) != 1 or not rival.steps:
        return False
    (own,), other = best.steps, rival.steps[0]
    more = [draft.vocabulary.symbols[kind].text for kind in other.added[len(own.added) :]]
    return (
        other._replace(added=other.added[: len(own.added)]) == own
        and more in ([], [","], [";"])
        and bool(own.added or not more)
    )


def _has_equal(draft: Draft, best: Candidate, found: list[Candidate]) -> bool:
    """Whether another insertion on the same line serves as well. Between two such, counts are only a guess.

    But a bracket is mostly forgotten at the end of its line, so there the lead decides.
    """
    if best.is_declared or not _inserts(best) or _closes_line(draft, best):
        return False
    return any(
        _is_alternative(draft, best, rival) and not come_to_the_same(draft, best, rival)
        for rival in found
        if _inserts(rival) and len(rival.kinds) == 1 and rival.reach >= best.reach
    )


def _closes_line(draft: Draft, insertion: Candidate) -> bool:
    following = insertion.first + (draft.tokens.spelling(insertion.first) in (*_PUNCTUATION, ":"))
    return draft.vocabulary.symbols[insertion.kinds[0]].text in (*_BRACKET_CLOSERS, "}") and draft.is_past_line(
        following
    )


def _inserts(candidate: Candidate) -> bool:
    return len(candidate.steps) == 1 and not candidate.steps[0].removed


def _is_alternative(draft: Draft, best: Candidate, rival: Candidate) -> bool:
    vocabulary, tokens = draft.vocabulary, draft.tokens
    own, other = best.kinds[0], rival.kinds[0]
    if rival.first != best.first:
        low, high = sorted((rival.first, best.first))
        on_one_line = not has_line_end(draft.text[tokens.starts[max(0, low - 1)] : tokens.starts[high - 1]])
        is_prefixed = bool(best.leads[0] & 1) and not best.leads[-1] & 1  # it changes what its line belongs to
        return (on_one_line or is_prefixed) and vocabulary.roles[other] in (vocabulary.roles[own], OPENER)
    if {vocabulary.symbols[own].text, vocabulary.symbols[other].text} <= set(_PUNCTUATION):
        return False
    ends_line = draft.is_past_line(best.first)
    return not ends_line or vocabulary.roles[own] == vocabulary.roles[other] == JOINT
