"""Makes a candidate of a change of characters, by reading the text again as far as the change is felt."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Mapping

from parsemend.repair.candidates import Candidate, Rescan, Tail
from parsemend.repair.draft import Draft
from parsemend.repair.token_gaps import NEW_LINE, find_leads, lead
from parsemend.scan.edits import Edit, apply_edits
from parsemend.scan.rereading import Piece


def rescanned(
    draft: Draft, code: str, change: Edit | list[Edit], message: str, title: str, traits: Mapping[str, float] = {}
) -> Iterator[Candidate]:
    """The candidate, unless the change runs into an earlier repair or the parser fails within it."""
    parts = [change] if isinstance(change, Edit) else sorted(change, key=lambda part: part[:2])
    low, high = parts[0].start, parts[-1].end
    moved = (Edit(start - low, end - low, text) for start, end, text in parts)
    edit = Edit(low, high, apply_edits(draft.text[low:high], moved))
    first = draft.rereader.first_touched(draft.tokens, edit.start)
    if first > draft.error:
        return
    piece = draft.rereader.piece(draft.tokens, first, edit, draft.expectation_at)
    draft.pay_for_reading()
    reached = piece.end if piece.is_whole else len(draft.text)
    if any(piece.start < done.end and done.start < reached for done in draft.edits):
        return
    found = Candidate(code, first, piece.stop, piece.tokens.kinds[:-1]).having(traits)
    if draft.judge.reach(first, found.kinds, len(draft.tokens)) < 0:
        return
    tail = None if piece.is_whole else _tail(draft, piece)
    found.reach = _reach_with(draft, found, piece, tail) if tail else draft.judge.reach(first, found.kinds, found.stop)
    found.leads, found.message, found.title = _leads(draft, piece), message, title
    found.rescan = Rescan(edit, piece.start, piece.end, piece.tokens, tail, tuple(parts))
    yield found


def _tail(draft: Draft, piece: Piece) -> Tail:
    rest = draft.rereader.tail(draft.tokens, piece, lambda: draft.expectation_at(piece.first, piece.tokens.kinds[:-1]))
    draft.pay_for_reading()
    if id(rest) not in draft.tails:
        draft.tails[id(rest)] = Tail(rest, find_leads(draft.text, rest.starts, rest.ends, 0, 0))
    return draft.tails[id(rest)]


def _reach_with(draft: Draft, found: Candidate, piece: Piece, tail: Tail) -> int:
    """How far the parser gets in the tail, as a place among the old tokens."""
    tokens, rest, stack = draft.tokens, tail.tokens, draft.judge.stack_at(found.first).copy()
    stack.run(found.kinds, 0, len(found.kinds))
    taken = stack.run(rest.kinds, 0, len(rest))
    draft.judge.steps += taken
    if taken == len(rest):
        return len(tokens)
    reach = draft.token_at(rest.starts[taken])
    if rest.starts[taken] > tokens.starts[draft.error]:
        return max(reach, min(draft.error + 1 + taken, len(tokens) - 1))
    if len(found.kinds) + taken > 3 and tokens.ends[found.first] > piece.end:
        # What an open string had swallowed has a mistake of its own.
        return min(max(draft.error, found.stop) + 1 + taken, len(tokens) - 1)
    return reach


def _leads(draft: Draft, piece: Piece) -> list[int]:
    new, first, tokens = piece.tokens, piece.first, draft.tokens
    done, margin = (tokens.ends[first - 1], draft.leads[first - 1] >> 2) if first else (-1, 0)
    at_end = array("i", [piece.end] * (piece.end < tokens.starts[-1]))  # so that the last lead is not taken as END's
    leads = find_leads(draft.text, new.starts + at_end, new.ends + at_end, done, margin)[: len(new)].tolist()
    for index, kind in enumerate(new.kinds):
        if kind >= draft.reader.first_break:  # the edit may have moved the line
            leads[index + 1] = lead(kind - draft.reader.first_break, NEW_LINE)
    return leads
