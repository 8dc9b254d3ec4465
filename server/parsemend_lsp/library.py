"""The loaded languages. A grammar that changes is loaded again; while it is broken, its last good tables serve."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager

from parsemend.catalog import Catalog
from parsemend.errors import Fault, GrammarError, ParsemendError, Place, Source
from parsemend.language import Language


class Shelf:
    """What is known of one grammar file."""

    def __init__(self) -> None:
        self.language: Language | None = None
        self.faults: list[Fault] = []  # of its latest text
        self.stamps: dict[str, object] = {}  # of the files that it was read from
        self.lock = threading.Lock()


class Library:
    def __init__(self, catalog: Catalog, progress: Callable[[str], AbstractContextManager[None]]) -> None:
        self.catalog, self.progress = catalog, progress
        self.shelves: dict[str, Shelf] = {}
        self.on_reload: Callable[[str], None] = lambda _: None

    def _stamp(self, path: str) -> object:
        if (text := self.catalog.unsaved.get(path)) is not None:
            return text
        try:
            status = os.stat(path)
        except (OSError, ValueError):
            return None
        return status.st_mtime_ns, status.st_size

    def last_good(self, grammar: str) -> Language | None:
        shelf = self.shelves.get(grammar)
        return shelf.language if shelf else None

    def is_current(self, grammar: str) -> bool:
        shelf = self.shelves.get(grammar)
        return bool(shelf and shelf.stamps and all(self._stamp(path) == old for path, old in shelf.stamps.items()))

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
        try:
            grammar = self.catalog.grammar(self.catalog.source(path))
            used = [source.path for source in grammar.sources] + grammar.python_files()
            language = Language(grammar)
            shelf.language, shelf.faults = language, language.warnings
        except GrammarError as error:
            shelf.faults = error.faults
        except ParsemendError as error:
            shelf.faults = [Fault(Place(Source(path, ""), 0, 0), str(error))]
        return used + [fault.at.source.path for fault in shelf.faults]
