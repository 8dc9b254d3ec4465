"""A document's text, and LSP's positions in it. pygls's own documents split lines at form feeds, so we keep these."""

from __future__ import annotations

from bisect import bisect_left, bisect_right

from lsprotocol import types

from parsemend.scan.arrays import Ints, spliced, zeros
from parsemend.scan.columns import columns_of, lines_of, units_between, wide_offsets
from parsemend.scan.editions import Edition
from parsemend.scan.edits import Edit
from parsemend_lsp.transport import Json


class Text:
    """A position past the end of its line is that end; one past the last line is the end of the text."""

    def __init__(self, text: str | Edition, encoding: str, like: Text | None = None) -> None:
        self.edition = Edition(text) if isinstance(text, str) else text
        self.text, self.encoding, self.lines = self.edition.text, encoding, self.edition.lines
        self.wide: Ints = self._wide_offsets(like)  # see columns.py

    def _wide_offsets(self, like: Text | None) -> Ints:
        text, in_bytes = self.text, self.encoding == "utf-8"
        if text.isascii() or self.encoding == "utf-32":
            return zeros(0)
        if like is None:
            return wide_offsets(text, 0, len(text), in_bytes)
        head, tail = self.edition.ends_like(like.edition)
        first, stop = bisect_left(like.wide, head), bisect_left(like.wide, len(like.text) - tail)
        new = wide_offsets(text, head, len(text) - tail, in_bytes)
        return spliced(like.wide, first, stop, new, len(text) - len(like.text))

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self.lines):
            return len(self.text)
        start = self.lines.starts[position.line]
        offsets = range(start, self.lines.end(position.line) + 1)
        return start + bisect_right(offsets, position.character, key=lambda o: units_between(self.wide, start, o)) - 1

    def span(self, where: types.Range) -> tuple[int, int]:
        start, end = sorted((self.offset(where.start), self.offset(where.end)))
        return start, end

    def position(self, offset: int) -> Json:
        line = self.lines.line_of(offset)
        start = self.lines.starts[line]
        return {"line": line, "character": units_between(self.wide, start, offset) if self.wide else offset - start}

    def positions(self, offsets: Ints) -> tuple[Ints, Ints]:
        """The lines and the characters of many."""
        lines = lines_of(offsets, self.lines.starts)
        return lines, columns_of(offsets, lines, self.lines.starts, self.wide)

    def range(self, start: int, end: int) -> Json:
        return {"start": self.position(start), "end": self.position(end)}

    def edit(self, edit: Edit) -> Json:
        return {"range": self.range(edit.start, edit.end), "newText": edit.text}

    def changed(self, change: types.TextDocumentContentChangeEvent) -> Text:
        if isinstance(change, types.TextDocumentContentChangePartial):
            return Text(self.edition.edited([Edit(*self.span(change.range), change.text)]), self.encoding, self)
        return Text(self.edition.followed_by(change.text), self.encoding, self)
