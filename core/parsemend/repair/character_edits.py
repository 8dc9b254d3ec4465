"""Makes a candidate of a change of characters, by scanning the text again as far as the change is felt."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Iterator

from parsemend.repair.candidates import Candidate, Rescan, Tail
from parsemend.repair.draft import Draft
from parsemend.repair.token_gaps import find_leads
from parsemend.scan.arrays import zeros
from parsemend.scan.edits import Edit
from parsemend.scan.macros import Body
from parsemend.scan.tokens import REPLACED, Origin, Tokens

_MARGIN = 160
"""How many characters past the edited line are scanned at first."""


def rescanned(draft: Draft, code: str, cost: float, edit: Edit, message: str, title: str) -> Iterator[Candidate]:
    """The candidate, unless the change runs into an earlier repair or the parser fails within it."""
    tokens, text = draft.tokens, draft.text
    first = bisect_left(tokens.ends, edit.start)
    if first > draft.error:
        return
    if draft.parser.macros and first > 1 and tokens.kinds[first - 1] == draft.parser.macros.keyword:
        first -= 2 * all(map(tokens.is_written, (first - 2, first - 1)))  # a definition is read whole
    previous_end = tokens.ends[first - 1] if first else int(text.startswith("\ufeff"))
    start = tokens.starts[first] if tokens.starts[first] <= edit.start else previous_end
    local, count, stop, end = _scan_until_steady(draft, start, edit)
    if any(start < done.end and done.start < (end if stop is not None else len(text)) for done in draft.edits):
        return
    new, bodies = _in_original_places(draft, local, count, start, edit, end), dict(draft.macro_bodies)
    if draft.parser.macros:
        new = draft.parser.macros.expand(new, bodies)
    new = _hooked(draft, first, new, draft.token_at(end))
    if draft.judge.reach(first, new.kinds[:-1], len(tokens)) < 0:
        return
    tail = _tail(draft, end, bodies) if stop is None or bodies != draft.macro_bodies else None
    found = Candidate(code, cost, first, max(first, draft.token_at(end)), new.kinds[:-1])
    if tail:
        stack = draft.judge.stack_at(first).copy()
        stack.run(found.kinds, 0, len(found.kinds))
        taken = stack.run(tail.tokens.kinds, 0, len(tail.tokens))
        draft.judge.steps += taken
        found.reach = len(tokens) if taken == len(tail.tokens) else draft.token_at(tail.tokens.starts[taken])
        if taken < len(tail.tokens) and tail.tokens.starts[taken] > tokens.starts[draft.error]:
            found.reach = max(found.reach, min(draft.error + 1 + taken, len(tokens) - 1))
        elif taken < len(tail.tokens) and len(found.kinds) + taken > 3 and tokens.ends[first] > end:
            # What an open string had swallowed has a mistake of its own.
            found.reach = min(max(draft.error, found.stop) + 1 + taken, len(tokens) - 1)
    else:
        found.reach = draft.judge.reach(first, found.kinds, found.stop)
    margin = draft.leads[first - 1] >> 2 if first else 0
    at_end = array("i", [end] * (end < tokens.starts[-1]))  # so that the last lead is measured, not taken as END's
    leads = find_leads(text, new.starts + at_end, new.ends + at_end, previous_end if first else -1, margin)
    found.leads = leads[: len(new)].tolist()
    found.rescan, found.message, found.title = Rescan(edit, start, end, new, tail), message, title
    yield found


def _scan_until_steady(draft: Draft, start: int, edit: Edit) -> tuple[Tokens, int, int | None, int]:
    """The edited text's tokens from `start` on; how many of them are new; and the old token and offset after those.

    The token is None where the two scans do not meet again soon.
    """
    tokens, text = draft.tokens, draft.text
    head = text[max(0, start - 1) : edit.start] + edit.text  # with one character for an anchor to look back at
    shift = edit.end - len(head)
    line_end, room = min(draft.lines.end(draft.lines.line_of(edit.end)), edit.end + 10 * _MARGIN), _MARGIN
    while True:
        whole = line_end + room >= len(text)
        limit = tokens.starts[-1] if whole else line_end + room
        local = draft.parser.scanner.scan_part(head + text[edit.end : limit], int(start > 0))
        draft.judge.steps += 1000 + len(local.text)
        after = range(bisect_left(local.starts, len(head)), len(local) - (not whole))
        for index in after:
            old = draft.token_at(offset := local.starts[index] + shift)
            if tokens.starts[old] == offset and (old == 0 or tokens.ends[old - 1] <= offset):
                return local, index, old, offset
            if offset > line_end:
                return local, index, None, offset
        room *= 16


def _in_original_places(draft: Draft, local: Tokens, count: int, start: int, edit: Edit, end: int) -> Tokens:
    """The first `count` tokens with their comments, and an END at `end`. Edited ones carry their text."""
    base = max(0, start - 1)
    low, high = edit.start - base, edit.start - base + len(edit.text)

    def place(offset: int, inside: int) -> int:
        return offset + base if offset <= low else offset - high + edit.end if offset >= high else inside

    comments = bisect_right(local.comment_ends, local.starts[count])
    new = Tokens(
        draft.text,
        local.kinds[:count] + array("i", [0]),
        array("i", [*(place(offset, edit.start) for offset in local.starts[:count]), end]),
        array("i", [*(place(offset, edit.start) for offset in local.ends[:count]), end]),
        array("i", [place(offset, edit.start) for offset in local.comment_starts[:comments]]),
        array("i", [place(offset, edit.end) for offset in local.comment_ends[:comments]]),
    )
    for index in range(count):
        if local.starts[index] < high and local.ends[index] > low:
            new.notes[index] = new.note(Origin(REPLACED, local.spelling(index)))
    return new


def _hooked(draft: Draft, first: int, new: Tokens, stop: int, again: bool = True) -> Tokens:
    """New tokens as a hook would have them between their neighbours. A word stays what it is elsewhere."""
    if not draft.parser.hook:
        return new
    old = draft.tokens
    count, later = int(first > 0 and bool(old.spelling(first - 1))), int(bool(old.spelling(stop)))
    joined, columns = new.copy(), (old.kinds, old.starts, old.ends)
    for place, start, length in ((len(new) - 1, stop, later), (0, first - count, count)):
        kinds, starts, ends = (column[start : start + length] for column in columns)
        joined.splice(place, place, kinds, starts, ends, zeros(length))
    joined = draft.parser.hooked(joined, again)
    draft.judge.steps += 50 * len(joined)
    joined.splice(len(joined) - 1 - later, len(joined) - 1, *[zeros(0)] * 4)
    joined.splice(0, count, *[zeros(0)] * 4)
    for index in range(len(joined) - 1):
        joined.kinds[index] = draft.hooked_words.get(joined.spelling(index), joined.kinds[index])
    return joined


def _tail(draft: Draft, start: int, bodies: dict[str, Body]) -> Tail:
    """Most candidates for one line lead to the same tail, unless they define a macro."""
    shared = bodies == draft.macro_bodies
    if shared and start in draft.tails:
        return draft.tails[start]
    tokens = draft.parser.scanner.scan_part(draft.text[: draft.tokens.starts[-1]], start)
    draft.judge.steps += 4 * len(tokens)
    if draft.parser.macros:
        tokens = draft.parser.macros.expand(tokens, bodies)
    tokens = _hooked(draft, draft.token_at(start), tokens, len(draft.tokens) - 1, again=False)
    tail = Tail(tokens, find_leads(draft.text, tokens.starts, tokens.ends, 0, 0))
    return draft.tails.setdefault(start, tail) if shared else tail
