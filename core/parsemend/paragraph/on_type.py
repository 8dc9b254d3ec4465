"""The margin of the line that is being typed."""

from __future__ import annotations

from bisect import bisect_left
from itertools import islice, starmap

from parsemend.analysis import Parse
from parsemend.grammar.bnf import END
from parsemend.grammar.roles import CLOSER, JOINT
from parsemend.paragraph import frozen
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.options import Options
from parsemend.paragraph.paragrapher import Paragrapher
from parsemend.paragraph.ways import ALIGNED, OUTDENTED
from parsemend.parse.recogniser import Stack
from parsemend.parse.shortest_ending import finished
from parsemend.scan.edits import Edit
from parsemend.scan.line_breaks import margin_at
from parsemend.scan.lines import Lines
from parsemend.scan.tokens import Tokens

_LINES_BACK = 500
_CLOSED_BY_EDITOR = " \t)]}"


class Indenter:
    def __init__(self, paragrapher: Paragrapher, options: Options) -> None:
        self.paragrapher, self.parser, self.shapes = paragrapher, paragrapher.parser, paragrapher.planner.shapes
        settings, structure = paragrapher.planner.lines, paragrapher.line_structure
        tabs = settings.tabs if options.tabs is None else options.tabs
        self.level = "\t" if tabs else " " * (options.indent or settings.indent)
        self.line_kinds = structure.line_kinds if structure else set()
        kind = self.parser.reader.kind_of("x") or self.parser.reader.kind_of("X")
        self.names = self.parser.reader.terminals_of(kind)[:1] if kind else []
        self.clause_words = structure.outdented if structure else set()

    def is_outdented(self, word: str) -> bool:
        """Whether a word closes a construct or starts its next part."""
        kind, shapes = self.parser.reader.kind_of(word.rstrip(";,:")), self.shapes
        terminals = set(self.parser.reader.terminals_of(kind) if kind else [])
        starts_clause = terminals & self.clause_words or any(terminals & shapes.starts(c) for c in shapes.clauses)
        return bool(starts_clause) or any(shapes.has_role(terminal, CLOSER, JOINT) for terminal in terminals)

    def deciding_words(self, lines: Lines, offset: int) -> list[str]:
        """A line that is one word so far may move if that is a keyword or a mark, or if it was until this key."""
        line = lines.line_of(offset)
        typed = lines.text[lines.starts[line] : offset].lstrip()
        if " " in typed or lines.text[offset : lines.end(line)].strip(_CLOSED_BY_EDITOR):
            return []
        return [word for word in (typed, typed[:-1]) if self._is_fixed_word(word)]

    def after_key(self, parse: Parse, lines: Lines, offset: int) -> list[Edit]:
        """A keyword that any other word could stand in place of leaves the line where its author has put it."""
        line, words = lines.line_of(offset), self.deciding_words(lines, offset)
        if not words or (margin := self.margin(parse, lines, line)) in (None, lines.indentation(offset)):
            return []
        decides = any(map(self.is_outdented, words)) or not lines.text.endswith(words[0], 0, offset)
        return _edit(lines, line, margin) if decides or margin != self.margin(parse, lines, line, as_blank=True) else []

    def after_line_end(self, parse: Parse, lines: Lines, line: int, was_begun: bool) -> list[Edit]:
        """The new line gets its margin. The one before is seen whole now, and may move as well: if it starts with a
        closing word, or if it `was_begun` just before and still has a margin that its author did not choose."""
        earlier, margin = [], None
        if line and (first := lines.content(line - 1).split()[:1]) and (was_begun or self.is_outdented(first[0])):
            margin, present = self.margin(parse, lines, line - 1), lines.indentation(lines.starts[line - 1])
            if margin not in (None, present) and (
                self.is_outdented(first[0]) or self._is_given(parse, lines, line - 1)
            ):
                earlier = _edit(lines, line - 1, margin)
        if earlier:
            moved = parse.after(earlier)
            return earlier + _edit(lines, line, self.margin(moved, moved.written.edition.lines, line))
        return _edit(lines, line, self.margin(parse, lines, line))

    def _is_given(self, parse: Parse, lines: Lines, line: int) -> bool:
        present, above = (lines.indentation(lines.starts[max(0, number)]) for number in (line, line - 1))
        return present in (above, self.margin(parse, lines, line, as_blank=True))

    def _is_fixed_word(self, word: str) -> bool:
        kind = self.parser.reader.kind_of(word.rstrip(";,:") or word) if word else None
        return any(self.shapes.text(terminal) for terminal in self.parser.reader.terminals_of(kind)) if kind else False

    def margin(self, parse: Parse, lines: Lines, line: int, as_blank: bool = False) -> str | None:
        """By what comes before a line and what is on it, whatever is still missing after it. None to leave it."""
        written, start = parse.written, lines.starts[line]
        end = start + len(lines.indentation(start))
        inside = zip((written.starts, written.comment_starts), (written.ends, written.comment_ends), strict=True)
        if any((index := bisect_left(starts, start)) and ends[index - 1] > start for starts, ends in inside):
            return None
        if any(low <= start <= high for low, high in (*frozen.switched_off(parse), *frozen.verbatim(parse))):
            return None
        for tokens, count in starmap(parse.shortened, parse.beginnings(start)):
            if not (stack := parse.stack_after(tokens, count)):
                continue
            count += tokens.kinds[count] >= self.parser.reader.first_break
            is_typed = not as_blank and count + 1 < len(tokens) and tokens.starts[count] == end < lines.end(line)
            margin = self._by_blocks(stack, tokens.kinds[count] if is_typed else END, lines, line)
            if margin is None:
                stop = min(bisect_left(tokens.starts, lines.end(line)), len(tokens) - 1) if is_typed else count
                margin = self._by_rules(tokens, count, stop, lines, start)
            if margin is not None:
                return margin
        return None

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

    def _by_rules(self, tokens: Tokens, count: int, stop: int, lines: Lines, start: int) -> str | None:
        """The line has the tokens from `count` up to `stop`. With none that fit, it is likeliest to get a name."""
        typed = [(end, ()) for end in dict.fromkeys((stop, count + 1)) if stop > count]
        for end, more in [*typed, *((count, (name,)) for name in self.names), (count, ())]:
            if tree := finished(self.parser, tokens, end, more):
                gaps = self.paragrapher.gaps_of(tree, typed=min(count, len(tree.tokens) - 1))
                token = bisect_left(tree.tokens.starts, start) if self.parser.reader.breaks else count
                while gaps.kinds[token] in self.line_kinds:
                    token += 1
                if more and gaps.levels[token] in (0, OUTDENTED) and token not in gaps.siblings:
                    continue  # the name was taken for a label
                return self._margin(gaps, token, end == count and not more, lines)
        return None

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


def _edit(lines: Lines, line: int, margin: str | None) -> list[Edit]:
    start = lines.starts[line]
    present = lines.indentation(start)
    return [] if margin is None or margin == present else [Edit(start, start + len(present), margin)]
