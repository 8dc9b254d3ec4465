"""Whether two tokens that no rule has an opinion on stand apart, by the habits of print."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.grammar import roles
from parsemend.paragraph.shapes import Shapes

OPERATORS = {
    *("+", "-", "*", "/", "%", "==", "!=", "<>", "<", ">", "<=", ">=", "&&", "||", "<<", ">>", "===", "!=="),
    *("=", ":=", "+=", "-=", "*=", "/=", "%=", "&=", "|=", "^=", "<<=", ">>=", "&", "|", "^", "->", "=>"),
}
_SETTLED = {*OPERATORS, *",;:{}"}
"""Beside these, a style is too easily taken for one side only."""


class Guess(NamedTuple):
    spaced: bool
    is_doubtful: bool  # styles differ, so the text's own habit counts for more


class Guesses:
    def __init__(self, shapes: Shapes) -> None:
        self.shapes = shapes
        self._known: dict[tuple[int, int, int], Guess] = {}

    def between(self, left: int, symbol: int, right: int) -> Guess:
        """`right` is the first token of a symbol."""
        key = (left, symbol, right)
        if key not in self._known:
            self._known[key] = Guess(self._is_spaced(left, symbol, right), self._is_doubtful(left, right))
        return self._known[key]

    def _is_spaced(self, left: int, symbol: int, right: int) -> bool:
        shapes = self.shapes
        before, after = shapes.text(left), shapes.text(right)
        if before in ("(", "[") or before + after == "{}":
            return False
        if after == ".":  # it may be the prefix of a name, as in a path from the root
            return any(map(shapes.is_word, shapes.starts(symbol)))
        if after in ("(", "["):
            is_name = shapes.has_role(left, roles.WORD, roles.VALUE) and left not in shapes.numbers
            return not (is_name or before in (")", "]", "}", "^"))
        return after not in (",", ";", ")", "]", ":")

    def _is_doubtful(self, left: int, right: int) -> bool:
        shapes = self.shapes
        before, after = shapes.text(left), shapes.text(right)
        if {before, after} & _SETTLED or before in ("(", "[") or after in (")", "]"):
            return False
        return after in ("(", "[") or left in shapes.marks or right in shapes.marks
