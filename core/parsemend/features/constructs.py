"""The brackets and the keywords that hold a construct together. constructs.pxd has the C types."""

from __future__ import annotations

from array import array
from functools import lru_cache

from parsemend.grammar import roles
from parsemend.grammar.bnf import Production
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import Ints

# What a production has or is, as bits.
STRUCTURE, HIDDEN, CLAUSE, ONLY_CLOSES = 1, 2, 4, 8
DEEPEST_FRAGMENT = 3

_Pairs = list[tuple[int, int]]


def _traits(shapes: Shapes, production: Production) -> int:
    body, structure = production.body, (roles.OPENER, roles.CLOSER, roles.KEYWORD, roles.JOINT)
    closes = any(symbol in shapes.keywords and shapes.has_role(symbol, roles.CLOSER) for symbol in body)
    is_led = any(symbol in shapes.keywords and not shapes.has_role(symbol, roles.CLOSER) for symbol in body[:1])
    traits = STRUCTURE * any(shapes.has_role(symbol, *structure) for symbol in body)
    traits |= HIDDEN * shapes.bnf.symbols[production.head].hidden | CLAUSE * (production.head in shapes.clauses)
    return traits | ONLY_CLOSES * (closes and not is_led)


def _pairs(shapes: Shapes, body: tuple[int, ...]) -> _Pairs:
    """The places of its brackets."""
    opened: list[int] = []
    found = []
    for place, symbol in enumerate(body):
        if opened and not shapes.is_rule(symbol) and shapes.bnf.mirrors(body[opened[-1]], symbol):
            found.append((opened.pop(), place))
        elif shapes.has_role(symbol, roles.OPENER) and symbol not in shapes.keywords:
            opened.append(place)
    return found


@lru_cache(16)
def _tables(shapes: Shapes) -> tuple[Ints, list[_Pairs], Ints]:
    """Each production's traits and pairs, and whether each terminal is a keyword."""
    productions = shapes.bnf.productions
    traits = array("i", [_traits(shapes, production) for production in productions])
    keywords = array("i", [kind in shapes.keywords for kind in range(shapes.bnf.terminals)])
    return traits, [_pairs(shapes, production.body) for production in productions], keywords


class Constructs:
    def __init__(self, tree: Tree, shapes: Shapes) -> None:
        self.program, self.top = tree.program, tree.top
        self.productions, self.firsts, self.stops, self.lows = tree.productions, tree.firsts, tree.stops, tree.lows
        self.traits, self.pairs, self.is_keyword = _tables(shapes)

    def has_structure(self, node: int) -> bool:
        return self.traits[self.productions[node]] & STRUCTURE != 0

    def is_hidden(self, node: int) -> bool:
        return self.traits[self.productions[node]] & HIDDEN != 0

    def is_fragment(self, node: int) -> bool:
        """Whether a node holds words of its parent's construct: an else part, or a body with the closing word."""
        traits = self.traits[self.productions[node]]
        return traits & CLAUSE != 0 or (traits & ONLY_CLOSES != 0 and node != self.top)

    def brackets(self, node: int) -> _Pairs:
        """Of the node's own production, as tokens."""
        production, program = self.productions[node], self.program
        pairs = self.pairs[production]
        if not pairs:
            return pairs
        firsts, child, token = [0] * program.lengths[production], node - 1, self.stops[node]
        for place in range(program.lengths[production] - 1, -1, -1):
            if program.bodies[program.offsets[production] + place] < program.terminals:
                token -= 1
            else:
                token, child = self.firsts[child], self.lows[child] - 1
            firsts[place] = token
        return [(firsts[opener], firsts[closer]) for opener, closer in pairs]

    def keywords(self, node: int) -> list[int]:
        """Its own and those of its fragments, as tokens, in order."""
        found, pending, program = [], [(node, DEEPEST_FRAGMENT)], self.program
        while pending:
            node, depth = pending.pop()
            production, child, token = self.productions[node], node - 1, self.stops[node]
            for place in range(program.offsets[production + 1] - 1, program.offsets[production] - 1, -1):
                if program.bodies[place] < program.terminals:
                    token -= 1
                    if self.is_keyword[program.bodies[place]]:
                        found.append(token)
                    continue
                if self.is_hidden(child):
                    pending.append((child, depth))
                elif depth and self.is_fragment(child):
                    pending.append((child, depth - 1))
                token, child = self.firsts[child], self.lows[child] - 1
        found.sort()
        return found
