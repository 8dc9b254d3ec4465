"""Learns settings first, then what lines can say of single gaps, and last what must be tried out on whole files."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable
from itertools import islice
from statistics import median
from typing import NamedTuple

from parsemend.grammar.layout_lines import LayoutLines
from parsemend.grammar.targets import ANYWHERE, Spot
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.learn import settings
from parsemend.paragraph.learn.addresses import Addresses, Side
from parsemend.paragraph.learn.comparison import BROKEN, JOINED, Comparison
from parsemend.paragraph.learn.evidence import Evidence
from parsemend.paragraph.learn.lines import Line, lines_of, without_undone
from parsemend.paragraph.learn.rules import Case, Demand, learn_rules
from parsemend.paragraph.learn.samples import Sample, commonest
from parsemend.paragraph.paragrapher import Paragrapher

MOST_LINES = 30
_SETTINGS = float("inf")
_TRIED_LINES, _TRIED_COLUMNS, _TRIED_LISTS = 2000, 6, 3
_LINES_FOR_A_GAP = 4000
"""For each so many lines of the files, a rule must mend one more gap."""
_ALWAYS = Demand(12, 0.002)
"""For a rule that the files hardly ever go against. It changes little in them, and much in an untidy text."""
_PURE = Demand(3, 0.02)
_HABIT = 0.01
"""What each gap of such a rule is worth, against one that is mended."""
_NEARLY_DERIVED, _AS_GOOD = 0.96, 0.0005
_POOR, _FAR_BETTER = 0.85, 0.1
_ODD_SHARE, _ODD_FACTOR = 0.1, 5


class Style(NamedTuple):
    lines: list[Line]  # the most useful first; none if the grammar has this style already
    comparison: Comparison  # with the files that it is learned from
    left_out: list[Sample]  # since their style is another


def learn_style(
    paragrapher: Paragrapher, samples: list[Sample], breaks: str | None, most: int, progress: Callable[[str], None]
) -> Style:
    """`breaks` is "keep" or "derive"; by default the second, if that does as well."""
    addresses, step = Addresses(paragrapher.planner.shapes), settings.step_of(samples)
    agreeing = [sample for sample in samples if commonest(sample.steps) in (step, None)] or samples
    learner = _Learner(paragrapher, Evidence(addresses, agreeing), most, progress)
    lines, comparison = learner.learn(breaks or "keep")
    if len(usual := _usual(agreeing, comparison)) < len(agreeing):
        learner.samples = agreeing = usual
        lines, comparison = learner.learn(breaks or "keep")
    if breaks is None and learner.may_derive(lines):
        derived, other = learner.learn("derive")
        lines, comparison = (derived, other) if other.share >= comparison.share - _AS_GOOD else (lines, comparison)
    if comparison.share < _POOR:
        lines, comparison = learner.with_habits(lines, comparison)
    if len(lines) == 1 and learner.paragrapher(lines).planner.lines.settings == paragrapher.planner.lines.settings:
        lines = []
    return Style(lines, comparison, [sample for sample in samples if sample not in agreeing])


def _usual(samples: list[Sample], comparison: Comparison) -> list[Sample]:
    """Without the files that come back far worse than most."""
    shares = {sample: comparison.lost[sample] / len(sample.code_lines) for sample in samples}
    limit = max(_ODD_SHARE, _ODD_FACTOR * median(shares.values()))
    usual = [sample for sample in samples if shares[sample] <= limit or comparison.lost[sample] < 10]
    odd_lines = sum(comparison.lost[sample] for sample in samples if sample not in usual)
    return usual if 2 * odd_lines > comparison.lost.total() else samples


class _Learner:
    def __init__(self, present: Paragrapher, evidence: Evidence, most: int, progress: Callable[[str], None]) -> None:
        self.present, self.evidence, self.most, self.progress = present, evidence, most, progress
        self.addresses, self.shapes, self.samples = evidence.addresses, evidence.shapes, evidence.samples
        self.lines: list[Line] = []

    def paragrapher(self, lines: Iterable[Line]) -> Paragrapher:
        bnf, present = self.shapes.bnf, self.present
        refinements = [*bnf.grammar.refinements["layout"], *(line.refinement(bnf.grammar.top) for line in lines)]
        return Paragrapher(present.parser, self.shapes, LayoutLines(bnf, refinements), present.parse)

    def gaps(self) -> dict[Sample, Gaps]:
        paragrapher = self.paragrapher(self.lines)
        return {sample: paragrapher.gaps_of(sample.tree) for sample in self.samples}

    def learn(self, breaks: str) -> tuple[list[Line], Comparison]:
        self.progress("settings" if breaks == "keep" else "breaks by the shape of the rules")
        gaps = self.learn_settings(breaks)
        if breaks == "derive":
            if not self.present.line_structure:
                self.add(self.evidence.breaks(self.gaps()), _PURE)
            self.try_lists()
            gaps = self.gaps()
        self.progress("blanks and margins")
        self.learn_gaps(gaps)
        self.progress("line ends and blank lines")
        self.learn_habits(gaps, breaks == "keep")
        self.progress("columns and comments")
        self.try_columns()
        self.try_comments()
        lines = sorted(self.lines, key=lambda line: -line.worth)[: self.most]
        return lines, Comparison(self.paragrapher(lines), self.samples)

    def learn_settings(self, breaks: str) -> dict[Sample, Gaps]:
        """Gives the gaps under them. The width is always told from the lists that kept lines would wrap."""
        present = self.present.planner.lines
        own = [*settings.indentation(self.samples, present), *settings.blank_lines(self.samples), "habits ignore"]
        self.lines = [Line((), (*own, "breaks keep"), _SETTINGS)]
        gaps = self.gaps()
        width = settings.width(self.samples, list(gaps.values()), self.paragrapher(self.lines).planner.lines)
        self.lines = [Line((), (*own[:-2], *width, *own[-2:], f"breaks {breaks}"), _SETTINGS)]
        return gaps

    def preference(self, side: Side) -> tuple[int, ...]:
        """A plain side of a token; in its rule, unless no other rule has it."""
        (rule, part), addresses = side.spot, self.addresses
        is_only_use = len({own.head for own in self.shapes.bnf.productions if part in own.body}) == 1
        kind = 2 if addresses.is_mark(side.spot) else 0 if addresses.is_token(side.spot) else 1
        return side.to == ANYWHERE, kind, (rule == ANYWHERE) == is_only_use, side.is_before

    def add(self, cases: Counter[Case], demand: Demand, within: bool = False, has_sides: bool = True) -> bool:
        """True if there is a rule to learn."""
        rules = learn_rules(cases, demand, self.preference, within)
        self.lines += lines_of(rules, self.addresses, has_sides, _HABIT if demand is _ALWAYS else 1.0)
        return bool(rules)

    def learn_gaps(self, gaps: dict[Sample, Gaps]) -> None:
        size = sum(len(sample.code_lines) for sample in self.samples)
        demand, layout = Demand(1 + size // _LINES_FOR_A_GAP, 0.6), self.paragrapher(self.lines).planner.lines
        self.add(self.evidence.blanks(gaps), demand, within=True)
        self.learn_margins(gaps, "\t" if layout.tabs else " " * layout.indent, demand)
        self.add(self.evidence.skipped_marks(gaps), Demand(2, 0.1), has_sides=False)

    def learn_margins(self, gaps: dict[Sample, Gaps], step: str, demand: Demand) -> None:
        """Twice, since a line that moves takes others with it."""
        start = len(self.lines)
        if self.add(self.evidence.margins(gaps, step), demand, within=True):
            stop = len(self.lines)
            self.add(self.evidence.margins(self.gaps(), step), demand, within=True)
            self.lines[start:stop] = without_undone(self.lines[start:stop], self.lines[stop:])

    def learn_habits(self, gaps: dict[Sample, Gaps], keeps_lines: bool) -> None:
        if keeps_lines and not self.present.line_structure and self.present.parser.reader.is_blank("\n"):
            self.add(self.evidence.breaks(gaps), _ALWAYS)
            self.add(self.evidence.braces(gaps), _ALWAYS)
        if self.add(self.evidence.blank_lines(gaps, between_alike=True), _ALWAYS, has_sides=False):
            gaps = self.gaps()
        self.add(self.evidence.blank_lines(gaps, between_alike=False), _ALWAYS)

    def some(self, weights: Counter[Sample]) -> list[Sample]:
        """Files to try lines on: first those with the most to show for their size."""
        found, size = [], 0
        for sample in sorted(+weights, key=lambda own: -weights[own] / len(own.code_lines)):
            if size < _TRIED_LINES:
                found.append(sample)
                size += len(sample.code_lines)
        return found

    def try_each(self, choices: Iterable[list[Line]], samples: list[Sample]) -> None:
        """Of each list of lines, take the one that brings most back, if any does."""
        lost = len(Comparison(self.paragrapher(self.lines), samples).differences)
        for lines in choices if lost else ():
            tried = [len(Comparison(self.paragrapher([*self.lines, line]), samples).differences) for line in lines]
            if min(tried, default=lost) < lost:
                self.lines.append(lines[tried.index(min(tried))]._replace(worth=lost - min(tried)))
                lost = min(tried)

    def line_on(self, spot: Spot, *actions: str) -> list[Line]:
        target = self.addresses.target(spot)
        return [Line((target,), (action,), 0) for action in actions] if target else []

    def try_columns(self) -> None:
        wide = Counter({own: sum(len(gap) > 1 for _, gap in self.evidence.within_lines(own)) for own in self.samples})
        sides = islice(self.evidence.columns(self.samples), _TRIED_COLUMNS)
        self.try_each((self.line_on(side.spot, "column", "column single") for side in sides), self.some(wide))

    def try_comments(self) -> None:
        distances = {sample: sample.comment_distances() for sample in self.samples}
        usual = commonest(sum(distances.values(), Counter[int]()))
        distance = ("comments 2",) * (usual == 2)
        ways = filter(None, (distance, (*distance, "comments column"), (*distance, "comments block")))
        wide, count = Counter({sample: own.total() - own[1] for sample, own in distances.items()}), len(self.lines)
        self.try_each([[Line((), actions, 0) for actions in ways]], self.some(wide))
        if len(self.lines) > count:
            self.lines[0] = self.lines[0]._replace(actions=self.lines[0].actions + self.lines.pop().actions)

    def with_habits(self, lines: list[Line], comparison: Comparison) -> tuple[list[Line], Comparison]:
        """Where the rules cannot tell the layout, as of assembler, the text must go on deciding."""
        actions = tuple(action.replace("habits ignore", "habits follow") for action in lines[0].actions)
        following = [lines[0]._replace(actions=actions), *lines[1:]]
        other = Comparison(self.paragrapher(following), self.samples)
        return (following, other) if other.share > comparison.share + _FAR_BETTER else (lines, comparison)

    def wrong_breaks(self, comparison: Comparison) -> list[tuple[Sample, int]]:
        return [(own.sample, own.token) for own in comparison.differences if own.what in (JOINED, BROKEN)]

    def may_derive(self, lines: list[Line]) -> bool:
        """Whether the shapes of the rules already give nearly all the line ends."""
        if self.present.line_structure and not self.shapes.bnf.grammar.has_free_lines:
            return False
        derived = [*lines, Line((), ("breaks derive",), 0)]
        comparison = Comparison(
            self.paragrapher(derived), self.some(Counter({own: len(own.code_lines) for own in self.samples}))
        )
        return len(self.wrong_breaks(comparison)) <= 2 * (1 - _NEARLY_DERIVED) * comparison.total

    def try_lists(self) -> None:
        wrong = self.wrong_breaks(Comparison(self.paragrapher(self.lines), self.samples))
        rules = Counter(self.evidence.maps[sample].owners[token] for sample, token in wrong)
        styles = ("rows", "group", "fill", "keep", "lines")
        choices = [
            self.line_on(Spot(ANYWHERE, rule), *styles) for rule, _ in rules.most_common(_TRIED_LISTS) if rule >= 0
        ]
        marks = Counter(sample.tokens.kinds[token - 1] for sample, token in wrong if token in sample.firsts)
        operators = (self.addresses.target(Spot(ANYWHERE, kind)) for kind in marks if kind in self.shapes.marks)
        if targets := tuple(filter(None, operators)):
            choices.append([Line(targets, ("wrap after",), 0)])
        self.try_each(choices, self.some(Counter(sample for sample, _ in wrong)))
