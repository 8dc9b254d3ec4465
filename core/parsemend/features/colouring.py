"""The colours of a whole text, which are kept outside an edit; and how those of two versions differ."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from typing import NamedTuple

from parsemend.features.highlight import Painter
from parsemend.names.live_graph import LiveGraph
from parsemend.names.names import Names
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.arrays import Ints
from parsemend.scan.editions import Edition, Ends
from parsemend.scan.revisions import common_ends, revised
from parsemend.scan.tokens import Tokens


class Colouring(NamedTuple):
    """The patches of a Painter."""

    edition: Edition
    starts: Ints
    ends: Ints
    codes: Ints

    def between(self, start: int, end: int) -> range:
        """Those that touch a stretch of the text."""
        return range(bisect_right(self.ends, start), bisect_left(self.starts, end))

    def ends_like(self, old: Colouring) -> Ends:
        """The patches that are the same, and have the same text between them and the one before."""
        text, (before, after) = self.edition.text, self.edition.ends_like(old.edition)
        moved, is_same_text = len(text) - len(old.edition.text), before == len(text) == len(old.edition.text)
        columns = [(old.starts, self.starts, moved), (old.ends, self.ends, moved), (old.codes, self.codes, 0)]
        later = len(self.codes) - (0 if is_same_text else bisect_left(self.starts, len(text) - after))
        head, tail = common_ends(columns, Ends(bisect_right(self.ends, before), later))
        return Ends(head, max(0, tail - 1))


def colouring_of(vocabulary: Vocabulary, names: Names) -> Colouring:
    return Colouring(names.tokens.edition, *Painter(vocabulary, names).paint(0, len(names.tokens)))


class LiveColouring:
    """It follows a live graph, and is used by whoever holds that."""

    def __init__(self, graph: LiveGraph) -> None:
        self.graph = graph
        self._last: tuple[Colouring, Tokens, int] | None = None  # with the graph's revision

    def of(self, vocabulary: Vocabulary, names: Names) -> Colouring:
        """The names have the graph's present file."""
        if self._last and self._last[2] == self.graph.revision:
            return self._last[0]
        colouring = self._patched(Painter(vocabulary, names), *self._last) if self._last else None
        self._last = (colouring or colouring_of(vocabulary, names), names.tokens, self.graph.revision)
        return self._last[0]

    def _patched(self, painter: Painter, old: Colouring, old_tokens: Tokens, revision: int) -> Colouring:
        tokens, (head, tail) = painter.tokens, self.graph.kept_since(revision)
        first = max(0, head - 1)  # a name's colour may depend on the character after it
        tail = max(0, tail - 1)  # the END is in no window, and the comments before it may have changed
        moved = len(tokens.text) - len(old_tokens.text)
        low = bisect_left(old.starts, old_tokens.ends[first - 1]) if first else 0
        high = bisect_left(old.starts, old_tokens.ends[len(old_tokens) - tail - 1]) if tail else len(old.starts)
        starts, ends, codes = painter.paint(first, len(tokens) - tail)
        return Colouring(
            tokens.edition,
            revised(old.starts, low, high, starts, moved),
            revised(old.ends, low, high, ends, moved),
            revised(old.codes, low, high, codes),
        )
