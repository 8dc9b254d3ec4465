"""Arrays that know what they have in common with those that they were made from.

Each stage after an edit compares its input with its last one. Where both stem from one array, that costs as much as
they differ, however long they are. So neither an array that is revised nor its revision may be changed afterwards.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from parsemend.scan.arrays import Ints, alike_at_end, alike_at_start, shift
from parsemend.scan.editions import Ends

_LONGEST_LINE_OF_DESCENT = 200

Pair = tuple[Ints, Ints, int]
"""An old array, a new one, and the distance by which the new one's later numbers are greater."""


class _Descent(NamedTuple):
    """It keeps no earlier array alive."""

    parent: _Descent | None
    generation: int
    head: int
    tail: int
    distance: int


class _Revision(Ints):
    __slots__ = ("descent",)
    descent: _Descent


def _descent_of(numbers: Ints) -> _Descent | None:
    return numbers.descent if isinstance(numbers, _Revision) else None


def revised(numbers: Ints, first: int, stop: int, new: Ints, distance: int = 0) -> Ints:
    """With new numbers in place of those from `first` up to `stop`, and a distance added to the later ones."""
    if not 0 <= first <= min(stop, len(numbers)):
        raise IndexError(f"no revision from {first} to {stop} in {len(numbers)} numbers")
    later = max(0, len(numbers) - stop)
    if not (distance and later) and len(new) == stop - first and numbers[first:stop] == new:
        return numbers
    found = _Revision("i", numbers)
    found[first:stop] = new
    if distance:
        shift(found, first + len(new), distance)
    parent = _descent_of(numbers)
    generation = (parent.generation + 1) % _LONGEST_LINE_OF_DESCENT if parent else 0
    found.descent = _Descent(parent if generation else None, generation, first, later, distance)
    return found


def _known(old: Ints, new: Ints, distance: int) -> Ends:
    """So many numbers at least are alike at either end."""
    head = tail = len(new)
    if old is not new:
        earlier, later = _descent_of(old), _descent_of(new)
        while earlier and later and earlier is not later:
            if earlier.generation > later.generation:
                step, distance = earlier, distance + earlier.distance
                earlier = step.parent
            else:
                step, distance = later, distance - later.distance
                later = step.parent
            head, tail = min(head, step.head), min(tail, step.tail)
        if not (earlier and later):
            return Ends(0, 0)
    return Ends(head, 0 if distance else tail)


def common_start(old: Ints, new: Ints, most: int) -> int:
    """How many numbers two arrays begin with alike, up to `most`."""
    return alike_at_start(old, new, _known(old, new, 0).head, most)


def common_end(old: Ints, new: Ints, most: int, distance: int = 0) -> int:
    """The same at their ends, where the new numbers are greater by a distance."""
    return alike_at_end(old, new, _known(old, new, distance).tail, most, distance)


def common_ends(columns: Sequence[Pair], most: Ends) -> Ends:
    """Of the rows of a table. The two do not overlap."""
    head = most.head
    for old, new, _ in columns:
        head = common_start(old, new, head)
    tail = min(most.tail, len(columns[0][0]) - head, len(columns[0][1]) - head)
    for old, new, distance in columns:
        tail = common_end(old, new, tail, distance)
    return Ends(head, tail)
