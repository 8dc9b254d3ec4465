# cython: wraparound=False
"""The lines and columns of many offsets at once. columns.pxd has the C types.

A column may be counted in the units of an encoding. A text's *wide* offsets are those of its characters of several
units, each as many times as it has units more than one.
"""

from __future__ import annotations

from parsemend.scan.arrays import Growing, Ints, zeros

NEAR = 4
"""So many lines after the last one are looked at, before all are searched."""


def count_below(numbers: Ints, value: int) -> int:
    """How many of some ascending numbers are less than a value."""
    low, high = 0, len(numbers)
    while low < high:
        middle = (low + high) >> 1
        if numbers[middle] < value:
            low = middle + 1
        else:
            high = middle
    return low


def wide_offsets(text: str, start: int, end: int, in_bytes: bool) -> Ints:
    """Those of a stretch, in UTF-8 or else in UTF-16."""
    found = Growing()
    for offset in range(start, end):
        code = ord(text[offset])
        if code >= 0x80:
            for _ in range((code > 0xFFFF) + (1 + (code >= 0x800) if in_bytes else 0)):
                found.add(offset)
    return found.finished()


def lines_of(offsets: Ints, line_starts: Ints) -> Ints:
    """It is quickest if the offsets mostly ascend."""
    found, line, last = zeros(len(offsets)), 0, len(line_starts) - 1
    lines = found
    for index in range(len(offsets)):
        offset = offsets[index]
        if offset < line_starts[line] or (line + NEAR <= last and offset >= line_starts[line + NEAR]):
            line = count_below(line_starts, offset + 1) - 1
        while line < last and offset >= line_starts[line + 1]:
            line += 1
        lines[index] = line
    return found


def units_between(wide: Ints, start: int, end: int) -> int:
    return end - start + (count_below(wide, end) - count_below(wide, start) if len(wide) else 0)


def columns_of(offsets: Ints, lines: Ints, line_starts: Ints, wide: Ints) -> Ints:
    found = zeros(len(offsets))
    columns = found
    for index in range(len(offsets)):
        columns[index] = units_between(wide, line_starts[lines[index]], offsets[index])
    return found


def steps_of(starts: Ints, ends: Ints, line_starts: Ints, wide: Ints) -> tuple[Ints, Ints, Ints]:
    """For ascending stretches within lines: how many lines below the one before each is, how far it is from that one's
    start or else from its line's, and how long it is."""
    found = zeros(len(starts)), zeros(len(starts)), zeros(len(starts))
    down, along, lengths = found
    lines, line, start = lines_of(starts, line_starts), 0, 0
    for index in range(len(starts)):
        down[index] = lines[index] - line
        along[index] = units_between(wide, max(start, line_starts[lines[index]]), starts[index])
        line, start = lines[index], starts[index]
        lengths[index] = units_between(wide, start, ends[index])
    return found
