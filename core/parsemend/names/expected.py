"""Tells from the parser's stack what a name would be if it came next, whatever follows it."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from parsemend.grammar.bnf import SEPARATOR
from parsemend.grammar.name_kinds import EVERY
from parsemend.grammar.names_lines import NamesLines
from parsemend.grammar.naming import OF_PATHS, Naming
from parsemend.grammar.targets import ANYWHERE, Spot
from parsemend.parse.parser import Parser
from parsemend.parse.recogniser import Stack

_OF_NAMES = OF_PATHS | {"defines", "member", "alias", "lists", "mentions"}


class Expected(NamedTuple):
    kinds: int = 0  # of a name that is looked for in the scopes round it
    members: int = 0  # of a member
    is_member: bool = False
    is_module: bool = False
    needs_tree: bool = False  # what it is a member of stands elsewhere


def expected_name(lines: NamesLines, parser: Parser, stack: Stack, terminals: list[int]) -> Expected:
    """Where a name is defined, or no line speaks of it, nothing is expected; unless no line speaks of any use."""
    namings = {naming for kind in terminals for naming in _Climb(lines, parser).after(stack, kind)}
    if not namings and "uses" not in lines.verbs:
        return Expected(lines.any_kind)
    found = Expected()
    for naming, may_go_on in namings:
        verbs, kinds = naming.verbs, (naming.uses or lines.any_kind) | (_qualifiers(lines, naming) if may_go_on else 0)
        if naming.of or "selects" in verbs:
            found = found._replace(needs_tree=True)
        elif naming.imports == "module":
            found = found._replace(is_module=True)
        elif "member" in verbs and "uses" not in verbs:
            found = found._replace(is_member=True, members=found.members | kinds)
        elif verbs & {"uses", "inherits", "opens", "mentions"} and not naming.defines:
            found = found._replace(kinds=found.kinds | kinds)
    return found


def _qualifiers(lines: NamesLines, naming: Naming) -> int:
    """Not where any name could be one, since then all would be offered."""
    kinds = lines.qualifiers(naming)
    return kinds if kinds not in (lines.any_kind, EVERY) else lines.kinds.bits["module"]


class _Phrase(NamedTuple):
    """One that ends with the name so far."""

    depth: int  # of the stack below it
    symbol: int
    item: int  # the symbol that a target would name; for a list, that of its item
    field: str
    naming: Naming | None  # what is said of a part of it
    may_go_on: bool  # with a separator and another name


class _Climb:
    """From a name, up through the phrases that could consist of it and its qualifiers. The outermost line counts."""

    def __init__(self, lines: NamesLines, parser: Parser) -> None:
        self.lines, self.parser, self.bnf = lines, parser, parser.bnf
        self.separators = {self.bnf.spelt.get(text) for text in lines.separators}

    def after(self, stack: Stack, kind: int) -> Iterator[tuple[Naming, bool]]:
        fed = stack.copy()
        for reading in [fed, *fed.rivals] if fed.feed(kind) else ():
            states = list(reading.states[: reading.top + 1])
            yield from self._from(states, _Phrase(len(states) - 2, kind, kind, "", None, False))

    def _from(self, states: list[int], start: _Phrase) -> Iterator[tuple[Naming, bool]]:
        pending, seen = [(start, states[-1])], {start}
        while pending:
            phrase, state = pending.pop()
            items = [(self.bnf.productions[number], dot) for number, dot in self.parser.kernel(state)]
            goes_on = phrase.may_go_on or any(self._continues(p.body[dot:]) for p, dot in items)
            for production, dot in items:
                head, field = production.head, production.fields[dot - 1]
                field = phrase.field or field * (field != SEPARATOR)
                is_hidden = self.bnf.symbols[head].hidden
                naming = phrase.naming if is_hidden else self._naming(head, field, phrase)
                may_end = all(self.parser.sets.nullable[symbol] for symbol in production.body[dot:])
                is_within = is_hidden or (may_end and self._is_path(production.body))
                if not is_within or head == self.bnf.productions[0].head:
                    yield from [(naming, goes_on)] if naming else ()
                    continue
                depth = phrase.depth - dot + 1
                outer = _Phrase(depth, head, phrase.item if is_hidden else head, field * is_hidden, naming, goes_on)
                if outer not in seen and (following := self.parser.state_after(states[depth], head)):
                    seen.add(outer)
                    pending.append((outer, following))

    def _continues(self, rest: tuple[int, ...]) -> bool:
        beginnings = [rest[:1], *(body[:1] for symbol in rest[:1] for body in self.bnf.bodies(symbol))]
        return any(symbol in self.separators for beginning in beginnings for symbol in beginning)

    def _is_path(self, body: tuple[int, ...]) -> bool:
        """Whether a production is one phrase, or joins some with separators."""
        return len(body) == 1 or any(symbol in self.separators for symbol in body) or self.bnf.symbols[body[-1]].hidden

    def _naming(self, rule: int, field: str, phrase: _Phrase) -> Naming | None:
        spots = (Spot(rule, field), Spot(rule, phrase.item), Spot(ANYWHERE, phrase.item))
        stated = (self.lines.spots[spot] for spot in spots if spot in self.lines.spots)
        return next((naming for naming in stated if naming.verbs & _OF_NAMES), phrase.naming)
