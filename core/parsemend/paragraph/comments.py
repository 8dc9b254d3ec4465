"""Sets the comments in a gap. A comment keeps its place between its two tokens, and a line end beside it stays.

With `comments keep`, Qureshi's rules hold (section 3.4.2.2): a comment on a line of its own keeps its column,
and one after code keeps its distance from that code.
"""

from __future__ import annotations

import re
from typing import Protocol

from parsemend.grammar.layout_lines import LayoutLines
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.page import Page, line_ends_in
from parsemend.paragraph.ways import AS_WRITTEN
from parsemend.scan.line_breaks import margin_at
from parsemend.scan.lines import has_line_end, split_lines
from parsemend.scan.tokens import Tokens


class Printer(Protocol):
    """What the setting of comments needs of printer.py."""

    page: Page
    gaps: Gaps
    tokens: Tokens
    lines: LayoutLines
    comments: dict[int, range]
    unsettled: bool

    def is_closer(self, token: int) -> bool: ...
    def margin_of(self, token: int, extra: int = 0) -> str: ...
    def blank_lines(self, start: int, end: int, at_edge: bool) -> int: ...
    def reach_token(self, token: int, start: int, end: int, broken: bool, at_edge: bool, least: int) -> None: ...


def _margin_before(text: str, offset: int) -> str:
    start = offset
    while start and text[start - 1] in " \t":
        start -= 1
    return text[start:offset]


def set_comments(printer: Printer, token: int, start: int, end: int, broken: bool) -> None:
    page, text, tokens, gaps = printer.page, printer.page.text, printer.tokens, printer.gaps
    keep, at_end = printer.lines.comments == "keep" or gaps.levels[token] == AS_WRITTEN, token + 1 == len(tokens)
    closing, least = token in gaps.closing, gaps.blank_lines.get(token, 0)
    at_edge = token in gaps.edges and not closing
    own_line = False
    for index in printer.comments[token]:
        begin, finish = tokens.comment_starts[index], tokens.comment_ends[index]
        blanks, old_margin = text[start:begin], _margin_before(text, begin)
        at_top = start == text.startswith("\ufeff")
        begins_line = line_ends_in(text, start, begin) > 0
        after_line_token = text[start - 1 : start] in ("\n", "\r") and not begins_line
        if not (begins_line or at_top or after_line_token):
            hugs = not blanks and not gaps.spaced[token] and not broken
            ends_line = at_end or line_ends_in(text, begin, end) > 0
            distance = printer.lines.comment_blanks if ends_line else 1
            page.put(start, begin, blanks.strip("\f") if keep or hugs else " " * distance)
            page.passed(text[begin:finish])
        else:
            # Before a word such as else, a comment belongs to the body unless it was written level with that word.
            level = not printer.is_closer(token) and page.width(old_margin) <= page.width(_margin_before(text, end))
            inside = closing and not level and line_ends_in(text, finish, end) > 0
            column = margin_at(old_margin, 0, len(old_margin))
            blocks = sum([closed <= column for closed in gaps.closed_margins.get(token, ())])  # that it is still in
            margin = old_margin if keep else "" if at_end and not blocks else printer.margin_of(token, inside + blocks)
            if at_top or after_line_token:
                page.put(start, begin, margin)
            else:
                page.new_lines(start, begin, 1 + max(least, printer.blank_lines(start, begin, at_edge)), margin)
            _move(printer, begin, finish, old_margin)
            own_line, at_edge, least = True, False, 0
        start = finish
    blanks, begins_line = text[start:end], line_ends_in(text, start, end) > 0
    took_line_end = text[start - 1] in "\r\n"
    if begins_line or took_line_end or at_end or (broken and not own_line) or (keep and own_line):
        printer.unsettled |= not (begins_line or took_line_end)
        if token == 0 and not (at_end or took_line_end):
            page.new_lines(start, end, 1 + printer.blank_lines(start, end, False), printer.margin_of(token))
        else:
            printer.reach_token(token, start, end, True, at_edge or (closing and token in gaps.edges), least)
    else:
        ends_phrase = printer.is_closer(token) and gaps.anchors[token] != token - 1
        tight = not gaps.spaced[token] and (not blanks or ends_phrase or text[end] in ",;")
        page.put(start, end, "" if tight or text[end] in "\r\n" else " ")


def _move(printer: Printer, start: int, end: int, old_margin: str) -> None:
    """The later lines of a comment move with its first, if none of them stood further left than that."""
    page, comment = printer.page, printer.page.text[start:end]
    margin = page.margin
    if margin != old_margin and has_line_end(comment) and not page.is_frozen(start, end):
        comment = _moved(comment, old_margin, margin)
        page.replace(start, end, comment)
    else:
        page.passed(comment)


def _moved(comment: str, old_margin: str, margin: str) -> str:
    if not all(line.startswith(old_margin) for line in split_lines(comment)[1:] if line.strip()):
        return comment
    return re.sub(rf"([\r\n]){old_margin}(?=[ \t]*\S)", lambda found: found[1] + margin, comment)
