"""Reads a text that is much like an earlier one, only as far as the difference can be felt."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right

from parsemend.scan.arrays import Ints, last_place, zeros
from parsemend.scan.editions import Edition
from parsemend.scan.likeness import same_columns, same_tokens
from parsemend.scan.line_breaks import LineBreaks, LineState
from parsemend.scan.matcher import short_overrun
from parsemend.scan.revisions import revised
from parsemend.scan.scanner import Scanner
from parsemend.scan.tokens import Tokens

_FIRST_LOOK = 16
"""So many tokens after a change, the open brackets and blocks are first compared with what they were."""


def _is_among(offsets: Ints, offset: int) -> bool:
    index = bisect_left(offsets, offset)
    return index < len(offsets) and offsets[index] == offset


def _unaffected(scanner: Scanner, old: Tokens, change: int) -> int:
    """How many of the first tokens were scanned without a look at an offset."""
    seen = change - scanner.sight
    far_sighted = next((start for start, furthest in old.overruns if furthest >= seen), seen)
    return bisect_left(old.ends, min(far_sighted, seen - short_overrun()))


def scanned_again(scanner: Scanner, old: Tokens, edition: Edition) -> Tokens:
    """The same as `scanner.scan`, given the scanner's own tokens of another text."""
    text, (head, tail) = edition.text, edition.ends_like(old.edition)
    if scanner.sight < 0 or "\x1a" in text[-8:] + old.text[-8:]:
        return scanner.scan(text)
    kept, moved = _unaffected(scanner, old, head), len(text) - len(old.text)
    begin, script = (old.ends[kept - 1], []) if kept else scanner.beginning(text, len(text))
    matcher, position = scanner.matcher(text, old.context_at(begin) if kept else 0), begin
    found = [array("i"), array("i"), array("i"), array("i", script[:1]), array("i", script[1:])]
    room = max(1, len(text) - tail + scanner.sight + 1 - position)
    while position < len(text):  # until both scans are between two tokens at the same place, in the same context
        for column, more in zip(found, matcher.run_until(position, len(text), position + room), strict=True):
            column += more
        position, room = matcher.end, 2 * room
        is_between = _is_among(old.starts, position - moved) or _is_among(old.ends, position - moved)
        if is_between and matcher.context == old.context_at(position - moved):
            break
    low, high = begin if kept else -1, position - moved  # in the old text
    of_tokens = (kept, bisect_left(old.starts, high))
    of_comments = (bisect_right(old.comment_ends, low), bisect_left(old.comment_starts, high))
    tokens = Tokens(text, *found).made_of(old, *of_tokens, (*found[:3], zeros(len(found[0]))))
    tokens.comment_starts = revised(old.comment_starts, *of_comments, found[3], moved)
    tokens.comment_ends = revised(old.comment_ends, *of_comments, found[4], moved)
    first, stop = bisect_right(old.context_starts, low), bisect_right(old.context_starts, high)
    tokens.context_starts = revised(old.context_starts, first, stop, matcher.context_starts, moved)
    tokens.contexts = old.contexts[:first] + matcher.contexts + old.contexts[stop:]
    tokens.overruns = [overrun for overrun in old.overruns if overrun[0] < low] + matcher.overruns
    tokens.overruns += [(start + moved, furthest + moved) for start, furthest in old.overruns if start >= high]
    return tokens


def marked_again(breaks: LineBreaks, old: Tokens, old_marked: Tokens, new: Tokens) -> Tokens | None:
    """The same as `breaks.marked` of a whole text, given that of another. None if they begin differently."""
    head, tail = same_tokens(old, new)
    if not head:
        return None
    first = bisect_left(old_marked.starts, old.ends[head - 1])
    stop = bisect_left(old_marked.starts, old.ends[len(old) - tail - 1]) if tail else len(old_marked)
    columns = breaks.marked_part(new, head, len(new) - tail, new.ends[head - 1], False, old_marked.supplied_note())
    marked = new.made_of(old_marked, first, stop, columns)
    marked.origins = old_marked.origins[:]
    return marked


def resolved_again(breaks: LineBreaks, old: Tokens, old_resolved: Tokens, new: Tokens) -> Tokens:
    """The same as `breaks.resolved`, given that of another stream."""
    (head, tail), growth = same_columns(old, new), len(new) - len(old)
    state, before, after = LineState(breaks), LineState(breaks), LineState(breaks)
    start, first = _last_top_line(breaks, old, old_resolved, head)
    first += state.skim(new.kinds, start, head)
    before.take(state)
    after.take(state)
    look, stop = _FIRST_LOOK, min(len(new), len(new) - tail + _FIRST_LOOK)
    old_stop = first + before.skim(old.kinds, head, stop - growth)
    after.skim(new.kinds, head, stop)
    while stop < len(new) and not before.is_like(after):
        done, look = stop, 2 * look
        stop = min(len(new), stop + look)
        old_stop += before.skim(old.kinds, done - growth, stop - growth)
        after.skim(new.kinds, done, stop)
    columns = breaks.resolved_part(new, head, stop, state, old_resolved.ends[first - 1] if first else 0)
    return new.made_of(old_resolved, first, old_stop, columns)


def _last_top_line(breaks: LineBreaks, stream: Tokens, resolved: Tokens, stop: int) -> tuple[int, int]:
    """A token before `stop` at which no bracket and no block is open: its index in the stream, and as resolved."""
    supplied = resolved.supplied_note()
    while (stop := last_place(stream.kinds, breaks.first, stop - 1)) > 0:  # of a break with no margin
        start, end = stream.starts[stop + 1], stream.ends[stop + 1]
        if start < end and stream.is_written(stop + 1):
            index = bisect_right(resolved.ends, start)
            if resolved.notes[index - 1] == supplied:  # it would not be within brackets
                return stop + 1, index
    return 0, 0
