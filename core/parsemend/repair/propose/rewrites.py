"""Proposes what the grammar's `write` lines say."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import brief
from parsemend.repair.rank.weights import AGE
from parsemend.repair.sites import matches_near_error
from parsemend.scan.edits import Edit


def propose(draft: Draft) -> Iterator[Candidate]:
    for age, rewrite in enumerate(reversed(draft.vocabulary.lines.rewrites)):
        for start, end, groups in matches_near_error(draft, rewrite.pattern):
            old = draft.text[start:end]
            new = rewrite.result((old, *groups))
            if old != new:
                message = rewrite.message or f"write {brief(new.strip())} for {brief(old)}"
                title = f"Replace {brief(old)} with {brief(new.strip())}" if new else f"Delete {brief(old)}"
                for found in rescanned(draft, "foreign", fitted(draft, start, end, new), message, title, {AGE: age}):
                    found.is_declared, found.asks = True, rewrite.asks
                    yield found


def fitted(draft: Draft, start: int, end: int, new: str) -> Edit:
    """An edit that doubles no blank, and leaves neither a blank at the end of a line nor an empty line."""
    text, line = draft.text, draft.lines.line_of(start)
    before, after = text[max(draft.lines.starts[line], start - 200) : start], text[end : end + 1]
    if new:
        new = new.lstrip(" ") if before[-1:] in " \t" else new
        return Edit(start, end, new.rstrip(" ") if after in " \t\r\n" else new)
    if after not in "\r\n":
        return Edit(start, end + (after == " " and before[-1:] in " \t"), "")
    whole_line, blanks = not before.strip(), len(before) - len(before.rstrip())
    if any(done.end == start - blanks for done in draft.edits):
        return Edit(start, end, "")
    return Edit(start - blanks, end + whole_line * (1 + text.startswith("\r\n", end)) * bool(after), "")
