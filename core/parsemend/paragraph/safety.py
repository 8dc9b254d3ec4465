"""The check that every result passes before anyone sees it: the same symbols, and the same comments between them."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from parsemend.errors import ParsemendError
from parsemend.grammar.phrases import shown_text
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


def _words(tokens: Tokens) -> list[str]:
    text = tokens.text
    return [text[start:end] for start, end in zip(tokens.starts, tokens.ends, strict=True)]


def _comments(tokens: Tokens) -> list[_Comment]:
    spans = zip(tokens.comment_starts, tokens.comment_ends, strict=True)
    return [
        _Comment(bisect_right(tokens.starts, start), [line.lstrip() for line in split_lines(tokens.text[start:end])])
        for start, end in spans
    ]


def check(before: Tokens, after: Tokens) -> None:
    """Raises Change unless the two scans differ only in blanks."""
    old, new = _words(before), _words(after)
    if old != new or before.kinds != after.kinds:
        index = next(i for i, word in enumerate(old) if (word, before.kinds[i]) != (new[i], after.kinds[i]))
        has_grown = new[index] != old[index] and new[index].startswith(old[index])
        gaps = [index + 1, index] if has_grown else [index, index + 1]
        what = f"the symbol {shown_text(old[index][:30])}"
        raise Change(before, what, before.starts[index], [*gaps, index + 2, index - 1])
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
