"""Pads gaps so that what follows them lines up across neighbouring lines. It is done last, and moves no line end."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator
from itertools import accumulate

from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.page import Page
from parsemend.scan.edits import Edit, apply_edits
from parsemend.scan.lines import Lines


def in_columns(page: Page, gaps: Gaps) -> list[Edit]:
    """The page's edits, with the padding."""
    sheet = _Sheet(page)
    for cells in _columns(sheet, gaps):
        sheet.align(cells, {})
    if (way := gaps.planner.lines.comments) in ("column", "block"):
        comments = _trailing_comments(sheet, gaps)
        sheet.align(comments, _ends_of_code(sheet, gaps, comments) if way == "block" else {})
    return sheet.edits()


class _Sheet:
    """The page as it has been set. Offsets that are passed in are those of the old text."""

    def __init__(self, page: Page) -> None:
        self.page, self.lines = page, Lines(apply_edits(page.text, page.edits))
        self.ends = [edit.end for edit in page.edits]
        self.shifts = [0, *accumulate(len(text) - (end - start) for start, end, text in page.edits)]
        self.padding: dict[int, int] = {}  # by offset
        self.padded: dict[int, int] = {}  # by line, in all

    def moved(self, offset: int) -> int:
        """Of the start of a token or a comment."""
        return offset + self.shifts[bisect_right(self.ends, offset)]

    def line_of(self, offset: int) -> int:
        return self.lines.line_of(self.moved(offset))

    def before(self, offset: int) -> str:
        """What its line has before an offset."""
        return self.lines.text[self.lines.starts[self.line_of(offset)] : self.moved(offset)]

    def column(self, line: int, text: str) -> int:
        return self.page.width(text) + self.padded.get(line, 0)

    def align(self, cells: dict[int, int], others: dict[int, int]) -> None:
        """`cells` has an offset for each line. `others` has a column for lines that have no cell, but count."""
        columns = others | {line: self.column(line, self.before(offset)) for line, offset in cells.items()}
        for block in self.blocks(sorted(columns)):
            widest = max(columns[line] for line in block)
            for line in filter(cells.__contains__, block):
                if widest > columns[line] and not self.page.is_frozen(cells[line] - 1, cells[line]):
                    self.padding[cells[line]] = widest - columns[line]
                    self.padded[line] = self.padded.get(line, 0) + widest - columns[line]

    def blocks(self, lines: Iterable[int]) -> Iterator[list[int]]:
        """Runs of neighbouring lines with one margin."""
        block, margin = list[int](), ""
        for line in lines:
            own = self.lines.indentation(self.lines.starts[line])
            if block and (line != block[-1] + 1 or own != margin):
                yield block
                block = []
            block.append(line)
            margin = own
        yield from [block] * bool(block)

    def edits(self) -> list[Edit]:
        text, padding, found = self.page.text, self.padding.copy(), []
        for start, end, new in self.page.edits:
            padded = new + " " * padding.pop(end, 0)
            found += [Edit(start, end, padded)] * (padded != text[start:end])
        found += (Edit(offset, offset, " " * count) for offset, count in padding.items())
        return sorted(found, key=lambda edit: edit[:2])


def _columns(sheet: _Sheet, gaps: Gaps) -> list[dict[int, int]]:
    """From left to right. A cell counts where its construct begins its line."""
    starts, columns = gaps.tree.tokens.starts, dict[tuple[int, int], dict[int, int]]()
    ranks, cells_in_line = dict[tuple[int, int], int](), dict[int, int]()
    for token, said in sorted(gaps.cells.items()):
        first, line = starts[said.outer.start], sheet.line_of(starts[token])
        if sheet.line_of(first) != line or sheet.before(first).strip():
            continue
        last = gaps.tree.tokens.ends[said.outer.stop - 1] - 1
        if said.override.manner != "single" or sheet.line_of(last) == line:
            key = (said.override.line, gaps.tree.symbol(said.child))
            columns.setdefault(key, {}).setdefault(line, starts[token])
            cells_in_line[line] = cells_in_line.get(line, 0) + 1
            ranks[key] = max(ranks.get(key, 0), cells_in_line[line])
    return [columns[key] for key in sorted(columns, key=ranks.__getitem__)]


def _trailing_comments(sheet: _Sheet, gaps: Gaps) -> dict[int, int]:
    tokens, found = gaps.tree.tokens, {}
    for start, end in zip(tokens.comment_starts, tokens.comment_ends, strict=True):
        line, before = sheet.line_of(start), sheet.before(start)
        if before.strip() and before[-1] == " " and sheet.moved(start) + end - start >= sheet.lines.end(line):
            found[line] = start
    return found


def _ends_of_code(sheet: _Sheet, gaps: Gaps, comments: dict[int, int]) -> dict[int, int]:
    """For each line of code with no comment, the column in which one would start."""
    tokens = gaps.tree.tokens
    solid = (start for start, end in zip(tokens.starts, tokens.ends, strict=True) if tokens.text[start:end].strip())
    lines = set(map(sheet.line_of, solid)) - comments.keys()
    return {line: sheet.column(line, sheet.lines.content(line)) + gaps.planner.lines.comment_blanks for line in lines}
