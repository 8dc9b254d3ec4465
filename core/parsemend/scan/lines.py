"""Lines and columns of a text."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right

from parsemend.scan.arrays import Ints, shift, spliced
from parsemend.scan.matcher import line_starts

LINE_END = re.compile(r"\r\n|\r|\n")


class Lines:
    """Lines and columns are counted from 0, columns in characters."""

    def __init__(self, text: str, starts: Ints | None = None) -> None:
        self.text = text
        self.starts = starts or line_starts(text)

    def of_similar(self, text: str, head: int, tail: int) -> Lines:
        """Those of a text that has so many characters at either end in common with this one."""
        low, high = max(0, head - 1), len(text) - tail
        found = line_starts(text[low : high + 1])
        shift(found, 0, low)
        first, stop = max(1, bisect_left(self.starts, head)), bisect_right(self.starts, len(self.text) - tail)
        new = found[1 : bisect_right(found, high)]
        return Lines(text, spliced(self.starts, first, stop, new, len(text) - len(self.text)))

    def __len__(self) -> int:
        return len(self.starts)

    def line_of(self, offset: int) -> int:
        return bisect_right(self.starts, offset) - 1

    def place(self, offset: int) -> tuple[int, int]:
        line = self.line_of(offset)
        return line, offset - self.starts[line]

    def end(self, line: int) -> int:
        """Where a line ends, before its line end."""
        if line + 1 >= len(self.starts):
            return len(self.text)
        following = self.starts[line + 1]
        return following - (2 if self.text.endswith("\r\n", 0, following) else 1)

    def content(self, line: int) -> str:
        return self.text[self.starts[line] : self.end(line)]

    def indentation(self, offset: int) -> str:
        """The blanks at the start of the line that holds an offset."""
        start = end = self.starts[self.line_of(offset)]
        while self.text[end : end + 1] in (" ", "\t"):
            end += 1
        return self.text[start:end]


def line_end_of(text: str, offset: int = 0) -> str:
    """The line end that a text uses at an offset, or failing that anywhere."""
    found = LINE_END.search(text, offset) or LINE_END.search(text)
    return found[0] if found else "\n"


def split_lines(text: str) -> list[str]:
    return LINE_END.split(text)


def has_line_end(text: str) -> bool:
    return "\n" in text or "\r" in text
