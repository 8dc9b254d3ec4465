"""Keeps one project's index up to date in the background, and checks the files that are not open."""

from __future__ import annotations

import os
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import NamedTuple

from parsemend.analysis import Parse
from parsemend.errors import ParsemendError
from parsemend.language import Language
from parsemend.names.graph import File
from parsemend.names.index import Index
from parsemend.names.resolver import Resolver
from parsemend.names.search_path import SearchPath, is_under
from parsemend.project.files import stamp_of
from parsemend.project.indexes import files_of, read_saved
from parsemend.repair.problems import Problem
from parsemend_lsp.document import Document
from parsemend_lsp.many_objects import keeper
from parsemend_lsp.transport import log
from parsemend_lsp.workspace import Workspace

_SECONDS_AFTER_KEY = 0.2
_SECONDS_BETWEEN_SCANS = 2.0
_SCANS_APART = 100
"""Not every client tells of changes on disk. Looking for them takes no more than one part in so many of the time."""


class Listeners(NamedTuple):
    publish: Callable[[str, File | None, list[Problem]], None]  # a path that is not open, and its problems
    refresh: Callable[[list[Document]], None]


class _Needs(NamedTuple):
    """What a file's problems were found from."""

    paths: set[str]
    keys: set[str]


class Indexer:
    def __init__(self, workspace: Workspace, language: Language, search: SearchPath, listeners: Listeners) -> None:
        self.workspace, self.language, self.search, self.listeners = workspace, language, search, listeners
        self.index = Index(language.plans, search, self._read, partial(files_of, workspace.catalog, language, search))
        self.index.fills_itself = False
        self.open: dict[str, str] = {}  # the uri of each path that is open
        self.checked: dict[str, _Needs] = {}
        self._started = time.monotonic()
        self._stamps: dict[str, object] = {}
        self._listed: set[str] = set()
        self._changed: dict[str, File | None] = {}  # each path with what it had at the last check
        self._shape = -1  # of the index, at the last check
        self._is_stale, self._is_stopped, self._waiting = True, False, 0
        self._scan_seconds = 0.0
        self._wake, self._whole = threading.Event(), threading.Event()
        self._lock, self._scanning = threading.RLock(), threading.Lock()
        threading.Thread(target=self._run, daemon=True).start()

    # For the threads that answer

    def hold(self, path: str, document: Document) -> None:
        """An open document's text stands for its file. This parses it, unless that is done."""
        with suppress(ParsemendError):
            file = document.view(self.language).file(self.index, path)
            with self._lock:
                if self.workspace.documents.get(document.uri) is document:
                    self.open[path] = document.uri
                    self._put(path, file)

    def release(self, uri: str) -> None:
        with self._lock:
            for path in [path for path, own in list(self.open.items()) if own == uri]:
                del self.open[path]
                self._stamps.pop(path, None)
                self.checked.pop(path, None)
                if not os.path.isfile(path):  # it was never saved
                    self._put(path, None)
        self.doubt_disk()

    def doubt_disk(self) -> None:
        self._is_stale = True
        self._wake.set()

    def doubt_checks(self) -> None:
        self._shape = -1
        self._wake.set()

    def stop(self) -> None:
        self._is_stopped = True
        self._wake.set()

    def wait_at_start(self, seconds: float) -> None:
        """A small project is indexed at once, so its first answers may as well be whole."""
        if not self._whole.is_set() and (left := self._started + seconds - time.monotonic()) > 0:
            with self._awaited():
                self._whole.wait(left)

    def catch_up(self, looks_again: bool) -> None:
        """Wait until the index has all that is known to be on disk, or with `looks_again`, all that is."""
        self._is_stale |= looks_again
        with self._awaited():
            self._scan()
        self._wake.set()

    @contextmanager
    def _awaited(self) -> Iterator[None]:
        with self._lock:
            self._waiting += 1
        try:
            yield
        finally:
            with self._lock:
                self._waiting -= 1

    # Reading

    def _read(self, path: str) -> Parse:
        self._stamps[path] = stamp_of(path)
        return read_saved(self.language, path)

    def _put(self, path: str, file: File | None) -> None:
        with self._lock:
            if self.index.files.get(path) is not file:
                self._changed.setdefault(path, self.index.files.get(path))
                self.index.put(path, file)
                self._wake.set()

    def _give_way(self) -> None:
        self.workspace.traffic.give_way(lambda: self._waiting or self._is_stopped)

    def _scan(self) -> None:
        with self._scanning:
            if not self._is_stale:
                return
            self._is_stale, started = False, time.thread_time()
            listed = self.index.listed()
            self._listed = set(listed)
            paths = dict.fromkeys([*listed, *list(self.index.files), *list(self.index.unreadable)])
            changed = [path for path in paths if path not in self.open and self._is_changed(path)]
            self._scan_seconds = time.thread_time() - started
            keep = keeper(len(changed))
            with self.workspace.progress(f"Indexing the {self.language.name} files") as report:
                for done, path in enumerate(changed):
                    self._give_way()
                    if self._is_stopped:
                        return
                    self._load(path)
                    keep()
                    report(done, len(changed))
            self.index.relocate()
            if not self.index.is_whole:
                self.index.is_whole = True
                self.index.reshape()
                self._whole.set()

    def _is_changed(self, path: str) -> bool:
        return path not in self._stamps or self._stamps[path] != stamp_of(path)

    def _load(self, path: str) -> None:
        if not self.index.is_whole and path in self.index.files and not self._is_changed(path):
            return  # an import has led to it meanwhile
        is_there = path in self._listed or (os.path.isfile(path) and self.search.inside(path) == path)
        try:
            file = self.index.loaded(path) if is_there else None
        except Exception as error:  # one file must not keep the index from being whole
            log.exception("reading %s failed", path)
            file, self.index.unreadable[path] = None, f"Parsemend failed on it: {error!r}"
        if not is_there:
            self._stamps.pop(path, None)
            self.index.unreadable.pop(path, None)
        with self._lock:
            if path in self.open:
                return
            if file and not self.index.is_whole and path not in self.index.files:
                self.index.add(file)
            else:
                self._put(path, file)

    # Checking

    def _run(self) -> None:
        while not self._is_stopped:
            try:
                self._scan()
                self._check()
            except Exception:
                log.exception("indexing %s failed", self.search.root)
            if self._wake.wait(max(_SECONDS_BETWEEN_SCANS, _SCANS_APART * self._scan_seconds)):
                time.sleep(_SECONDS_AFTER_KEY)
            else:
                self._give_way()
                self._is_stale = True
            self._wake.clear()

    def _check(self) -> None:
        with self._lock:
            changed, self._changed = self._changed, {}
            is_reshaped, self._shape = self._shape != self.index.shape, self.index.shape
        if not (changed or is_reshaped or self._unchecked()):
            return
        # A document has been checked since its own last change, but not since another's.
        uris = [uri for path, uri in list(self.open.items()) if is_reshaped or changed.keys() - {path}]
        self.listeners.refresh([d for d in map(self.workspace.documents.get, uris) if d])
        files = [file for path, old in changed.items() for file in (old, self.index.files.get(path)) if file]
        keys = {key for file in files for scopes in file.parts.values() for scope in scopes for key in scope.table}
        for path, needs in list(self.checked.items()):
            if is_reshaped or path in changed or not (needs.paths.isdisjoint(changed) and needs.keys.isdisjoint(keys)):
                self.checked.pop(path, None)
                if path not in self._listed or path not in self.index.files:
                    self.listeners.publish(path, None, [])
        self._check_files(self._unchecked())

    def _unchecked(self) -> list[str]:
        paths = self._listed - self.checked.keys() - self.open.keys()
        return sorted(path for path in paths if path in self.index.files and is_under(path, self.search.root))

    def _check_files(self, paths: list[str]) -> None:
        undefined = self.workspace.settings.get("undefinedNames") is True
        with self.workspace.progress(f"Checking the {self.language.name} files") as report:
            for done, path in enumerate(paths):
                self.workspace.traffic.give_way(lambda: self._is_stopped)  # no answer waits for a check
                if self._is_stopped:
                    return
                if (file := self.index.files.get(path)) and path not in self.open:
                    resolver, problems = Resolver(self.index), []
                    with suppress(ParsemendError):
                        problems = self.language.problems_of_file(resolver, file, undefined)
                    self.checked[path] = _Needs(resolver.read, resolver.asked)
                    self.listeners.publish(path, file, problems)
                report(done, len(paths))
