"""Hands the comments of a grammar to the statements that they stood beside."""

from __future__ import annotations

import re
import textwrap
from bisect import bisect_left

from parsemend.errors import Place, Source
from parsemend.importers.statements import Rule, commented

_FOR_ANOTHER_TOOL = "$antlr-format"


class Comments:
    """Each is handed out once, in the order of the file."""

    def __init__(self, source: Source, places: list[Place]) -> None:
        self.text = source.text
        self.places = [at for at in places if _FOR_ANOTHER_TOOL not in self.text[at.start : at.end]]
        self.taken = 0

    def take(self, end: int) -> list[Place]:
        first, self.taken = self.taken, max(self.taken, bisect_left(self.places, end, key=lambda at: at.start))
        return self.places[first : self.taken]

    def above(self, offset: int) -> list[str]:
        """The lines to put before what starts at an offset; an empty one where the file has that."""
        found: list[str] = []
        for at in self.take(offset):
            found += [""] * self.follows_empty_line(at.start) + commented(_lines(at))
        return found + [""] * self.follows_empty_line(offset)

    def follows_empty_line(self, offset: int) -> bool:
        before = self.text[max(0, offset - 200) : offset]
        return before.count("\n", len(before.rstrip())) > 1

    def beside(self, end: int, limit: int) -> str:
        """What is said before an offset, and on the rest of its line up to a limit."""
        line_end = self.text.find("\n", end)
        places = self.take(min(limit, line_end if line_end >= 0 else len(self.text)))
        return " ".join(line.strip() for at in places for line in _lines(at))

    def on_earlier_lines(self, offset: int) -> list[str]:
        """For what becomes one line: the comments before the line of an offset."""
        return [line for at in self.take(self.text.rfind("\n", 0, offset)) for line in commented(_lines(at))]

    def hand_to(self, rule: Rule, alternatives: list[Place], labels: list[str], end: int) -> None:
        """Each alternative gets the lines before it; and as its remark, its label and what is said beside it."""
        limits = [*(at.start for at in alternatives[1:]), end]
        for number, (at, label, limit) in enumerate(zip(alternatives, labels, limits, strict=True)):
            if above := [line for line in self.above(at.start) if line]:
                rule.comments[number] = above
            if remark := ": ".join(filter(None, [label, self.beside(at.end, limit)])):
                rule.remarks[number] = remark


def _lines(at: Place) -> list[str]:
    """A comment's text, without its marks."""
    text = at.source.text[at.start : at.end]
    if not text.startswith("/*"):
        return [text.lstrip("/#").removeprefix(" ")]
    first, *later = text[2:-2].strip("*").split("\n")
    if all(re.match(r"\s*(\*|$)", line) for line in later):
        later = [re.sub(r"^\s*\*+", "", line) for line in later]
    return "\n".join([first.strip(), textwrap.dedent("\n".join(later))]).strip("\n").split("\n")
