"""The loaded languages. A grammar that changes is loaded again; while it is broken, its last good tables serve."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager

from parsemend.errors import Fault, GrammarError, ParsemendError, Place, Source
from parsemend.language import Language, worker_for
from parsemend.project.catalog import Catalog
from parsemend.project.files import stamp_of
from parsemend.project.trust import list_path
from parsemend.semantics.worker import Worker


class Shelf:
    """What is known of one grammar file."""

    def __init__(self) -> None:
        self.language: Language | None = None
        self.faults: list[Fault] = []  # of its latest text
        self.stamps: dict[str, object] = {}  # of the files that it was read from
        self.has_python = False  # in any version so far
        self.trust: object = None  # the stamp of the list of trusted folders
        self.worker: Worker | None = None  # of its language
        self.lock = threading.Lock()


class Library:
    def __init__(self, catalog: Catalog, progress: Callable[[str], AbstractContextManager[object]]) -> None:
        self.catalog, self.progress = catalog, progress
        self.shelves: dict[str, Shelf] = {}
        self.on_reload: Callable[[str], None] = lambda _: None

    def _stamp(self, path: str) -> object:
        return stamp_of(path) if (text := self.catalog.unsaved.get(path)) is None else text

    def last_good(self, grammar: str) -> Language | None:
        """A language with Python is good only as long as the list of trusted folders is the same."""
        shelf = self.shelves.get(grammar)
        return shelf.language if shelf and not self._trust_changed(shelf) else None

    def _trust_changed(self, shelf: Shelf) -> bool:
        return shelf.has_python and shelf.trust != self._stamp(list_path())

    def is_current(self, grammar: str) -> bool:
        if not (shelf := self.shelves.get(grammar)) or not shelf.stamps or self._trust_changed(shelf):
            return False
        stamps = (shelf.worker.modules if shelf.worker else {}) | shelf.stamps
        return all(self._stamp(path) == old for path, old in stamps.items())

    def with_python(self) -> list[str]:
        return [grammar for grammar, shelf in list(self.shelves.items()) if shelf.has_python]

    def doubt_broken(self) -> None:
        """A grammar may have failed for want of another file, so after files come or go it is tried again."""
        for shelf in list(self.shelves.values()):
            if any(fault.fatal for fault in shelf.faults):
                shelf.stamps = {}

    def load(self, grammar: str) -> Shelf:
        """Bring a shelf up to date. This can take long, so never call it on the way to another file's errors."""
        shelf = self.shelves.setdefault(grammar, Shelf())
        with shelf.lock:
            if not self.is_current(grammar):
                again = bool(shelf.language or shelf.faults)
                stamps = {path: self._stamp(path) for path in [grammar, *shelf.stamps]}
                with self.progress(f"Building the tables of {os.path.basename(grammar)}"):
                    used = self._build(grammar, shelf)
                shelf.stamps = {path: stamps.get(path) or self._stamp(path) for path in [grammar, *used]}
                if again:
                    self.on_reload(grammar)
        return shelf

    def _build(self, path: str, shelf: Shelf) -> list[str]:
        used: list[str] = []
        language, worker, trust = None, None, self._stamp(list_path())
        is_distrusted = self._trust_changed(shelf)
        try:
            grammar = self.catalog.grammar(self.catalog.source(path))
            used = [source.path for source in grammar.sources] + grammar.python_files()
            shelf.has_python |= bool(grammar.python_files())
            worker = worker_for(grammar)
            language = Language(grammar, apart=worker)
            shelf.faults = language.warnings
        except GrammarError as error:
            shelf.faults = error.faults
        except ParsemendError as error:
            shelf.faults = [Fault(Place(Source(path, ""), 0, 0), str(error))]
        modules = list(worker.modules) if worker else []
        if language or is_distrusted:
            shelf.language, replaced, shelf.worker = language, shelf.worker, worker
            if replaced:
                replaced.stop()
        shelf.trust = trust
        return used + modules + [fault.at.source.path for fault in shelf.faults]
