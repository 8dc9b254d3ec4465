"""Mends a text's errors one after the other, until its tokens are a sentence."""

from __future__ import annotations

from contextlib import suppress
from typing import NamedTuple

from parsemend import limits
from parsemend.grammar.bnf import ILLEGAL
from parsemend.repair import costs, longer, messages, pair_filter, proposals, rehook
from parsemend.repair.candidates import Candidate
from parsemend.repair.draft import Draft
from parsemend.repair.foresight import with_foresight
from parsemend.repair.judge import Judge
from parsemend.repair.problems import Fix, Problem
from parsemend.repair.proof import proven
from parsemend.repair.ranking import Ranker
from parsemend.repair.spacing import usual
from parsemend.repair.typist import carry_out, edits_of, step_edits, texts_of
from parsemend.repair.vocabulary import Vocabulary
from parsemend.syntax.edits import Edit
from parsemend.syntax.macros import ENDLESS
from parsemend.syntax.tokens import Tokens
from parsemend.tables.grouping import find_groups

_MOST_FIXES = 3
_CLEAR_LEAD = 4.6
"""How far a fix must be ahead of its rivals to be sure: a hundred times as likely."""
_FAR_BEHIND = 16.0
_MOST_DROPPED = 3


class Mended(NamedTuple):
    tokens: Tokens
    problems: list[Problem]
    damage: list[tuple[int, int]]  # the stretches of text that the repairs touch
    steps: int


def mend(vocabulary: Vocabulary, written: Tokens, tokens: Tokens, judges: list[Judge]) -> Mended:
    """A judge is taken from `judges` if there is one, and left there for the next text."""
    draft = Draft(vocabulary, tokens)
    with suppress(IndexError):
        draft.judge = judges.pop()
    draft.judge.steps = 0
    mended, rounds = _Mender(draft).run()
    judges[:] = [] if draft.judge.main.overflowed or draft.judge.trial.overflowed else [draft.judge]
    in_macro = any(p.related for p in mended.problems) and draft.parser.macros
    if rounds > 1 or in_macro or vocabulary.line_starters:
        return mended._replace(problems=proven(draft.parser, written, mended.problems))
    return mended


def filter_edits(vocabulary: Vocabulary, tokens: Tokens) -> list[Edit]:
    """What the symbol-pair filter alone does to a text. It leaves the texts of macros as they are."""
    draft = Draft(vocabulary, tokens)
    changes = pair_filter.filtered(draft, find_groups(vocabulary.parser.sets))
    outside = ((step, openers) for step, openers in changes if not draft.is_in_macro(step))
    return [edit for step, openers in outside for edit in step_edits(draft, step, usual(draft, step, openers))]


