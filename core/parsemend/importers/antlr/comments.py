"""Hands the comments of an ANTLR file to the statements that they stood beside."""

from __future__ import annotations

import re
import textwrap
from bisect import bisect_left
from collections.abc import Iterator

from parsemend.errors import Place
from parsemend.importers.antlr.model import Definition, File
from parsemend.importers.statements import commented

_FOR_ANOTHER_TOOL = "$antlr-format"


class Comments:
    """Each is handed out once, in the order of the file."""

    def __init__(self, file: File) -> None:
        self.text = file.source.text
        self.places = [at for at in file.comments if _FOR_ANOTHER_TOOL not in self.text[at.start : at.end]]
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

    def on_earlier_lines(self, rule: Definition) -> list[str]:
        """For a rule that becomes one line: the comments in it, but for those on the line where it ends."""
        last_line = self.text.rfind("\n", 0, rule.alternatives[-1].at.end)
        return [line for at in self.take(last_line) for line in commented(_lines(at))]

    def within(self, rule: Definition) -> Iterator[tuple[list[str], str]]:
        """For each alternative: the lines before it, and the remark after it."""
        limits = [*(alternative.at.start for alternative in rule.alternatives[1:]), rule.at.end]
        for alternative, limit in zip(rule.alternatives, limits, strict=True):
            above = [line for line in self.above(alternative.at.start) if line]
            yield above, self.beside(alternative.at.end, limit)


def _lines(at: Place) -> list[str]:
    """A comment's text, without its marks."""
    text = at.source.text[at.start : at.end]
    if text.startswith("//"):
        return [text.lstrip("/").removeprefix(" ")]
    first, *later = text[2:-2].strip("*").split("\n")
    if all(re.match(r"\s*(\*|$)", line) for line in later):
        later = [re.sub(r"^\s*\*+", "", line) for line in later]
    return "\n".join([first.strip(), textwrap.dedent("\n".join(later))]).strip("\n").split("\n")
