"""Formats a text, a range of it, or the margin of the line that is being typed."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Callable, Iterator

from parsemend.analysis import Parse
from parsemend.grammar.bnf import END
from parsemend.grammar.layout_lines import LayoutLines
from parsemend.grammar.roles import CLOSER, JOINT
from parsemend.paragraph import frozen, safety
from parsemend.paragraph.gaps import ALIGNED, Gaps
from parsemend.paragraph.line_ends import with_line_ends
from parsemend.paragraph.options import Options
from parsemend.paragraph.plans import Planner
from parsemend.paragraph.printer import Printer
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.parser import Parser
from parsemend.parse.recogniser import Stack
from parsemend.parse.shortest_ending import Completer
from parsemend.scan.edits import Edit, apply_edits, trimmed
from parsemend.scan.lines import Lines
from parsemend.scan.tokens import Tokens

_MOST_PASSES = 5
_MOST_DELICATE_PAIRS = 200


class Paragrapher:
    def __init__(self, parser: Parser, shapes: Shapes, lines: LayoutLines, parse: Callable[[str], Parse]) -> None:
        self.parser, self.parse = parser, parse
        self.planner = Planner(shapes, lines)

    def laid_out(self, parse: Parse, options: Options) -> str:
        """Raises ParsemendError if the result would not have the same symbols and comments. So does `edits`."""
        if parse.is_foreign:
            return parse.text
        return with_line_ends(self._result(parse, options, None)[0].text, options, self.parse)

    def edits(self, parse: Parse, options: Options, only: tuple[int, int] | None = None) -> list[Edit]:
        """Small edits that lay the text out; with `only`, just the lines that those offsets lie on.

        They leave the kind of line end as it is.
        """
        if parse.is_foreign:
            return []
        result, edits = self._result(parse, options, only)
        edits = list(_differences(parse.written, result)) if edits is None else edits
        text = result.text if only else with_line_ends(result.text, options._replace(line_end=None), self.parse)
        if text != result.text:
            end = len(parse.text.rstrip())
            edits = [edit for edit in edits if edit.start < end]
            edits.append(Edit(end, len(parse.text), text[len(text.rstrip()) :]))
        changes = (trimmed(parse.text, edit) for edit in edits)
        return [edit for edit in changes if edit.text != parse.text[edit.start : edit.end]]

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
            spans += frozen.between(current.written, delicate)
            spans += _outside(current.tree.lines, *only) if only else []
            printer = Printer(Gaps(self.planner, current.tree), self.parser.scanner, options, spans)
            edits, passes = printer.run(), passes + 1
            if not edits and current is parse:
                return parse.written, []
            text = apply_edits(current.text, edits)
            is_last = only or not printer.unsettled or passes == _MOST_PASSES
            result = self.parser.scan(text) if is_last else (current := self.parse(text)).written
            safety.check(parse.written, result)
            if self.parser.supplied:
                safety.check_supplied(parse.written, self.parser.expand(parse.written), self.parser.expand(result))
            if is_last:
                return result, edits if passes == 1 else None

    def is_outdented(self, word: str) -> bool:
        """Whether a word closes a construct or starts its next part."""
        kind, shapes = self.parser.scanner.kind_of(word.rstrip(";,")), self.planner.shapes
        terminals = self.parser.terminals_of(kind) if kind else []
        starts_clause = any(set(terminals) & shapes.starts(clause) for clause in shapes.clauses)
        return starts_clause or any(shapes.has_role(terminal, CLOSER, JOINT) for terminal in terminals)

    def margin_edit(self, parse: Parse, line: int, options: Options) -> list[Edit]:
        """Indent one line by what comes before it, whatever is still missing after it."""
        lines, written = Lines(parse.text), parse.written
        start = lines.starts[line]
        end = start + len(lines.indentation(start))
        inside = zip((written.starts, written.comment_starts), (written.ends, written.comment_ends), strict=True)
        if any((index := bisect_left(starts, start)) and ends[index - 1] > start for starts, ends in inside):
            return []
        if any(low <= start <= high for low, high in frozen.switched_off(parse)):
            return []
        for tokens, count in parse.beginnings(start):
            typed = count + 1 < len(tokens) and tokens.starts[count] == end < lines.end(line)
            for stop in dict.fromkeys((count + typed, count)):
                if gaps := self._finished(tokens, stop):
                    margin = self._margin(gaps, count, stop == count, lines, options)
                    return [Edit(start, end, margin)] if margin != parse.text[start:end] else []
        return []

    def _finished(self, tokens: Tokens, stop: int) -> Gaps | None:
        """The gaps of the first tokens, with whatever finishes them."""
        stack = Stack(self.parser.program)
        if stack.run(tokens.kinds, 0, stop) < stop:
            return None
        added = array("i", [*Completer(self.parser).terminals(stack), END])
        places = array("i", [len(tokens.text)]) * len(added)
        whole = tokens.copy()
        whole.splice(stop, len(tokens), added, places, places, array("i", [0]) * len(added))
        productions = self.parser.derive(whole)
        return Gaps(self.planner, self.parser.tree(whole, productions)) if productions else None

    def _margin(self, gaps: Gaps, token: int, is_blank: bool, lines: Lines, options: Options) -> str:
        if token == 0 or token + 1 == len(gaps.kinds):
            return ""
        settings, anchor = self.planner.lines, gaps.tree.tokens.starts[gaps.anchors[token]]
        margin = lines.indentation(anchor)
        if gaps.levels[token] == ALIGNED:
            return margin + " " * (lines.place(anchor)[1] - len(margin))
        tabs = settings.tabs if options.tabs is None else options.tabs
        if not is_blank and self.planner.shapes.has_role(gaps.kinds[token], CLOSER):
            return margin
        levels = gaps.levels[token] + (is_blank and token in gaps.closing)
        return margin + ("\t" if tabs else " " * (options.indent or settings.indent)) * levels


def _outside(lines: Lines, start: int, end: int) -> list[tuple[int, int]]:
    """All but the lines from `start` to `end`; the blanks that lead up to their first token are part of them."""
    text, first, last = lines.text, lines.line_of(start), lines.line_of(max(start, end - 1))
    before = len(text[: lines.starts[first]].rstrip())
    return [(-1, before - 1), (len(text[: lines.end(last)].rstrip()) + 1, len(text) + 1)]


def _differences(old: Tokens, new: Tokens) -> Iterator[Edit]:
    """The gaps that differ between two scans with the same tokens."""
    old_done = new_done = 0
    for old_start, old_end, new_start, new_end in zip(old.starts, old.ends, new.starts, new.ends, strict=True):
        if old.text[old_done:old_start] != (gap := new.text[new_done:new_start]):
            yield Edit(old_done, old_start, gap)
        old_done, new_done = old_end, new_end
