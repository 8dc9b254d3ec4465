"""Where a line begins."""

from __future__ import annotations

from typing import NamedTuple


class Place(NamedTuple):
    """So many levels deeper than the line of a token; in a production's plan, of one of its symbols."""

    anchor: int
    levels: int
