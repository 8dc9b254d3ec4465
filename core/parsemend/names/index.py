"""The graphs of all the files of one language in a project."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable, Iterable
from copy import copy

from parsemend.analysis import Parse
from parsemend.errors import ParsemendError
from parsemend.names.graph import File, Import
from parsemend.names.linking import graph_of
from parsemend.names.marks import Plans
from parsemend.names.search_path import SearchPath

NOT_FOUND, OUTSIDE = "not found", "outside"
"""What an import's path stands for, if not for a file."""
USED = "?"
"""Not a home, but kept like one: the names that files use."""


class Index:
    """A file is read when an import first leads to it, or by `fill`. With no search path, there are no other files.

    Any thread may read it while one changes it. What is read meanwhile may be a mixture, so each change counts up
    `version`, and whoever needs one state checks that afterwards.
    """

    def __init__(
        self,
        plans: Plans,
        search: SearchPath | None = None,
        read: Callable[[str], Parse] | None = None,
        listing: Callable[[], Iterable[str]] = tuple,
    ) -> None:
        self.plans, self.lines, self.search, self.read, self.listing = plans, plans.lines, search, read, listing
        self.files: dict[str, File] = {}
        self.homes: dict[str, dict[str, set[str]]] = {}
        """By home and name, the paths of the files that have it."""
        self.unreadable: dict[str, str] = {}  # each path with the reason
        self.is_whole = search is None  # it has all the files of the listing
        self.excess = ""  # why the listing was cut short
        self.fills_itself = True  # or else someone does so in the background
        self.version = 0
        self.shape = 0  # it counts up when imports may have come to lead elsewhere
        self.circles: dict[str, frozenset[str]] = {}  # see circles.py
        self._located: dict[tuple[str, str, bool], str] = {}
        self._notes_uses = any({"fades", "defines"} <= naming.verbs for naming in self.lines.spots.values())
        self._lock = threading.RLock()

    def graph(self, path: str, parse: Parse) -> File:
        module = self.search.module_of(path) if self.search and self.lines.imports_modules else ()
        return graph_of(self.plans, parse, path, tuple(map(self.lines.key, module)))

    def file(self, path: str) -> File | None:
        """None if it cannot be read."""
        if path not in self.files and path not in self.unreadable and (file := self.loaded(path)):
            self.add(file)
        return self.files.get(path)

    def loaded(self, path: str) -> File | None:
        """A file as it is on disk."""
        try:
            self.unreadable.pop(path, None)
            return self.graph(path, self.read(path)) if self.read else None
        except ParsemendError as error:
            self.unreadable[path] = str(error)
            return None

    def fill(self) -> bool:
        """Whether it is whole, having read what it lacked if it does that itself."""
        if self.fills_itself and not self.is_whole:
            for path in self.listed():
                self.file(path)
            self.is_whole = True
        return self.is_whole and not self.excess

    def listed(self) -> list[str]:
        """The paths that it should have, as far as the limits allow."""
        found: list[str] = []
        try:
            found.extend(self.listing())
            self.excess = ""
        except ParsemendError as error:
            self.excess = str(error)
        return found

    def add(self, file: File) -> None:
        """A file as it is on disk, unless the index has it."""
        with self._lock:
            if file.path not in self.files:
                self._change(file.path, file)

    def put(self, path: str, file: File | None) -> None:
        """A file that is new, changed or gone."""
        with self._lock:
            old = self.files.get(path)
            if old is not file:
                self._change(path, file)
                if not (old and file) or _outline(old) != _outline(file):
                    self.reshape(are_files_changed=not (old and file))
                self.version += 1

    def reshape(self, are_files_changed: bool = True) -> None:
        with self._lock:
            self.circles = {}
            if are_files_changed:
                self._located = {}
            self.shape += 1
            self.version += 1

    def _change(self, path: str, file: File | None) -> None:
        before, after = self._entries(self.files.get(path)), self._entries(file)
        if file:
            self.files[path] = file
        else:
            del self.files[path]
        for home, keys in after.items():
            table = self.homes.setdefault(home, {})
            for key in keys.difference(before.get(home, ())):
                table.setdefault(key, set()).add(path)
        for home, keys in before.items():
            table = self.homes[home]
            for key in keys.difference(after.get(home, ())):
                table[key].discard(path)
                if not table[key]:
                    del table[key]

    def _entries(self, file: File | None) -> dict[str, set[str]]:
        if file is None:
            return {}
        found = {home: set[str]().union(*(scope.table for scope in scopes)) for home, scopes in file.parts.items()}
        return {**found, USED: {reference.key for reference in file.references}} if self._notes_uses else found

    def paths_with(self, home: str, key: str) -> list[str]:
        return sorted(self.homes.get(home, {}).get(key, ()))

    def with_files(self, changed: Iterable[File]) -> Index:
        """A copy in which some files are others."""
        with self._lock:
            twin = copy(self)
            twin.files, twin.unreadable, twin._located = dict(self.files), dict(self.unreadable), dict(self._located)
            twin.homes = {home: {k: set(paths) for k, paths in table.items()} for home, table in self.homes.items()}
            twin.circles, twin._lock = {}, threading.RLock()
        for file in changed:
            twin.put(file.path, file)
        return twin

    def locate(self, statement: Import) -> str:
        return self.find(os.path.dirname(statement.file.path), statement.text, statement.is_rooted)

    def find(self, folder: str, text: str, is_rooted: bool) -> str:
        """The path of the file that is imported, or NOT_FOUND or OUTSIDE."""
        located, key = self._located, (folder, text, is_rooted)
        return located.get(key) or located.setdefault(key, self._found(*key) if text else NOT_FOUND)

    def _found(self, folder: str, text: str, is_rooted: bool) -> str:
        """Nothing outside is looked at, not even whether it exists."""
        if self.search is None:
            return OUTSIDE
        outcome = OUTSIDE
        for path in filter(self.search.holds, self.search.candidates(folder, text, is_rooted)):
            if path in self.files:
                return path
            if os.path.isfile(path):
                return self.search.inside(path) or OUTSIDE
            outcome = NOT_FOUND
        return outcome

    def relocate(self) -> None:
        """Look again for the files that imports did not find."""
        missed = {key: path for key, path in list(self._located.items()) if path in (NOT_FOUND, OUTSIDE)}
        for key in missed:
            self._located.pop(key, None)
        if any(self.find(*key) != path for key, path in missed.items()):
            self.reshape()

    def imported(self, statement: Import) -> File | None:
        path = self.locate(statement)
        return None if path in (NOT_FOUND, OUTSIDE) else self.file(path)


def _outline(file: File) -> object:
    """What decides which files import which."""
    return file.module, [statement.text for statement in file.imports]
