"""The outline of a document, and the symbols of a whole workspace."""

from __future__ import annotations

import os
from collections import defaultdict
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import suppress
from itertools import islice

from lsprotocol import types
from pygls.uris import from_fs_path

from parsemend.errors import ParsemendError
from parsemend.features.outline import DEEPEST, Outline
from parsemend.language import Language
from parsemend.names.graph import File
from parsemend.project.discovery import BUNDLED
from parsemend.project.files import read_file
from parsemend.project.walking import walk
from parsemend.semantics.worker import seconds_busy
from parsemend_lsp.bulk_json import Form, Table, decimal
from parsemend_lsp.document import Document, View
from parsemend_lsp.indexer import Indexer
from parsemend_lsp.loans import lent
from parsemend_lsp.projects import Projects
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Encoded, Handler, Json, Later
from parsemend_lsp.workspace import Workspace

_MOST_SYMBOLS = 500
_MOST_FILES = 1000
_MOST_FILE_BYTES = 300_000
_SECONDS_OF_PATIENCE = 2.0
"""A language whose Python has been busy for longer than this is left out of the workspace's symbols."""

_Kind = types.SymbolKind
_SYMBOL_KINDS = {kind.name.lower(): kind for kind in _Kind} | {"type": _Kind.Struct, "macro": _Kind.Constant}
_RANGE = '{"start":{"line":$,"character":$},"end":{"line":$,"character":$}}'
_ENDINGS = ["]}" * closed + "," * bool(closed) for closed in range(DEEPEST + 1)]
_ENTRY = Form(
    f'{{"name":$,"kind":$,"range":{_RANGE},"selectionRange":{_RANGE},"children":[$',
    [*[decimal] * 9, _ENDINGS.__getitem__],
)


class Symbols:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects = workspace, projects
        self._saved: dict[str, tuple[object, list[Json]]] = {}
        self._lanes: dict[str | None, ThreadPoolExecutor] = defaultdict(lambda: ThreadPoolExecutor(1))
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_DOCUMENT_SYMBOL: self.outline,
            types.WORKSPACE_SYMBOL: self.in_workspace,
        }

    def outline(self, params: types.DocumentSymbolParams) -> Later | None:
        def answer(view: View) -> list[Json] | Encoded:
            with lent(self.projects, view) as loan:
                outline = _outline_of(loan.names().file, view.language)
            if self.workspace.can("text_document.document_symbol.hierarchical_document_symbol_support"):
                table, history = _table(view.text, outline), view.history
                history.written_outline = written = _ENTRY.written(table, history.written_outline)
                return written.encoded()
            return list(_flat(view.uri, view.text, outline))

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def in_workspace(self, params: types.WorkspaceSymbolParams) -> Later:
        documents = list(self.workspace.documents.values())

        def matches(name: str) -> bool:
            letters = iter(name.lower())
            return all(letter in letters for letter in params.query.lower())

        def answer() -> list[Json]:
            work = [(d.grammar, self._lanes[d.grammar].submit(self._of_document, d)) for d in documents if d.grammar]
            for indexer in self.projects.all():
                indexer.catch_up(looks_again=False)
            for path, grammar in islice(self._saved_files(documents), _MOST_FILES):
                work.append((grammar, self._lanes[grammar].submit(self._of_saved_file, path, grammar)))
            found = [symbol for grammar, future in work for symbol in _unless_held_up(grammar, future)]
            found += (symbol for indexer in self.projects.all() for symbol in self._of_index(indexer, matches))
            best = sorted((s for s in found if matches(s["name"])), key=lambda symbol: len(symbol["name"]))
            return best[:_MOST_SYMBOLS]

        return Later(self.workspace.answering[None], answer)

    def _of_index(self, indexer: Indexer, matches: Callable[[str], bool]) -> Iterator[Json]:
        """Those of its files that are not open; only the files with the shortest names that match are laid out."""
        files = [file for path, file in list(indexer.index.files.items()) if path not in indexer.open]
        names = {symbol.key for file in files for symbol in file.symbols}
        wanted = set(sorted(filter(matches, names), key=len)[:_MOST_SYMBOLS])
        hits = sorted(
            (len(s.key), n) for n, file in enumerate(files) for s in file.symbols if s.is_listed and s.key in wanted
        )
        for file in (files[number] for number in sorted({number for _, number in hits[:_MOST_SYMBOLS]})):
            text, outline = Text(file.edition, self.workspace.encoding), _outline_of(file, indexer.language)
            yield from _flat(from_fs_path(file.path) or "", text, outline, matches)

    def _saved_files(self, documents: list[Document]) -> Iterator[tuple[str, str]]:
        """The files that are not open, with their grammars. A bundled language counts if a document is in it."""
        workspace = self.workspace
        open_paths, grammars = {d.path for d in documents}, {d.grammar for d in documents}
        indexers = self.projects.all()
        for path in (path for folder in workspace.catalog.workspaces for path in walk(folder, lambda _: None)):
            is_known = path in open_paths or any(path in indexer.index.files for indexer in indexers)
            grammar = None if is_known else workspace.grammar_for(from_fs_path(path) or "", "")
            if grammar and (grammar in grammars or not grammar.startswith(BUNDLED)):
                yield path, grammar

    def _of_document(self, document: Document) -> list[Json]:
        with suppress(ParsemendError):
            if view := self.workspace.view(document):
                outline = _outline_of(view.file(view.language.alone, view.path), view.language)
                return list(_flat(view.uri, view.text, outline))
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


def _outline_of(file: File, language: Language) -> Outline:
    looks = language.names.kinds.looks
    return Outline(file, {kind: _SYMBOL_KINDS.get(look, _Kind.Variable).value for kind, look in looks.items()})


def _table(text: Text, outline: Outline) -> Table:
    """For the _ENTRY."""
    lines, characters = text.positions(outline.offsets)
    places = (numbers[place::4] for place in range(4) for numbers in (lines, characters))
    return Table([outline.kinds, *places, outline.closings], outline.names)


def _flat(uri: str, text: Text, outline: Outline, matches: Callable[[str], bool] = bool) -> Iterator[Json]:
    path = [""]
    for index, (name, kind, closed) in enumerate(zip(outline.names, outline.kinds, outline.closings, strict=True)):
        if matches(name):
            location = {"uri": uri, "range": text.range(*outline.offsets[4 * index : 4 * index + 2])}
            yield {"name": name, "kind": kind, "location": location, "containerName": path[-1]}
        path.append(name)
        del path[len(path) - closed :]
