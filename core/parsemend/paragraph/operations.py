"""Where an operation stands: styles set its operator tighter when it is a part of something."""

from __future__ import annotations

from parsemend.grammar.layout_lines import ARGUMENT, OPERAND
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.tree import Tree


class Operations:
    def __init__(self, shapes: Shapes, tree: Tree) -> None:
        self.shapes, self.tree, self.bnf = shapes, tree, tree.bnf
        self._infix: dict[int, bool] = {}
        self._standings: dict[int, frozenset[str]] = {}

    def is_operation(self, node: int) -> bool:
        number, shapes = self.tree.productions[node], self.shapes
        if number not in self._infix:
            head, body = self.bnf.productions[number][:2]
            is_chain = head in shapes.chains or (len(body) > 1 and body[-1] in shapes.chains)
            self._infix[number] = is_chain or (len(body) > 2 and shapes.is_binary(head, (*body[:2], body[-1])))
        return self._infix[number] and node != self.tree.root

    def standing(self, node: int) -> frozenset[str]:
        """OPERAND within a looser operation; ARGUMENT within one of several items in parentheses."""
        path, found = [], frozenset[str]()
        while node not in self._standings and self.is_operation(node):
            path.append(node)
            node = self._holder(node)
        for own in reversed(path):
            if not self.is_operation(node):
                found = frozenset([ARGUMENT] * self._is_argument(own))
            else:
                found = self._standings[node] | frozenset([OPERAND] * (not self._is_same_level(own, node)))
            self._standings[own], node = found, own
        return self._standings.get(node, found) if self.is_operation(node) else frozenset()

    def _holder(self, node: int) -> int:
        """The nearest node around one that has more tokens, or else the root."""
        tree, extent = self.tree, self.tree.extent(node)
        while node != tree.root and tree.extent(node) == extent:
            node = tree.parents[node]
        return node

    def _is_same_level(self, inner: int, outer: int) -> bool:
        one, other = (self.bnf.productions[self.tree.productions[node]] for node in (inner, outer))
        return self.tree.is_hidden(inner) or (one.head, one.precedence) == (other.head, other.precedence)

    def _is_argument(self, node: int) -> bool:
        tree, (first, stop) = self.tree, self.tree.extent(node)
        beside = [self.shapes.text(tree.tokens.kinds[token]) for token in (first - 1, stop)]
        while "," in beside and node != tree.root:
            node = tree.parents[node]
            if not (
                tree.is_hidden(node) or tree.head(node) in self.shapes.listings or tree.extent(node) == (first, stop)
            ):
                return tree.tokens.spelling(tree.stops[node] - 1) == ")"
        return False
