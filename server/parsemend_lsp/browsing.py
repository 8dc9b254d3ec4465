"""The requests that only look: colours, folds, selections, and the ways from a name to its uses."""

from __future__ import annotations

import re
from collections.abc import Iterator

from lsprotocol import types

from parsemend.features import structure
from parsemend.features.highlight import CLASSES, highlights
from parsemend.features.outline import definition_text
from parsemend_lsp.document import View
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Workspace

LEGEND = {"tokenTypes": list(CLASSES), "tokenModifiers": ["declaration", "readonly"]}
_MARKUP = (types.MarkupKind.Markdown, types.MarkupKind.PlainText)


class Browsing:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: self.colours,
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: self.colours,
            types.TEXT_DOCUMENT_FOLDING_RANGE: self.folds,
            types.TEXT_DOCUMENT_SELECTION_RANGE: self.selections,
            types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: self.partners,
            types.TEXT_DOCUMENT_DEFINITION: self.definition,
            types.TEXT_DOCUMENT_REFERENCES: self.references,
            types.TEXT_DOCUMENT_HOVER: self.hover,
        }

    def colours(self, params: types.SemanticTokensParams | types.SemanticTokensRangeParams) -> Later | None:
        def answer(view: View) -> Json:
            text, data, last_line, last_column = view.text, list[int](), 0, 0
            span = (
                text.span(params.range) if isinstance(params, types.SemanticTokensRangeParams) else (0, len(text.text))
            )
            for start, end, colour, declaration, readonly in highlights(view.language.vocabulary, view.names, *span):
                for line, column, length in _by_lines(text, start, end):
                    step = column - last_column if line == last_line else column
                    data += (line - last_line, step, length, CLASSES.index(colour), declaration + 2 * readonly)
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
            offset = view.text.offset(params.position)
            symbol = view.names.symbol_at(offset) if view.names.token_at(offset) is not None else None
            spans = (
                view.names.places(symbol)
                if symbol
                else structure.partners(view.parse.tree, view.language.shapes, offset)
            )
            return [{"range": view.text.range(*span)} for span in spans]

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def definition(self, params: types.DefinitionParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            symbol = view.names.symbol_at(view.text.offset(params.position))
            return [view.location(*view.names.span(symbol.token))] if symbol else []

        return self.workspace.later(params.text_document.uri, answer)

    def references(self, params: types.ReferenceParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            symbol = view.names.symbol_at(view.text.offset(params.position))
            spans = view.names.places(symbol, params.context.include_declaration) if symbol else []
            return [view.location(*span) for span in spans]

        return self.workspace.later(params.text_document.uri, answer)

    def hover(self, params: types.HoverParams) -> Later | None:
        kinds = [kind for kind in self.workspace.can("text_document.hover.content_format") or () if kind in _MARKUP]
        markdown = kinds[:1] == [types.MarkupKind.Markdown]  # the client lists first what it prefers

        def answer(view: View) -> Json | None:
            if not (symbol := view.names.symbol_at(view.text.offset(params.position))):
                return None
            text, line = (
                definition_text(view.names, symbol),
                view.text.lines.line_of(view.names.span(symbol.token)[0]) + 1,
            )
            if markdown:  # in a fence that nothing in the text can close
                fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
                text = f"{fence}{re.sub(r'[^A-Za-z0-9_-]', '', view.language.name)}\n{text}\n{fence}"
            value = f"{text}\n\n{symbol.kind}, defined on line {line}"
            return {"contents": {"kind": "markdown" if markdown else "plaintext", "value": value}}

        return self.workspace.later(params.text_document.uri, answer)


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
