"""Reads the right side of a rule."""

from __future__ import annotations

from parsemend import limits
from parsemend.errors import fault_at
from parsemend.grammar.model import AnyToken, Call, Choice, Expression, Field, Literal, Name, Option, Repeat, Sequence
from parsemend.grammar.statements import Statement


def read_options(s: Statement, depth: int = 0) -> tuple[Sequence, ...]:
    if depth > limits.GRAMMAR_NESTING:
        raise fault_at(s.next.at, f"brackets nest more than {limits.GRAMMAR_NESTING} deep", "limit")
    found: list[Sequence] = []
    while not found or s.take("|"):
        first = s.next
        items = [_item(s, depth)]
        while s.at_atom or s.next.kind == "field" or s.next.text in ("(", ".", "~"):
            items.append(_item(s, depth))
        found.append(Sequence(tuple(items), s.symbol() if s.take("@") else None, s.since(first)))
    return tuple(found)


def _item(s: Statement, depth: int) -> Expression:
    first = s.next
    s.index += first.kind == "field"
    item = _primary(s, depth)
    mark = s.next.text
    if mark in ("?", "+", "*", "++", "**") and s.take(mark):
        separator = _primary(s, depth) if len(mark) == 2 else None
        lazy = not separator and s.take("?")
        if mark != "?":
            item = Repeat(item, separator, s.since(first), lazy)
        if mark in ("?", "*", "**"):
            item = Option(item, s.since(first), lazy)
    return Field(first.text[:-1], item, s.since(first)) if first.kind == "field" else item


def _primary(s: Statement, depth: int) -> Expression:
    first = s.next
    if s.at_atom:
        atom = s.atom()
        return Call(atom, _arguments(s, depth + 1), s.since(first)) if isinstance(atom, Name) and s.take("<") else atom
    if s.take("."):
        return AnyToken((), first.at)
    if s.take("~"):
        return AnyToken(_excepted(s), s.since(first))
    if not s.take("("):
        raise s.wanted("a name, a string or '(' (write an empty alternative as '()')")
    if s.take(")"):
        return Sequence((), None, s.since(first))
    options = read_options(s, depth + 1)
    s.expect(")")
    return Choice(options, s.since(first))


def _excepted(s: Statement) -> tuple[Name | Literal, ...]:
    if not s.take("("):
        return (s.symbol(),)
    found = [s.symbol()]
    while s.take("|"):
        found.append(s.symbol())
    s.expect(")")
    return tuple(found)


def _arguments(s: Statement, depth: int) -> tuple[Expression, ...]:
    found: list[Expression] = []
    while not found or s.take(","):
        first, options = s.next, read_options(s, depth)
        is_single = len(options) == len(options[0].items) == 1 and not options[0].precedence
        found.append(options[0].items[0] if is_single else Choice(options, s.since(first)))
    s.expect(">")
    return tuple(found)
