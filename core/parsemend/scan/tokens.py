"""The tokens of a text, as parallel arrays."""

from __future__ import annotations

from array import array
from copy import copy
from typing import NamedTuple

from parsemend.scan.arrays import Ints, spliced, zeros

EXPANDED = "expanded"
INSERTED = "inserted"
REPLACED = "replaced"
SUPPLIED = "supplied"  # by a hook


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
        self.text = text
        self.kinds, self.starts, self.ends = kinds, starts, ends
        self.comment_starts, self.comment_ends = comments, comment_ends
        self.notes = zeros(len(kinds))  # 0, or one more than an index into `origins`
        self.origins: list[Origin] = []
        self.overrun = 0  # the most that the scanner read past the end of a token
        self.reading: Ints | int | None = None
        """Where characters are parsed without a scanner: the canonical parse, or the offset at which it failed."""
        self.exact: list[tuple[int, int]] | None = None
        """After a hook: its terminals, inserts included, each with the index of its token or of the next one."""

    def __len__(self) -> int:
        return len(self.kinds)

    def origin(self, index: int) -> Origin | None:
        note = self.notes[index]
        return self.origins[note - 1] if note else None

    def note(self, origin: Origin) -> int:
        self.origins.append(origin)
        return len(self.origins)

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

    def copy(self) -> Tokens:
        """It shares the arrays, until `splice` gives it its own."""
        twin = copy(self)
        twin.origins = self.origins[:]
        return twin

    def adopt(self, other: Tokens) -> tuple[Ints, Ints, Ints, Ints]:
        """Other tokens' kinds, starts, ends and notes, ready to be spliced in here."""
        known, notes = len(self.origins), other.notes
        self.origins += other.origins
        if known and other.origins:
            notes = array("i", [note and note + known for note in notes])
        return other.kinds, other.starts, other.ends, notes

    def splice(self, first: int, stop: int, kinds: Ints, starts: Ints, ends: Ints, notes: Ints) -> None:
        """Put other tokens in place of those from `first` up to `stop`.

        The arrays are made anew, since one that a compiled loop still holds cannot change its size.
        """
        self.reading = self.exact = None
        self.kinds, self.notes = spliced(self.kinds, first, stop, kinds), spliced(self.notes, first, stop, notes)
        self.starts, self.ends = spliced(self.starts, first, stop, starts), spliced(self.ends, first, stop, ends)
