"""One version of an open document. It never changes, so any thread can work on it."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any, TypeVar

from parsemend.analysis import Parse
from parsemend.errors import ParsemendError
from parsemend.language import Language
from parsemend.names.graph import File
from parsemend.names.index import Index
from parsemend.project.discovery import SUFFIX
from parsemend.repair.leftovers import Watch
from parsemend_lsp.history import History
from parsemend_lsp.text import Text

T = TypeVar("T")


class Document:
    def __init__(self, uri: str, path: str, language_id: str, version: int, text: Text, grammar: str | None) -> None:
        self.uri, self.language_id, self.version, self.text = uri, language_id, version, text
        self.path = path  # empty for a document that was never saved
        self.grammar = grammar  # the file of its language, if it has one
        self._view: View | None = None
        self._history = History()

    def with_text(self, version: int, text: Text) -> Document:
        changed = Document(self.uri, self.path, self.language_id, version, text, self.grammar)
        changed._history = self._history
        return changed

    @property
    def is_grammar(self) -> bool:
        return self.path.lower().endswith(SUFFIX)

    def view(self, language: Language) -> View:
        if self._view is None or self._view.language is not language:
            self._view = View(self.uri, self.path, self.version, self.text, language, self._history)
        return self._view


class View:
    """A document as one version of its language reads it. Each result is worked out once, by whoever asks first."""

    def __init__(self, uri: str, path: str, version: int, text: Text, language: Language, history: History) -> None:
        self.uri, self.path, self.version, self.text, self.language = uri, path, version, text, language
        self.history = history
        self._results: dict[str, Any] = {}
        self._locks: dict[str, threading.Lock] = {}

    def once(self, name: str, work: Callable[[], T]) -> T:
        with self._locks.setdefault(name, threading.Lock()):
            if name not in self._results:
                try:
                    self._results[name] = work()
                except ParsemendError as error:
                    self._results[name] = error
        if isinstance(self._results[name], ParsemendError):
            raise self._results[name]
        result: T = self._results[name]
        return result

    @property
    def parse(self) -> Parse:
        return self.watched_parse(None)

    def watched_parse(self, watch: Watch | None) -> Parse:
        """If `watch` ends the work, whoever asks next begins it again."""
        return self.once("parse", lambda: self.history.parsed(self.language, self.text.edition, watch))

    def file(self, index: Index, path: str) -> File:
        """Its part of an index's graph."""
        root = index.search.folders if index.search else ""
        return self.once(f"file {root} {path}", lambda: index.graph(path, self.parse))

    def latest(self, name: str, state: object, work: Callable[[], T]) -> T:
        """The same for a result that also depends on some state, of which only the last is kept."""
        with self._locks.setdefault(name, threading.Lock()):
            if name not in self._results or self._results[name][0] != state:
                self._results[name] = (state, work())
            result: T = self._results[name][1]
            return result
