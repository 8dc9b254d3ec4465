"""Turns a candidate into edits as a person would type them, and carries it out on the draft."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_left
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.repair.candidates import Candidate, Rescan, Step
from parsemend.repair.draft import Draft
from parsemend.repair.token_gaps import SPACED, columns, find_leads, leads_of
from parsemend.scan.edits import Edit, trimmed
from parsemend.scan.lines import has_line_end, line_end_of
from parsemend.scan.tokens import INSERTED, REPLACED, Origin


class Outcome(NamedTuple):
    changed: int  # the first token that may be another now
    stop: int  # the token after the repair
    is_as_judged: bool  # no other token has changed


def texts_of(draft: Draft, step: Step) -> list[str]:
    return list(step.texts) or [draft.spelling_for(kind, step.at) for kind in step.added]


def _with_leads(candidate: Candidate) -> Iterator[tuple[Step, list[int]]]:
    shift = -candidate.first
    for step in candidate.steps:
        yield step, candidate.leads[step.at + shift : step.at + shift + len(step.added) + 1]
        shift += len(step.added) - step.removed


def edits_of(draft: Draft, candidate: Candidate) -> list[Edit]:
    if candidate.rescan:
        return [trimmed(draft.text, part) for part in candidate.rescan.parts]
    return [edit for step, leads in _with_leads(candidate) for edit in step_edits(draft, step, leads)]


def step_edits(draft: Draft, step: Step, leads: list[int]) -> list[Edit]:
    if draft.is_in_macro(step):
        return [_in_macro(draft, step)]
    return _Typist(draft, step, leads).edits()


def _in_macro(draft: Draft, step: Step) -> Edit:
    """The same change in the macro's definition."""
    own, before = draft.tokens.origin(step.at), draft.tokens.origin(step.at - 1)
    text = " ".join(texts_of(draft, step))
    if own and step.removed:
        start, end = own.start, own.end
    else:
        start = end = before.end if before else 0
    left, right = draft.text[start - 1], draft.text[end]
    glued = [a.isalnum() and b.isalnum() for a, b in ((left, text[:1] or right), (text[-1:], right))]
    return Edit(start, end, " " * glued[0] + text + " " * glued[1])


