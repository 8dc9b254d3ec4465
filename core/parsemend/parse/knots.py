"""The places in a parse at which it cannot be cut, to keep one side and parse the other again.

A place is the number of tokens before it. It is in a knot if the parser had rival readings there, or if a later choice
between readings looked into a node that was made before it.
"""

from __future__ import annotations

from array import array
from bisect import bisect_left

from parsemend.scan.arrays import spliced


class Knots:
    """Knot n has the places from firsts[n] to lasts[n]. They are in order, and do not overlap."""

    def __init__(self) -> None:
        self.firsts, self.lasts = array("i"), array("i")

    def tie(self, first: int, last: int) -> None:
        """No knot so far reaches further."""
        while self.lasts and self.lasts[-1] >= first - 1:
            first = min(first, self.firsts.pop())
            self.lasts.pop()
        self.firsts.append(first)
        self.lasts.append(last)

    def cut_before(self, place: int) -> int:
        """The last place up to this one that is in no knot."""
        knot = bisect_left(self.lasts, place)
        return self.firsts[knot] - 1 if knot < len(self.lasts) and self.firsts[knot] <= place else place

    def spliced(self, start: int, end: int, new: Knots, growth: int) -> Knots:
        """With others between two places that are in no knot."""
        first, stop, twin = bisect_left(self.firsts, start), bisect_left(self.firsts, end), Knots()
        twin.firsts = spliced(self.firsts, first, stop, new.firsts, growth)
        twin.lasts = spliced(self.lasts, first, stop, new.lasts, growth)
        return twin
