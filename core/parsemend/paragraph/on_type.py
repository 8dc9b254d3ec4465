"""The margin of the line that is being typed."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from itertools import islice

from parsemend.analysis import Parse
from parsemend.grammar.bnf import END
from parsemend.grammar.roles import CLOSER, JOINT
from parsemend.paragraph import frozen
from parsemend.paragraph.gaps import ALIGNED, OUTDENTED, Gaps
from parsemend.paragraph.options import Options
from parsemend.paragraph.paragrapher import Paragrapher
from parsemend.parse.recogniser import Stack
from parsemend.parse.shortest_ending import Completer
from parsemend.scan.edits import Edit
from parsemend.scan.line_breaks import margin_at
from parsemend.scan.lines import Lines
from parsemend.scan.tokens import Tokens

_LINES_BACK = 500


class Indenter:
    def __init__(self, paragrapher: Paragrapher, options: Options) -> None:
        self.paragrapher, self.parser, self.shapes = paragrapher, paragrapher.parser, paragrapher.planner.shapes
        settings, structure = paragrapher.planner.lines, paragrapher.line_structure
        tabs = settings.tabs if options.tabs is None else options.tabs
        self.level = "\t" if tabs else " " * (options.indent or settings.indent)
        self.line_kinds = structure.line_kinds if structure else set()
        self.clause_words = structure.outdented if structure else set()

    def is_outdented(self, word: str) -> bool:
        """Whether a word closes a construct or starts its next part."""
        kind, shapes = self.parser.reader.kind_of(word.rstrip(";,:")), self.shapes
        terminals = set(self.parser.reader.terminals_of(kind) if kind else [])
        starts_clause = terminals & self.clause_words or any(terminals & shapes.starts(c) for c in shapes.clauses)
        return bool(starts_clause) or any(shapes.has_role(terminal, CLOSER, JOINT) for terminal in terminals)

    def margin_edit(self, parse: Parse, line: int) -> list[Edit]:
        """Indent one line by what comes before it, whatever is still missing after it."""
        lines, written = Lines(parse.text), parse.written
        start = lines.starts[line]
        end = start + len(lines.indentation(start))
        inside = zip((written.starts, written.comment_starts), (written.ends, written.comment_ends), strict=True)
        if any((index := bisect_left(starts, start)) and ends[index - 1] > start for starts, ends in inside):
            return []
        if any(low <= start <= high for low, high in (*frozen.switched_off(parse), *frozen.verbatim(parse))):
            return []
        for tokens, count in parse.beginnings(start):
            stack = self.parser.start()
            if stack.run(tokens.kinds, 0, count) < count:
                continue
            count += tokens.kinds[count] >= self.parser.reader.first_break
            typed = count + 1 < len(tokens) and tokens.starts[count] == end < lines.end(line)
            margin = self._by_blocks(stack, tokens.kinds[count] if typed else END, lines, line)
            if margin is None:
                margin = self._by_rules(tokens, count, typed, lines, start)
            if margin is not None:
                return [Edit(start, end, margin)] if margin != parse.text[start:end] else []
        return []

    def _by_blocks(self, stack: Stack, kind: int, lines: Lines, line: int) -> str | None:
        """Where indentation is syntax, a line stays where it is unless it must begin a block, or end one."""
        breaks = self.parser.reader.breaks
        if not (breaks and breaks.indent and stack.lines) or stack.lines.depth:
            return None
        filled = (number for number in range(line, -1, -1) if number == line or lines.content(number).strip())
        earlier = [lines.indentation(lines.starts[number]) for number in islice(filled, _LINES_BACK)]
        blanks = {margin_at(margin, 0, len(margin)): margin for margin in reversed(earlier)}
        opened = [blanks.get(column, " " * column) for column in reversed(stack.lines.open_margins())]

        def takes(margin: str, following: int) -> bool:
            trial = stack.copy()
            return trial.feed(breaks.first + margin_at(margin, 0, len(margin))) and trial.feed(following)

        if takes(opened[0], breaks.indent):
            return opened[0] + self.level
        own = earlier[0]
        if kind == END:
            return own if own in opened and own else opened[0]
        return next((margin for margin in (own, *opened) if takes(margin, kind)), own)

    def _by_rules(self, tokens: Tokens, count: int, typed: bool, lines: Lines, start: int) -> str | None:
        for stop in dict.fromkeys((count + typed, count)):
            if gaps := self._finished(tokens, stop, count):
                token = bisect_left(gaps.tree.tokens.starts, start) if self.parser.reader.breaks else count
                while gaps.kinds[token] in self.line_kinds:
                    token += 1
                return self._margin(gaps, token, stop == count, lines)
        return None

    def _finished(self, tokens: Tokens, stop: int, typed: int) -> Gaps | None:
        """The gaps of the first tokens, with whatever finishes them."""
        stack = self.parser.start()
        if stack.run(tokens.kinds, 0, stop) < stop:
            return None
        added = array("i", [*Completer(self.parser).terminals(stack), END])
        places = array("i", [len(tokens.text)]) * len(added)
        whole = tokens.copy()
        whole.splice(stop, len(tokens), added, places, places, array("i", [0]) * len(added))
        whole = self.parser.reader.resolve(whole)
        productions = self.parser.derive(whole)
        typed = min(typed, len(whole) - 1)
        return self.paragrapher.gaps_of(self.parser.tree(whole, productions), typed=typed) if productions else None

    def _margin(self, gaps: Gaps, token: int, is_blank: bool, lines: Lines) -> str:
        if token == 0 or token + 1 == len(gaps.kinds):
            return ""
        anchor = gaps.tree.tokens.starts[gaps.anchors[token]]
        margin = lines.indentation(anchor)
        if gaps.levels[token] == ALIGNED:
            return margin + " " * (lines.place(anchor)[1] - len(margin))
        if gaps.levels[token] == OUTDENTED:
            return margin if is_blank else margin.removesuffix(self.level)
        if not is_blank and self.shapes.has_role(gaps.kinds[token], CLOSER):
            return margin
        return margin + self.level * (gaps.levels[token] + (is_blank and token in gaps.closing))
