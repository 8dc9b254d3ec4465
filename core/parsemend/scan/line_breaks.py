# cython: wraparound=False
"""Line ends and indentation as tokens. line_breaks.pxd has the C types.

Each gap that holds a line end gets a *break*: a token with no text, whose kind tells the margin of the next line. It
depends on that gap alone. What it means depends on all that came before, and LineState works that out as the parser
reads. So a repair that closes a bracket, or moves a line, is judged with the lines that it brings back.
"""

from __future__ import annotations

from array import array
from bisect import bisect_right

from parsemend import limits
from parsemend.grammar import bnf
from parsemend.grammar.line_rules import LineRules
from parsemend.scan.arrays import Ints, doubled, zeros
from parsemend.scan.tokens import Tokens

ILLEGAL = bnf.ILLEGAL
TOO_DEEP = limits.INDENTATION + 1
NO_BREAK = -1

OPENS, CLOSES, ENDS_LINE, DERIVED = 1, 2, 4, 8


class LineBreaks:
    """The kinds from `first` on are breaks. `terminals` has what each kind before that can be."""

    def __init__(self, rules: LineRules, terminals: list[list[int]], derived: set[int]) -> None:
        self.first = len(terminals)
        self.line_end, self.indent, self.outdent = rules.line_end, rules.indent, rules.outdent
        self.joiners = tuple(rules.joiners)
        self.roles = zeros(self.first)
        for kind, own in enumerate(terminals):
            ends_line = set(own).intersection(rules.after) if rules.after else own != [rules.line_end]
            self.roles[kind] = DERIVED if kind in derived else ENDS_LINE * bool(ends_line and rules.line_end)
            self.roles[kind] |= OPENS * (not set(own).isdisjoint(rules.openers))
            self.roles[kind] |= CLOSES * (not set(own).isdisjoint(rules.closers))

    def margin_in(self, text: str, start: int, end: int, comment_end: int) -> int:
        """The margin of the line on which a stretch of blanks ends; NO_BREAK unless a line begins within it."""
        line = end
        while line > start:
            character = text[line - 1]
            if character == "\n" or character == "\r":
                before = line - 2 if character == "\n" and line > 1 and text[line - 2] == "\r" else line - 1
                if before <= comment_end or not self.joiners or not text.endswith(self.joiners, start, before):
                    return margin_at(text, line, end)
                line = before
            else:
                line -= 1
        return NO_BREAK

    def marked(self, tokens: Tokens, start: int, is_top: bool) -> Tokens:
        """The tokens that were scanned from an offset on, with their breaks. The last line always has one."""
        result = tokens.emptied()
        columns = self.marked_part(tokens, 0, len(tokens), start, is_top, result.supplied_note())
        result.kinds, result.starts, result.ends, result.notes = columns
        return result

    def marked_part(self, tokens: Tokens, first: int, stop: int, start: int, is_top: bool, supplied: int) -> list[Ints]:
        """The kinds, starts, ends and notes for some of them. `supplied` is the note of a break."""
        count, text, comments, room = len(tokens), tokens.text, len(tokens.comment_ends), 2 * (stop - first)
        columns = [zeros(room), zeros(room), zeros(room), zeros(room)]
        kinds, starts, ends, notes = columns
        old_kinds, old_starts, old_ends, old_notes = tokens.kinds, tokens.starts, tokens.ends, tokens.notes
        comment_ends = tokens.comment_ends
        size, comment = 0, bisect_right(tokens.comment_ends, start)
        for index in range(first, stop):
            while comment < comments and comment_ends[comment] <= old_starts[index]:
                comment += 1
            margin = self.margin_in(text, start, old_starts[index], comment_ends[comment - 1] if comment else -1)
            if is_top and index == 0:
                margin = margin_at(text, start, old_starts[0]) if margin == NO_BREAK else margin
                margin = margin if margin and self.indent and count > 1 else NO_BREAK
            elif index + 1 == count:
                margin = 0
            if margin != NO_BREAK:
                kinds[size], starts[size], ends[size], notes[size] = self.first + margin, start, start, supplied
                size += 1
            kinds[size], starts[size], ends[size] = old_kinds[index], old_starts[index], old_ends[index]
            notes[size] = old_notes[index]
            size += 1
            start = old_ends[index]
        return [column[:size] for column in columns]

    def resolved(self, tokens: Tokens) -> Tokens:
        """The tokens with the grammar's own in place of the breaks. Each stands at the end of the token before it."""
        columns = self.resolved_part(tokens, 0, len(tokens), LineState(self), 0)
        result = tokens.emptied()
        result.kinds, result.starts, result.ends, result.notes = columns
        return result

    def resolved_part(self, tokens: Tokens, index: int, stop: int, state: LineState, done: int) -> list[Ints]:
        """The kinds, starts, ends and notes for those from one on. The token before them ends at `done`."""
        room = (stop - index) * 5 // 4 + 8
        columns = [zeros(room), zeros(room), zeros(room), zeros(room)]
        kinds, starts, ends, notes = columns
        old_kinds, old_starts, old_ends, old_notes = tokens.kinds, tokens.starts, tokens.ends, tokens.notes
        supplied, size = tokens.supplied_note(), 0
        while index < stop:
            if size == len(kinds):
                columns = [doubled(column) for column in columns]
                kinds, starts, ends, notes = columns
            due = state.due(old_kinds[index])
            if due:
                kinds[size], starts[size], ends[size], notes[size] = due, done, done, supplied
                size += 1
                continue
            if old_kinds[index] < self.first:
                kinds[size], starts[size], ends[size] = old_kinds[index], old_starts[index], old_ends[index]
                notes[size], done = old_notes[index], old_ends[index]
                size += 1
            index += 1
        return [column[:size] for column in columns]


