"""All the ways in which a `layout` line could speak of each gap of a tree."""

from __future__ import annotations

import re
from contextlib import suppress
from typing import NamedTuple

from parsemend.errors import GrammarError
from parsemend.grammar.layout_lines import ARGUMENT, OPERAND
from parsemend.grammar.model import Literal, Name, Target
from parsemend.grammar.targets import ANYWHERE, Spot, locate
from parsemend.paragraph.guesses import OPERATORS
from parsemend.paragraph.operations import Operations
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.tree import Tree

STANDINGS = {OPERAND: -2, ARGUMENT: -3}
"""To the learning of rules, these are like rules that a gap lies within."""

_Part = tuple[int, int, str]
"""A rule, one of its symbols, and the field of that."""


class Side(NamedTuple):
    """The gap before or after a target; with `to`, only if that token follows."""

    spot: Spot
    is_before: bool
    to: int = ANYWHERE


class Map(NamedTuple):
    """For each token of a tree. A chain is the number of a list of parts, from the outermost to the token itself."""

    starting: list[int]  # the chain of the parts that start with it
    ending: list[int]
    around: list[frozenset[int]]  # the rules that the gap before it lies within
    owners: list[int]  # the innermost of those


class Addresses:
    def __init__(self, shapes: Shapes) -> None:
        self.shapes, self.bnf = shapes, shapes.bnf
        self.chains: list[tuple[_Part, ...]] = [()]
        self._longer: dict[tuple[int, _Part], int] = {}
        self._wider: dict[tuple[frozenset[int], int], frozenset[int]] = {}
        self._targets: dict[Spot, Target | None] = {}
        self._sides: dict[tuple[int, int], tuple[Side, ...]] = {}

    def map_of(self, tree: Tree) -> Map:
        count, productions = len(tree.tokens) + 1, self.bnf.productions
        found = Map([0] * count, [0] * count, [frozenset()] * count, [ANYWHERE] * count)
        contexts = {tree.root: (tree.head(tree.root), frozenset[int]())}
        operations = Operations(self.shapes, tree)
        for node in range(tree.root, -1, -1):
            head, body, fields = productions[tree.productions[node]][:3]
            rule, around = contexts.pop(node)
            if not self.bnf.symbols[head].hidden:
                rule, around = head, self._with(around, head)
            here = around
            for standing in operations.standing(node) if len(body) > 1 else ():
                here = self._with(here, STANDINGS[standing])
            for child, symbol, field in zip(tree.children(node), body, fields, strict=True):
                first, stop = tree.extent(child)
                if child >= 0:
                    contexts[child] = (rule, around)
                if first < stop:
                    found.starting[first] = self._extended(found.starting[first], (rule, symbol, field))
                    found.ending[stop - 1] = self._extended(found.ending[stop - 1], (rule, symbol, field))
                    if first > tree.firsts[node]:
                        found.around[first], found.owners[first] = here, rule
        return found

    def _with(self, rules: frozenset[int], rule: int) -> frozenset[int]:
        if rule in rules:
            return rules
        if (rules, rule) not in self._wider:
            self._wider[rules, rule] = rules | {rule}
        return self._wider[rules, rule]

    def _extended(self, chain: int, part: _Part) -> int:
        if (longer := self._longer.get((chain, part))) is None:
            parts = self.chains[chain]
            longer = self._longer[chain, part] = chain if parts[-1:] == (part,) else len(self.chains)
            self.chains += [(*parts, part)] * (longer != chain)
        return longer

    def outermost(self, chain: int) -> int:
        """The chain of just its first part. Each of the others begins the one before it."""
        return self._extended(0, self.chains[chain][0])

    def sides(self, ending: int, starting: int) -> tuple[Side, ...]:
        """Of a gap between two chains. Before a separator, only lines that name it hold."""
        if (ending, starting) not in self._sides:
            left, right = self.chains[ending], self.chains[starting]
            following = right[-1][1]
            is_separator = following in self.shapes.separators
            is_infix = self.shapes.text(following) in OPERATORS
            found = [Side(spot, True) for spot in self._spots(right[-1:] if is_separator else right)]
            found += [Side(spot, False) for spot in self._spots(() if is_separator else left)]
            if (
                self.shapes.text(following)
                and self.shapes.text(left[-1][1])
                and not is_infix
                and self.target(Spot(ANYWHERE, following))
            ):
                found += [Side(spot, False, following) for spot in self._spots(left[-1:])]
            self._sides[ending, starting] = tuple(found)
        return self._sides[ending, starting]

    def is_token(self, spot: Spot) -> bool:
        return isinstance(spot.part, int) and not self.shapes.is_rule(spot.part)

    def is_mark(self, spot: Spot) -> bool:
        """Or a keyword."""
        return isinstance(spot.part, int) and bool(self.shapes.text(spot.part))

    def between_alike(self, ending: int, starting: int) -> tuple[Side, ...]:
        """The targets of which one ends at a gap, and another starts."""
        earlier = set(self._spots(self.chains[ending]))
        return tuple(Side(spot, True) for spot in self._spots(self.chains[starting]) if spot in earlier)

    def _spots(self, parts: tuple[_Part, ...]) -> list[Spot]:
        ways = ((Spot(ANYWHERE, symbol), Spot(rule, symbol), Spot(rule, field)) for rule, symbol, field in parts)
        return [spot for spot in dict.fromkeys(spot for spots in ways for spot in spots) if self.target(spot)]

    def target(self, spot: Spot) -> Target | None:
        """None if the notation has no way to name it."""
        if spot not in self._targets:
            self._targets[spot] = self._named(spot)
        return self._targets[spot]

    def _named(self, spot: Spot) -> Target | None:
        at = self.bnf.grammar.top
        rule = None if spot.rule == ANYWHERE else Name(self.bnf.symbols[spot.rule].name, at)
        if isinstance(spot.part, str):
            parts: list[Name | Literal] = [Name(spot.part, at)]
        else:
            parts = [Literal(self.shapes.text(spot.part), at), Name(self.bnf.symbols[spot.part].name, at)]
        for part in filter(lambda own: own.text.strip(), parts):
            if all(re.fullmatch(r"\w+", own.text) for own in (rule, part) if isinstance(own, Name)):
                with suppress(GrammarError):
                    if locate(self.bnf, Target(rule, part)) == spot:
                        return Target(rule, part)
        return None
