"""What has been found so far in a window of tokens. findings.pxd has the C types."""

from __future__ import annotations

from parsemend.names.graph import Reference, Symbol
from parsemend.scan.arrays import Growing

NOWHERE = -1
"""A token that is tied to this is in no window."""


class Findings:
    """`ties` has pairs of tokens. What was found at one depends on the other, so a window must have both or neither."""

    def __init__(self, window: range) -> None:
        self.first, self.stop, self.ties = window.start, window.stop, Growing()
        self.names: list[Symbol | Reference | None] = [None] * len(window)

    def at(self, token: int) -> Symbol | Reference | None:
        return self.names[token - self.first] if self.first <= token < self.stop else None

    def put(self, token: int, name: Symbol | Reference) -> None:
        self.names[token - self.first] = name

    def tie(self, one: int, other: int) -> None:
        self.ties.add(one)
        self.ties.add(other)