class _Typist:
    def __init__(self, draft: Draft, step: Step, leads: list[int]) -> None:
        self.draft, self.text, self.step, self.leads = draft, draft.text, step, leads
        tokens, self.stop = draft.tokens, step.at + step.removed
        self.left_end = tokens.ends[step.at - 1] if step.at else tokens.starts[0]
        self.right_start = tokens.starts[self.stop]
        self.words = texts_of(draft, step)

    def neighbour(self, index: int) -> str:
        """A neighbour as it is written; a macro by its name."""
        tokens = self.draft.tokens
        if index < 0 or self.draft.is_mended(index):
            return tokens.spelling(index) if index >= 0 else ""
        return self.text[tokens.starts[index] : tokens.ends[index]]

    def gap(self, lead: int, left: str, right: str) -> str:
        if lead & 1:
            return line_end_of(self.text, self.left_end) + self.indentation(lead >> 2)
        contexts = {self.draft.tokens.context_at(offset) for offset in (self.left_end - 1, self.left_end)}
        spaced = lead & 3 == SPACED or all(self.draft.reader.would_merge(left, right, one) for one in contexts)
        is_verbatim = self.draft.reader.is_verbatim(self.draft.tokens, self.left_end)
        return " " * bool(spaced and left and right and not is_verbatim)

    def indentation(self, margin: int) -> str:
        """The blanks of the nearest earlier line with this margin, so that tabs stay tabs."""
        lines = self.draft.lines
        here = lines.line_of(self.right_start)
        for line in range(here, max(-1, here - 2000), -1):
            if columns(self.text, lines.starts[line], lines.end(line)) == margin and lines.content(line).strip():
                return lines.indentation(lines.starts[line])
        return " " * margin

    def edits(self) -> list[Edit]:
        left, right = self.neighbour(self.step.at - 1), self.neighbour(self.stop)
        words = [left, *self.words, right]
        gaps = [self.gap(lead, a, b) for lead, a, b in zip(self.leads, words, words[1:], strict=False)]
        inner = "".join(word + gap for word, gap in zip(self.words, [*gaps[1:-1], ""], strict=False))
        if not self.step.removed:
            return [self.insertion(gaps[0], inner, gaps[-1])]
        # Comments between the removed tokens stay, so each run of tokens between comments is one edit.
        tokens, runs = self.draft.tokens, list[list[int]]()
        for index in range(self.step.at, self.stop):
            if runs and not self.text[runs[-1][1] : tokens.starts[index]].strip():
                runs[-1][1] = tokens.ends[index]
            else:
                runs.append([tokens.starts[index], tokens.ends[index]])
        low, high = runs[0]
        first = self.replacement(low, high, gaps[0], inner, gaps[-1]) if inner else self.deletion(low, high, gaps[0])
        return [first, *(Edit(start, end, "") for start, end in runs[1:])]

    def blanks_around(self, start: int, end: int) -> tuple[int, int]:
        while start > self.left_end * bool(self.step.at) and self.text[start - 1] in " \t":
            start -= 1
        while end < self.right_start and self.text[end] in " \t":
            end += 1
        return start, end

    def replacement(self, start: int, end: int, before: str, inner: str, after: str) -> Edit:
        low, high = self.blanks_around(start, end)
        if low == self.left_end and self.step.at and bool(before) != (low < start) and not has_line_end(before):
            start, inner = low, before + inner
        if high == self.right_start and bool(after) != (end < high) and not has_line_end(after):
            end, inner = high, inner + after
        if end < self.right_start and self.draft.reader.would_merge(self.words[-1], self.text[end : end + 4]):
            inner += " "
        return Edit(start, end, inner)

    def deletion(self, start: int, end: int, gap: str) -> Edit:
        text, (low, high) = self.text, self.blanks_around(start, end)
        opens_line = low == 0 or text[low - 1] in "\r\n\ufeff"
        line_end = re.match(r"\r\n|\r|\n|\Z", text[high : high + 2])
        if line_end:
            return Edit(low, high + line_end.end() * opens_line, "")
        if opens_line:
            return Edit(start, high, "")
        if (low, high) == (self.left_end, self.right_start) and not gap:
            return Edit(low, high, "")
        return Edit(start, high, "") if low < start else Edit(start, end, "" if end < high else " ")

    def insertion(self, before: str, inner: str, after: str) -> Edit:
        low, high = self.left_end, self.right_start
        between = self.text[low:high]
        if self.step.at and self.leads[0] & 1 and not self.leads[-1] & 1 and not has_line_end(between):
            return Edit(low + len(between.rstrip()), high, before + inner + after)
        if not self.step.at or (self.leads[0] & 1 and not self.leads[-1] & 1):
            return Edit(high, high, inner + after * (not self.leads[-1] & 1))
        if self.leads[0] & 1:
            place = self.after_comments()
            return Edit(place, place, before + inner)
        if between.strip() or self.leads[-1] & 1:
            merges = self.draft.reader.would_merge(self.words[-1], between[:4])
            return Edit(low, low, before + inner + " " * merges)
        if between and after:
            return Edit(low, low, before + inner)
        return Edit(high, high, inner) if between and before else Edit(low, high, before + inner + after)

    def after_comments(self) -> int:
        """Where a new line goes: after the comments on the line before, and any that are indented further."""
        tokens, lines, place = self.draft.tokens, self.draft.lines, self.left_end
        for index in range(
            bisect_left(tokens.comment_starts, place), bisect_left(tokens.comment_starts, self.right_start)
        ):
            start = tokens.comment_starts[index]
            own_line = has_line_end(self.text[place:start])
            if own_line and columns(self.text, lines.starts[lines.line_of(start)], start) <= self.leads[0] >> 2:
                break
            if has_line_end(self.text[tokens.comment_ends[index] : self.right_start]) or self.stop == len(tokens) - 1:
                place = tokens.comment_ends[index]
        rest = lines.end(lines.line_of(place))
        return rest if rest <= self.right_start and not self.text[place:rest].strip() else place


