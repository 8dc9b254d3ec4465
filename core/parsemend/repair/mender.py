"""Mends a text's errors one after the other, until its tokens are a sentence."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from parsemend import limits
from parsemend.parse.course import Course
from parsemend.repair import foreign, messages, proposals, sureness, whole_repairs
from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.leftovers import Leftovers, Watch
from parsemend.repair.offers import RunnersUp, fix_of, is_fixable
from parsemend.repair.problems import Fix, Preferred, Problem
from parsemend.repair.proof import proven
from parsemend.repair.propose import pair_filter, resynchronisation
from parsemend.repair.rank.ranking import Ranker
from parsemend.repair.rank.spacing import usual
from parsemend.repair.sureness import Verdict
from parsemend.repair.text_edits import carry_out, step_edits
from parsemend.repair.token_gaps import leads_of
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.edits import Edit
from parsemend.scan.reader import Stage
from parsemend.scan.tokens import Tokens
from parsemend.tables.grouping import find_groups

_TOO_DEEP = f"the text nests deeper than the limit of {limits.PARSER_DEPTH:,} symbols"
_TOO_MANY_READINGS = (
    f"the text has more than the limit of {limits.READINGS} readings here; the grammar needs precedence or `prefer` "
    "lines, and `parsemend tables --list ambiguities` shows where"
)

_UNLIKELY = 3.0
"""A best repair with such a score is hardly ever what was meant. It lets the parser go on, but is not offered."""


class Mended(NamedTuple):
    tokens: Tokens
    problems: list[Problem]
    damage: list[tuple[int, int]]  # the stretches of text that the repairs touch
    steps: int
    foreign: Problem | None  # why the text is not in this language at all


def mend(vocabulary: Vocabulary, stage: Stage, course: Course, leftovers: Leftovers, watch: Watch | None) -> Mended:
    """`stage` has the tokens as they are written and as they are read, and `course` is that of the latter."""
    (written, tokens), judge = stage, None
    leads = leads_of(tokens, leftovers.leads)
    leftovers.leads = (tokens, leads)
    with suppress(IndexError):
        judge = leftovers.judges.pop()
    draft = Draft(vocabulary, tokens, leads, judge)
    draft.judge.steps, draft.judge.course, draft.watch = 0, course, watch
    draft.own_counts = leftovers.own_counts = leftovers.own_counts or draft.own_counts
    try:
        mended = _Mender(draft).run()
    finally:
        leftovers.judges[:] = [] if draft.judge.main.overflowed or draft.judge.trial.overflowed else [draft.judge]
    if cause := mended.problems and (foreign.merge_conflict(written, leftovers) or mended.foreign):
        return mended._replace(foreign=cause)
    return mended._replace(problems=proven(draft.parser, stage, draft.judge.course, mended.problems))


def filter_edits(vocabulary: Vocabulary, tokens: Tokens) -> list[Edit]:
    """What the symbol-pair filter alone does to a text. It leaves the texts of macros as they are."""
    draft = Draft(vocabulary, tokens)
    changes = pair_filter.filtered(draft, find_groups(vocabulary.parser.sets))
    outside = ((step, openers) for step, openers in changes if not draft.is_in_macro(step))
    return [edit for step, openers in outside for edit in step_edits(draft, step, usual(draft, step, openers))]


class _Mender:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.ranker = draft, Ranker(draft)
        self.problems: list[Problem] = []
        self.verdicts: list[Verdict] = []  # one for each problem
        self.signs = foreign.Signs(draft)
        self.runners_up = RunnersUp(draft)
        self.damage: list[tuple[int, int]] = []
        self.previous: tuple[Candidate, int] | None = None  # the last repair, and the token after it

    def run(self) -> Mended:
        draft, changed, rounds = self.draft, self.draft.known_to_judge(), 0
        while draft.advance(changed):
            rounds += 1
            crowded = len(self.problems) >= limits.PROBLEMS or rounds > 10 * limits.PROBLEMS
            is_stuck = crowded or draft.judge.main.overflowed
            if not is_stuck:
                self.signs.see_error()
            found = [] if is_stuck else proposals.of_any_length(draft)
            ranked = whole_repairs.ranked(self.ranker, found)
            if not ranked:
                self.give_up(crowded)
                break
            best = ranked[0]
            self.report(ranked, found)
            is_last = best.reach == len(draft.tokens) and not best.partial
            changed, after, is_as_judged = carry_out(draft, best)
            self.previous = (best, after)
            if is_last and is_as_judged:
                break
        marked = zip(self.problems, sureness.settled(self.verdicts), strict=True)
        problems = sorted((_as_sure(p) if sure else p for p, sure in marked), key=lambda problem: problem.start)
        return Mended(draft.tokens, problems, self.damage, draft.judge.steps, self.signs.verdict())

    def report(self, ranked: list[Candidate], found: list[Candidate]) -> None:
        draft, best, others = self.draft, ranked[0], self.runners_up.add(ranked)
        is_likely = min(best.score, self.ranker.weigh(best.features)) < _UNLIKELY
        fixes = (Preferred.of(fix_of(draft, best), others),) if is_likely and is_fixable(draft, best) else ()
        verdict = sureness.judged(draft, ranked, found)
        if not verdict.is_explained:
            self.signs.see_unexplained(best, bool(fixes))
        problem = messages.describe(draft, best, bool(fixes))._replace(fixes=fixes)
        touched = (
            best.rescan.edit[:2]
            if best.rescan
            else (problem.start, draft.tokens.ends[best.stop - 1] if best.stop else 0)
        )
        self.damage.append((min(problem.start, touched[0]), max(problem.end, touched[1])))
        if self.continues_previous(best, problem):
            problem = _joined(self.problems.pop(), problem)
            earlier = self.verdicts.pop()
            verdict = Verdict(False, False, False, range(earlier.lines.start, verdict.lines.stop))
        self.problems.append(problem)
        self.verdicts.append(verdict if fixes else verdict._replace(is_sure=False))

    def continues_previous(self, candidate: Candidate, problem: Problem) -> bool:
        """Whether this repair and the last one are the two halves of one mistake."""
        if not self.previous:
            return False
        earlier, after = self.previous
        lines = self.draft.lines
        same_line = lines.line_of(problem.start) == lines.line_of(self.problems[-1].start)
        spelt = any(step.texts for step in (*earlier.steps, *candidate.steps))
        lexical = spelt or bool(earlier.rescan and candidate.rescan)
        distance = candidate.first - after
        return (distance == 0 and (not lexical or (earlier.partial and bool(earlier.rescan)))) or (
            same_line and distance >= 0 and "unfinished" in (earlier.code, candidate.code)
        )

    def give_up(self, crowded: bool) -> None:
        """Leave the rest of the text unread, but still end with a sentence."""
        draft = self.draft
        start, end = draft.tokens.starts[draft.error], draft.tokens.ends[draft.error]
        if draft.judge.main.overflowed:
            code, message = "limit", _TOO_DEEP if draft.judge.main.room > limits.PARSER_DEPTH else _TOO_MANY_READINGS
        elif crowded:
            code, message = "limit", f"more than {limits.PROBLEMS} errors; the rest of the file is not checked"
        else:
            code, message = "unexpected", f"the text cannot go on here{messages.expectation(draft)}"
        self.problems.append(Problem(start, end, code, message))
        self.verdicts.append(Verdict(False, False, False, range(draft.lines.line_of(start), len(draft.lines))))
        sites = [0] if draft.judge.main.overflowed else [draft.error, 0]
        if last := next((found for site in sites for found in resynchronisation.abandoned(draft, site)), None):
            self.damage.append((draft.tokens.starts[last.first], len(draft.text)))
            carry_out(draft, last.arranged([0] * (len(last.kinds) + 1), {}, 0.0))


def _as_sure(problem: Problem) -> Problem:
    (fix,) = problem.fixes
    assert isinstance(fix, Preferred)
    return problem._replace(fixes=(Preferred.of(fix._replace(sure=True), fix.others),))


def _joined(first: Problem, second: Problem) -> Problem:
    fixes: tuple[Fix, ...] = ()
    if first.fixes and second.fixes:
        a, b = first.fixes[0], second.fixes[0]
        if not any(x.start < y.end and y.start < x.end for x in a.edits for y in b.edits):
            fixes = (Fix(f"{a.title}, then {b.title[0].lower()}{b.title[1:]}", a.edits + b.edits),)
    return first._replace(fixes=fixes, related=first.related + second.related)
