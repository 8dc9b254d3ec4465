"""The requests that only look: colours, folds, selections, and the partners of a word."""

from __future__ import annotations

from collections.abc import Iterator

from lsprotocol import types

from parsemend.features import structure
from parsemend.features.highlight import highlights
from parsemend.grammar.name_kinds import COLOURS
from parsemend_lsp.document import View
from parsemend_lsp.projects import Projects
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Workspace

LEGEND = {"tokenTypes": list(COLOURS), "tokenModifiers": ["declaration", "readonly"]}


class Browsing:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects = workspace, projects
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: self.colours,
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: self.colours,
            types.TEXT_DOCUMENT_FOLDING_RANGE: self.folds,
            types.TEXT_DOCUMENT_SELECTION_RANGE: self.selections,
            types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: self.partners,
        }

    def colours(self, params: types.SemanticTokensParams | types.SemanticTokensRangeParams) -> Later | None:
        def answer(view: View) -> Json:
            text, data, last_line, last_column = view.text, list[int](), 0, 0
            span = (
                text.span(params.range) if isinstance(params, types.SemanticTokensRangeParams) else (0, len(text.text))
            )
            names = self.projects.names(view)
            for start, end, colour, declaration, readonly in highlights(view.language.vocabulary, names, *span):
                for line, column, length in _by_lines(text, start, end):
                    step = column - last_column if line == last_line else column
                    data += (line - last_line, step, length, COLOURS.index(colour), declaration + 2 * readonly)
                    last_line, last_column = line, column
            return {"data": data}

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def folds(self, params: types.FoldingRangeParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            found = structure.folds(view.parse.tree, view.language.shapes)
            return [
                {"startLine": a, "endLine": b, **({"kind": "comment"} if comment else {})} for a, b, comment in found
            ]

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def selections(self, params: types.SelectionRangeParams) -> Later | None:
        def chain(view: View, position: types.Position) -> Json:
            found: Json = {}
            for span in reversed(structure.selections(view.parse.tree, view.text.offset(position))):
                found = {"range": view.text.range(*span), **({"parent": found} if found else {})}
            return found

        return self.workspace.later(params.text_document.uri, lambda view: [chain(view, p) for p in params.positions])

    def partners(self, params: types.DocumentHighlightParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            names, offset = self.projects.names(view), view.text.offset(params.position)
            if symbol := names.symbol_at(offset):
                spans = [(start, end) for _, start, end in names.places(symbol, everywhere=False)]
            else:
                spans = structure.partners(view.parse.tree, view.language.shapes, offset)
            return [{"range": view.text.range(*span)} for span in spans]

        return self.workspace.later(params.text_document.uri, answer, passive=True)


def _by_lines(text: Text, start: int, end: int) -> Iterator[tuple[int, int, int]]:
    """The line, column and length of each line's part of a span."""
    lines = text.lines
    line = lines.line_of(start)
    while line < len(lines) and lines.starts[line] < end:
        base = lines.starts[line]
        first, stop = text.units(line, max(start, base) - base), text.units(line, min(end, lines.end(line)) - base)
        if stop > first:
            yield line, first, stop - first
        line += 1
