"""Changes to a text."""

from __future__ import annotations

from collections.abc import Iterable
from operator import itemgetter
from typing import NamedTuple


class Edit(NamedTuple):
    """Put `text` in place of the characters from `start` up to `end`."""

    start: int
    end: int
    text: str


def apply_edits(text: str, edits: Iterable[Edit]) -> str:
    """The text after edits that do not overlap. Insertions at one place keep their order."""
    pieces, done = list[str](), 0
    for start, end, new in sorted(edits, key=itemgetter(0, 1)):
        if start < done:
            raise ValueError(f"edits overlap at offset {start}")
        pieces += (text[done:start], new)
        done = end
    return "".join([*pieces, text[done:]])


def trimmed(text: str, edit: Edit) -> Edit:
    """The same change without the characters at either end that stay as they are. A CRLF is never split."""
    start, end, new = edit
    old = text[start:end]
    most = min(len(old), len(new))
    head = next((i for i in range(most) if old[i] != new[i]), most)
    head -= old.endswith("\r", 0, head)
    tail = next((i for i in range(most - head) if old[-1 - i] != new[-1 - i]), most - head)
    tail -= tail > 0 and old[-tail] == "\n"
    return Edit(start + head, end - tail, new[head : len(new) - tail])
