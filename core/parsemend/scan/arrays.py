"""Flat arrays of integers, which the compiled loops read and write in place."""

from __future__ import annotations

from array import array
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    Ints = array[int]
else:
    Ints = array

_ZERO = array("i", [0])


def zeros(count: int) -> Ints:
    return _ZERO * count


def doubled(numbers: Ints) -> Ints:
    """A copy with as much room again."""
    grown = zeros(2 * len(numbers))
    memoryview(grown)[: len(numbers)] = memoryview(numbers)
    return grown


def spliced(numbers: Ints, first: int, stop: int, new: Ints) -> Ints:
    """A copy with new numbers in place of those from `first` up to `stop`."""
    result = zeros(first + len(new) + max(0, len(numbers) - stop))
    with memoryview(result) as view, memoryview(numbers) as old:
        view[:first], view[first : first + len(new)], view[first + len(new) :] = old[:first], new, old[stop:]
    return result
