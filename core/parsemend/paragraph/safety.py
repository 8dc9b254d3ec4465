"""The check that every result passes before anyone sees it: the same symbols, and the same comments between them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from parsemend.errors import ParsemendError
from parsemend.grammar.phrases import shown_text
from parsemend.scan.edits import Edit
from parsemend.scan.lines import Lines, split_lines
from parsemend.scan.tokens import Tokens


class Change(ParsemendError):
    """New blanks have changed a symbol or a comment. `gaps` are the suspects, each by the token that follows it."""

    def __init__(self, tokens: Tokens, what: str, offset: int, gaps: list[int]) -> None:
        line = Lines(tokens.text).line_of(offset) + 1
        super().__init__(f"not formatted, since that would change {what} on line {line}")
        self.gaps = [gap for gap in gaps if 0 <= gap < len(tokens)]


class _Comment(NamedTuple):
    next_token: int
    lines: list[str]  # without their margins


def same_stretch(old: str, start: int, end: int, new: str, new_start: int, new_end: int) -> bool:
    if end - start != new_end - new_start:
        return False
    while start < end and old[start] == new[new_start]:
        start, new_start = start + 1, new_start + 1
    return start == end


def first_other_token(before: Tokens, after: Tokens) -> int:
    """-1 if all have the same kind and text. Each scan ends with an END, so the shorter differs by then."""
    old, old_kinds, old_starts, old_ends = before.text, before.kinds, before.starts, before.ends
    new, kinds, starts, ends = after.text, after.kinds, after.starts, after.ends
    for index in range(len(old_kinds)):
        if old_kinds[index] != kinds[index]:
            return index
        if not same_stretch(old, old_starts[index], old_ends[index], new, starts[index], ends[index]):
            return index
    return -1


def differences(before: Tokens, after: Tokens) -> list[Edit]:
    """The gaps that differ between two scans with the same tokens."""
    old, old_starts, old_ends = before.text, before.starts, before.ends
    new, starts, ends = after.text, after.starts, after.ends
    found, old_done, done = [], 0, 0
    for index in range(len(old_starts)):
        if not same_stretch(old, old_done, old_starts[index], new, done, starts[index]):
            found.append(Edit(old_done, old_starts[index], new[done : starts[index]]))
        old_done, done = old_ends[index], ends[index]
    return found


def has_same_comments(before: Tokens, after: Tokens) -> bool:
    """To the letter, and before the same tokens."""
    old, old_starts, old_ends, old_tokens = before.text, before.comment_starts, before.comment_ends, before.starts
    new, starts, ends, tokens = after.text, after.comment_starts, after.comment_ends, after.starts
    token = 0
    for index in range(min(len(old_starts), len(starts))):
        while token + 1 < len(tokens) and old_tokens[token] <= old_starts[index] and tokens[token] <= starts[index]:
            token += 1
        if old_tokens[token] <= old_starts[index] or tokens[token] <= starts[index]:
            return False
        if not same_stretch(old, old_starts[index], old_ends[index], new, starts[index], ends[index]):
            return False
    return len(old_starts) == len(starts)


def _comments(tokens: Tokens) -> list[_Comment]:
    spans = zip(tokens.comment_starts, tokens.comment_ends, strict=True)
    return [
        _Comment(bisect_right(tokens.starts, start), [line.lstrip() for line in split_lines(tokens.text[start:end])])
        for start, end in spans
    ]


def check(before: Tokens, after: Tokens) -> None:
    """Raises Change unless the two scans differ only in blanks."""
    if (index := first_other_token(before, after)) >= 0:
        old, new = before.spelling(index), after.spelling(index)
        has_grown = new != old and new.startswith(old)
        gaps = [index + 1, index] if has_grown else [index, index + 1]
        what = f"the symbol {shown_text(old[:30])}"
        raise Change(before, what, before.starts[index], [*gaps, index + 2, index - 1])
    if has_same_comments(before, after):
        return
    comments, moved = _comments(before), _comments(after)
    if comments != moved:
        index = next(i for i in range(len(comments) + 1) if comments[i : i + 1] != moved[i : i + 1])
        gap = min(comment.next_token for comment in comments[index : index + 1] + moved[index : index + 1])
        raise Change(before, "a comment", before.ends[gap - 1] if gap else 0, [gap])


def check_supplied(written: Tokens, before: Tokens, after: Tokens) -> None:
    """The same for the tokens that the parser reads, where some of those come from the blanks."""
    if before.kinds != after.kinds:
        index = next(i for i, kind in enumerate(before.kinds) if kind != after.kinds[i])
        gap = min(bisect_left(written.starts, before.starts[index]), len(written) - 1)
        what = "the meaning of a line end or a margin"
        raise Change(written, what, before.starts[index], [gap, gap - 1, gap + 1])
