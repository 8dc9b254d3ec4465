"""Finds the places in the productions that a layout or names line speaks of."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import Fault, GrammarError, unknown_word
from parsemend.grammar.bnf import SEPARATOR, Bnf
from parsemend.grammar.model import Name, Target, written

ANYWHERE = -1


class Spot(NamedTuple):
    """A symbol or a field within a rule, or a symbol ANYWHERE."""

    rule: int
    part: int | str


def parts_of(bnf: Bnf, rule: int) -> Iterator[tuple[int, str]]:
    """The symbols of a rule with their fields, those in its lists and groups included."""
    pending, seen = [(rule, "")], {(rule, "")}
    while pending:
        head, outer = pending.pop()
        for number in bnf.by_head[head]:
            for symbol, field in zip(bnf.productions[number].body, bnf.productions[number].fields, strict=True):
                part = (symbol, field or outer)
                yield part
                if bnf.symbols[symbol].hidden and part not in seen:
                    seen.add(part)
                    pending.append(part)


def _never(target: Target, reason: str) -> GrammarError:
    return GrammarError([Fault(target.at, f"this line can never apply: {reason}", "never-applies", fatal=False)])


def locate(bnf: Bnf, target: Target) -> Spot:
    """In `rule.part`, a field of that name comes before a symbol of that name."""
    grammar, (rule, part) = bnf.grammar, target
    named = rule or part
    symbol = bnf.find(named)
    if symbol is None and isinstance(named, Name) and named.text not in grammar.rules:
        known = [*grammar.rules, *(() if rule else grammar.tokens)]
        raise GrammarError([unknown_word(named.at, "rule" if rule else "rule or token", named.text, known)])
    if symbol is None:
        raise _never(target, f"no rule that can be reached uses {written(named)}")
    if not rule:
        return Spot(ANYWHERE, symbol)
    parts = list(parts_of(bnf, symbol))
    if isinstance(part, Name) and any(field == part.text for _, field in parts):
        return Spot(symbol, part.text)
    if (inner := bnf.find(part)) is not None and any(found == inner for found, _ in parts):
        return Spot(symbol, inner)
    if inner is not None or not isinstance(part, Name):
        raise _never(target, f"the rule '{rule.text}' has no {written(part)}")
    names = {*(field for _, field in parts), *(bnf.symbols[found].name for found, _ in parts)} - {"", SEPARATOR}
    raise GrammarError([unknown_word(part.at, f"part of '{rule.text}' called", part.text, names)])
