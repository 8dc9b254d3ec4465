"""Lends a document's names to the short answers that follow each key."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

from parsemend.analysis import Parse
from parsemend.features.colouring import Colouring, colouring_of
from parsemend.names.names import Names
from parsemend_lsp.document import View
from parsemend_lsp.history import Live
from parsemend_lsp.projects import Need, Projects


@contextmanager
def lent(projects: Projects, view: View, need: Need = Need.NOTHING) -> Iterator[Loan]:
    with ExitStack() as held:
        yield Loan(projects, view, need, held)


class Loan:
    """A document's names for the time of one answer: from its live graph, if its language can have one.

    Other files' threads read the graphs of a project at any time, and actions may take long. So those get whole graphs.
    """

    def __init__(self, projects: Projects, view: View, need: Need, held: ExitStack) -> None:
        self.projects, self.view, self.need, self._held = projects, view, need, held
        self._can_live = not (view.language.names.spans_files or view.language.grammar.python["actions"])

    @property
    def _live(self) -> Live:
        """It is held until the answer is made."""
        return self._held.enter_context(self.view.history.live(self.view.language, self.view.path))

    def names(self, other: Parse | None = None) -> Names:
        """Those of the document, or of another text in its place."""
        parse = self.view.parse
        if not self._can_live or other not in (None, parse):
            return self.projects.names(self.view, self.need, other)
        return Names(parse, self._live.graph.of(parse), self.view.language.alone)

    def colouring(self) -> Colouring:
        vocabulary, names = self.view.language.vocabulary, self.names()
        return self._live.colouring.of(vocabulary, names) if self._can_live else colouring_of(vocabulary, names)
