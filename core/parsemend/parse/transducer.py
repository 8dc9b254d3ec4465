"""Brings symbols into prefix form, from right to left, with a synchro wherever a symbol was picked up."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

from parsemend.tables.prefix import CLOSER, MIDDLER, OPENER, OPERATOR, Sigma


class Mark(NamedTuple):
    """A σ and the position of its first symbol; or, with no σ, the synchro for the symbol at a position."""

    sigma: Sigma
    position: int


def transduce(tables: dict[str, Any], symbols: Sequence[int], is_gap: Callable[[int], bool]) -> list[Mark]:
    """`is_gap` says whether one chunk ends at a position and another begins, with nothing to join them.

    A gap insert stops the operators to its right from moving further left, all but the separators. It then
    vanishes. A parenthesis with no partner passes as an operator, so that even then every synchro has its σ.
    """
    roles, yields, above_gap, width = tables["roles"], tables["yields"], tables["above_gap"], len(tables["roles"])
    backwards: list[Mark] = []
    carried: list[Mark] = []  # picked up, and not yet dropped
    unopened: list[int] = []  # the places in `carried` of parentheses whose openers are still to come

    def drop(binds_tighter: Callable[[int], object]) -> None:
        while len(carried) > (unopened[-1] + 1 if unopened else 0) and binds_tighter(carried[-1].sigma[0]):
            backwards.append(carried.pop())

    for position in range(len(symbols) - 1, -1, -1):
        symbol = symbols[position]
        role = roles[symbol] if unopened or roles[symbol] == CLOSER else OPERATOR
        if is_gap(position):
            drop(above_gap.__getitem__)
        if role in (OPENER, MIDDLER):
            drop(lambda _: True)
            carried[-1] = Mark((symbol, *carried[-1].sigma), position)
            del unopened[len(unopened) - (role == OPENER) :]
        else:
            drop(yields[symbol * width : (symbol + 1) * width].__getitem__)
            unopened += [len(carried)] * (role == CLOSER)
            carried.append(Mark((symbol,), position))
        backwards.append(Mark((), position))
    return [*carried, *reversed(backwards)]