def carry_out(draft: Draft, candidate: Candidate) -> Outcome:
    """Change the draft's tokens as the candidate says."""
    if candidate.rescan:
        draft.edits.append(candidate.rescan.edit)
        stop = _take_rescan(draft, candidate, candidate.rescan)
    else:
        for step, leads in reversed(list(_with_leads(candidate))):
            _take_step(draft, step, leads)
        stop = candidate.first + len(candidate.kinds)
    anew = draft.rereader.after_change(draft.tokens, candidate.first, stop)
    if anew is not None:
        if len(anew) != len(draft.tokens):
            draft.leads = leads_of(anew)
        draft.tokens = anew.copy()
    if draft.reader.contextual:
        _read_on(
            draft,
            candidate.first,
            stop,
            max(candidate.rescan.tokens.comment_ends, default=0) if candidate.rescan else 0,
        )
    is_as_judged = anew is None and not draft.reader.contextual
    return Outcome(candidate.first if draft.reader.is_local else 0, stop, is_as_judged)


def _read_on(draft: Draft, changed: int, stop: int, comments_end: int) -> None:
    """Not before the end of any comment that the repair has made."""
    tokens, done = draft.tokens, max(comments_end, *(edit.end for edit in draft.edits))
    first = max(stop, draft.token_at(done))
    while first < len(tokens) - 1 and (draft.is_mended(first) or draft.is_break(first)):
        first += 1
    start = tokens.starts[first] if draft.is_break(first - 1) else max(done, tokens.ends[first - 1] if first else 0)
    if first < len(tokens) - 1 and draft.judge.stack_at(changed).copy().run(tokens.kinds, changed, first) == first:
        repaired = tokens.kinds[changed:first]
        rest = draft.rereader.after_error(tokens, start, lambda: draft.expectation_at(changed, repaired))
        draft.pay_for_reading()
        tokens.take_gaps(rest, start, len(draft.text))
        leads = find_leads(draft.text, rest.starts, rest.ends, tokens.ends[first - 1], draft.leads[first - 1] >> 2)
        draft.splice(first, len(tokens), tokens.adopt(rest), leads)


def _take_step(draft: Draft, step: Step, leads: list[int]) -> None:
    tokens, stop = draft.tokens, step.at + step.removed
    large = step.removed + len(step.added) > 100  # such a step gives no fix, so its blanks do not matter
    edits = [] if large or draft.is_in_macro(step) else step_edits(draft, step, leads)
    draft.edits += edits or [Edit(tokens.starts[step.at], tokens.starts[stop], "")]
    words = [draft.vocabulary.examples.get(kind, "") for kind in step.added] if large else texts_of(draft, step)
    if step.removed == len(step.added):
        starts, ends = tokens.starts[step.at : stop], tokens.ends[step.at : stop]
    else:
        place = edits[0].start if edits and not step.removed else tokens.starts[step.at]
        starts, ends = array("i", [place]) * len(words), array("i", [place]) * len(words)
    how = REPLACED if step.removed == len(step.added) else INSERTED
    notes = array("i", [tokens.note(Origin(how, word)) for word in words])
    draft.splice(step.at, stop, (array("i", step.added), starts, ends, notes), leads)


def _take_rescan(draft: Draft, candidate: Candidate, rescan: Rescan) -> int:
    tokens, first, stop, leads = draft.tokens, candidate.first, candidate.stop, array("i", candidate.leads)
    count = len(candidate.kinds)
    columns = [column[:count] for column in tokens.adopt(rescan.tokens)]
    if rescan.tail:
        rest = rescan.tail.tokens
        columns = [own + more for own, more in zip(columns, tokens.adopt(rest), strict=True)]
        stop, leads = len(tokens), leads + rescan.tail.leads[1:]
        tokens.take_gaps(rest, rescan.end, len(draft.text))
    tokens.take_gaps(rescan.tokens, rescan.start, rescan.end)
    draft.splice(first, stop, columns, leads)
    return first + count
