"""The requests that only look: colours, folds, selections, outlines, and the ways from a name to its uses."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress

from lsprotocol import types
from pygls.uris import from_fs_path

from parsemend.discovery import BUNDLED
from parsemend.errors import ParsemendError
from parsemend.features import structure
from parsemend.features.highlight import CLASSES, highlights
from parsemend.features.outline import Entry, definition_text, outline
from parsemend.files import read_file
from parsemend.walking import walk
from parsemend_lsp.document import Document, View
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Workspace

LEGEND = {"tokenTypes": list(CLASSES), "tokenModifiers": ["declaration", "readonly"]}

_MOST_SYMBOLS = 500
_MOST_FILES = 1000
_MOST_FILE_BYTES = 300_000

_Kind = types.SymbolKind
_SYMBOL_KINDS = {kind.name.lower(): kind for kind in _Kind} | {"type": _Kind.Struct, "macro": _Kind.Constant}


class Browsing:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._saved_symbols: dict[str, tuple[object, list[Json]]] = {}
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: self.colours,
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: self.colours,
            types.TEXT_DOCUMENT_FOLDING_RANGE: self.folds,
            types.TEXT_DOCUMENT_SELECTION_RANGE: self.selections,
            types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: self.partners,
            types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: self.outline,
            types.WORKSPACE_SYMBOL: self.workspace_symbols,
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

    def outline(self, params: types.DocumentSymbolParams) -> Later | None:
        def nested(text: Text, entry: Entry) -> Json:
            ranges = {"range": text.range(*entry.span), "selectionRange": text.range(*entry.name_span)}
            return {**_named(entry), **ranges, "children": [nested(text, child) for child in entry.children]}

        def answer(view: View) -> list[Json]:
            if self.workspace.can("text_document.document_symbol.hierarchical_document_symbol_support"):
                return [nested(view.text, entry) for entry in outline(view.names)]
            return list(_flat(view, outline(view.names)))

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def workspace_symbols(self, params: types.WorkspaceSymbolParams) -> Later:
        documents = list(self.workspace.documents.values())

        def matches(name: str) -> bool:
            letters = iter(name.lower())
            return all(letter in letters for letter in params.query.lower())

        def answer() -> list[Json]:
            views = filter(None, map(self.workspace.view, documents))
            found = [symbol for view in views for symbol in _flat(view, outline(view.names))]
            found += self._of_saved_files({document.path for document in documents})
            best = sorted((s for s in found if matches(s["name"])), key=lambda symbol: len(symbol["name"]))
            return best[:_MOST_SYMBOLS]

        return Later(self.workspace.answering, answer)

    def _of_saved_files(self, open_paths: set[str]) -> Iterator[Json]:
        """The files of the workspace that are in the language of an open document."""
        workspace, room = self.workspace, _MOST_FILES
        grammars = {document.grammar for document in list(workspace.documents.values())}
        for path in (path for folder in workspace.catalog.workspaces for path in walk(folder, lambda _: None)):
            uri = from_fs_path(path) or ""
            grammar = workspace.grammar_for(uri, "") if path not in open_paths else None
            if not grammar or (grammar not in grammars and grammar.startswith(BUNDLED)):
                continue
            with suppress(OSError, ParsemendError):
                status = os.stat(path)
                stamp = (status.st_mtime_ns, status.st_size, id(workspace.library.last_good(grammar)))
                if status.st_size <= _MOST_FILE_BYTES and self._saved_symbols.get(path, (None,))[0] != stamp:
                    view = workspace.view(
                        Document(uri, path, "", 0, Text(read_file(path).text, workspace.encoding), grammar)
                    )
                    self._saved_symbols[path] = stamp, list(_flat(view, outline(view.names))) if view else []
                yield from self._saved_symbols.get(path, (None, []))[1]
            if not (room := room - 1):
                return

    def definition(self, params: types.DefinitionParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            symbol = view.names.symbol_at(view.text.offset(params.position))
            return [_location(view, view.names.span(symbol.token))] if symbol else []

        return self.workspace.later(params.text_document.uri, answer)

    def references(self, params: types.ReferenceParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            symbol = view.names.symbol_at(view.text.offset(params.position))
            spans = view.names.places(symbol, params.context.include_declaration) if symbol else []
            return [_location(view, span) for span in spans]

        return self.workspace.later(params.text_document.uri, answer)

    def hover(self, params: types.HoverParams) -> Later | None:
        markdown = types.MarkupKind.Markdown in (self.workspace.can("text_document.hover.content_format") or ())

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


def _location(view: View, span: tuple[int, int]) -> Json:
    return {"uri": view.uri, "range": view.text.range(*span)}


def _named(entry: Entry) -> Json:
    return {"name": entry.name, "kind": _SYMBOL_KINDS.get(entry.kind, _Kind.Variable)}


def _flat(view: View, entries: list[Entry], container: str = "") -> Iterator[Json]:
    for entry in entries:
        yield {**_named(entry), "location": _location(view, entry.span), "containerName": container}
        yield from _flat(view, entry.children, entry.name)
