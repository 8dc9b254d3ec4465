"""Layout for a language in which lines matter. There the author's lines stay, and only their margins are set.

Shapes of rules are no guide here, since line ends can be spelt into the rules in many ways. So a line's margin comes
from the indentation tokens, if the language has those, and otherwise from the tokens of the rules around it.
"""

from __future__ import annotations

from itertools import pairwise

from parsemend.grammar import roles
from parsemend.paragraph.gaps import Gaps
from parsemend.paragraph.line_tokens import indent_by_blocks, keep_line_ends
from parsemend.paragraph.place import Place
from parsemend.paragraph.shapes import Shapes
from parsemend.scan.arrays import Ints
from parsemend.scan.reader import Reader


class LineStructure:
    def __init__(self, shapes: Shapes, reader: Reader) -> None:
        self.shapes, self.bnf, self.breaks = shapes, shapes.bnf, reader.breaks
        self.line_kinds = shapes.line_kinds
        bits, sets = sum(1 << kind for kind in self.line_kinds), shapes.sets
        symbols = range(len(self.bnf.symbols))
        self.blank = {symbol for symbol in symbols if not sets.within[symbol] & sets.terminals & ~bits}
        self.outdented = shapes.closers | self._clause_words()
        self._plans: dict[int, list[Place | None]] = {}

    def _clause_words(self) -> set[int]:
        """Keywords such as `else`: they follow a body, and nothing in a body can start with them."""
        shapes, found = self.shapes, set[int]()
        for head, body, *_ in self.bnf.productions[1:]:
            solid = [symbol for symbol in body if symbol not in self.blank]
            for before, symbol in pairwise(solid):
                if shapes.is_rule(before) and before != head and shapes.sets.within[before] >> head & 1:
                    words = shapes.starts(symbol) - self.line_kinds
                    is_clause = words <= shapes.keywords and words.isdisjoint(shapes.starts(before))
                    found |= words if is_clause else set()
        return found - shapes.starts(self.bnf.start)

    def apply(self, gaps: Gaps, keeps_margins: bool) -> None:
        """With `keeps_margins`, indentation that is syntax stays as it is: part of the text will, and all must fit."""
        free = keep_line_ends(gaps, self.breaks)
        if self.breaks and self.breaks.indent:
            indent_by_blocks(gaps, free, self.breaks, keeps_margins)
        elif not gaps.planner.lines.keep_breaks:
            self._by_nesting(gaps, free)

    def _by_nesting(self, gaps: Gaps, free: Ints) -> None:
        tree, places = gaps.tree, {gaps.tree.root: Place(0, 0)}
        for node in range(tree.root, -1, -1):
            outer, children = places.pop(node), tree.children(node)
            for child, own in zip(children, self._plan(tree.productions[node]), strict=True):
                place = Place(tree.extent(children[own.anchor])[0], own.levels) if own else outer
                if child >= 0:
                    places[child] = place
                elif not free[~child]:
                    self._set(gaps, ~child, place)
        for token in range(len(tree.tokens) - 2, -1, -1):  # a comment on a line of its own stands before a line end
            if gaps.kinds[token] in self.shapes.line_ends and gaps.anchors[token + 1] < token:
                gaps.anchors[token] = gaps.anchors[token + 1]
                gaps.levels[token] = gaps.levels[token + 1] + (token + 1 in gaps.closing)
                gaps.closing.discard(token)

    def _set(self, gaps: Gaps, token: int, place: Place) -> None:
        closes = bool(place.levels) and gaps.kinds[token] in self.outdented
        gaps.siblings.discard(token)
        (gaps.closing.add if closes else gaps.closing.discard)(token)
        gaps.anchors[token], gaps.levels[token] = place.anchor, gaps.stated_levels.get(token, place.levels - closes)

    def levels_before(self, production: int, index: int) -> int | None:
        """Of a line that begins with a symbol of a production; None if that is where the whole is."""
        place, symbol = self._plan(production)[index], self.bnf.productions[production].body[index]
        return place and place.levels - (symbol in self.outdented)

    def _plan(self, production: int) -> list[Place | None]:
        """For each symbol of a production, where a line that it begins goes; None for where the whole does."""
        if production not in self._plans:
            self._plans[production] = self._planned(self.bnf.productions[production].body)
        return self._plans[production]

    def _planned(self, body: tuple[int, ...]) -> list[Place | None]:
        shapes, plan = self.shapes, list[Place | None]()
        own = [i for i, s in enumerate(body) if not (shapes.is_rule(s) or s in self.blank or s in shapes.separators)]
        inside: list[Place | None] = [None]  # the construct, and each open bracket
        hanging = None  # after an operator or a colon
        for index, symbol in enumerate(body):
            plan.append(inside[-1] if symbol in self.outdented else hanging or inside[-1])
            hanging = hanging if symbol in self.blank else None
            if index not in own:
                continue
            if index == own[0] and self._holds_body(body[index:]):
                inside[0] = Place(index, 1)
            if any(self.bnf.mirrors(symbol, later) for later in body[index + 1 :]):
                inside.append(Place(index, 1))
            elif (bracket := inside[-1]) and len(inside) > 1 and self.bnf.mirrors(body[bracket.anchor], symbol):
                inside.pop()
            elif symbol in shapes.marks:
                hanging = Place(0, 1) if len(inside) == 1 else None
        return plan

    def _holds_body(self, body: tuple[int, ...]) -> bool:
        """Whether what follows the first symbol is indented: a closing word ends it, or it is a clause."""
        shapes, last = self.shapes, next(symbol for symbol in reversed(body) if symbol not in self.blank)
        endings = shapes.ends(last) - self.line_kinds
        is_closed = len(body) > 1 and endings <= shapes.closers & shapes.keywords and last not in shapes.lists
        is_clause = body[0] in self.outdented and not shapes.has_role(body[0], roles.CLOSER)
        return is_closed or is_clause
