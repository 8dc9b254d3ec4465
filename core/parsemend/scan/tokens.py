"""The tokens of a text, as parallel arrays."""

from __future__ import annotations

from array import array
from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from typing import NamedTuple

from parsemend.scan.arrays import Ints, looked_up, zeros
from parsemend.scan.editions import Edition
from parsemend.scan.revisions import revised

EXPANDED = "expanded"
INSERTED = "inserted"
REPLACED = "replaced"
SUPPLIED = "supplied"  # by a hook, or by the lines and their indentation


class Origin(NamedTuple):
    """Where a token comes from, if it does not stand in the text as it is."""

    how: str
    text: str
    start: int = 0  # for an expanded token: its place in the macro's definition
    end: int = 0


class Tokens:
    """The last token is END. What lies between two tokens is comments and blanks, so no character is lost.

    The tokens from a macro all have the place of the macro's name. An inserted token takes up no room.
    """

    def __init__(self, text: str, kinds: Ints, starts: Ints, ends: Ints, comments: Ints, comment_ends: Ints) -> None:
        self.text, self.edition = text, Edition(text)
        self.kinds, self.starts, self.ends = kinds, starts, ends
        self.comment_starts, self.comment_ends = comments, comment_ends
        self.notes = zeros(len(kinds))  # 0, or one more than an index into `origins`
        self.origins: list[Origin] = []
        self.context_starts, self.contexts = array("i"), list[int]()
        """Each offset at which the scanner's context changes, and the context from there on; see modes.py."""
        self.overruns: list[tuple[int, int]] = []  # see Matcher
        self.reading: Ints | int | None = None
        """Where characters are parsed without a scanner: the canonical parse, or the offset at which it failed."""
        self.exact: list[tuple[int, int]] | None = None
        """After a hook: its terminals, inserts included, each with the index of its token or of the next one."""

    def __len__(self) -> int:
        return len(self.kinds)

    def emptied(self) -> Tokens:
        """No tokens yet, but all else the same."""
        twin = self.copy()
        twin.kinds, twin.starts, twin.ends, twin.notes = (array("i") for _ in range(4))
        twin.reading = twin.exact = None
        return twin

    def context_at(self, offset: int) -> int:
        index = bisect_right(self.context_starts, offset)
        return self.contexts[index - 1] if index else 0

    def take_gaps(self, other: Tokens, start: int, end: int) -> None:
        """Take other tokens' comments and contexts in place of those from one offset up to another."""
        low, high = bisect_left(self.comment_starts, start), bisect_left(self.comment_starts, end)
        self.comment_starts = revised(self.comment_starts, low, high, other.comment_starts)
        self.comment_ends = revised(self.comment_ends, low, high, other.comment_ends)
        low, high = bisect_right(self.context_starts, start), bisect_right(self.context_starts, end)
        self.context_starts = revised(self.context_starts, low, high, other.context_starts)
        self.contexts = [*self.contexts[:low], *other.contexts, *self.contexts[high:]]

    def origin(self, index: int) -> Origin | None:
        note = self.notes[index]
        return self.origins[note - 1] if note else None

    def note(self, origin: Origin) -> int:
        self.origins.append(origin)
        return len(self.origins)

    def supplied_note(self) -> int:
        """That of the tokens which have no text and come from no repair."""
        origin = Origin(SUPPLIED, "")
        return self.origins.index(origin) + 1 if origin in self.origins else self.note(origin)

    def spelling(self, index: int) -> str:
        note = self.notes[index]
        return self.origins[note - 1].text if note else self.text[self.starts[index] : self.ends[index]]

    def is_written(self, index: int) -> bool:
        """Whether the token stands in the text as it is."""
        return not self.notes[index]

    def append(self, kind: int, start: int, end: int, note: int) -> None:
        self.kinds.append(kind)
        self.starts.append(start)
        self.ends.append(end)
        self.notes.append(note)

    def extend(self, other: Tokens, first: int, stop: int) -> None:
        self.kinds += other.kinds[first:stop]
        self.starts += other.starts[first:stop]
        self.ends += other.ends[first:stop]
        self.notes += other.notes[first:stop]

    def copy(self) -> Tokens:
        """It shares the arrays, until `splice` gives it its own."""
        twin = Tokens.__new__(Tokens)
        twin.__dict__ = self.__dict__.copy()
        twin.origins = self.origins[:]
        return twin

    def adopt(self, other: Tokens) -> tuple[Ints, Ints, Ints, Ints]:
        """Other tokens' kinds, starts, ends and notes, ready to be spliced in here."""
        known, notes = len(self.origins), other.notes
        self.origins += other.origins
        if known and other.origins:
            notes = looked_up(notes, array("i", [0, *range(known + 1, len(self.origins) + 1)]))
        return other.kinds, other.starts, other.ends, notes

    def made_of(self, old: Tokens, first: int, stop: int, columns: Sequence[Ints]) -> Tokens:
        """Of this text: the tokens of an earlier one, with other kinds, starts, ends and notes in one stretch."""
        twin, moved = self.emptied(), len(self.text) - len(old.text)
        kinds, starts, ends, notes = columns
        twin.kinds, twin.notes = revised(old.kinds, first, stop, kinds), revised(old.notes, first, stop, notes)
        twin.starts = revised(old.starts, first, stop, starts, moved)
        twin.ends = revised(old.ends, first, stop, ends, moved)
        return twin

    def splice(self, first: int, stop: int, kinds: Ints, starts: Ints, ends: Ints, notes: Ints) -> None:
        """Put other tokens in place of those from `first` up to `stop`. Copies keep the arrays that they have."""
        self.reading = self.exact = None
        self.kinds, self.notes = revised(self.kinds, first, stop, kinds), revised(self.notes, first, stop, notes)
        self.starts, self.ends = revised(self.starts, first, stop, starts), revised(self.ends, first, stop, ends)
