# cython: wraparound=False
"""Works out from a canonical parse where each node begins and ends. extents.pxd has the C types."""

from __future__ import annotations

from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import Ints, zeros

Extents = tuple[Ints, Ints, Ints, Ints]
"""For each node: its first token, the token after it, its parent and its first descendant."""


def measure(program: Program, productions: Ints, kinds: Ints) -> Extents:
    count = len(productions)
    found = zeros(count), zeros(count), zeros(count), zeros(count)
    measure_part(program, productions, kinds, found, 0, count, len(kinds))
    return found


def measure_part(
    program: Program, productions: Ints, kinds: Ints, extents: Extents, low: int, high: int, unchanged: int
) -> None:
    """Fill in the nodes from `low` up to `high`, and the later ones that begin before the token `unchanged`.

    Read backwards, the parse is a rightmost derivation. On the way each overlap among the kinds is replaced by
    the terminal that the parser took it for.
    """
    firsts, stops, parents, lows = extents
    node, token = len(productions) - 1, len(kinds) - 1
    lowest = node
    # Until a node is done, `lows` holds how much of its production is left.
    stops[node], parents[node], lows[node] = token, -1, program.lengths[productions[node]]
    while node >= 0:
        if lows[node] == 0:
            firsts[node], lows[node] = token, lowest
            node = parents[node]
            continue
        lows[node] -= 1
        symbol = program.bodies[program.offsets[productions[node]] + lows[node]]
        if symbol < program.terminals:
            token -= 1
            kinds[token] = symbol
            continue
        lowest -= 1
        parents[lowest] = node
        if lowest < low or (lowest >= high and firsts[lowest] >= unchanged):
            token, lowest = firsts[lowest], lows[lowest]
        else:
            stops[lowest], lows[lowest] = token, program.lengths[productions[lowest]]
            node = lowest
