"""What the versions of one document hand on to each other, so that an edit costs what it changes."""

from __future__ import annotations

import threading
from collections.abc import Iterator
from contextlib import contextmanager
from typing import NamedTuple

from parsemend.analysis import Parse
from parsemend.features.colouring import Colouring, LiveColouring
from parsemend.features.folds import Folds
from parsemend.language import Language
from parsemend.names.live_graph import LiveGraph
from parsemend.repair.leftovers import Watch
from parsemend.scan.editions import Edition
from parsemend_lsp.bulk_json import Written

_PARSES_WITHOUT_FOLDS = 20
"""Folds hold the tree of their version. So they are dropped if the client asks for none during so many."""


class Live(NamedTuple):
    language: Language
    graph: LiveGraph
    colouring: LiveColouring


class History:
    def __init__(self) -> None:
        self.colourings: dict[str, Colouring] = {}  # the last few that the client has got, by their ids
        self.written_folds: Written | None = None
        self.written_outline: Written | None = None
        self._parse: Parse | None = None  # the last of any version
        self._folds: Folds | None = None
        self._parses_since_folds = 0
        self._live: Live | None = None
        self._lock = threading.RLock()

    def parsed(self, language: Language, edition: Edition, watch: Watch | None) -> Parse:
        self._parses_since_folds += 1
        if self._parses_since_folds > _PARSES_WITHOUT_FOLDS:
            self._folds = None
        parse = self._parse = language.parse(edition, self._parse, watch)
        return parse

    def folds(self, language: Language, parse: Parse) -> Folds:
        folds = self._folds = Folds(parse.tree, language.shapes, self._folds)
        self._parses_since_folds = 0
        return folds

    @contextmanager
    def live(self, language: Language, path: str) -> Iterator[Live]:
        """It is changed in place, so other threads wait meanwhile."""
        with self._lock:
            if not (self._live and self._live.language is language):
                graph = LiveGraph(language.plans, path)
                self._live = Live(language, graph, LiveColouring(graph))
            yield self._live
