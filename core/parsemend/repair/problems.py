"""What an analysis reports. Places are offsets in the text, counted in characters."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import NamedTuple

from parsemend.scan.edits import Edit


class Fix(NamedTuple):
    title: str
    edits: tuple[Edit, ...]
    sure: bool = False
    """It plainly keeps the meaning, so it may be applied unasked."""


class Preferred(Fix):
    """A problem's only fix, until `with_alternatives` is asked for the others."""

    others: Callable[[], tuple[Fix, ...]]

    @staticmethod
    def of(fix: Fix, others: Callable[[], tuple[Fix, ...]]) -> Preferred:
        preferred = Preferred(*fix)
        preferred.others = others
        return preferred


class Related(NamedTuple):
    start: int
    end: int
    message: str


class Elsewhere(Related):
    """A place in another file."""

    path: str
    text: str

    @staticmethod
    def at(path: str, text: str, start: int, end: int, message: str) -> Elsewhere:
        related = Elsewhere(start, end, message)
        related.path, related.text = path, text
        return related


class Problem(NamedTuple):
    start: int
    end: int
    code: str
    message: str
    fixes: tuple[Fix, ...] = ()
    """The preferred one first."""
    related: tuple[Related, ...] = ()
    severity: str = "error"
    """Or "warning"; or "note", which fails no check; or "hint", which an editor shows by fading the text."""


def with_alternatives(problem: Problem) -> Problem:
    first = next(iter(problem.fixes), None)
    return problem._replace(fixes=(Fix(*first), *first.others())) if isinstance(first, Preferred) else problem


def without_alternatives(problem: Problem) -> Problem:
    """For keeping long. What would work them out holds all of the text's tokens."""
    return problem._replace(fixes=tuple(Fix(*fix) for fix in problem.fixes[:1]))


def are_sure(problems: Iterable[Problem]) -> bool:
    """Whether each has a sure fix, so that the repaired tree is the one that was meant."""
    return all(problem.fixes and problem.fixes[0].sure for problem in problems)


def preferred_edits(problems: Iterable[Problem], only_sure: bool = False) -> list[Edit]:
    """The edits of each problem's first fix. A fix that overlaps an earlier one is left out."""
    taken: list[Edit] = []
    # Each use of a faulty macro has the same fix.
    for fix in {problem.fixes[0].edits: problem.fixes[0] for problem in problems if problem.fixes}.values():
        clash = any(a.start < b.end and b.start < a.end for a in fix.edits for b in taken)
        if not clash and (fix.sure or not only_sure):
            taken += fix.edits
    return taken
