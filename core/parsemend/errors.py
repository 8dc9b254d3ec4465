"""The exceptions that Parsemend raises, and the places in a grammar file that they point to."""

from __future__ import annotations

import re
from collections.abc import Iterable
from typing import NamedTuple

FAILURES = (Exception, SystemExit)
"""What the Python beside a grammar may raise. A call of sys.exit() there must not end Parsemend."""


class Source(NamedTuple):
    """The text of a grammar file, with the path that messages show for it."""

    path: str
    text: str


class Place(NamedTuple):
    """A stretch of a grammar file."""

    source: Source
    start: int
    end: int

    def __str__(self) -> str:
        lines = re.split(r"\r\n|\r|\n", self.source.text[: self.start])
        return f"{self.source.path}:{len(lines)}:{len(lines[-1]) + 1}"


class Fault(NamedTuple):
    """Something wrong with a grammar. Where `replacement` is given, writing it at `at` mends the fault."""

    at: Place
    message: str
    code: str = "grammar"
    fatal: bool = True
    replacement: str | None = None
    cure: str = ""  # statements that mend it

    def __str__(self) -> str:
        return f"{self.at}: {self.message}"


class ParsemendError(Exception):
    """Parsemend could not do what was asked. The message names the cause."""


class LimitError(ParsemendError):
    """An input is past one of the stated limits."""


class GrammarError(ParsemendError):
    """A grammar cannot be used. The message has one entry for each fault."""

    def __init__(self, faults: Iterable[Fault], figures: dict[str, int] | None = None) -> None:
        self.faults = list(faults)
        self.figures = figures or {}  # of tables that were built, but have conflicts
        super().__init__("\n".join(map(str, self.faults)))


def fault_at(at: Place, message: str, code: str = "grammar") -> GrammarError:
    return GrammarError([Fault(at, message, code)])


def unknown_word(at: Place, what: str, word: str, known: Iterable[str]) -> Fault:
    """The fault for a word that names nothing, with the nearest known word as its mend."""
    nearest = nearest_word(word, known)
    hint = f"; did you mean '{nearest}'?" if nearest else ""
    return Fault(at, f"there is no {what} '{word}'{hint}", "undefined", replacement=nearest)


def nearest_word(word: str, known: Iterable[str]) -> str | None:
    from rapidfuzz.distance import OSA

    distance, nearest = min(((OSA.distance(word.lower(), k.lower()), k) for k in known), default=(0, None))
    return nearest if distance <= max(1, len(word) // 3) and distance < len(word) else None
