# cython: boundscheck=False, wraparound=False
"""Flat arrays of integers, which the compiled loops read and write in place. arrays.pxd has the C types.

The loops here run over whole texts at each edit. They limit their ranges first and check no single index, so that the C
compiler can take several numbers at a time.
"""

from __future__ import annotations

from array import array
from collections.abc import Iterable
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    Ints = array[int]
else:
    Ints = array

_ZERO = array("i", [0])
BLOCK = 256


def zeros(count: int) -> Ints:
    return _ZERO * count


def filled(count: int, number: int) -> Ints:
    return array("i", [number]) * count


def among(members: Iterable[int], count: int) -> Ints:
    """For each number up to `count`, whether it is one of some."""
    found = zeros(count)
    for member in members:
        found[member] = 1
    return found


def doubled(numbers: Ints) -> Ints:
    """A copy with as much room again."""
    grown = zeros(2 * len(numbers))
    memoryview(grown)[: len(numbers)] = memoryview(numbers)
    return grown


def copied(numbers: Ints) -> Ints:
    """Also of what compiled code holds, which is a view."""
    found = array("i")
    found.frombytes(memoryview(numbers).cast("B"))
    return found


def spliced(numbers: Ints, first: int, stop: int, new: Ints, distance: int = 0) -> Ints:
    """A copy with new numbers in place of those from `first` up to `stop`, and a distance added to the later ones."""
    if not (0 <= first <= len(numbers) and stop >= 0):
        raise IndexError(f"no splice from {first} to {stop} in {len(numbers)} numbers")
    added, later = len(new), max(0, len(numbers) - stop)
    found = zeros(first + added + later)
    result = found
    for index in range(first):
        result[index] = numbers[index]
    for index in range(added):
        result[first + index] = new[index]
    for index in range(later):
        result[first + added + index] = numbers[stop + index] + distance
    return found


def shift(numbers: Ints, first: int, distance: int) -> None:
    for index in range(max(0, first), len(numbers)):
        numbers[index] += distance


def alike_at_start(old: Ints, new: Ints, known: int, most: int) -> int:
    """How many numbers two arrays begin with alike, up to `most`. The first `known` are not compared."""
    most = min(most, len(old), len(new))
    count = max(0, min(known, most))
    while count + BLOCK <= most and are_alike(old, count, new, count, 0):
        count += BLOCK
    while count < most and old[count] == new[count]:
        count += 1
    return count


def alike_at_end(old: Ints, new: Ints, known: int, most: int, distance: int) -> int:
    """The same at their ends, where the new numbers are greater by a distance."""
    most, old_end, new_end = min(most, len(old), len(new)), len(old), len(new)
    count = max(0, min(known, most))
    while count + BLOCK <= most and are_alike(old, old_end - count - BLOCK, new, new_end - count - BLOCK, distance):
        count += BLOCK
    while count < most and old[old_end - count - 1] + distance == new[new_end - count - 1]:
        count += 1
    return count


def are_alike(old: Ints, old_first: int, new: Ints, new_first: int, distance: int) -> bool:
    """Of one block."""
    difference = 0
    for index in range(BLOCK):
        difference |= (old[old_first + index] + distance) ^ new[new_first + index]
    return difference == 0


def looked_up(numbers: Ints, table: Ints) -> Ints:
    """The table's entry for each number."""
    found, size = zeros(len(numbers)), len(table)
    result = found
    for index in range(len(numbers)):
        number = numbers[index]
        if not 0 <= number < size:
            raise IndexError(f"the table has no entry {number}")
        result[index] = table[number]
    return found


def tallies(numbers: Ints, size: int) -> Ints:
    """How often each of the numbers from 0 up to `size` is there."""
    found = zeros(size)
    counts = found
    for index in range(len(numbers)):
        if 0 <= numbers[index] < size:
            counts[numbers[index]] += 1
    return found


def last_place(numbers: Ints, number: int, stop: int) -> int:
    """Before `stop`; -1 if there is none."""
    index = min(stop, len(numbers)) - 1
    while index >= 0 and numbers[index] != number:
        index -= 1
    return max(-1, index)


def places_of_pair(numbers: Ints, first: int, second: int) -> list[int]:
    found = []
    for index in range(len(numbers) - 1):
        if numbers[index] == first and numbers[index + 1] == second:
            found.append(index)
    return found


class Growing:
    """An array that a compiled loop appends to."""

    def __init__(self) -> None:
        self.numbers, self.size = zeros(32), 0

    def add(self, number: int) -> None:
        if self.size == len(self.numbers):
            self.numbers = doubled(self.numbers)
        self.numbers[self.size] = number
        self.size += 1

    def finished(self) -> Ints:
        return spliced(self.numbers, self.size, len(self.numbers), zeros(0))
