"""The counts of a text's own tokens round an error. They are much the same from one key to the next."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from parsemend.repair.rank.counts import Counts, Source, span
from parsemend.scan.arrays import Ints
from parsemend.scan.likeness import same_tokens
from parsemend.scan.revisions import common_end
from parsemend.scan.tokens import Tokens

_MOST_NODES = 1 << 16
"""A run that is uncounted keeps its node. With so many, the counts are made anew."""


class Counted(NamedTuple):
    """Some tokens of a text, to be counted."""

    tokens: Tokens
    leads: Ints
    source: Source
    indices: range


class OwnCounts:
    def __init__(self) -> None:
        self._last: list[tuple[Counted, Counts]] = []  # at most one; a thread takes it out while it changes it

    def of(self, new: Counted) -> Counts:
        """The caller may change them."""
        new = new._replace(indices=range(new.indices.start, min(len(new.tokens), new.indices.stop + span())))
        old, counts, kept = new, Counts(1), []
        with suppress(IndexError):
            old, counts = self._last.pop()
            kept = _in_common(old, new)
        if 2 * sum(len(own) for _, own in kept) < len(new.indices) or counts.size > _MOST_NODES:
            counts, kept = Counts(1 << len(new.indices).bit_length()), []
        else:
            _count_others(counts, old, [earlier for earlier, _ in kept], -1)
        _count_others(counts, new, [later for _, later in kept], 1)
        self._last[:] = [(new, counts)]
        return counts.copy()


def _in_common(old: Counted, new: Counted) -> list[tuple[range, range]]:
    """The tokens that both count, with the same ones before them: each stretch as old indices and as new."""
    (head, tail), growth = same_tokens(old.tokens, new.tokens), len(new.tokens) - len(old.tokens)
    first_of_tail = len(new.tokens) - common_end(old.leads, new.leads, tail) + span()
    before = range(max(old.indices.start, new.indices.start), min(old.indices.stop, new.indices.stop, head))
    first = max(old.indices.start + growth, new.indices.start, first_of_tail)
    after = range(first, min(old.indices.stop + growth, new.indices.stop))
    both = [(before, before), (range(after.start - growth, after.stop - growth), after)]
    return [stretch for stretch in both if stretch[0]]


def _count_others(counts: Counts, counted: Counted, kept: list[range], change: int) -> None:
    first = counted.indices.start
    for stretch in kept:
        counts.learn_ending(counted.source, first, stretch.start, change)
        first = stretch.stop
    counts.learn_ending(counted.source, first, counted.indices.stop, change)
