"""The outline of a document, and the symbols of a whole workspace."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice

from lsprotocol import types
from pygls.uris import from_fs_path

from parsemend.errors import ParsemendError
from parsemend.features.outline import Entry, outline
from parsemend.project.discovery import BUNDLED
from parsemend.project.files import read_file
from parsemend.project.walking import walk
from parsemend.semantics.worker import seconds_busy
from parsemend_lsp.document import Document, View
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Workspace

_MOST_SYMBOLS = 500
_MOST_FILES = 1000
_MOST_FILE_BYTES = 300_000
_SECONDS_OF_PATIENCE = 2.0
"""A language whose Python has been busy for longer than this is left out of the workspace's symbols."""

_Kind = types.SymbolKind
_SYMBOL_KINDS = {kind.name.lower(): kind for kind in _Kind} | {"type": _Kind.Struct, "macro": _Kind.Constant}


class Symbols:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self._saved: dict[str, tuple[object, list[Json]]] = {}
        self._lanes: dict[str | None, ThreadPoolExecutor] = defaultdict(lambda: ThreadPoolExecutor(1))
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: self.outline,
            types.WORKSPACE_SYMBOL: self.in_workspace,
        }

    def outline(self, params: types.DocumentSymbolParams) -> Later | None:
        def nested(text: Text, entry: Entry) -> Json:
            ranges = {"range": text.range(*entry.span), "selectionRange": text.range(*entry.name_span)}
            return {**_named(entry), **ranges, "children": [nested(text, child) for child in entry.children]}

        def answer(view: View) -> list[Json]:
            if self.workspace.can("text_document.document_symbol.hierarchical_document_symbol_support"):
                return [nested(view.text, entry) for entry in outline(view.names)]
            return list(_flat(view, outline(view.names)))

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def in_workspace(self, params: types.WorkspaceSymbolParams) -> Later:
        documents = list(self.workspace.documents.values())

        def matches(name: str) -> bool:
            letters = iter(name.lower())
            return all(letter in letters for letter in params.query.lower())

        def answer() -> list[Json]:
            work = [(d.grammar, self._lanes[d.grammar].submit(self._of_document, d)) for d in documents if d.grammar]
            for path, grammar in islice(self._saved_files(documents), _MOST_FILES):
                work.append((grammar, self._lanes[grammar].submit(self._of_saved_file, path, grammar)))
            found = [symbol for grammar, future in work for symbol in _unless_held_up(grammar, future)]
            best = sorted((s for s in found if matches(s["name"])), key=lambda symbol: len(symbol["name"]))
            return best[:_MOST_SYMBOLS]

        return Later(self.workspace.answering[None], answer)

    def _saved_files(self, documents: list[Document]) -> Iterator[tuple[str, str]]:
        """The files that are not open, with their grammars. A bundled language counts if a document is in it."""
        workspace = self.workspace
        open_paths, grammars = {d.path for d in documents}, {d.grammar for d in documents}
        for path in (path for folder in workspace.catalog.workspaces for path in walk(folder, lambda _: None)):
            grammar = workspace.grammar_for(from_fs_path(path) or "", "") if path not in open_paths else None
            if grammar and (grammar in grammars or not grammar.startswith(BUNDLED)):
                yield path, grammar

    def _of_document(self, document: Document) -> list[Json]:
        with suppress(ParsemendError):
            return list(_flat(view, outline(view.names))) if (view := self.workspace.view(document)) else []
        return []

    def _of_saved_file(self, path: str, grammar: str) -> list[Json]:
        with suppress(OSError, ParsemendError):
            status = os.stat(path)
            language = self.workspace.library.last_good(grammar) or self.workspace.library.load(grammar).language
            stamp = (status.st_mtime_ns, status.st_size, id(language))
            if status.st_size <= _MOST_FILE_BYTES and self._saved.get(path, (None,))[0] != stamp:
                text = Text(read_file(path).text, self.workspace.encoding)
                self._saved[path] = (
                    stamp,
                    self._of_document(Document(from_fs_path(path) or "", path, "", 0, text, grammar)),
                )
        return self._saved.get(path, (None, []))[1]


def _unless_held_up(grammar: str, future: Future[list[Json]]) -> list[Json]:
    while not future.done():
        if seconds_busy(grammar) > _SECONDS_OF_PATIENCE:
            future.cancel()
            return []
        wait([future], timeout=0.1)
    return future.result()


def _named(entry: Entry) -> Json:
    return {"name": entry.name, "kind": _SYMBOL_KINDS.get(entry.kind, _Kind.Variable)}


def _flat(view: View, entries: list[Entry], container: str = "") -> Iterator[Json]:
    for entry in entries:
        yield {**_named(entry), "location": view.location(*entry.span), "containerName": container}
        yield from _flat(view, entry.children, entry.name)
