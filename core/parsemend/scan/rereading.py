"""Reads a stream again from a place, after its text or its tokens were changed there.

All places stay those of the original text, so the tokens that an edit touches carry their own text.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cached_property
from typing import NamedTuple

from parsemend.scan.arrays import zeros
from parsemend.scan.contextual import Expectation
from parsemend.scan.edits import Edit
from parsemend.scan.lines import LINE_END
from parsemend.scan.macros import Body
from parsemend.scan.reader import Reader
from parsemend.scan.tokens import REPLACED, Origin, Tokens

_MARGIN = 160
"""How many characters past the edited line are scanned at first."""

ExpectationAt = Callable[[int], Expectation]
"""Gives a parser that has read the stream up to a token."""


class Piece(NamedTuple):
    """After an edit, `tokens` stand in place of those from `first` up to `stop`, which span `start` to `end`."""

    first: int
    stop: int
    start: int
    end: int
    tokens: Tokens  # with an END of their own
    is_whole: bool  # the old tokens go on from `stop`; if not, ask for the tail
    context: int  # at its end
    bodies: dict[str, Body]  # the macros at its end


class Rereader:
    """Serves one text. `steps` counts its work."""

    def __init__(self, reader: Reader, tokens: Tokens) -> None:
        self.reader, self.text, self.steps = reader, tokens.text, 0
        self._known = tokens  # as of the last time that all were read
        self._tails: dict[tuple[int, int], Tokens] = {}

    @cached_property
    def _bodies(self) -> dict[str, Body]:
        bodies: dict[str, Body] = {}
        if self.reader.macros:
            self.reader.macros.expand(self._known, bodies)
        return bodies

    @cached_property
    def _retagged_words(self) -> dict[str, int]:
        words = ((self._known.spelling(index), kind) for index, kind in enumerate(self._known.kinds))
        return {word: kind for word, kind in words if word.isalnum()}

    def first_touched(self, tokens: Tokens, offset: int) -> int:
        """The first token that an edit at an offset can change."""
        first, macros = bisect_left(tokens.ends, offset), self.reader.macros
        if macros and first > 1 and tokens.kinds[first - 1] == macros.keyword:
            first -= 2 * all(map(tokens.is_written, (first - 2, first - 1)))  # a definition is read whole
        is_in_gap = first > 0 and offset <= tokens.starts[first] and tokens.kinds[first - 1] >= self.reader.first_break
        return first - is_in_gap

    def piece(self, tokens: Tokens, first: int, edit: Edit, expectation_at: ExpectationAt) -> Piece:
        """Scans the edited text from the token `first` on, only as far as the change is felt."""
        top = int(self.text.startswith("\ufeff"))
        start = tokens.starts[first] if tokens.starts[first] <= edit.start else tokens.ends[first - 1] if first else top
        start = top if first == 0 and self.reader.breaks else start
        local, count, stop, end, is_whole = self._scan_until_steady(tokens, first, start, edit, expectation_at)
        new, bodies = self._in_original_places(local, count, start, edit, end), dict(self._bodies)
        if self.reader.macros:
            new = self.reader.macros.expand(new, bodies)
        new, context = self._between(tokens, first, new, stop), _context(local, count, tokens.context_at(start))
        return Piece(first, max(first, stop), start, end, new, is_whole and bodies == self._bodies, context, bodies)

    def tail(self, tokens: Tokens, piece: Piece, expectation: Callable[[], Expectation]) -> Tokens:
        """All that follows a piece. Most edits of one line lead to the same tail, unless they define a macro."""
        key, is_shared = (piece.end, piece.context), piece.bodies == self._bodies and not self.reader.contextual
        if is_shared and key in self._tails:
            return self._tails[key]
        rest = self._rest(tokens, piece.end, piece.context, expectation)
        if self.reader.macros:
            rest = self.reader.macros.expand(rest, dict(piece.bodies))
        rest = self._between(tokens, piece.stop, rest, len(tokens) - 1, is_new=True)
        return self._tails.setdefault(key, rest) if is_shared else rest

    def after_change(self, tokens: Tokens, first: int, stop: int) -> Tokens | None:
        """The whole stream anew, if the tokens from `first` up to `stop` may bear on what the others are."""
        macros = self.reader.macros
        if not (self.reader.hook or (macros and macros.keyword in tokens.kinds[max(0, first - 1) : stop + 2])):
            return None
        self._bodies, self._tails = {}, {}
        self._known = self.reader.retagged(macros.expand(tokens, self._bodies) if macros else tokens)
        return self._known

    def after_error(self, tokens: Tokens, start: int, expectation: Callable[[], Expectation]) -> Tokens:
        """Past an error a contextual scan had no parser to ask. Now it has one, and may read the rest otherwise."""
        return self._rest(tokens, start, tokens.context_at(start), expectation)

    def _rest(self, tokens: Tokens, start: int, context: int, expectation: Callable[[], Expectation]) -> Tokens:
        reader = self.reader
        rest = reader.scanner.scan_part(self.text[: tokens.starts[-1]], start, reader.run_for(expectation), context)
        self.steps += (100 if reader.contextual else 4) * len(rest)
        return reader.with_breaks(rest, start)

    def _scan_until_steady(
        self, tokens: Tokens, first: int, start: int, edit: Edit, expectation_at: ExpectationAt
    ) -> tuple[Tokens, int, int, int, bool]:
        """The edited text's tokens from `start` on, and how many of them are new.

        Then the old token and the offset after those, and whether the two scans meet again there.
        """
        reader, text, context, lead = self.reader, self.text, tokens.context_at(start), int(start > 0)
        head = text[start - lead : edit.start] + edit.text  # with one character for an anchor to look back at
        shift, room = edit.end - len(head), _MARGIN
        line_end = LINE_END.search(text, edit.end, edit.end + 10 * _MARGIN)
        far = line_end.start() if line_end else min(len(text), edit.end + 10 * _MARGIN)
        while True:
            reaches_end = far + room >= len(text)
            part = head + text[edit.end : tokens.starts[-1] if reaches_end else far + room]
            local = reader.scanner.scan_part(part, lead, reader.run_for(lambda: expectation_at(first)), context)
            local = reader.with_breaks(local, lead, is_top=first == 0)
            self.steps += 1000 + len(part) * (20 if reader.contextual else 1)
            for index in range(bisect_left(local.starts, len(head)), len(local) - (not reaches_end)):
                if local.kinds[index] >= reader.first_break:
                    continue
                old = self._written_at(tokens, offset := local.starts[index] + shift)
                meets = tokens.starts[old] == offset and (old == 0 or tokens.ends[old - 1] <= offset)
                if meets and old + 1 < len(tokens):
                    meets = _context(local, index, context) == tokens.context_at(offset)
                if meets or offset > far:
                    return local, index, old, offset, meets
            room *= 16

    def _written_at(self, tokens: Tokens, offset: int) -> int:
        """The first token that starts at or after an offset, and is no break."""
        index = min(bisect_left(tokens.starts, offset), len(tokens) - 1)
        while tokens.kinds[index] >= self.reader.first_break:
            index += 1
        return index

    def _in_original_places(self, local: Tokens, count: int, start: int, edit: Edit, end: int) -> Tokens:
        """The first `count` tokens with their comments and contexts, and an END at `end`."""
        base = max(0, start - 1)
        low, high = edit.start - base, edit.start - base + len(edit.text)

        def place(offset: int, inside: int) -> int:
            return offset + base if offset <= low else offset - high + edit.end if offset >= high else inside

        def placed(offsets: array[int], inside: int) -> array[int]:
            return array("i", [place(offset, inside) for offset in offsets])

        comments = bisect_right(local.comment_ends, local.starts[count])
        contexts = bisect_right(local.context_starts, local.starts[count])
        new = Tokens(
            self.text,
            local.kinds[:count] + array("i", [0]),
            placed(local.starts[:count], edit.start) + array("i", [end]),
            placed(local.ends[:count], edit.start) + array("i", [end]),
            placed(local.comment_starts[:comments], edit.start),
            placed(local.comment_ends[:comments], edit.end),
        )
        new.context_starts, new.contexts = placed(local.context_starts[:contexts], edit.end), local.contexts[:contexts]
        for index in range(count):
            if origin := local.origin(index):
                new.notes[index] = new.note(origin)
            elif local.starts[index] < high and local.ends[index] > low:
                new.notes[index] = new.note(Origin(REPLACED, local.spelling(index)))
        return new

    def _between(self, old: Tokens, first: int, new: Tokens, stop: int, is_new: bool = False) -> Tokens:
        """New tokens as a hook would have them between their neighbours. A word stays what it is elsewhere."""
        if not (hook := self.reader.hook):
            return new
        earlier, later = int(first > 0 and bool(old.spelling(first - 1))), int(bool(old.spelling(stop)))
        joined, columns = new.copy(), (old.kinds, old.starts, old.ends)
        for place, start, length in ((len(new) - 1, stop, later), (0, first - earlier, earlier)):
            kinds, starts, ends = (column[start : start + length] for column in columns)
            joined.splice(place, place, kinds, starts, ends, zeros(length))
        joined = hook.apply(joined, again=not is_new)
        self.steps += 50 * len(joined)
        joined.splice(len(joined) - 1 - later, len(joined) - 1, *[zeros(0)] * 4)
        joined.splice(0, earlier, *[zeros(0)] * 4)
        joined.kinds = joined.kinds[:]
        for index in range(len(joined) - 1):
            joined.kinds[index] = self._retagged_words.get(joined.spelling(index), joined.kinds[index])
        return joined


def _context(local: Tokens, index: int, first: int) -> int:
    """The context before a token of a scan that began in the context `first`."""
    count = bisect_right(local.context_starts, local.starts[index])
    return local.contexts[count - 1] if count else first
