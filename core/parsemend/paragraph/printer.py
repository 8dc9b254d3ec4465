"""Decides which gaps break, in one pass: a group breaks unless it fits on the line with what must follow it."""

from __future__ import annotations

from bisect import bisect_right

from parsemend.grammar.layout_lines import ALL_BLANKS
from parsemend.paragraph import ways
from parsemend.paragraph.columns import in_columns
from parsemend.paragraph.comments import set_comments
from parsemend.paragraph.gaps import Gaps, Group
from parsemend.paragraph.options import Options, display_width
from parsemend.paragraph.page import SKIPPED_MARKS, Page, Spans, line_ends_in
from parsemend.paragraph.plans import STATED
from parsemend.scan.arrays import filled, zeros
from parsemend.scan.edits import Edit
from parsemend.scan.lines import LINE_END, has_line_end
from parsemend.scan.reader import Reader

# Compiled code sees these copies as plain numbers.
NEVER, TOGETHER, ALWAYS, IF_WHOLE, IF_LONG = ways.NEVER, ways.TOGETHER, ways.ALWAYS, ways.IF_WHOLE, ways.IF_LONG
ALIGNED, AS_WRITTEN, OUTDENTED = ways.ALIGNED, ways.AS_WRITTEN, ways.OUTDENTED

_DEEPEST_MARGIN = 400
"""Columns past which nesting indents no further, lest a deeply nested text grow with the square of its size."""

HIDDEN, TALL, COMMENTED, SPECIAL = 1, 2, 4, 8
"""The traits of a token: it has no text of its own; it has several lines; its gap has comments; its gap is more than
blanks, or is the first or the last."""


def is_plain(text: str, start: int, end: int) -> bool:
    """Whether a stretch has only printable ASCII, and so is as wide as it is long."""
    while start < end and 32 <= ord(text[start]) < 127:
        start += 1
    return start == end


