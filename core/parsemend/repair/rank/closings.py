"""Where lines are syntax, a bracket that is left open mostly lacks its closer as late in the line as it can stand.

The counts of token runs favour short texts, and so would close it early, or drop the opener.
"""

from __future__ import annotations

from parsemend.grammar.roles import CLOSER, OPENER, SEPARATOR
from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.rank import costs
from parsemend.repair.sites import LONG_LINE


class Closings:
    def __init__(self, draft: Draft, candidates: list[Candidate]) -> None:
        self.draft = draft
        self.latest: dict[tuple[int, int], int] = {}  # the last place for a closer, by its line and its reach
        for candidate in candidates if draft.reader.breaks else ():
            if self._inserts_closer(candidate):
                key = self._key(candidate)
                self.latest[key] = max(candidate.first, self.latest.get(key, 0))

    def cost_of(self, candidate: Candidate) -> float:
        if not self.latest or (latest := self.latest.get(self._key(candidate), 0)) <= candidate.first:
            return 0.0
        role = self.draft.vocabulary.roles[self.draft.tokens.kinds[candidate.first]]
        ends_line = self.draft.is_break(latest)
        if self._inserts_closer(candidate):
            return costs.CLOSED_EARLY * ends_line + costs.CLOSED_IN_LIST * (
                role == SEPARATOR and self._is_in_list(candidate)
            )
        return costs.CLOSED_EARLY * (role == OPENER and not candidate.kinds)

    def _key(self, candidate: Candidate) -> tuple[int, int]:
        return self.draft.line_start(candidate.first, LONG_LINE), candidate.reach

    def _inserts_closer(self, candidate: Candidate) -> bool:
        is_one_insertion = candidate.first == candidate.stop and len(candidate.kinds) == 1
        return is_one_insertion and self.draft.vocabulary.roles[candidate.kinds[0]] == CLOSER

    def _is_in_list(self, candidate: Candidate) -> bool:
        """Whether the closer comes between two items that begin alike."""
        (opener,), kinds = self.draft.anchors(candidate), self.draft.tokens.kinds
        return opener >= 0 and kinds[opener + 1] == kinds[candidate.first + 1] and self._is_display(opener)

    def _is_display(self, opener: int) -> bool:
        """Whether a bracket begins a value, and so is no call or index."""
        vocabulary, before = self.draft.vocabulary, self.draft.tokens.kinds[max(0, opener - 1)]
        return not vocabulary.is_content(before) and vocabulary.roles[before] != CLOSER
