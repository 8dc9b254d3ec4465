"""Which tokens two versions of a text have in common, at their start and at their end."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right

from parsemend.scan.arrays import Ints, looked_up
from parsemend.scan.editions import Ends
from parsemend.scan.revisions import common_ends
from parsemend.scan.tokens import Origin, Tokens


def same_columns(old: Tokens, new: Tokens) -> Ends:
    """Those that have the same numbers, but for the places of the later ones."""
    return _compared(old, new, old.notes, new.notes, Ends(len(new), len(new)))


def same_tokens(old: Tokens, new: Tokens) -> Ends:
    """Those that also have the same text and origin, and the same gap before them."""
    start, end = _changed_stretch(old, new)
    most = Ends(bisect_right(new.ends, start), len(new) - bisect_left(new.starts, end))
    notes = (old.notes, new.notes)
    shared = min(len(old.origins), len(new.origins))
    if old.origins[:shared] != new.origins[:shared]:
        numbers: dict[Origin, int] = {}
        notes = (_numbered(old, numbers), _numbered(new, numbers))
    head, tail = _compared(old, new, *notes, most)
    return Ends(head, max(0, tail - 1))  # nothing is known of the gap before the first of those


def _changed_stretch(old: Tokens, new: Tokens) -> tuple[int, int]:
    """Of the new text: it holds the other characters, and the comments that a repair has made others."""
    (head, tail), moved = new.edition.ends_like(old.edition), len(new.text) - len(old.text)
    start, end = head, 0 if head == len(old.text) == len(new.text) else len(new.text) - tail
    comments = [(old.comment_starts, new.comment_starts, moved), (old.comment_ends, new.comment_ends, moved)]
    first, later = common_ends(comments, Ends(len(new.comment_starts), len(new.comment_starts)))
    for tokens, distance in ((old, moved), (new, 0)):
        if first < (stop := len(tokens.comment_ends) - later):
            start, end = min(start, tokens.comment_starts[first]), max(end, tokens.comment_ends[stop - 1] + distance)
    return start, end


def _numbered(tokens: Tokens, numbers: dict[Origin, int]) -> Ints:
    """The notes, with the same number for equal origins."""
    table = array("i", [0, *(numbers.setdefault(origin, len(numbers) + 1) for origin in tokens.origins)])
    return looked_up(tokens.notes, table)


def _compared(old: Tokens, new: Tokens, old_notes: Ints, new_notes: Ints, most: Ends) -> Ends:
    """The END is never in the head."""
    moved, shorter = len(new.text) - len(old.text), min(len(old), len(new))
    columns = [(old.kinds, new.kinds, 0), (old_notes, new_notes, 0)]
    columns += [(old.starts, new.starts, moved), (old.ends, new.ends, moved)]
    return common_ends(columns, Ends(min(most.head, shorter - 1), most.tail))
