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
from parsemend_lsp.bulk_json import Written


class Live(NamedTuple):
    language: Language
    graph: LiveGraph
    colouring: LiveColouring


class History:
    def __init__(self) -> None:
        self.parse: Parse | None = None  # the last of any version
        self.colourings: dict[str, Colouring] = {}  # the last few that the client has got, by their ids
        self.folds: Folds | None = None
        self.written_folds: Written | None = None
        self.written_outline: Written | None = None
        self._live: Live | None = None
        self._lock = threading.RLock()

    @contextmanager
    def live(self, language: Language, path: str) -> Iterator[Live]:
        """It is changed in place, so other threads wait meanwhile."""
        with self._lock:
            if not (self._live and self._live.language is language):
                graph = LiveGraph(language.plans, path)
                self._live = Live(language, graph, LiveColouring(graph))
            yield self._live
