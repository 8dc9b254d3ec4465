"""Formats a text, or a range of it."""

from __future__ import annotations

from collections.abc import Callable

from parsemend.analysis import Parse
from parsemend.grammar.layout_lines import LayoutLines
from parsemend.paragraph import frozen, habits, safety
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.kept.layout import keep_lines
from parsemend.paragraph.line_ends import with_line_ends
from parsemend.paragraph.line_structure import LineStructure
from parsemend.paragraph.options import Options
from parsemend.paragraph.plan_book import PlanBook
from parsemend.paragraph.plans import Planner
from parsemend.paragraph.printer import Printer
from parsemend.paragraph.shapes import Shapes
from parsemend.paragraph.stated import Stated
from parsemend.parse.cycles import no_collections
from parsemend.parse.parser import Parser
from parsemend.parse.tree import Tree
from parsemend.scan.edits import Edit, apply_edits, trimmed
from parsemend.scan.lines import Lines
from parsemend.scan.tokens import Tokens

_MOST_PASSES = 8
_MOST_DELICATE_PAIRS = 200


class Paragrapher:
    def __init__(self, parser: Parser, shapes: Shapes, lines: LayoutLines, parse: Callable[[str], Parse]) -> None:
        self.parser, self.parse = parser, parse
        self.planner = Planner(shapes, lines)
        self._book = PlanBook(self.planner)
        self.line_structure = LineStructure(shapes, parser.reader) if shapes.line_ends or parser.reader.breaks else None

    def gaps_of(self, tree: Tree, keeps_margins: bool = False, typed: int = -1) -> Gaps:
        gaps, reader, keeps_lines = Gaps(self._book, tree), self.parser.reader, self.planner.lines.keep_breaks
        if not keeps_lines and habits.count(gaps):
            gaps.follows_habits = habits.follow(gaps)
        stated = Stated(gaps)
        stated.set_blanks_and_breaks()
        gaps.settle()
        stated.set_wraps()
        if keeps_lines:
            may_break = not self.line_structure and reader.is_blank("\n")
            keep_lines(gaps, may_break, may_break or bool(reader.breaks), typed)
        if self.line_structure and (reader.breaks or not keeps_lines):
            self.line_structure.apply(gaps, keeps_margins)
        stated.set_the_rest()
        return gaps

    @no_collections()
    def laid_out(self, parse: Parse, options: Options) -> str:
        """Raises ParsemendError if the result would not have the same symbols and comments. So does `edits`."""
        if parse.is_foreign:
            return parse.text
        return with_line_ends(self._result(parse, options, None)[0].text, options, self.parse)

    @no_collections()
    def edits(self, parse: Parse, options: Options, only: tuple[int, int] | None = None) -> list[Edit]:
        """Small edits that lay the text out; with `only`, just the lines that those offsets lie on.

        They leave the kind of line end as it is.
        """
        if parse.is_foreign:
            return []
        result, edits = self._result(parse, options, only)
        edits = safety.differences(parse.written, result) if edits is None else edits
        text = result.text if only else with_line_ends(result.text, options._replace(line_end=None), self.parse)
        if text != result.text:
            end = len(parse.text.rstrip())
            edits = [edit for edit in edits if edit.start < end]
            edits.append(Edit(end, len(parse.text), text[len(text.rstrip()) :]))
        changes = (trimmed(parse.text, edit) for edit in edits)
        return [edit for edit in changes if edit.text != parse.text[edit.start : edit.end]]

    def unchecked_edits(self, parse: Parse) -> list[Edit]:
        """Of one pass over a correct text. They serve only to compare layouts."""
        spans = [*frozen.switched_off(parse), *frozen.verbatim(parse)]
        return Printer(self.gaps_of(parse.tree), self.parser.reader, Options(), spans).run()

    def _result(self, parse: Parse, options: Options, only: tuple[int, int] | None) -> tuple[Tokens, list[Edit] | None]:
        """The new text's tokens; and its edits, if one pass made it.

        In some languages a blank can become part of a token, or change what comes next. Where the check finds that,
        the gaps between those two kinds of token are left as they are written.
        """
        delicate: set[tuple[int, int]] = set()
        while True:
            try:
                return self._passes(parse, options, only, delicate)
            except safety.Change as change:
                pairs = (frozen.pair_around(parse.written, gap) for gap in change.gaps)
                pair = next((pair for pair in pairs if pair not in delicate), None)
                if pair is None or len(delicate) == _MOST_DELICATE_PAIRS:
                    raise
                delicate.add(pair)

    def _passes(
        self, parse: Parse, options: Options, only: tuple[int, int] | None, delicate: set[tuple[int, int]]
    ) -> tuple[Tokens, list[Edit] | None]:
        current, passes = parse, 0
        while True:
            spans = [*frozen.switched_off(current), *frozen.broken(current, self.planner.shapes)]
            spans += _outside(current.tree.lines, *only) if only else []
            gaps = self.gaps_of(current.tree, keeps_margins=bool(spans or delicate))
            spans += [*frozen.between(current.written, delicate), *frozen.verbatim(current)]
            printer = Printer(gaps, self.parser.reader, options, spans)
            edits, passes = printer.run(), passes + 1
            if not edits and current is parse:
                return parse.written, []
            text = apply_edits(current.text, edits)
            may_change_again = printer.unsettled or bool(
                edits and (self.planner.lines.keep_breaks or gaps.follows_habits)
            )
            is_last = only or not may_change_again or passes == _MOST_PASSES
            result = self.parser.reader.scan(text) if is_last else (current := self.parse(text)).written
            safety.check(parse.written, result)
            if self.parser.reader.minds_gaps:
                terminals = self.parser.terminals(result) if is_last else current.unrepaired_terminals()
                safety.check_supplied(parse.written, parse.unrepaired_terminals(), terminals)
            if is_last:
                return result, edits if passes == 1 else None


def _outside(lines: Lines, start: int, end: int) -> list[tuple[int, int]]:
    """All but the lines from `start` to `end`; the blanks that lead up to their first token are part of them."""
    text, first, last = lines.text, lines.line_of(start), lines.line_of(max(start, end - 1))
    before = len(text[: lines.starts[first]].rstrip())
    return [(-1, before - 1), (len(text[: lines.end(last)].rstrip()) + 1, len(text) + 1)]
