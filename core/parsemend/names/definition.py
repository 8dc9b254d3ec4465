"""A definition as the public API gives it."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.parse.tree import Node


class Definition(NamedTuple):
    """What a name stands for, by the grammar's `names` lines."""

    name: str
    kind: str
    path: str
    """Of its file; empty in a text that has none."""
    line: int
    column: int
    documentation: str
    node: Node | None
    """The construct that defines it, if that is in the same text."""
