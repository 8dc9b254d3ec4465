"""A document's text, and LSP's positions in it. pygls's own documents split lines at form feeds, so we keep these."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from itertools import accumulate

from lsprotocol import types

from parsemend.scan.edits import Edit
from parsemend.scan.lines import Lines
from parsemend_lsp.transport import Json

_WIDE = {"utf-8": re.compile("[^\x00-\x7f]"), "utf-16": re.compile("[^\x00-\uffff]")}


class Text:
    """A position past the end of its line is that end; one past the last line is the end of the text."""

    def __init__(self, text: str, encoding: str) -> None:
        self.text, self.encoding, self.lines = text, encoding, Lines(text)
        self._wide = None if text.isascii() else _WIDE.get(encoding)
        self._extras: dict[int, tuple[list[int], list[int]]] = {}

    def _extra(self, line: int) -> tuple[list[int], list[int]]:
        """The columns of a line's characters of several units, and how many extra units come before each."""
        if not self._wide:
            return [], [0]
        if line not in self._extras:
            start = self.lines.starts[line]
            found = list(self._wide.finditer(self.text, start, self.lines.end(line)))
            units = (len(c[0].encode("utf-8", "surrogatepass")) - 1 if self.encoding == "utf-8" else 1 for c in found)
            self._extras[line] = [c.start() - start for c in found], [0, *accumulate(units)]
        return self._extras[line]

    def units(self, line: int, column: int) -> int:
        if not self._wide:
            return column
        columns, extras = self._extra(line)
        return column + extras[bisect_left(columns, column)]

    def offset(self, position: types.Position) -> int:
        if position.line >= len(self.lines):
            return len(self.text)
        start = self.lines.starts[position.line]
        columns = range(self.lines.end(position.line) - start + 1)
        return start + bisect_right(columns, position.character, key=lambda c: self.units(position.line, c)) - 1

    def span(self, where: types.Range) -> tuple[int, int]:
        start, end = sorted((self.offset(where.start), self.offset(where.end)))
        return start, end

    def position(self, offset: int) -> Json:
        line, column = self.lines.place(offset)
        return {"line": line, "character": self.units(line, column)}

    def range(self, start: int, end: int) -> Json:
        return {"start": self.position(start), "end": self.position(end)}

    def edit(self, edit: Edit) -> Json:
        return {"range": self.range(edit.start, edit.end), "newText": edit.text}

    def changed(self, change: types.TextDocumentContentChangeEvent) -> Text:
        if isinstance(change, types.TextDocumentContentChangePartial):
            start, end = self.span(change.range)
            return Text("".join((self.text[:start], change.text, self.text[end:])), self.encoding)
        return Text(change.text, self.encoding)
