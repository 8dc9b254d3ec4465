"""What an analysis reports. Places are offsets in the text, counted in characters."""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from parsemend.scan.edits import Edit


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]
    sure: bool = False
    """It plainly keeps the meaning, so it may be applied unasked."""


class Related(NamedTuple):
    start: int
    end: int
    message: str


class Problem(NamedTuple):
    start: int
    end: int
    code: str
    message: str
    fixes: tuple[Fix, ...] = ()
    """The preferred one first."""
    related: tuple[Related, ...] = ()
    severity: str = "error"


def preferred_edits(problems: Iterable[Problem], only_sure: bool = False) -> list[Edit]:
    """The edits of each problem's first fix. A fix that overlaps an earlier one is left out."""
    taken: list[Edit] = []
    # Each use of a faulty macro has the same fix.
    for fix in {problem.fixes[0].edits: problem.fixes[0] for problem in problems if problem.fixes}.values():
        clash = any(a.start < b.end and b.start < a.end for a in fix.edits for b in taken)
        if not clash and (fix.sure or not only_sure):
            taken += fix.edits
    return taken
