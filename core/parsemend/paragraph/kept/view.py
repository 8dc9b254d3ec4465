"""A tree as it stands on the page: its lines, its brackets, and the node that each gap belongs to."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.grammar.bnf import MIRRORS
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.tree import Tree

NONE = -1
_TAB = 4
_MARKS = frozenset("(){}[];,")
_BRACKETS = {opener: closer for opener, closer in MIRRORS.items() if opener != "<"}


class View:
    """Tokens that are only blanks or line ends count as part of a gap. The others are *solid*."""

    def __init__(self, shapes: Shapes, tree: Tree) -> None:
        self.shapes, self.tree, self.tokens, self.kinds = shapes, tree, tree.tokens, tree.tokens.kinds
        count, is_blank = len(self.kinds) - 1, shapes.line_kinds
        self.texts = [shapes.text(kind) or self._as_mark(token) for token, kind in enumerate(self.kinds)]
        """A keyword's or a mark's; nothing for a name or a literal."""
        self.solid = [
            t for t in range(count) if self.kinds[t] not in is_blank and not self.tokens.spelling(t).isspace()
        ]
        self.previous = dict(zip(self.solid, [NONE, *self.solid], strict=False))
        self.next_solid = [count] * (count + 1)  # at or after each token
        for token in range(count - 1, -1, -1):
            self.next_solid[token] = token if token in self.previous else self.next_solid[token + 1]
        self.owners = self._owners()
        self.enclosing, self.partners = self._brackets()
        self.written_firsts = {token for token in self.solid if self._begins_line(token)}

    def _as_mark(self, token: int) -> str:
        """Some patterns are a mark with the blanks beside it."""
        text = self.tokens.spelling(token).strip()
        return text if text in _MARKS else ""

    def _owners(self) -> dict[int, tuple[int, int]]:
        """For each solid token but the first: the smallest node that also holds the one before, and which child."""
        found, tree = {}, self.tree
        for node in range(tree.root + 1):
            if tree.stops[node] - tree.firsts[node] > 1 and len(self.body(node)) > 1:
                first = self.first(node)
                for index, child in enumerate(tree.children(node)):
                    start, stop = tree.extent(child)
                    if first < self.next_solid[start] < stop:
                        found[self.next_solid[start]] = (node, index)
        return found

    def _brackets(self) -> tuple[dict[int, int], dict[int, int]]:
        """The opener around each token, which for a closer is its own; and the other half of each bracket."""
        enclosing, partners, opened = {}, {}, [NONE]
        for token in self.solid:
            text, enclosing[token] = self.texts[token], opened[-1]
            if opened[-1] != NONE and _BRACKETS[self.texts[opened[-1]][-1]] in text[:1] + text[-1:]:
                partners[token], partners[opened[-1]] = opened[-1], token
                opened.pop()
            elif text[-1:] in _BRACKETS:
                opened.append(token)
        return enclosing, partners

    def _begins_line(self, token: int) -> bool:
        tokens, previous = self.tokens, self.previous[token]
        between = tokens.text[max(0, tokens.ends[previous] - 1) : tokens.starts[token]]
        return previous == NONE or "\n" in between or "\r" in between

    def body(self, node: int) -> tuple[int, ...]:
        return self.tree.bnf.productions[self.tree.productions[node]].body

    def first(self, node: int) -> int:
        return self.next_solid[self.tree.firsts[node]]

    def ancestors(self, node: int) -> Iterator[int]:
        """The node itself, and then those around it."""
        while node != NONE:
            yield node
            node = self.tree.parents[node]

    def is_opener(self, token: int) -> bool:
        return self.partners.get(token, NONE) > token

    def is_closer(self, token: int) -> bool:
        return self.partners.get(token, token) < token

    def is_keyword(self, token: int) -> bool:
        return self.shapes.bnf.symbols[self.kinds[token]].is_keyword

    def margin(self, token: int) -> int:
        """Of the line that a token was written on, in columns."""
        return len(self.tree.lines.indentation(self.tokens.starts[token]).expandtabs(_TAB))

    def column(self, token: int) -> int:
        start, lines = self.tokens.starts[token], self.tree.lines
        return len(self.tokens.text[lines.starts[lines.line_of(start)] : start].expandtabs(_TAB))

    def is_list(self, node: int) -> bool:
        head = self.tree.head(node)
        return head in self.shapes.lists or (self.tree.is_hidden(node) and self.tree.bnf.symbols[head].repeats)

    def begins_item(self, token: int) -> bool:
        """Whether a token begins an item of a list, other than the first; or a separator that leads that item."""
        if token not in self.owners or not self.is_list(self.owners[token][0]):
            return False
        (node, index), separators = self.owners[token], self.shapes.separators
        body, head = self.body(node), self.tree.head(node)
        if body[0] == head:
            return all(
                symbol in separators or not self._has_solid(node, i) for i, symbol in enumerate(body[1:index], 1)
            )
        return body[index] == head or (index == 1 and body[0] in separators)

    def _has_solid(self, node: int, index: int) -> bool:
        start, stop = self.tree.extent(self.tree.children(node)[index])
        return self.next_solid[start] < stop