class _Mender:
    def __init__(self, draft: Draft) -> None:
        self.draft, self.ranker = draft, Ranker(draft)
        self.budget = draft.budget
        self.problems: list[Problem] = []
        self.damage: list[tuple[int, int]] = []
        self.previous: tuple[Candidate, int] | None = None  # the last repair, and the token after it

    def run(self) -> tuple[Mended, int]:
        """The result, and the number of repairs."""
        draft, changed, rounds = self.draft, self.draft.known_to_judge(), 0
        while draft.advance(changed):
            rounds += 1
            crowded = len(self.problems) >= limits.PROBLEMS or rounds > 10 * limits.PROBLEMS
            ranked = [] if crowded or draft.judge.main.overflowed else self.ranked()
            if not ranked:
                self.give_up(crowded)
                break
            best = ranked[0]
            self.report(ranked)
            is_last, readings = best.reach == len(draft.tokens) and not best.partial, draft.readings
            self.previous, changed = (best, carry_out(draft, best)), 0 if draft.parser.hook else best.first
            if is_last and draft.readings == readings and not draft.parser.is_contextual:
                break
        problems = sorted(self.problems, key=lambda problem: problem.start)
        return Mended(draft.tokens, problems, self.damage, draft.judge.steps), rounds

    def ranked(self) -> list[Candidate]:
        found = proposals.of_any_length(self.draft, self.budget)
        ranked = self.ranker.rank(found)
        if not ranked or self.draft.judge.steps > self.budget:
            return ranked
        return with_foresight(self.ranker, found, rehook.borne_out(self.draft, ranked), self.budget)

    def is_fixable(self, candidate: Candidate) -> bool:
        """A repair that throws away much of the text lets the parser go on, but is offered to no one."""
        draft = self.draft
        removed = [index for step in candidate.steps for index in range(step.at, step.at + step.removed)[:50]]
        endless = any((origin := draft.tokens.origin(index)) and origin.how == ENDLESS for index in removed)
        small = len(removed) <= _MOST_DROPPED and len(candidate.kinds) <= 40
        long_text = any(draft.tokens.ends[index] - draft.tokens.starts[index] > 200 for index in removed)
        writable = all(step.texts or set(step.added) <= draft.vocabulary.examples.keys() for step in candidate.steps)
        plain = small and writable and not (endless or long_text) and all(map(draft.allows, candidate.steps))
        return bool(candidate.rescan) or plain

    def keeps_content(self, candidate: Candidate) -> bool:
        draft, is_content = self.draft, self.draft.vocabulary.is_content
        for step in (step for step in candidate.steps if not step.texts):
            removed = range(step.at, step.at + step.removed)
            marks = [i for i in removed if draft.tokens.kinds[i] == ILLEGAL and _is_mark(draft.tokens.spelling(i))]
            if any(map(is_content, [*step.added, *(draft.tokens.kinds[i] for i in removed if i not in marks)])):
                return False
        if candidate.rescan and not candidate.rescan.edit.text:  # such as a comment where the language has none
            return not any(map(str.isalnum, draft.text[candidate.rescan.edit.start : candidate.rescan.edit.end]))
        return not any(map(draft.is_in_macro, candidate.steps)) and not self.may_be_unfinished(candidate)

    def may_be_unfinished(self, candidate: Candidate) -> bool:
        """Whether it deletes an operator from the end of a line, where its operand may be still to come."""
        step = candidate.steps[-1] if candidate.steps else None
        return bool(step and step.removed and not step.added and costs.dangles(self.draft, candidate.stop - 1))

    def outcome(self, candidate: Candidate, first: int, stop: int) -> list[str]:
        """The words from `first` up to `stop` after a candidate, to tell whether two come to the same."""
        tokens = self.draft.tokens
        if candidate.rescan:
            new = list(map(candidate.rescan.tokens.spelling, range(len(candidate.kinds))))
        else:
            texts = (text for step in candidate.steps for text in texts_of(self.draft, step))
            new = [tokens.spelling(source) if source >= 0 else next(texts) for source in candidate.sources]
        before, after = range(first, candidate.first), range(candidate.stop, stop)
        return [
            self.draft.vocabulary.bnf.fold(w)
            for w in (*map(tokens.spelling, before), *new, *map(tokens.spelling, after))
        ]

    def distinct(self, ranked: list[Candidate]) -> list[Candidate]:
        chosen: list[Candidate] = []
        for candidate in ranked:
            if len(chosen) == _MOST_FIXES or candidate.score > ranked[0].score + _FAR_BEHIND:
                break
            spans = ((other, min(other.first, candidate.first), max(other.stop, candidate.stop)) for other in chosen)
            same = any(
                b - a < 60 and self.outcome(other, a, b) == self.outcome(candidate, a, b) for other, a, b in spans
            )
            if not same and self.is_fixable(candidate):
                chosen.append(candidate)
        return chosen

    def report(self, ranked: list[Candidate]) -> None:
        draft, best = self.draft, ranked[0]
        offered = self.distinct(ranked) if self.is_fixable(best) else []
        titles = [messages.title(draft, candidate) for candidate in offered]
        fixes = [
            Fix(
                messages.title(draft, c, True) if title in titles[:n] or abs(c.first - best.first) > 8 else title,
                tuple(edits_of(draft, c)),
            )
            for n, (c, title) in enumerate(zip(offered, titles, strict=True))
        ]
        borne_out = best.reach >= min(len(draft.tokens), draft.error + longer.CONFIRMED)
        clear = len(offered) < 2 or offered[1].score - best.score >= _CLEAR_LEAD
        if fixes and clear and borne_out and self.keeps_content(best):
            fixes[0] = fixes[0]._replace(sure=True)
        problem = messages.describe(draft, best, bool(fixes))._replace(fixes=tuple(fixes))
        touched = (
            best.rescan.edit[:2]
            if best.rescan
            else (problem.start, draft.tokens.ends[best.stop - 1] if best.stop else 0)
        )
        self.damage.append((min(problem.start, touched[0]), max(problem.end, touched[1])))
        if self.continues_previous(best, problem):
            problem = _joined(self.problems.pop(), problem)
        self.problems.append(problem)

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
            code, message = "limit", f"the text nests deeper than the limit of {limits.PARSER_DEPTH:,} symbols"
        elif crowded:
            code, message = "limit", f"more than {limits.PROBLEMS} errors; the rest of the file is not checked"
        else:
            code, message = "unexpected", f"the text cannot go on here{messages.expectation(draft)}"
        self.problems.append(Problem(start, end, code, message))
        sites = [0] if draft.judge.main.overflowed else [draft.error, 0]
        if last := next((found for site in sites for found in longer.abandoned(draft, site)), None):
            self.damage.append((draft.tokens.starts[last.first], len(draft.text)))
            carry_out(draft, last.arranged([0] * (len(last.kinds) + 1), 0.0))


def _is_mark(text: str) -> bool:
    return len(text) == 1 and not text.isalnum()


def _joined(first: Problem, second: Problem) -> Problem:
    fixes: tuple[Fix, ...] = ()
    if first.fixes and second.fixes:
        a, b = first.fixes[0], second.fixes[0]
        if not any(x.start < y.end and y.start < x.end for x in a.edits for y in b.edits):
            fixes = (Fix(f"{a.title}, then {b.title[0].lower()}{b.title[1:]}", a.edits + b.edits, a.sure and b.sure),)
    return first._replace(fixes=fixes, related=first.related + second.related)
