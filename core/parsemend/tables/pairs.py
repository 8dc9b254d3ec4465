"""The table of legal symbol pairs (Qureshi, section 3.3.3).

He reads it off the SLR(1) automaton: a terminal is followed by what can be shifted after it, and by the
look-ahead of each production that it ends. That is the terminal's FOLLOW set, which needs no automaton.
"""

from __future__ import annotations

from array import array

from parsemend.grammar.bnf import END
from parsemend.grammar.sets import Sets, members


def build_pairs(sets: Sets, overlaps: list[list[int]]) -> array[int]:
    """[current * width + next] is 1 for a legal pair; the width is that of the table of actions."""
    bnf = sets.bnf
    successors = [bits & sets.terminals for bits in sets.follow[: bnf.terminals]]
    successors[END] = sets.first_of(bnf.productions[0].body) & sets.terminals
    successors += [0] * (len(bnf.symbols) - bnf.terminals + len(overlaps))
    masks = {len(bnf.symbols) + n: sum(1 << kind for kind in kinds) for n, kinds in enumerate(overlaps)}
    for overlap, mask in masks.items():
        for kind in members(mask):
            successors[overlap] |= successors[kind]
    width = len(successors)
    pairs = array("b", [0]) * (width * width)
    for current, bits in enumerate(successors):
        for following in [*members(bits), *(overlap for overlap, mask in masks.items() if bits & mask)]:
            pairs[current * width + following] = 1
    return pairs
