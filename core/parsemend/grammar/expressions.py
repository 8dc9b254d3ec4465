"""Reads the right side of a rule."""

from __future__ import annotations

from parsemend import limits
from parsemend.errors import fault_at
from parsemend.grammar.model import Call, Choice, Expression, Field, Name, Option, Repeat, Sequence
from parsemend.grammar.statements import Statement


def read_options(s: Statement, depth: int = 0) -> tuple[Sequence, ...]:
    if depth > limits.GRAMMAR_NESTING:
        raise fault_at(s.next.at, f"brackets nest more than {limits.GRAMMAR_NESTING} deep", "limit")
    found: list[Sequence] = []
    while not found or s.take("|"):
        first = s.next
        items = [_item(s, depth)]
        while s.at_atom or s.next.kind == "field" or s.next.text == "(":
            items.append(_item(s, depth))
        found.append(Sequence(tuple(items), s.symbol() if s.take("@") else None, s.since(first)))
    return tuple(found)


def _item(s: Statement, depth: int) -> Expression:
    first = s.next
    s.index += first.kind == "field"
    item = _primary(s, depth)
    mark = s.next.text
    if mark in ("+", "*", "++", "**") and s.take(mark):
        item = Repeat(item, _primary(s, depth) if len(mark) == 2 else None, s.since(first))
    if mark in ("*", "**") or (mark == "?" and s.take(mark)):
        item = Option(item, s.since(first))
    return Field(first.text[:-1], item, s.since(first)) if first.kind == "field" else item


def _primary(s: Statement, depth: int) -> Expression:
    first = s.next
    if s.at_atom:
        atom = s.atom()
        return Call(atom, _arguments(s, depth + 1), s.since(first)) if isinstance(atom, Name) and s.take("<") else atom
    if not s.take("("):
        raise s.wanted("a name, a string or '(' (write an empty alternative as '()')")
    if s.take(")"):
        return Sequence((), None, s.since(first))
    options = read_options(s, depth + 1)
    s.expect(")")
    return Choice(options, s.since(first))


def _arguments(s: Statement, depth: int) -> tuple[Expression, ...]:
    found: list[Expression] = []
    while not found or s.take(","):
        first, options = s.next, read_options(s, depth)
        is_single = len(options) == len(options[0].items) == 1 and not options[0].precedence
        found.append(options[0].items[0] if is_single else Choice(options, s.since(first)))
    s.expect(">")
    return tuple(found)