class LineState:
    """The open brackets and blocks after some tokens."""

    def __init__(self, breaks: LineBreaks) -> None:
        self.breaks = breaks
        self.depth = 0  # of brackets
        self.may_end = False  # a line end would count here
        self.pending = NO_BREAK  # the margin of a line that has begun, until its first token comes
        self.margins, self.top = zeros(8), 0

    def due(self, kind: int) -> int:
        """A terminal that the parser must read before a token; ask again until it is 0. Then the token is taken."""
        breaks = self.breaks
        if kind >= breaks.first:
            if self.depth:
                return 0
            self.pending = kind - breaks.first if breaks.indent else NO_BREAK
            due, self.may_end = breaks.line_end if self.may_end else 0, False
            return due
        role = breaks.roles[kind]
        if role & DERIVED:
            self.take_derived(kind)
            return 0
        margin = self.pending if kind else 0
        if margin != NO_BREAK and margin != self.margins[self.top]:
            return self.step_to(margin)
        self.pending, self.may_end = NO_BREAK, role & ENDS_LINE != 0
        self.depth = max(0, self.depth + (role & OPENS) - (role & CLOSES != 0))
        return 0

    def skim(self, kinds: Ints, first: int, stop: int) -> int:
        """Take some tokens. Gives the number of terminals that they come to."""
        count = 0
        for index in range(first, stop):
            while self.due(kinds[index]):
                count += 1
            count += kinds[index] < self.breaks.first
        return count

    def step_to(self, margin: int) -> int:
        if margin > self.margins[self.top]:
            self.push(margin)
            return self.breaks.indent if margin < TOO_DEEP else ILLEGAL
        self.top -= 1
        return self.breaks.outdent if margin <= self.margins[self.top] else ILLEGAL

    def take_derived(self, kind: int) -> None:
        """A repair that finishes a phrase may give the parser such a token directly."""
        if kind == self.breaks.indent:
            self.push(max(self.pending, self.margins[self.top] + 1))
        elif kind == self.breaks.outdent:
            self.top = max(0, self.top - 1)
        self.pending, self.may_end = NO_BREAK, False

    def push(self, margin: int) -> None:
        if self.top + 1 == len(self.margins):
            self.margins = doubled(self.margins)
        self.top += 1
        self.margins[self.top] = margin

    def take(self, other: LineState) -> None:
        self.depth, self.may_end, self.pending, self.top = other.depth, other.may_end, other.pending, 0
        for index in range(1, other.top + 1):
            self.push(other.margins[index])

    def is_like(self, other: LineState) -> bool:
        if self.depth != other.depth or self.may_end != other.may_end or self.pending != other.pending:
            return False
        index = self.top if self.top == other.top else -1
        while index > 0 and self.margins[index] == other.margins[index]:
            index -= 1
        return index == 0

    def fingerprint(self) -> int:
        value = (self.depth * 2 + self.may_end) * 2048 + self.pending + 1
        for index in range(1, self.top + 1):
            value = (value * 1009 + self.margins[index]) % 1000000007
        return value

    def open_margins(self) -> Ints:
        found = array("i")
        for index in range(self.top + 1):
            found.append(self.margins[index])
        return found


def margin_at(text: str, start: int, stop: int) -> int:
    """The width of the blanks at the start of a line. Tab stops are eight apart, and a form feed starts anew."""
    width = 0
    while start < stop:
        character = text[start]
        if character == " ":
            width += 1
        elif character == "\t":
            width += 8 - width % 8
        elif character == "\f":
            width = 0
        else:
            break
        start += 1
    return min(width, TOO_DEEP)
