"""The check that every result passes before anyone sees it: the same symbols, and the same comments between them."""

from __future__ import annotations

from bisect import bisect_right

from parsemend.errors import ParsemendError
from parsemend.grammar.expand import shown_text
from parsemend.syntax.lines import Lines, split_lines
from parsemend.syntax.tokens import Tokens


def _words(tokens: Tokens) -> list[str]:
    text = tokens.text
    return [text[start:end] for start, end in zip(tokens.starts, tokens.ends, strict=True)]


def _comments(tokens: Tokens) -> list[tuple[int, list[str]]]:
    """Each comment's place among the tokens, and its lines without their margins."""
    spans = zip(tokens.comment_starts, tokens.comment_ends, strict=True)
    return [
        (bisect_right(tokens.starts, a), [line.lstrip() for line in split_lines(tokens.text[a:b])]) for a, b in spans
    ]


def check(before: Tokens, after: Tokens) -> None:
    """Raises ParsemendError unless the two scans differ only in blanks."""
    old, new = _words(before), _words(after)
    if old != new or before.kinds != after.kinds:
        pairs = zip(zip(old, before.kinds, strict=True), zip(new, after.kinds, strict=True), strict=False)
        index = next(index for index, (a, b) in enumerate(pairs) if a != b)
        what, offset = f"the symbol {shown_text(old[index][:30])}", before.starts[index]
    elif (comments := _comments(before)) != (moved := _comments(after)):
        index = next((i for i, (a, b) in enumerate(zip(comments, moved, strict=False)) if a != b), len(comments) - 1)
        what, offset = "a comment", before.comment_starts[index] if comments else 0
    else:
        return
    line = Lines(before.text).line_of(offset) + 1
    raise ParsemendError(f"not formatted, since that would change {what} on line {line}")
