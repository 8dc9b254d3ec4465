"""Looks one repair ahead. Two likely mistakes close together explain a text better than one unlikely mistake."""

from __future__ import annotations

from parsemend.repair import proposals
from parsemend.repair.candidates import Candidate
from parsemend.repair.rank.ranking import Ranker
from parsemend.repair.sites import CONFIRMED
from parsemend.repair.text_edits import carry_out
from parsemend.scan.lines import has_line_end

_DOUBTFUL = 9.0
"""A best repair that supposes a dearer mistake than this has its rivals looked into."""
_LIKELY = 7.5
_MOST_RIVALS = 3
_SECOND_MISTAKE = 2.0


def with_second_mistake(ranker: Ranker, found: list[Candidate], ranked: list[Candidate]) -> list[Candidate]:
    """`ranked`, or before it a cheap repair that stops sooner only because another mistake follows."""
    draft, best = ranker.draft, ranked[0]
    doubtful = best.cost >= _DOUBTFUL or len(best.steps) > 1
    if not doubtful and best.code != "unfinished":
        return ranked
    found = [c for c in found if doubtful or c.reach >= draft.error + CONFIRMED]
    stopped = [
        c for c in found if c.cost < _LIKELY and c.reach < best.reach and c.code not in ("several", "unfinished")
    ]
    # Edits on two lines are two mistakes in any case, and are better shown as two.
    starts = [draft.tokens.starts[step.at] for step in best.steps]
    on_two_lines = bool(starts) and has_line_end(draft.text[starts[0] : starts[-1]])
    least, chosen = best.score + 3 * _SECOND_MISTAKE * on_two_lines, None
    for rival in ranker.rank(stopped, alone=True)[:_MOST_RIVALS]:
        if rival.score < least and draft.judge.steps < draft.budget:
            total = rival.score + _SECOND_MISTAKE + _next_score(ranker, rival)
            least, chosen = (total, rival) if total < least else (least, chosen)
    return [chosen.arranged(chosen.leads, min(least, best.score)), *ranked] if chosen else ranked


def _next_score(ranker: Ranker, rival: Candidate) -> float:
    """Of the best repair for the error that is left after the rival."""
    draft = ranker.draft
    twin = draft.twin()
    following = []
    if twin.advance(carry_out(twin, rival).changed):
        found = proposals.of_one_mistake(twin)
        least = min(twin.error + 2, len(twin.tokens))
        following = Ranker(twin, ranker).rank([c for c in found if c.cost < _DOUBTFUL and c.reach >= least])
    draft.judge.steps = twin.judge.steps
    return following[0].score if following else float("inf")
