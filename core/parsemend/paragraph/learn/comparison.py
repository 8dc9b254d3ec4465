"""Which lines of a file a layout does not bring back."""

from __future__ import annotations

from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.grammar.phrases import shown_text
from parsemend.paragraph.learn.samples import Sample
from parsemend.paragraph.paragrapher import Paragrapher
from parsemend.scan.lines import has_line_end, split_lines

JOINED, BROKEN = "a line end would go", "a line end would come"


class Difference(NamedTuple):
    sample: Sample
    line: int
    token: int  # the one after the gap
    what: str

    def kind(self) -> str:
        tokens, symbols = self.sample.tokens, self.sample.tree.bnf.symbols
        previous = self.sample.gaps.get(self.token, (0,))[0]
        left, right = (
            shown_text(symbol.text) if symbol.text else symbol.shown
            for symbol in (symbols[tokens.kinds[previous]], symbols[tokens.kinds[self.token]])
        )
        if "comment" in self.what:
            return self.what
        return f"{self.what} before {right}" if "margin" in self.what else f"{self.what} between {left} and {right}"


class Comparison:
    def __init__(self, paragrapher: Paragrapher, samples: list[Sample]) -> None:
        self.total = sum(len(sample.code_lines) for sample in samples)
        self.differences = [found for sample in samples for found in _differences(paragrapher, sample)]
        self.lost = Counter(sample for sample, _ in dict.fromkeys(found[:2] for found in self.differences))
        """Lines, by file."""

    @property
    def share(self) -> float:
        return 1 - self.lost.total() / max(1, self.total)

    def commonest(self) -> tuple[Difference, int] | None:
        """The first of its kind, and their number."""
        kinds = [difference.kind() for difference in self.differences]
        return next(
            ((self.differences[kinds.index(kind)], count) for kind, count in Counter(kinds).most_common(1)), None
        )


def _differences(paragrapher: Paragrapher, sample: Sample) -> Iterator[Difference]:
    """Blank lines and lines of comment are not counted."""
    text, lines, tokens = sample.text, sample.lines, sample.tokens
    for start, end, new in paragrapher.unchecked_edits(sample.parse):
        index = bisect_left(sample.solid, bisect_left(tokens.starts, end))
        token, old = sample.solid[min(index, len(sample.solid) - 1)], text[start:end]
        if end == len(text) or old.strip() not in ("", ",", ";"):
            continue
        if has_line_end(old) != has_line_end(new) and text[start - 1] not in "\r\n" and start:
            what, touched = JOINED if has_line_end(old) else BROKEN, {start, end}
        elif not text[lines.starts[lines.line_of(end)] : end].strip():
            is_same = split_lines(old)[-1] == split_lines(new)[-1]
            what, touched = "the margin would change", set() if is_same else {end}
        elif end < tokens.starts[token] and text[end] not in "\r\n":
            what, touched = "a comment would move", {end}
        else:
            what = "a blank would go" if not new else "the blanks would change" if old else "a blank would come"
            touched = {end}
        for line in sample.code_lines.intersection(map(lines.line_of, touched)):
            yield Difference(sample, line, token, what)
