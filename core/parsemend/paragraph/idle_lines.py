"""Finds the `layout` lines that can be seen to change nothing. Where that depends on the text, it says nothing."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import Fault
from parsemend.grammar.layout_lines import BLANKS, BREAKS, FLAGS, STYLES, LayoutLines, Override, Statement
from parsemend.grammar.targets import ANYWHERE, Spot
from parsemend.paragraph import plans
from parsemend.paragraph.paragrapher import Paragrapher
from parsemend.paragraph.plans import Planner

_ASPECTS = (BLANKS, BREAKS[:-1], STYLES)
"""Verbs that undo each other."""
_BETWEEN_ITEMS = -1
"""Beside the kinds of plans.py: between the items of a list that has a line for each."""
_NEW_LINES = {plans.BODY, plans.FLUSH, plans.AFTER, _BETWEEN_ITEMS}
_SPACED = {plans.SPACED, plans.JOINT, plans.OPERATOR, plans.STATEMENT, *_NEW_LINES}


class _Gap(NamedTuple):
    """The one before a symbol of a production."""

    production: int
    rule: int
    place: int


def idle_lines(paragrapher: Paragrapher) -> Iterator[Fault]:
    lines = paragrapher.planner.lines
    own = [statement for statement in lines.statements if lines.bnf.grammar.is_own(statement.target.at)]
    judge = _Judge(paragrapher)
    for statement in own:
        reasons = [judge.reason(statement, override) for override in statement.overrides]
        if all(reasons):
            yield Fault(statement.target.at, f"this changes nothing: {reasons[0]}", "changes-nothing", fatal=False)


def _rivals(verb: str) -> tuple[str, ...]:
    return next((verbs for verbs in _ASPECTS if verb in verbs), (verb,))


class _Judge:
    def __init__(self, paragrapher: Paragrapher) -> None:
        self.planner, self.structure = paragrapher.planner, paragrapher.line_structure
        self.reader, self.lines, self.shapes = paragrapher.parser.reader, self.planner.lines, self.planner.shapes
        self.bnf = self.shapes.bnf
        self.productions = list(self._productions())
        self.uses: dict[int, list[_Gap]] = {}
        for number, rule in self.productions:
            for index, symbol in enumerate(self.bnf.productions[number].body):
                self.uses.setdefault(symbol, []).append(_Gap(number, rule, index))

    def _productions(self) -> Iterator[tuple[int, int]]:
        """Each with the rule that it is, or that it is a list or a group of."""
        bnf = self.bnf
        for rule in (rule for rule in self.shapes.rules if not bnf.symbols[rule].hidden):
            heads = [rule]
            for head in heads:
                yield from ((number, rule) for number in bnf.by_head[head])
                hidden = (symbol for body in bnf.bodies(head) for symbol in body if bnf.symbols[symbol].hidden)
                heads += sorted(set(hidden) - set(heads))

    def reason(self, statement: Statement, override: Override) -> str:
        verb, spot = override.verb, statement.spot
        if any(self._undoes(later, override) for later in self.lines.overrides[spot]):
            return "a later line for the same target wins"
        if verb == "skipped" and override.mark and not self.reader.is_blank(f"{override.mark} "):
            return f"the scanner does not skip '{override.mark}'"
        if verb in STYLES + FLAGS and verb != "enclosed":
            return self._of_list(statement, override)
        if verb in ("apart", "skipped") and override.before == override.after and not self._may_repeat(spot):
            return "two of these never follow each other"
        if verb in ("inline", "break", "wrap") and self.structure and not self.bnf.grammar.has_free_lines:
            return "lines are syntax here, so they stay as they are"
        undone = (own for found in self.lines.overrides.values() for own in found if own.line < override.line)
        if self.lines.keep_breaks or any(own.verb != verb and own.verb in _rivals(verb) for own in undone):
            return ""
        return self._of_gaps(spot, override)

    def _undoes(self, later: Override, earlier: Override) -> bool:
        covers = later.before >= earlier.before and later.after >= earlier.after
        holds = later.to in (ANYWHERE, earlier.to) and later.within in (ANYWHERE, earlier.within)
        holds = holds and later.standing in ("", earlier.standing)
        is_rival = later.verb in _rivals(earlier.verb) and (later.verb != "apart" or later[2:4] == earlier[2:4])
        return later.line > earlier.line and is_rival and covers and holds and later.manner != "unlike"

    def _places(self, spot: Spot) -> list[_Gap]:
        if isinstance(spot.part, int):
            return [gap for gap in self.uses.get(spot.part, ()) if spot.rule in (ANYWHERE, gap.rule)]
        own = (number for number, rule in self.productions if rule == spot.rule)
        fields = ((number, *field) for number in own for field in enumerate(self.bnf.productions[number].fields))
        return [_Gap(number, spot.rule, index) for number, index, field in fields if field == spot.part]

    def _may_repeat(self, spot: Spot) -> bool:
        sets, semicolons = self.shapes.sets, sum(1 << kind for kind in self.shapes.semicolons)
        symbols = {self.bnf.productions[gap.production].body[gap.place] for gap in self._places(spot)}
        return any(sets.follow[symbol] & (sets.first[symbol] | semicolons) for symbol in symbols)

    def _of_list(self, statement: Statement, override: Override) -> str:
        """The plans are made once more, without the line."""
        lines = LayoutLines(self.bnf)
        lines.overrides[statement.spot] = [own for own in lines.overrides[statement.spot] if own != override]
        without, (rule, part) = Planner(self.shapes, lines), statement.spot
        places = {(gap.production, gap.rule) for gap in self._places(statement.spot)}
        places |= {(number, own) for number, own in self.productions if rule == ANYWHERE and own == part}
        pairs = [(self.planner.plan(*place), without.plan(*place)) for place in places]
        if all(own[:5] == other[:5] for own, other in pairs):
            return "it is no list, or an earlier line says the same"
        is_as_derived = all(
            own[:4] == other[:4] and _unstated(own.runs) == _unstated(other.runs) for own, other in pairs
        )
        return "the list is laid out so already" * (is_as_derived and not self.lines.keep_breaks)

    def _beside(self, spot: Spot, is_before: bool) -> Iterator[tuple[_Gap, bool]]:
        """The gaps on one side of a target, each with whether it is in the target's own production."""
        pending, seen, nullable = [(gap, True) for gap in self._places(spot)], set[int](), self.shapes.sets.nullable
        for start, is_own in pending:
            head, body = self.bnf.productions[start.production][:2]
            outward = range(start.place - 1, -1, -1) if is_before else range(start.place + 1, len(body))
            for index in outward:
                yield start._replace(place=start.place if is_before else index), is_own
                if not nullable[body[index]]:
                    break
            else:
                pending += [(gap, False) for gap in self.uses.get(head, ()) if head not in seen]
                seen.add(head)

    def _kind(self, gap: _Gap) -> int:
        plan = self.planner.plan(gap.production, gap.rule)
        run = plan.gap_runs[gap.place]
        is_joint = plan.gaps[gap.place] == plans.JOINT and run >= 0
        return _BETWEEN_ITEMS if is_joint and plan.runs[run].style == "lines" else plan.gaps[gap.place]

    def _breaks(self, gap: _Gap, is_before: bool) -> bool:
        """The word after a body begins a line only if that body is not empty."""
        return self._kind(gap) in _NEW_LINES - ({plans.AFTER} if is_before else set())

    def _of_gaps(self, spot: Spot, override: Override) -> str:
        sides = [side for side, is_meant in ((True, override.before), (False, override.after)) if is_meant]
        gaps = [(gap, is_own, is_before) for is_before in sides for gap, is_own in self._beside(spot, is_before)]
        verb = override.verb
        if verb in BLANKS and all(self._is_so(gap, verb == "spaced", spot.part) for gap, _, _ in gaps):
            return f"it is {verb} already"
        if verb in ("indent", "flush") and all(self._is_placed(*own, override) for own in gaps):
            return "it begins a line there already" + "; `hang N` moves that line" * (verb == "indent")
        if verb == "break" and all(self._breaks(gap, is_before) for gap, _, is_before in gaps):
            return "a line ends there already"
        return ""

    def _is_so(self, gap: _Gap, spaced: bool, target: int | str) -> bool:
        shapes, kind, body = self.shapes, self._kind(gap), self.bnf.productions[gap.production].body
        rights = shapes.starts(body[gap.place])
        if rights <= shapes.separators:
            return not spaced or target not in rights
        if kind in (plans.TIGHT, plans.MEMBER, *_SPACED):
            return (kind in _SPACED) == spaced
        if kind not in (plans.PLAIN, plans.VALUE, plans.HANG) or shapes.sets.nullable[body[gap.place - 1]]:
            return False
        lefts = shapes.ends(body[gap.place - 1])
        guesses = {self.planner.guesses.between(left, body[gap.place], right) for left in lefts for right in rights}
        return all(own.spaced == spaced and not (own.is_doubtful and self.lines.follows_habits) for own in guesses)

    def _is_placed(self, gap: _Gap, is_own: bool, is_before: bool, override: Override) -> bool:
        is_deeper = override.verb == "indent" and (is_before or not override.before)
        if self.structure and self.bnf.grammar.has_free_lines:
            return False
        if self.structure:
            return is_own and self.structure.levels_before(gap.production, gap.place) == is_deeper
        if not is_own:
            return self._breaks(gap, is_before)
        kinds = {plans.BODY} if is_deeper else {plans.FLUSH} if is_before else {plans.FLUSH, plans.AFTER}
        return self._kind(gap) in kinds


def _unstated(runs: list[plans.Run]) -> list[plans.Run]:
    return [run._replace(flags=run.flags - {plans.STATED}) for run in runs]
