"""Scans a text that is much like an earlier one, only as far as the difference can be felt."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from parsemend.scan.arrays import Ints
from parsemend.scan.matcher import shift
from parsemend.scan.scanner import Scanner
from parsemend.scan.tokens import Tokens


def _common_length(old: str, new: str, most: int, from_end: bool = False) -> int:
    """How many characters two texts begin or end with alike, up to `most`."""
    length, step = 0, 1 << 15
    while step:
        size = min(step, most - length)
        a, b = (len(text) - length - size if from_end else length for text in (old, new))
        if size and old[a : a + size] == new[b : b + size]:
            length += size
        else:
            step >>= 3
    return length


def _is_among(offsets: Ints, offset: int) -> bool:
    index = bisect_left(offsets, offset)
    return index < len(offsets) and offsets[index] == offset


def scanned_again(scanner: Scanner, old: Tokens, text: str) -> Tokens:
    """The same as `scanner.scan(text)`, given the scanner's own tokens of another text."""
    most = min(len(old.text), len(text))
    head = _common_length(old.text, text, most)
    tail = _common_length(old.text, text, most - head, from_end=True)
    kept = bisect_left(old.ends, head - old.overrun - scanner.sight)
    if not kept or scanner.sight < 0 or "\x1a" in text[-8:] + old.text[-8:]:
        return scanner.scan(text)

    columns = (old.kinds, old.starts, old.ends, old.comment_starts, old.comment_ends)
    position, moved = old.ends[kept - 1], len(text) - len(old.text)
    matcher, contexts = scanner.matcher(text, old.context_at(position)), bisect_right(old.context_starts, position)
    comments = bisect_right(old.comment_ends, position)
    found = [column[:count] for column, count in zip(columns, [kept] * 3 + [comments] * 2, strict=True)]
    room = len(text) - tail + scanner.sight + 1 - position
    while True:  # until both scans are between two tokens at the same place, in the same context
        for column, more in zip(found, matcher.run_until(position, len(text), position + room), strict=True):
            column += more
        position, room = matcher.end, 2 * room
        is_between = _is_among(old.starts, position - moved) or _is_among(old.ends, position - moved)
        if position >= len(text) or (is_between and matcher.context == old.context_at(position - moved)):
            break
    token, comment = (bisect_left(starts, position - moved) for starts in (old.starts, old.comment_starts))
    for column, earlier, first in zip(found, columns, [token] * 3 + [comment] * 2, strict=True):
        count = len(column)
        column.frombytes(memoryview(earlier)[first:].cast("B"))
        if earlier is not old.kinds:
            shift(column, count, moved)
    tokens = Tokens(text, *found)
    later = bisect_right(old.context_starts, position - moved)
    tokens.context_starts = old.context_starts[:contexts] + matcher.context_starts + old.context_starts[later:]
    tokens.contexts = old.contexts[:contexts] + matcher.contexts + old.contexts[later:]
    shift(tokens.context_starts, contexts + len(matcher.contexts), moved)
    tokens.overrun = max(old.overrun, matcher.overrun)
    return tokens
