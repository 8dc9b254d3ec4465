"""The line breaks that are added: statements that end in ';' get a line each, and so do the ends of their block."""

from __future__ import annotations

from itertools import takewhile

from parsemend.paragraph.kept.view import NONE, View


class Breaks:
    def __init__(self, view: View) -> None:
        self.view = view
        self.blocks = self._blocks()
        """The braces that hold a ';', or another block."""

    def _blocks(self) -> set[int]:
        view, found = self.view, set[int]()
        for token in view.solid:
            opener = view.enclosing[token] if view.texts[token] == ";" else NONE
            while opener in view.partners and view.texts[opener][-1] == "{" and opener not in found:
                found.add(opener)
                opener = view.enclosing[opener]
        return found

    def ends_statement(self, token: int) -> bool:
        view = self.view
        return view.texts[token] == ";" or (view.is_closer(token) and view.partners[token] in self.blocks)

    def is_branch(self, token: int) -> bool:
        """Whether a token begins a statement that another governs, as after `if (…)`, `else` or `case 1:`."""
        view, (node, index) = self.view, self.view.owners[token]
        previous, symbol = view.previous[token], view.body(node)[index]
        if not (view.texts[previous] in (")", ":") or view.is_keyword(previous)) or not view.is_keyword(
            view.first(node)
        ):
            return False
        is_nested = view.shapes.is_rule(symbol) and bool(view.shapes.sets.within[symbol] >> view.tree.head(node) & 1)
        return is_nested and self.ends_statement(view.tree.extent(view.tree.children(node)[index])[1] - 1)

    def added(self) -> set[int]:
        view = self.view
        found = {view.next_solid[opener + 1] for opener in self.blocks} | {view.partners[o] for o in self.blocks}
        for token, (node, index) in view.owners.items():
            opener, previous = view.enclosing[token], view.previous[token]
            if not self.ends_statement(previous) or (opener != NONE and opener not in self.blocks):
                continue
            if view.is_closer(token) or view.texts[token] in (";", ","):
                continue
            if self._begins_statement(token, node) or self._follows_list(node, index, previous):
                found.add(token)
        return found

    def _begins_statement(self, token: int, node: int) -> bool:
        """After a block, the next item must be of a sort that ends in ';' or in a block."""
        view, shapes = self.view, self.view.shapes
        if not view.begins_item(token) or view.texts[view.previous[token]] == ";":
            return view.begins_item(token)
        endings = set(map(shapes.text, shapes.ends(view.body(node)[-1])))
        return ";" in endings or endings == {"}"}

    def _follows_list(self, node: int, index: int, previous: int) -> bool:
        """Whether the child before one ends with a list of statements, or is a statement before such a list."""
        view = self.view
        if view.texts[previous] == ";" and view.body(node)[index] in view.shapes.bodies:
            return True
        around = view.ancestors(next(view.tree.around(previous)))
        inner = [own for own in takewhile(lambda own: own != node, around) if view.is_list(own)]
        return view.texts[previous] == ";" and bool(inner)
