"""The text being set: it takes new blanks for old, and knows the column and the margin that it has reached."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right

from parsemend.paragraph.options import display_width
from parsemend.scan.edits import Edit
from parsemend.scan.lines import LINE_END, line_end_of

Spans = list[tuple[int, int]]
SKIPPED_MARKS = (",", ";")
"""Separators that some scanners skip. They hug the token before them."""


def merged(spans: Spans) -> Spans:
    found: Spans = []
    for start, end in sorted(spans):
        if found and start <= found[-1][1]:
            found[-1] = (found[-1][0], max(end, found[-1][1]))
        else:
            found.append((start, end))
    return found


def line_ends_in(text: str, start: int, end: int) -> int:
    count, previous = 0, " "
    for index in range(start, end):
        character = text[index]
        count += character == "\r" or (character == "\n" and previous != "\r")
        previous = character
    return count


class Page:
    """Blanks that touch a frozen span stay as they are."""

    def __init__(self, text: str, frozen: Spans, tab: int) -> None:
        self.text, self.tab = text, tab
        spans = merged(frozen)
        self.frozen_starts = array("i", [start for start, _ in spans])
        self.frozen_ends = array("i", [end for _, end in spans])
        self.line_end = line_end_of(text)
        self.edits: list[Edit] = []
        self.margin, self.column = "", 0

    def is_frozen(self, start: int, end: int) -> bool:
        index = bisect_right(self.frozen_starts, end) - 1
        return index >= 0 and self.frozen_ends[index] >= start

    def width(self, text: str) -> int:
        text = text.expandtabs(self.tab) if "\t" in text else text
        return len(text) if text.isascii() else display_width(text)

    def passed(self, text: str) -> None:
        """Move on over a text that is on the page. Only blanks begin a new margin; a long token's lines do not."""
        last = max(text.rfind("\n"), text.rfind("\r"))
        if last < 0:
            self.column += self.width(text)
            return
        self.column = self.width(text[last + 1 :])
        if text.isspace():
            self.margin = text[last + 1 :].lstrip("\f")

    def replace(self, start: int, end: int, new: str) -> None:
        if new != self.text[start:end]:
            self.edits.append(Edit(start, end, new))
        self.passed(new)

    def put(self, start: int, end: int, new: str) -> None:
        """Set new blanks. Where the old text holds anything but blanks and a skipped separator, it stays."""
        old = self.text[start:end]
        if new != old and self.frozen_starts and self.is_frozen(start, end):
            new = old
        elif (mark := old.strip()) in SKIPPED_MARKS and old.lstrip(" \t")[0] == mark and self.follows_code(start):
            self.replace(start, start + old.index(mark) + 1, mark)
            start += old.index(mark) + 1
        elif mark:
            new = old
        self.replace(start, end, new)
        if start == 0 and not line_ends_in(new, 0, len(new)):
            self.margin = new

    def follows_code(self, offset: int) -> bool:
        return offset > 0 and self.text[offset - 1] not in "\r\n\ufeff"

    def new_lines(self, start: int, end: int, count: int, margin: str) -> None:
        """So many line ends, as the old blanks had them, and then a margin. A form feed on its own line stays."""
        if count and self.has_lines(start, end, count, margin):
            self.margin, self.column = margin, self.width(margin)
            return
        old = self.text[start:end]
        ends = LINE_END.findall(old)[:count] if "\r" in old or self.line_end != "\n" else []
        ends += [ends[-1] if ends else self.line_end] * (count - len(ends))
        if "\f" in old and ends and re.search(r"[\r\n]\f[ \t]*[\r\n]", old):
            ends[1:2] = ["\f" + ends[0]]
        self.put(start, end, "".join(ends) + margin)

    def has_lines(self, start: int, end: int, count: int, margin: str) -> bool:
        """Whether the old blanks are just so many line feeds and a margin, as most are."""
        if end - start != count + len(margin):
            return False
        for index in range(end - start):
            wanted = "\n" if index < count else margin[index - count]
            if self.text[start + index] != wanted:
                return False
        return True
