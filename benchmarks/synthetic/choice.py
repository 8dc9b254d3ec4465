"""Chooses a kind of mistake. How often each is tried is a judgement: the fit takes it as its prior."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import NamedTuple

from benchmarks.mistakes import KINDS, Mistaker
from benchmarks.synthetic import in_lines, in_structure, in_text
from parsemend.scan.edits import Edit

Maker = Callable[[Mistaker], Edit | list[Edit] | tuple[list[Edit], str] | None]

_TRIES: dict[str, tuple[float, Maker]] = {
    "no separator": (10, KINDS["no separator"]),
    "no separators at line ends": (7, in_structure.no_separators),
    "no closer": (8, KINDS["no closer"]),
    "no last bracket": (7, in_structure.no_last_bracket),
    "no block words": (10, in_structure.no_block_words),
    "half a mark": (3, in_structure.half_a_mark),
    "no opener": (6, KINDS["no opener"]),
    "no closing line": (9, in_structure.no_closing_line),
    "stray symbol": (6, KINDS["stray symbol"]),
    "wrong symbol": (7, KINDS["wrong symbol"]),
    "misspelt keyword": (6, KINDS["misspelt keyword"]),
    "run together": (4, KINDS["run together"]),
    "no quote": (4, KINDS["no quote"]),
    "half-typed line": (4, KINDS["half-typed line"]),
    "no word": (1, in_structure.no_word),
    "no operator": (12, in_structure.no_operator),
    "no keyword": (3, in_structure.no_keyword),
    "extra keyword": (3, in_structure.extra_keyword),
    "other keyword": (4, in_structure.other_keyword),
    "split keyword": (12, in_structure.split_keyword),
    "keyword's case": (1, in_structure.keyword_in_other_case),
    "reserved word": (1.5, in_structure.reserved),
    "keyword in two": (0.7, in_structure.keyword_in_two),
    "split name": (2.5, in_structure.split_name),
    "swapped": (1.5, in_structure.swapped),
    "a blank for a mark": (4, in_structure.blank_for_mark),
    "trailing separator": (3, in_structure.trailing_separator),
    "separator after a line": (7, in_structure.separator_after_line),
    "other operator": (7, in_structure.other_operator),
    "no pair": (5, in_structure.no_pair),
    "other pair": (8, in_structure.other_pair),
    "extra pair": (1.5, in_structure.extra_pair),
    "braces": (3, in_structure.braces),
    "extra closing line": (2, in_structure.extra_closing_line),
    "bare key": (12, in_structure.bare_key),
    "cut short": (2, in_structure.cut_short),
    "bare text": (7, in_text.bare),
    "bare words": (3, in_text.bare_words),
    "needless quotes": (1, in_text.needless_quotes),
    "no opening quote": (1, in_text.no_opening_quote),
    "doubled quotes": (1, in_text.doubled_quotes),
    "other quotes": (3, in_text.other_quotes),
    "other closing quote": (1, in_text.other_closing_quote),
    "escaped quotes": (0.5, in_text.escaped_quotes),
    "moved quote": (1.5, in_text.moved_quote),
    "in a string": (5, in_text.in_string),
    "apostrophe": (3, in_text.apostrophe),
    "line end in a string": (1.5, in_text.line_end_in_string),
    "other comment": (3, in_text.comment),
    "pasted": (0.7, in_text.pasted),
    "look-alike": (2.5, in_text.lookalike),
    "open comment": (4, in_text.open_comment),
    "other margin": (25, in_lines.other_margin),
    "lines joined": (6, in_lines.lines_joined),
    "line split": (4, in_lines.line_split),
}
IN_LINES = ("other margin", "lines joined", "line split")
"""These change only blanks."""
IN_TOKENS = tuple(kind for kind in _TRIES if kind not in IN_LINES)
NOT_IN_PAIRS = (*IN_LINES, "no closing line", "half-typed line", "look-alike", "other comment", "cut short", "pasted")
"""The collection of real mistakes has few or none of these."""
UNKNOWABLE = ("half-typed line", "no word")
"""No one can tell what is lacking, only where."""
_SHORT, _SHARE_WITH_SECOND = 400, 0.35


class Mistake(NamedTuple):
    kind: str
    edits: list[Edit]
    right: str


def make_mistake(mistaker: Mistaker, kinds: Sequence[str]) -> Mistake:
    """It may have no edits, or be no mistake in this language. In a short text, some come with a second one."""
    first = _one_mistake(mistaker, kinds)
    if len(mistaker.tokens) > _SHORT or mistaker.random.random() > _SHARE_WITH_SECOND:
        return first
    both = (first, _one_mistake(mistaker, kinds))
    edits = sorted(edit for mistake in both for edit in mistake.edits)
    are_plain = all(own.edits and own.right == mistaker.text and own.kind not in UNKNOWABLE + IN_LINES for own in both)
    are_apart = all(earlier.end < later.start for earlier, later in pairwise(edits))
    return Mistake("two mistakes", edits, mistaker.text) if are_plain and are_apart else first


def _one_mistake(mistaker: Mistaker, kinds: Sequence[str]) -> Mistake:
    (kind,) = mistaker.random.choices(kinds, [_TRIES[own][0] for own in kinds])
    made = _TRIES[kind][1](mistaker) or []
    if isinstance(made, Edit):
        return Mistake(kind, [made], mistaker.text)
    return Mistake(kind, made, mistaker.text) if isinstance(made, list) else Mistake(kind, *made)
