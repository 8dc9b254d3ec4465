"""Grouping elements and their check-points (Qureshi, section 3.3.2), which he had to find by hand.

Openers and a closer form a group if every text of the language has as many of the one as of the other.
A check-point is a terminal that can never stand between them, so that no group may be open when it comes.
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice, product
from typing import NamedTuple

from parsemend.grammar.bnf import END, ILLEGAL, Bnf
from parsemend.grammar.model import Atom
from parsemend.grammar.sets import Sets, members

_MOST_TRIES = 64


class Group(NamedTuple):
    openers: frozenset[int]
    closer: int
    checkpoints: frozenset[int]


def find_groups(sets: Sets) -> list[Group]:
    """The groups that the grammar implies. A `group` line replaces the one with the same closer."""
    bnf = sets.bnf
    groups: dict[int, Group] = {}
    for closer in range(bnf.terminals):
        for openers in islice(product(*_possible_openers(sets, closer)), _MOST_TRIES):
            if openers and (weights := _weights(sets, set(openers), closer)):
                groups[closer] = Group(frozenset(openers), closer, _checkpoints(sets, weights))
                break
    for line in bnf.grammar.groups:
        (closer,) = _numbers(bnf, [line.closer])
        derived = groups[closer].checkpoints if closer in groups else frozenset()
        checkpoints = _numbers(bnf, line.checkpoints) or derived
        groups[closer] = Group(_numbers(bnf, line.openers), closer, checkpoints | {END})
    return list(groups.values())


def _numbers(bnf: Bnf, atoms: Iterable[Atom]) -> frozenset[int]:
    return frozenset(symbol for atom in atoms if (symbol := bnf.find(atom)) is not None)


def _possible_openers(sets: Sets, closer: int) -> list[tuple[int, ...]]:
    """For each production with the closer, the terminals that could open it."""
    bnf = sets.bnf
    mirrors = tuple(opener for opener in range(bnf.terminals) if bnf.mirrors(opener, closer))
    if mirrors or not bnf.symbols[closer].is_keyword:
        return [mirrors]
    found = set()
    for head, body, *_ in bnf.productions:
        if closer not in body:
            continue
        before, after = body[: body.index(closer)], body[body.index(closer) + 1 :]
        if any(symbol >= bnf.terminals for symbol in after):
            return [()]
        inner = [s for s in before if s < bnf.terminals]
        outer = [p.body[i] for p in bnf.productions if head in p.body for i in range(p.body.index(head))]
        nearby = inner + sets.shortest_text(before) + outer
        keywords = (s for s in nearby if s < bnf.terminals and s != closer and bnf.symbols[s].is_keyword)
        found.add(tuple(dict.fromkeys(keywords))[:3])
    return sorted(found)


def _weights(sets: Sets, openers: set[int], closer: int) -> list[int] | None:
    """How many groups each symbol leaves open, if that is the same for all its texts and 0 for a whole one."""
    bnf = sets.bnf
    texts = (sets.shortest_text([symbol]) for symbol in range(len(bnf.symbols)))
    weights = [sum((t in openers) - (t == closer) for t in text) for text in texts]
    steady = all(weights[p.head] == sum(weights[symbol] for symbol in p.body) for p in bnf.productions)
    return weights if steady and not weights[bnf.start] else None


def _checkpoints(sets: Sets, weights: list[int]) -> frozenset[int]:
    inside = 1 << ILLEGAL
    for production in sets.bnf.productions:
        depth = max(0, -weights[production.head])
        for symbol in production.body:
            inside |= sets.within[symbol] if depth > 0 else 0
            depth += weights[symbol]
    return frozenset(members(sets.terminals & ~inside))
