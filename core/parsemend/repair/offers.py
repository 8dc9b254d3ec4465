"""Which repairs are offered as fixes. Only the best is written out at once; its alternatives, when someone asks."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from itertools import takewhile

from parsemend.repair import messages
from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.outcomes import come_to_the_same
from parsemend.repair.problems import Fix
from parsemend.repair.text_edits import carry_out, edits_of
from parsemend.scan.macros import ENDLESS

_MOST_FIXES = 3
_FAR_BEHIND = 9.0
_MOST_DROPPED = 3
_NEAR_TOKENS = 8
"""The title of an alternative that is further from the best says where it is."""


def is_fixable(draft: Draft, candidate: Candidate) -> bool:
    """A repair that throws away much of the text lets the parser go on, but is offered to no one."""
    removed = [index for step in candidate.steps for index in range(step.at, step.at + step.removed)[:50]]
    endless = any((origin := draft.tokens.origin(index)) and origin.how == ENDLESS for index in removed)
    small = len(removed) <= _MOST_DROPPED and len(candidate.kinds) <= 40
    long_text = any(draft.tokens.ends[index] - draft.tokens.starts[index] > 200 for index in removed)
    writable = all(step.texts or all(map(draft.vocabulary.is_writable, step.added)) for step in candidate.steps)
    writable = writable and all(map(draft.tokens.spelling, removed))
    plain = small and writable and not (endless or long_text) and all(map(draft.allows, candidate.steps))
    return bool(candidate.rescan) or plain


def fix_of(draft: Draft, candidate: Candidate, placed: bool = False) -> Fix:
    return Fix(messages.title(draft, candidate, placed), tuple(edits_of(draft, candidate)))


class RunnersUp:
    """Those of each repair of a text.

    A candidate speaks of the tokens as the repairs before it left them. Keeping those would take a copy of all for
    each error, so the repairs are carried out once more instead.
    """

    def __init__(self, draft: Draft) -> None:
        """The draft has no repair yet."""
        self.vocabulary, self.tokens, self.leads = draft.vocabulary, draft.tokens.copy(), draft.leads
        self._rounds: list[list[Candidate]] = []
        self._fixes: list[tuple[Fix, ...]] = []

    def add(self, ranked: list[Candidate]) -> Callable[[], tuple[Fix, ...]]:
        """The first is carried out next. Gives what works out its alternatives, once the whole text is mended."""
        self._rounds.append(list(takewhile(lambda own: own.score <= ranked[0].score + _FAR_BEHIND, ranked)))
        return partial(self._of_round, len(self._rounds) - 1)

    def _of_round(self, number: int) -> tuple[Fix, ...]:
        fixes = self._fixes
        if number >= len(fixes):
            fixes = self._fixes = self._replayed(2 * number + 1)  # whoever asks for each in turn waits only a few times
        return fixes[number]

    def _replayed(self, count: int) -> list[tuple[Fix, ...]]:
        draft, changed, found = Draft(self.vocabulary, self.tokens, self.leads), 0, []
        *earlier, last = self._rounds[:count]
        for ranked in earlier:
            found.append(_alternatives(draft, ranked))
            if draft.reader.contextual:  # the scan after a repair asks the parser
                draft.advance(changed)
            changed = carry_out(draft, ranked[0]).changed
        return [*found, _alternatives(draft, last)]


def _alternatives(draft: Draft, ranked: list[Candidate]) -> tuple[Fix, ...]:
    best, *others = ranked
    if not is_fixable(draft, best):
        return ()
    chosen, titles, fixes = [best], {messages.title(draft, best)}, []
    for candidate in others:
        if len(chosen) == _MOST_FIXES:
            break
        is_new = not any(come_to_the_same(draft, other, candidate) for other in chosen)
        if is_new and is_fixable(draft, candidate):
            title = messages.title(draft, candidate)
            fixes.append(fix_of(draft, candidate, title in titles or abs(candidate.first - best.first) > _NEAR_TOKENS))
            chosen.append(candidate)
            titles.add(title)
    return tuple(fixes)
