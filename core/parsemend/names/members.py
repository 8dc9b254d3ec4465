"""Finds whose members a phrase has, for the types of definitions and the qualifiers of uses.

members.pxd has the C types.
"""

from __future__ import annotations

from parsemend.names.findings import Findings
from parsemend.names.graph import Holder, Reference, Symbol
from parsemend.names.marks import DIVIDER, JOINER, KEYWORD, NAME, Mark, Plans, Walker
from parsemend.parse.tree import Tree


class Members:
    """It works once all the names of a window are found."""

    def __init__(self, plans: Plans, tree: Tree, walker: Walker, found: Findings) -> None:
        self.tree, self.tokens, self.walker, self.found = tree, tree.tokens, walker, found
        self.kinds, self.firsts, self.shapes, self.openers = tree.tokens.kinds, tree.firsts, plans.shapes, plans.openers
        self.phrases: dict[int, list[tuple[int, Holder]]] = {}  # by the token after them, each with its first
        self.typed: list[tuple[Mark, Symbol | Reference]] = []  # the names that wait for a type or a qualifier

    def add_phrase(self, first: int, stop: int, holder: Holder) -> None:
        """One that has other members than its last name."""
        self.phrases.setdefault(stop, []).append((first, holder))

    def give_types(self) -> None:
        """Members come first, since a phrase such as `a OF b` has those of its first name."""
        for mark, name in self.typed:
            has_owner = isinstance(name, Reference) and self.find_part(mark, mark.order.of)
            if has_owner and self.walker.first > mark.first:
                self.add_phrase(mark.first, self.walker.stop, name)
                self.found.tie(mark.first, self.walker.stop - 1)
        for mark, name in self.typed:
            if isinstance(name, Reference):
                name.qualifier = self.holder_in(mark, mark.order.of) if mark.order.of else self.holder_before(mark)
                continue
            name.type = self.holder_in(mark, mark.order.type)
            if name.first is not None and name.first.type is None:
                name.first.type = name.type

    def find_part(self, mark: Mark, parts: tuple[str, ...]) -> bool:
        for part in parts:  # noqa: SIM110, since a generator would keep this from being compiled
            if self.walker.find_near(mark.node, part, mark.first):
                return True
        return False

    def holder_in(self, mark: Mark, parts: tuple[str, ...]) -> Holder:
        if not self.find_part(mark, parts):
            return None
        return self.head(self.walker.first, self.walker.stop, True, mark.first)

    def holder_before(self, mark: Mark) -> Holder:
        """What stands before the sign that a member follows."""
        sign, node = mark.first - 1, mark.holder
        self.found.tie(mark.first, sign)
        if sign < 1 or self.shapes[self.kinds[sign]] in (NAME, KEYWORD, DIVIDER):
            return None
        while node >= 0 and (self.firsts[node] >= sign or self.tree.is_hidden(node)):
            node = self.tree.parents[node]
        return self.head(self.firsts[node], sign, False, mark.first) if node >= 0 else None

    def head(self, first: int, stop: int, is_type: bool, asker: int) -> Holder:
        """A phrase has the members of its last name outside brackets, so `a[i]^` has those of `a`, and `^T` of `T`.

        `asker` is the token for which that is wanted.
        """
        token = stop - 1
        if first != token:
            self.found.tie(asker, first)
        while token >= first:
            self.found.tie(asker, token)
            if self.phrases and token + 1 in self.phrases:
                for start, holder in self.phrases[token + 1]:
                    if start >= first:
                        return holder
            name = self.found.at(token)
            if name is not None:
                return name
            kind = self.kinds[token]
            if self.shapes[kind] in (NAME, KEYWORD):
                return None
            opener = self.opener(first, token) if self.openers[kind] else token
            if opener < first:
                return None
            if opener < token:
                self.found.tie(asker, opener)
            if opener < token and self.is_grouping(first, opener, is_type):
                first, opener = opener + 1, token
            token = opener - 1
        return None

    def is_grouping(self, first: int, opener: int, is_type: bool) -> bool:
        """Whether brackets hold the phrase itself, and no subscript or argument."""
        if opener > first:
            return self.shapes[self.kinds[opener - 1]] == JOINER
        return is_type or self.tokens.spelling(opener) == "("

    def opener(self, first: int, closer: int) -> int:
        depth, closing = 0, self.kinds[closer]
        for token in range(closer, first - 1, -1):
            depth += (self.kinds[token] == closing) - (self.kinds[token] == self.openers[closing])
            if depth == 0:
                return token
        return -1

    def items(self, first: int, stop: int) -> list[tuple[int, int]]:
        """The phrases that commas outside brackets part."""
        found, token = [], stop - 1
        while token >= first:
            if self.tokens.spelling(token) == ",":
                found.append((token + 1, stop))
                stop = token
            token = (self.opener(first, token) if self.openers[self.kinds[token]] else token) - 1
        return [(first, stop), *found[::-1]]
