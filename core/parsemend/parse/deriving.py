"""Drives the generalised parser: over a whole text a part at a time, or over just the part that an edit has changed."""

from __future__ import annotations

from array import array
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple

from parsemend.parse.derivations import NeedsMore
from parsemend.parse.extents import measure_part
from parsemend.parse.generalised import Generalised
from parsemend.parse.knots import Knots
from parsemend.parse.tree import Derivation, Tree
from parsemend.scan.arrays import Ints, spliced, zeros
from parsemend.scan.revisions import common_end, common_start, revised
from parsemend.scan.tokens import Tokens

_PART = 2048
"""In tokens. The entries of so few stay in the processor's cache."""

NewParser = Callable[[], Generalised]


class _Part(NamedTuple):
    start: int
    symbols: list[int]  # on the stack at its start
    productions: Ints
    knots: Knots


def derived(new_parser: NewParser, kinds: Ints, size: int = _PART) -> Derivation | None:
    """None unless the terminals are a sentence."""
    parts: list[_Part] = []
    start, symbols, goal, forgets = 0, list[int](), size, True
    while start < len(kinds):
        parser = new_parser()
        parser.forgets = forgets
        parser.begin(symbols, start)
        try:
            if not parser.read_past(kinds, goal):
                return None
        except NeedsMore:
            if not forgets:
                start, symbols = parts.pop()[:2]
                goal += goal - start  # so that no text is parsed more than a few times over
            forgets = False
            continue
        parts.append(_Part(start, symbols, parser.found(), parser.knots))
        start, symbols = parser.position, parser.symbols()
        goal, forgets = start + size + len(symbols), True
    if len(parts) == 1:
        return Derivation(parts[0].productions, parts[0].knots)
    whole = Derivation(array("i"), Knots())
    for part in parts:
        whole.productions.extend(part.productions)
        whole.knots.firsts.extend(part.knots.firsts)
        whole.knots.lasts.extend(part.knots.lasts)
    return whole


def regrown(new_parser: NewParser, old: Tree, tokens: Tokens) -> Tree | None:
    """The tree of some terminals, with the nodes of another before and after their difference; or else None."""
    head = common_start(old.read, tokens.kinds, len(tokens))
    tail = common_end(old.read, tokens.kinds, min(len(old.read), len(tokens)) - head)
    sooner = 0
    while True:
        start, parser = old.knots.cut_before(max(0, head - sooner)), new_parser()
        parser.begin(_symbols_before(old, start), start)
        try:
            return _spliced(old, tokens, parser, start) if _meets(old, tokens.kinds, parser, tail) else None
        except NeedsMore:
            sooner = 8 * (head - start + 2)


def _meets(old: Tree, kinds: Ints, parser: Generalised, tail: int) -> bool:
    """Parse on until the stack is what it was before the same rest. False if a token cannot come."""
    goal, step = len(kinds) - tail, 1
    while parser.read_past(kinds, goal):
        place = parser.position + len(old.read) - len(kinds)
        if parser.position == len(kinds):
            return True
        if old.knots.cut_before(place) == place and _symbols_before(old, place) == parser.symbols():
            return True
        goal, step = parser.position + step, 2 * step
    return False


def _symbols_before(tree: Tree, token: int) -> list[int]:
    return list(map(tree.symbol, tree.stack_before(token)))


def _spliced(old: Tree, tokens: Tokens, parser: Generalised, start: int) -> Tree:
    growth, new = len(tokens) - len(old.read), parser.found()
    end = parser.position - growth
    low, high = bisect_left(old.stops, start), bisect_left(old.stops, end)
    more, blanks = len(new) - (high - low), zeros(len(new))
    extents = (
        spliced(old.firsts, low, high, blanks, growth),
        spliced(old.stops, low, high, blanks, growth),
        spliced(old.parents, low, high, blanks, more),
        spliced(old.lows, low, high, blanks, more),
    )
    derivation = Derivation(
        revised(old.productions, low, high, new), old.knots.spliced(start, end, parser.knots, growth)
    )
    kinds = tokens.kinds
    if old.tokens.kinds is not old.read:
        kinds = spliced(old.tokens.kinds, start, end, kinds[start : parser.position])
    measure_part(old.program, derivation.productions, kinds, extents, low, low + len(new), parser.position)
    return Tree(old.bnf, old.program, tokens, kinds, derivation, extents)
