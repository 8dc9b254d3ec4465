"""What a token is to the ranking, in words that fit any grammar."""

from __future__ import annotations

from collections.abc import Sequence

from parsemend.grammar import roles
from parsemend.grammar.bnf import END, ILLEGAL, Symbol

_USUAL_MARKS = {*",;:.=()[]{}<>+-*/", "==", ":="}


def shapes_and_sorts(
    symbols: list[Symbol], own_roles: list[str], examples: dict[int, str], plain: Sequence[int]
) -> tuple[list[str], list[str]]:
    """For each kind of token a fine class, such as "','" or "a number", and a coarse one, such as "separator"."""
    shapes, sorts = [], []
    for symbol, role, kind in zip(symbols, own_roles, plain, strict=True):
        sort = {END: "end", ILLEGAL: "illegal"}.get(kind, role)
        sort += " word" * (symbol.is_keyword and role in (roles.OPENER, roles.CLOSER))
        example = examples.get(kind, "")
        if role == roles.SEPARATOR and not example.strip():
            sort = "line end"
        shape = repr(symbol.text) if symbol.text in _USUAL_MARKS else sort
        if sort == roles.WORD:
            shape = "string" if "'" in example or '"' in example else "number" if example[:1].isdigit() else "name"
        shapes.append(shape)
        sorts.append(sort)
    return shapes, sorts
