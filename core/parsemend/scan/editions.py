"""A text, and how much it has in common with those that it was made from."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from parsemend.scan.edits import Edit, apply_edits
from parsemend.scan.lines import Lines

_MOST_FOREBEARS = 24


class Ends(NamedTuple):
    """How many items two sequences begin with alike, and how many of the others they end with alike."""

    head: int
    tail: int


class Edition:
    """It keeps no earlier text alive."""

    def __init__(self, text: str) -> None:
        self.text = text
        self._lines: Lines | None = None
        self._identity = object()
        self._forebears: list[tuple[object, Ends]] = []  # the nearest first

    @property
    def lines(self) -> Lines:
        self._lines = self._lines or Lines(self.text)
        return self._lines

    def edited(self, edits: Sequence[Edit]) -> Edition:
        if not edits:
            return self
        ends = Ends(min(edit.start for edit in edits), len(self.text) - max(edit.end for edit in edits))
        return self._next(apply_edits(self.text, edits), ends)

    def followed_by(self, text: str) -> Edition:
        return self._next(text, _common_ends(self.text, text, Ends(0, 0)))

    def _next(self, text: str, ends: Ends) -> Edition:
        edition = Edition(text)
        edition._lines = self._lines and self._lines.of_similar(text, *ends)
        edition._forebears = [(self._identity, ends)]
        for identity, (head, tail) in self._forebears[:_MOST_FOREBEARS]:
            edition._forebears.append((identity, Ends(min(head, ends.head), min(tail, ends.tail))))
        return edition

    def ends_like(self, other: Edition) -> Ends:
        """In characters. The texts are compared only where their edits do not tell."""
        if other.text is self.text:
            return Ends(len(self.text), 0)
        known = next((ends for identity, ends in self._forebears if identity is other._identity), Ends(0, 0))
        return _common_ends(other.text, self.text, known)


def _common_ends(old: str, new: str, known: Ends) -> Ends:
    most = min(len(old), len(new))
    head = _common_length(old, new, known.head, most - known.tail)
    return Ends(head, _common_length(old, new, known.tail, most - head, from_end=True))


def _common_length(old: str, new: str, length: int, most: int, from_end: bool = False) -> int:
    """How many characters two texts begin or end with alike: at least `length`, and up to `most`."""
    step, is_growing = 1, True
    while step and length < most:
        size = min(step, most - length)
        a, b = (len(old) - length - size, len(new) - length - size) if from_end else (length, length)
        if old[a : a + size] == new[b : b + size]:
            length += size
            step = min(8 * step, 1 << 15) if is_growing else step
        else:
            step, is_growing = step >> 3, False
    return length