class Printer:
    def __init__(self, gaps: Gaps, reader: Reader, options: Options, frozen: Spans) -> None:
        self.gaps, self.reader, self.tokens, self.lines = gaps, reader, gaps.tree.tokens, gaps.planner.lines
        self.width, indent = options.width or self.lines.width, options.indent or self.lines.indent
        self.level = "\t" if (self.lines.tabs if options.tabs is None else options.tabs) else " " * indent
        self.page = Page(self.tokens.text, frozen, indent)
        self.unsettled = False  # a second pass might see a line end that this one wrote as the author's wish
        self.breaks, self.spaced, self.anchors, self.levels = gaps.breaks, gaps.spaced, gaps.anchors, gaps.levels
        self.most_blanks, self.keeps_all_blanks = self.lines.blanks, self.lines.blanks == ALL_BLANKS
        self.top = int(self.tokens.text.startswith("\ufeff"))  # the offset at which the first gap starts
        count = len(self.tokens)
        self.margins, self.columns = [""] * count, zeros(count)
        self.comments: dict[int, range] = {}
        self.widths, self.traits = zeros(count), zeros(count)
        self.offsets = zeros(count + 1)  # of each token's gap, were everything on one line
        # At or after each token, the next: gap that breaks whatever the width, gap that can break, and TALL token.
        self.next_forced, self.next_possible, self.next_tall = zeros(count + 2), zeros(count + 2), zeros(count + 2)
        self.held_flat: set[int] = set()
        # The groups that can break, by their numbers: for each token the widest that it begins, and for each the next.
        self.opening, self.inner = filled(count, -1), zeros(len(gaps.groups))
        self.find_special_gaps()
        self.measure()
        self.find_breaks()
        self.find_groups()

    def find_special_gaps(self) -> None:
        tokens, last = self.tokens, len(self.tokens) - 1
        starts, comment_starts, token = tokens.starts, tokens.comment_starts, 0
        for index in range(len(comment_starts)):
            while token < last and starts[token] <= comment_starts[index]:
                token += 1
            self.comments[token] = range(self.comments[token].start if token in self.comments else index, index + 1)
            self.traits[token] |= COMMENTED | SPECIAL
        for token in (0, last, *self.gaps.marks):
            self.traits[token] |= SPECIAL

    def measure(self) -> None:
        tokens, gaps, text = self.tokens, self.gaps, self.tokens.text
        frozen_starts, frozen_ends = self.page.frozen_starts, self.page.frozen_ends
        starts, ends, spaced, count = tokens.starts, tokens.ends, self.spaced, len(tokens)
        done, previous, span = 0, 0, 0  # the end and the start of the last token, and the next frozen span
        for token in range(count):
            start, end = starts[token], ends[token]
            self.offsets[token + 1] = self.offsets[token]
            if start < done or (start == end and token + 1 < count):
                self.traits[token] |= HIDDEN
                self.breaks[token], spaced[token] = NEVER, False
                continue
            if start > done and not spaced[token] and self.reader.would_merge(text[previous:done], text[start:end]):
                spaced[token] = True
            self.widths[token] = end - start if is_plain(text, start, end) else self.width_of(token, text[start:end])
            if self.traits[token] & SPECIAL and token in gaps.marks:
                self.offsets[token + 1] += len(gaps.marks[token][0]) + spaced[token]
            elif start > done and text[done] != " " and text[done] in SKIPPED_MARKS:
                self.offsets[token + 1] += 2
                spaced[token] = token not in gaps.closing
            elif spaced[token]:
                self.offsets[token + 1] += 1
            self.offsets[token + 1] += self.widths[token]
            while span < len(frozen_ends) and frozen_ends[span] < done:
                span += 1
            if self.traits[token] & COMMENTED or (span < len(frozen_starts) and frozen_starts[span] <= start):
                self.offsets[token + 1] += self.keep_gap(token, text[done:start])
            done, previous = end, start

    def width_of(self, token: int, word: str) -> int:
        """Of its first line."""
        if found := LINE_END.search(word):
            self.traits[token] |= TALL
            word = word[: found.start()]
        return len(word) if word.isascii() else display_width(word)

    def keep_gap(self, token: int, between: str) -> int:
        """One with comments, or a frozen one, breaks if it did. Gives the width of comments that stay on the line."""
        gaps = self.gaps
        if has_line_end(between):
            self.breaks[token] = ALWAYS
            if owner := gaps.owners[token]:
                owner.broken = True
            if token in self.comments and self.tokens.kinds[token] in gaps.shapes.separators:
                self.lead_with_separator(token)
        elif token in self.comments:
            return sum([1 + display_width(self.comment(index)) for index in self.comments[token]])
        else:
            self.breaks[token] = NEVER
        return 0

    def find_breaks(self) -> None:
        breaks, count = self.breaks, len(self.tokens)
        for group in self.gaps.groups:
            if group.broken and group.bracketed and breaks[group.first + 1] == TOGETHER:
                breaks[group.first + 1] = ALWAYS
        forced = possible = tall = count
        for token in range(count + 1, -1, -1):
            if token < count:
                how = breaks[token]
                forced = token if how == ALWAYS else forced
                possible = token if how != NEVER and how != IF_WHOLE else possible
                tall = token if self.traits[token] & TALL else tall
            self.next_forced[token], self.next_possible[token], self.next_tall[token] = forced, possible, tall

    def find_groups(self) -> None:
        groups = self.gaps.groups
        for number in range(len(groups) - 1, -1, -1):
            group = groups[number]
            can_break = group.joints or group.bracketed or (group.flags and group.flags - {STATED})
            if can_break and group.style in ("", "group") and group.first >= 0:
                self.inner[number], self.opening[group.first] = self.opening[group.first], number

    def lead_with_separator(self, token: int) -> None:
        """A comment keeps a separator from the item before it. It then starts the line of the next item."""
        gaps, tokens, item = self.gaps, self.tokens, token + 1
        owner, shapes = gaps.owners[item], gaps.shapes
        stands_apart = has_line_end(tokens.text[tokens.ends[token] : tokens.starts[item]])
        if not owner or tokens.kinds[token] in (shapes.semicolons if stands_apart else shapes.line_ends):
            return
        self.anchors[token], self.levels[token] = owner.anchor, owner.levels
        owner.broken = True
        if item not in self.comments and item not in gaps.closing:
            self.breaks[item], self.spaced[item] = NEVER, True

    def comment(self, index: int) -> str:
        return self.tokens.text[self.tokens.comment_starts[index] : self.tokens.comment_ends[index]]

    def fits(self, column: int, first: int, stop: int) -> bool:
        """Whether the tokens from `first` fit, up to the first gap at or after `stop` that can break."""
        stop = self.next_possible[stop]
        for _ in range(8):  # past the gaps of groups that hug
            if not self.held_flat or stop not in self.held_flat:
                break
            stop = self.next_possible[stop + 1]
        stop = min(stop, self.next_tall[first] + 1)
        return column + self.widths[first] + self.offsets[stop] - self.offsets[first + 1] <= self.width

    def first_forced(self, first: int, stop: int) -> int:
        """The first gap after the token `first` that must break; `stop` if there is none before."""
        return min(stop, self.next_forced[first + 1])

    def must_break(self, group: Group, column: int) -> bool:
        forced, tall = self.first_forced(group.first, group.stop), self.next_tall[group.first]
        is_within = tall < forced and group.joints and tall < group.joints[-1]
        if is_within and (group.bracketed or not self.is_spaced(group)):
            return True  # more items follow a token of several lines
        if forced < group.stop:
            return not (group.hugs and self.fits(column, group.first, forced))
        if self.fits(column, group.first, group.stop):
            return False
        # A last item in braces or brackets of its own can take the break.
        last = group.joints[-1] if group.joints else group.first + 1
        inner = self.gaps.owners[last + 1] if last + 1 < group.stop else None
        if not (group.hugs and group.bracketed and inner and inner.first == last and inner.stop == group.stop - 1):
            return True
        if inner.hugs or not inner.bracketed or not self.fits(column, group.first, last + 1):
            return True
        self.held_flat.add(group.stop - 1)
        return False

    def is_spaced(self, group: Group) -> bool:
        first = group.joints[0]
        return self.spaced[first] != 0

    def item_fits(self, token: int, group: Group) -> bool:
        """For a filled list: whether the item at a token had better stay on this line."""
        index = bisect_right(group.joints, token)
        stop = group.joints[index] if index < len(group.joints) else group.stop - group.bracketed
        stop, column = self.first_forced(token, stop), self.page.column + self.spaced[token]
        if self.fits(column, token, stop):
            return True
        hugs = stop < group.stop - group.bracketed and self.breaks[stop] == ALWAYS
        return (hugs or self.ends_in_braces(stop)) and self.fits(column, token, token + 1)

    def ends_in_braces(self, stop: int) -> bool:
        group = self.gaps.owners[stop - 1]
        return bool(group and group.bracketed and group.stop == stop and not group.hugs)

    def value_moves(self, token: int) -> bool:
        """Whether a value that is too long for this line is whole on the next, and has no better place to break."""
        stop = self.gaps.value_ends[token]
        if self.fits(self.page.column + 1, token, stop) or self.first_forced(token, stop) < stop:
            return False
        if self.breaks[token] == IF_LONG:
            return self.gaps.shapes.text(self.tokens.kinds[token]) != "{"
        if self.has_operators(token, stop) or self.ends_in_braces(stop):
            return False
        return self.fits(self.page.width(self.margin_of(token)), token, stop)

    def has_operators(self, first: int, stop: int) -> bool:
        """Whether some tokens are a chain of spaced operations."""
        number = self.opening[first]
        while number >= 0:
            group, number = self.gaps.groups[number], self.inner[number]
            if group.joints and group.chain and group.stop == stop and self.is_spaced(group):
                return True
        return False

    def is_broken(self, token: int, how: int) -> bool:
        if how in (IF_WHOLE, IF_LONG):
            return self.value_moves(token)
        owner = self.gaps.owners[token]
        return how == ALWAYS or bool(owner and (owner.broken if how == TOGETHER else not self.item_fits(token, owner)))

    def margin_of(self, token: int, extra: int = 0) -> str:
        anchor, levels = self.anchors[token], self.levels[token]
        margin = self.margins[anchor] if token else ""
        if levels == AS_WRITTEN:
            return self.gaps.tree.lines.indentation(self.tokens.starts[token])
        if levels == OUTDENTED:
            return margin.removesuffix(self.level) + self.level * extra
        if levels == ALIGNED:
            return margin + " " * min(_DEEPEST_MARGIN, self.columns[anchor] - self.page.width(margin))
        return margin + self.level * (levels + extra) if len(margin) < _DEEPEST_MARGIN and token else margin

    def run(self) -> list[Edit]:
        tokens, gaps, page, text = self.tokens, self.gaps, self.page, self.tokens.text
        starts, ends, breaks, spaced, done = tokens.starts, tokens.ends, self.breaks, self.spaced, self.top
        for token in range(len(tokens)):
            if not self.traits[token] & HIDDEN:
                start, how = starts[token], breaks[token]
                broken = how != NEVER and self.is_broken(token, how)
                if self.traits[token] & SPECIAL or broken:
                    self.set_gap(token, done, start, broken)
                elif (start - done == 1 and text[done] == " ") if spaced[token] else start == done:
                    page.column += start - done
                else:
                    page.put(done, start, " " * spaced[token])
                done = ends[token]
            self.margins[token], self.columns[token] = page.margin, page.column
            number = self.opening[token]
            while number >= 0:
                group, number = gaps.groups[number], self.inner[number]
                if not group.broken and self.must_break(group, page.column):
                    group.broken = True
                    self.unsettled |= "keep" in group.flags
            if self.traits[token] & TALL:
                page.passed(text[starts[token] : done])
            else:
                page.column += self.widths[token]
        return in_columns(page, gaps) if gaps.cells or self.lines.comments in ("column", "block") else page.edits

    def blank_lines(self, start: int, end: int, at_edge: bool) -> int:
        if at_edge and not self.keeps_all_blanks:
            return 0
        return max(0, min(line_ends_in(self.page.text, start, end) - 1, self.most_blanks))

    def set_gap(self, token: int, start: int, end: int, broken: bool) -> None:
        if self.traits[token] & COMMENTED:
            set_comments(self, token, start, end, broken)
        else:
            if self.traits[token] & SPECIAL and token in self.gaps.marks:
                start = self.set_mark(token, start, end, broken)
            self.reach_token(token, start, end, broken, token in self.gaps.edges, self.gaps.blank_lines.get(token, 0))

    def set_mark(self, token: int, start: int, end: int, broken: bool) -> int:
        """Write or drop a separator that the scanner skips. Gives the offset from which blanks are to be set."""
        (mark, ends_line), old = self.gaps.marks[token], self.page.text[start:end].rstrip()
        is_bare = old.lstrip(" \t") in ("", mark, *SKIPPED_MARKS) and (not mark or self.reader.is_blank(f"{mark} "))
        if not is_bare or self.page.is_frozen(start, end):
            return start
        self.page.replace(start, start + len(old), mark if ends_line or not broken else "")
        return start + len(old)

    def reach_token(self, token: int, start: int, end: int, broken: bool, at_edge: bool, least: int) -> None:
        """Set the last blanks before a token."""
        page, text = self.page, self.page.text
        at_top, at_end = start == self.top, token + 1 == len(self.traits)
        if start > self.top and text[start - 1] in "\r\n":  # after a token or a comment that ends its line
            margin, empty = self.margin_of(token), min(line_ends_in(text, start, end), self.most_blanks)
            page.new_lines(
                start, end, 0 if at_edge or at_end else empty, "" if at_end or text[end] in "\r\n" else margin
            )
            page.margin = margin
        elif at_top and self.levels[token] == AS_WRITTEN:
            page.put(start, end, self.margin_of(token))
        elif at_top or (at_end and not self.reader.is_blank("\n", self.tokens.context_at(start))):
            page.put(start, end, "")
        elif at_end:
            page.new_lines(start, end, 1, "")
        elif broken:
            blanks = max(least, self.blank_lines(start, end, at_edge))
            page.new_lines(start, end, 1 + blanks, self.margin_of(token))
        else:
            page.put(start, end, " " * self.spaced[token])

    def is_closer(self, token: int) -> bool:
        return self.tokens.kinds[token] in self.gaps.shapes.closers
