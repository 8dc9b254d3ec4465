"""Gives each document its names: in the index of its project, if its language spans files, and else alone."""

from __future__ import annotations

import os
import threading
from contextlib import suppress
from enum import Enum, auto

from lsprotocol import types

from parsemend.analysis import Parse
from parsemend.errors import ParsemendError
from parsemend.language import Language
from parsemend.names.index import Index
from parsemend.names.names import Names
from parsemend.names.search_path import SearchPath
from parsemend.project.indexes import search_path
from parsemend_lsp.document import Document, View
from parsemend_lsp.indexer import Indexer, Listeners
from parsemend_lsp.workspace import Workspace

_SPANNING_ACTIONS = {"imports", "selects", "package", "shared", "implements"}
_SECONDS_FOR_DIAGNOSTICS = 0.5
_SECONDS_FOR_ANSWERS = 3.0
"""For so long after an index is begun, these wait for it."""


class Need(Enum):
    """How much of the index an answer waits for."""

    NOTHING = auto()
    LITTLE = auto()
    KNOWN_FILES = auto()
    ALL_FILES = auto()  # as they are on disk at this moment


class Projects:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace = workspace
        self.listeners = Listeners(lambda *_: None, lambda _: None)
        self.indexers: dict[tuple[str, str], Indexer] = {}  # by grammar and root
        self._places: dict[tuple[Language, str], tuple[Indexer, str]] = {}
        """For a document's path: its indexer, and the path with its links followed."""
        self._watched: set[str] = set()
        self._lock = threading.RLock()

    def index_of(self, view: View, need: Need = Need.NOTHING) -> tuple[Index, str]:
        """With the newest text of each open document in it; and the document's path there."""
        language = view.language
        if not (language.names.spans_files and view.path and (place := self._place(language, view.path))):
            return language.alone, view.path
        indexer, path = place
        self._hold_documents(indexer)
        if need in (Need.NOTHING, Need.LITTLE):
            indexer.wait_at_start(_SECONDS_FOR_DIAGNOSTICS if need is Need.NOTHING else _SECONDS_FOR_ANSWERS)
        else:
            indexer.catch_up(looks_again=need is Need.ALL_FILES)
        return indexer.index, path

    def changed(self, document: Document) -> None:
        """An edit must reach the other files, even if no one asks about this one."""
        language = self.workspace.library.last_good(document.grammar) if document.grammar else None
        if language and language.names.spans_files and document.path:
            self.workspace.checking[document.grammar].submit(self._take_up, language, document)

    def _take_up(self, language: Language, document: Document) -> None:
        if self.workspace.documents.get(document.uri) is document and self._place(language, document.path):
            for indexer in (indexer for indexer in self.all() if indexer.language is language):
                self._hold_documents(indexer)

    def names(self, view: View, need: Need = Need.NOTHING, other: Parse | None = None) -> Names:
        """Those of a document, or of another text in its place."""
        index, path = self.index_of(view, need)
        if other and other is not view.parse:
            return Names(other, index.graph(path, other), index)
        return Names(view.parse, view.file(index, path), index)

    def _hold_documents(self, indexer: Indexer) -> None:
        grammar = indexer.language.grammar.sources[-1].path
        for document in list(self.workspace.documents.values()):
            place = document.grammar == grammar and document.path and self._place(indexer.language, document.path)
            if place and (place[0] is indexer or (place[1] in indexer.index.files and indexer.search.holds(place[1]))):
                indexer.hold(place[1], document)

    def _place(self, language: Language, path: str) -> tuple[Indexer, str] | None:
        """None while the project's configuration is wrong, of which the user has been told."""
        if found := self._places.get((language, path)):
            return found
        with self._lock, suppress(ParsemendError):
            search = search_path(self.workspace.catalog, language, os.path.dirname(path))
            is_loose = not search.is_stated and not any(search.holds(top) for top in self.workspace.catalog.workspaces)
            hosts = (i for i in self.indexers.values() if is_loose and i.language is language and i.search.holds(path))
            if indexer := next(hosts, None) or self._indexer(language, search):
                found = self._places[language, path] = (indexer, indexer.search.inside(path) or path)
        return found

    def _indexer(self, language: Language, search: SearchPath) -> Indexer | None:
        """An index is made anew when its language or its roots have changed. An outdated language gets none."""
        grammar = language.grammar.sources[-1].path
        old = self.indexers.get((grammar, search.root))
        if old and old.language is language and old.search.is_like(search):
            return old
        if language is not self.workspace.library.last_good(grammar):
            return None
        if old:
            self._drop((grammar, search.root))
        self.indexers[grammar, search.root] = indexer = Indexer(self.workspace, language, search, self.listeners)
        self._watch(language, search)
        return indexer

    def _drop(self, key: tuple[str, str]) -> None:
        old = self.indexers.pop(key)
        old.stop()
        self._places = {place: found for place, found in self._places.items() if found[0] is not old}
        for path in list(old.checked):
            self.listeners.publish(path, None, [])
        self.listeners.refresh([d for d in map(self.workspace.documents.get, list(old.open.values())) if d])

    def _watch(self, language: Language, search: SearchPath) -> None:
        """When a folder moves, a client tells only of the folder. So all that comes or goes is watched."""
        if not self.workspace.can("workspace.did_change_watched_files.dynamic_registration"):
            return
        patterns = {"**/*": types.WatchKind.Create | types.WatchKind.Delete}
        patterns |= {f"**/*{suffix}": types.WatchKind.Change for suffix in search.suffixes}
        watchers = [
            {"globPattern": glob, "kind": int(kind)} for glob, kind in patterns.items() if glob not in self._watched
        ]
        self._watched.update(patterns)
        if watchers:
            method = types.WORKSPACE_DID_CHANGE_WATCHED_FILES
            watching = {
                "id": f"files-{len(self._watched)}",
                "method": method,
                "registerOptions": {"watchers": watchers},
            }
            self.workspace.connection.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [watching]})

    def start(self) -> None:
        """Index each workspace in those of its own languages that span files, before any of them is opened."""
        catalog = self.workspace.catalog
        for folder in list(catalog.workspaces):
            with suppress(ParsemendError):
                project = catalog.project(folder)
                offers = [*project.offers, *(catalog.named(name, folder) for name in set(project.patterns.values()))]
                own = [offer.path for offer in offers if not self.workspace.is_left_alone(offer.name)]
                for grammar in [self.workspace.chosen] if self.workspace.chosen else own:
                    self._start(grammar, folder)

    def _start(self, grammar: str, folder: str) -> None:
        catalog = self.workspace.catalog
        with suppress(ParsemendError):
            lines = catalog.grammar(catalog.source(grammar)).refinements["names"]
            is_wanted = any(action.verb.text in _SPANNING_ACTIONS for line in lines for action in line.actions)
            if is_wanted and (language := self.workspace.library.load(grammar).language):
                with self._lock:
                    self._indexer(language, search_path(catalog, language, folder))

    def review(self) -> None:
        """Grammars, the configuration or the workspace's folders may have changed."""
        with self._lock:
            self._places = {}
            for (grammar, root), indexer in list(self.indexers.items()):
                language = self.workspace.library.last_good(grammar)
                with suppress(ParsemendError):
                    search = language and search_path(self.workspace.catalog, language, root)
                    if language and search and search.root == root and language.names.spans_files:
                        self._indexer(language, search)
                    else:
                        self._drop((grammar, root))
                indexer.doubt_disk()

    def all(self) -> list[Indexer]:
        return list(self.indexers.values())
