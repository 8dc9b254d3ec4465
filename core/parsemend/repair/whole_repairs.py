"""Weighs repairs together with those that they would make necessary.

Two likely mistakes explain a text better than one unlikely mistake. So where a promising repair stops sooner than
another, the best repair of that next error is added to it, and the two are weighed as one.
"""

from __future__ import annotations

import sys
from typing import NamedTuple

from parsemend.repair import proposals
from parsemend.repair.candidates import Candidate, Features
from parsemend.repair.draft import Draft
from parsemend.repair.propose.retagged_neighbours import borne_out
from parsemend.repair.rank.ranking import Ranker, order, stopping
from parsemend.repair.rank.weights import DEAD_END, added
from parsemend.repair.text_edits import carry_out

_MOST_MISTAKES, _MOST_LOOKS = 3, 4
_MOST_GAINED = 2.0
"""By how much a repair is taken to gain on the best, at most, when a further one gets it ahead.

It is taken to gain nothing on one repair that mends the whole text."""
_PLAIN = -3.0
"""Where one repair with such a score mends the whole text, no one supposes two mistakes."""
_END = sys.maxsize


class Whole(NamedTuple):
    """Repairs of one error after the other, each with the draft that it is for."""

    repairs: tuple[tuple[Draft, Candidate], ...]
    features: Features
    is_followed: bool = False  # the next error has been looked at

    @property
    def stop(self) -> int:
        """The offset at which the parser stops after them."""
        draft, last = self.repairs[-1]
        return draft.tokens.starts[last.reach] if last.reach < len(draft.tokens) else _END

    @property
    def is_finished(self) -> bool:
        return self.stop == _END

    def with_stopping(self, horizon: int) -> Features:
        draft, last = self.repairs[-1]
        return self.features | stopping(last.reach - draft.error, self.stop < horizon, self.is_finished)


def weighed(ranker: Ranker, found: list[Candidate]) -> list[tuple[Features, Whole]]:
    """All that is plausible, with its features; in no order."""
    draft, weigh, ranked = ranker.draft, ranker.weigh, ranker.rank(found)
    ranked = borne_out(draft, ranked) if draft.judge.steps <= draft.budget else ranked
    wholes = [Whole(((draft, candidate),), candidate.features) for candidate in ranked]
    for _ in range(_MOST_LOOKS * ranker.breadth if wholes else 0):
        if any(own.is_finished and len(own.repairs) == 1 and weigh(own.features) < _PLAIN for own in wholes):
            break
        horizon = max(whole.stop for whole in wholes)
        behind = [
            own for own in wholes if own.stop < horizon and not own.is_followed and len(own.repairs) < _MOST_MISTAKES
        ]
        hopeful = min(behind, key=lambda whole: weigh(whole.with_stopping(horizon)), default=None)
        if not hopeful or draft.judge.steps > draft.budget:
            break
        best = min(wholes, key=lambda whole: weigh(whole.with_stopping(horizon)))
        gained = 0.0 if best.is_finished and len(best.repairs) == 1 else _MOST_GAINED
        if weigh(hopeful.features) - gained > weigh(best.with_stopping(horizon)):
            break
        wholes[wholes.index(hopeful)] = _with_next(ranker, hopeful)
    horizon = max((whole.stop for whole in wholes), default=0)
    return [(whole.with_stopping(horizon), whole) for whole in wholes]


def ranked(ranker: Ranker, found: list[Candidate]) -> list[Candidate]:
    """The first repair of each whole, with the score of the whole; the best first."""
    scored = []
    for features, whole in weighed(ranker, found):
        first = whole.repairs[0][1]
        scored.append(first.arranged(first.leads, first.features, ranker.weigh(features)))
    return sorted(scored, key=order)


def _with_next(ranker: Ranker, whole: Whole) -> Whole:
    draft, last = whole.repairs[-1]
    draft.judge.steps = ranker.draft.judge.steps
    twin = draft.twin()
    has_error = twin.advance(carry_out(twin, last).changed)
    following = Ranker(twin, ranker).rank(proposals.of_one_mistake(twin)) if has_error else []
    ranker.draft.judge.steps = twin.judge.steps
    if not has_error:  # the repair has changed how later tokens are read
        last.reach = len(draft.tokens)
        return whole
    if not following:
        return whole._replace(features=whole.features | {DEAD_END: 1.0}, is_followed=True)
    best = following[0]
    is_alike = _essence(best) == _essence(last)
    is_near = draft.lines.line_of(twin.tokens.starts[best.first]) == draft.lines.line_of(
        draft.tokens.starts[last.first]
    )
    further = {"further mistake": 1.0, "the same mistake again": is_alike, "further mistake in the same line": is_near}
    return Whole((*whole.repairs, (twin, best)), added(added(whole.features, best.features), further))


def _essence(candidate: Candidate) -> tuple[object, ...]:
    """What the repairs of a mistake that is made again and again have in common."""
    return candidate.code, [(step.removed, step.added) for step in candidate.steps]
