"""A file to learn from, and how its author has set each gap."""

from __future__ import annotations

from collections import Counter
from functools import cached_property
from itertools import pairwise

from parsemend.analysis import Parse
from parsemend.paragraph import frozen
from parsemend.paragraph.page import Page
from parsemend.paragraph.shapes import Shapes
from parsemend.scan.lines import has_line_end

TAB = 0
"""In place of a number of blanks for each level."""


class Sample:
    """Tokens that are only blanks or line ends count as part of a gap. The others are *solid*."""

    def __init__(self, name: str, parse: Parse, shapes: Shapes) -> None:
        self.name, self.parse, self.tree, self.text = name, parse, parse.tree, parse.text
        self.tokens, self.lines = tokens, lines = self.tree.tokens, self.tree.lines
        blank = shapes.line_kinds
        written = (token for token in range(len(tokens) - 1) if tokens.is_written(token))
        self.solid = [token for token in written if tokens.kinds[token] not in blank and tokens.spelling(token).strip()]
        page = Page(self.text, [*frozen.switched_off(parse), *frozen.verbatim(parse)], 1)
        self.gaps = {
            token: (previous, self.text[tokens.ends[previous] : tokens.starts[token]])
            for previous, token in pairwise(self.solid)
            if not page.is_frozen(tokens.ends[previous], tokens.starts[token])
        }
        """For each solid token whose gap a layout may set: the one before it, and the text between them."""
        self.firsts = {token for token in self.gaps if self._begins_line(token)}
        self.code_lines = {lines.line_of(tokens.starts[token]) for token in self.solid}

    def _begins_line(self, token: int) -> bool:
        previous, gap = self.gaps[token]
        return has_line_end(gap) or self.text[self.tokens.ends[previous] - 1] in "\r\n"

    def margin(self, token: int) -> str:
        return self.lines.indentation(self.tokens.starts[token])

    def column(self, token: int) -> int:
        return self.lines.place(self.tokens.starts[token])[1]

    def comment_distances(self) -> Counter[int]:
        """The blanks between code and a comment that ends its line."""
        spans = zip(self.tokens.comment_starts, self.tokens.comment_ends, strict=True)
        lines = ((self.lines.line_of(start), start, end) for start, end in spans)
        code = (self.text[self.lines.starts[line] : start] for line, start, end in lines if end >= self.lines.end(line))
        return Counter(len(own) - len(own.rstrip()) for own in code if own.strip())

    @cached_property
    def steps(self) -> Counter[int]:
        """By how many blanks a line is deeper than the one before it."""
        margins = ["", *map(self.margin, sorted(self.firsts))]
        deeper = (later[len(earlier) :] for earlier, later in pairwise(margins) if len(later) > len(earlier))
        return Counter(TAB if step[0] == "\t" else len(step) for step in deeper if len(step) <= 16)


def commonest(counts: Counter[int]) -> int | None:
    """Of equally common numbers, the least."""
    return min(counts, key=lambda number: (-counts[number], number), default=None)
