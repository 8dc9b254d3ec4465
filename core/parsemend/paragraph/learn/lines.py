"""Gathers rules into `layout` lines that a person can read."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import Place
from parsemend.grammar.model import Action, Literal, Name, Refinement, Target, written
from parsemend.grammar.targets import ANYWHERE, Spot
from parsemend.paragraph.learn.addresses import STANDINGS, Addresses
from parsemend.paragraph.learn.rules import Rule

_WIDTH = 120
_BOTH, _BEFORE, _AFTER = "", "before", "after"


class Line(NamedTuple):
    targets: tuple[Target, ...]
    actions: tuple[str, ...]  # each as it is written
    worth: float  # about how many lines of the files it sets right

    def __str__(self) -> str:
        targets = (f"{rule.text}.{written(part)}" if rule else written(part) for rule, part in self.targets)
        return " ".join(["layout", *targets, "=>", ", ".join(self.actions)])

    def refinement(self, at: Place) -> Refinement:
        words = ([_argument(word, at) for word in action.split()] for action in self.actions)
        return Refinement(self.targets, tuple(Action(Name(verb.text, at), tuple(rest)) for verb, *rest in words), at)


def _argument(word: str, at: Place) -> Name | Literal:
    return Literal(re.sub(r"\\(.)", r"\1", word[1:-1]), at) if word.startswith('"') else Name(word, at)


def lines_of(rules: list[Rule], addresses: Addresses, has_sides: bool, weight: float) -> list[Line]:
    """Rules with one action share a line, unless one must come after a rule that the other must come before."""
    levels: list[int] = []
    gains: dict[tuple[int, str, int, int, Spot], dict[bool, int]] = {}
    for side, action, within, gain, overrules in rules:
        levels.append(max((levels[number] + 1 for number in overrules), default=0))
        gains.setdefault((levels[-1], action, side.to, within, side.spot), {})[side.is_before] = gain
    shared: dict[tuple[int, str], list[tuple[Spot, int]]] = {}
    for (level, action, to, within, spot), sides in gains.items():
        for which, gain in _sides(action, sides):
            words = [action, which * (has_sides and to == ANYWHERE)]
            words += (f"{word} {_name(addresses, own)}" for word, own in (("to", to), ("in", within)) if own >= 0)
            words += (f"as {name}" for name, number in STANDINGS.items() if number == within)
            shared.setdefault((level, " ".join(filter(None, words))), []).append((spot, gain))
    found, ceiling = list[Line](), float("inf")
    for level in sorted(set(levels)):
        own = [
            line for (at, action), spots in shared.items() if at == level for line in _filled(action, spots, addresses)
        ]
        found += (line._replace(worth=min(ceiling, weight * line.worth)) for line in own)
        overruled = {number for rule, at in zip(rules, levels, strict=True) if at > level for number in rule.overrules}
        needed = {addresses.target(rules[number].side.spot) for number in overruled if levels[number] <= level}
        ceiling = min((line.worth for line in found if needed.intersection(line.targets)), default=ceiling)
    return found


def without_undone(earlier: list[Line], later: list[Line]) -> list[Line]:
    """The earlier lines, less the targets for which a later line has another value of the same action."""

    def essence(line: Line) -> list[str]:
        verb, *arguments = line.actions[0].split()
        return [verb, *arguments[1:]]

    found = []
    for line in earlier:
        undone = {target for own in later if essence(own) == essence(line) for target in own.targets}
        if targets := tuple(target for target in line.targets if target not in undone):
            found.append(line._replace(targets=targets))
    return found


def _sides(action: str, gains: dict[bool, int]) -> list[tuple[str, int]]:
    if len(gains) == 2 and action in ("tight", "spaced", "break", "inline"):
        return [(_BOTH, sum(gains.values()))]
    is_before_by_default = action.startswith(("hang", "column"))
    return [
        (_AFTER if not is_before else _BOTH if is_before_by_default else _BEFORE, gain)
        for is_before, gain in gains.items()
    ]


def _name(addresses: Addresses, symbol: int) -> str:
    target = addresses.target(Spot(ANYWHERE, symbol))
    assert target
    return written(target.part)


def _filled(action: str, spots: list[tuple[Spot, int]], addresses: Addresses) -> Iterator[Line]:
    line = Line((), (action,), 0)
    for spot, gain in sorted(spots, key=lambda own: -own[1]):
        target = addresses.target(spot)
        assert target
        if line.targets and len(str(line._replace(targets=(*line.targets, target)))) > _WIDTH:
            yield line
            line = Line((), (action,), 0)
        line = Line((*line.targets, target), (action,), line.worth + gain)
    yield line
