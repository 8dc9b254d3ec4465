"""How far each line is indented: from the line of another token, its anchor, by so many levels."""

from __future__ import annotations

from collections import Counter
from itertools import pairwise

from parsemend.grammar import roles
from parsemend.paragraph.guesses import OPERATORS
from parsemend.paragraph.kept.blanks import Blanks
from parsemend.paragraph.kept.view import NONE
from parsemend.paragraph.place import Place
from parsemend.paragraph.ways import ALIGNED, AS_WRITTEN

_MOST_LEVELS = 2
_FURTHEST_ALIGNED = 40
"""So many tokens back, one is looked for that a line is aligned with."""
_FEWEST_UNEVEN = 3

_Kind = tuple[int, int, str]
"""Of a line: the rule that it continues, the symbol that it begins, and its first keyword or mark."""


class Margins:
    """`firsts` begin a line. The margins of those in `shown` are as their author wanted them."""

    def __init__(self, blanks: Blanks, firsts: set[int], shown: set[int]) -> None:
        self.breaks, self.view, self.operators = blanks.breaks, blanks.view, blanks.operators
        self.firsts, self.shown = firsts, shown
        self.shapes, self.tree = self.view.shapes, self.view.tree
        self.line_first: dict[int, int] = {}
        first = NONE
        for token in self.view.solid:
            first = self.line_first[token] = token if token in firsts else first
        self.written = {token: self.view.margin(token) for token in sorted(shown)}
        steps = Counter(later - earlier for earlier, later in pairwise(self.written.values()) if later > earlier)
        self.unit = min(steps, key=lambda step: (-steps[step], step), default=0)
        """The author's step of indentation; 0 if no line is indented."""
        self.last_items: dict[tuple[int, bool], int] = {}  # by list, and whether it is a separator
        self.labels: dict[int, int] = {}  # by list, its last item such as `case 1: …`
        self.outer_items: dict[int, list[int]] = {}  # by list, for those that stand in no bracket
        self.siblings: set[int] = set()  # the lines that are placed under an earlier item
        self.roots: dict[int, int] = {}
        self.bases: dict[int, int] = {}

    def places(self, derived: dict[int, Place]) -> dict[int, Place]:
        """`derived` are what the shapes of the rules give, if those are to be trusted."""
        view, found = self.view, dict[int, Place]()
        doubtful: dict[_Kind, list[int]] = {}
        for token in sorted(self.firsts & view.owners.keys()):
            if certain := self.certain(token, derived.get(token)):
                found[token] = certain
            else:
                found[token] = Place(self.anchor(token), self.usual_levels(token))
                node, index = view.owners[token]
                doubtful.setdefault((self.tree.head(node), view.body(node)[index], view.texts[token]), []).append(token)
        for tokens in doubtful.values() if self.unit else ():
            votes = Counter(self.levels(t, found[t].anchor) for t in tokens if t in self.shown)
            for token in tokens if votes else ():
                found[token] = found[token]._replace(levels=min(votes, key=lambda n: (-votes[n], abs(n - 1))))
        for items in self.outer_items.values():
            found |= self.as_uneven(items)
        return found

    def levels(self, token: int, anchor: int) -> int:
        distance = self.written[token] - self.view.margin(anchor)
        return min(_MOST_LEVELS, max(1, round(distance / self.unit))) if distance > 0 else 0

    def certain(self, token: int, derived: Place | None) -> Place | None:
        view = self.view
        opener, (node, index) = view.enclosing[token], view.owners[token]
        if view.is_closer(token):
            return Place(self.base(opener), 0)
        if view.begins_item(token) and (sibling := self.by_sibling(token, node)):
            return sibling
        if derived:
            return derived
        if (aligned := self.aligned_with(token)) != NONE:
            return Place(aligned, ALIGNED)
        if opener != NONE and self.anchor(token) <= opener:
            return Place(self.base(opener), 1)
        body = view.body(node)
        if self.is_body(body, index) or self.is_lone_branch(token, node):
            return Place(self.anchor(token), 1)
        is_in_sequence = all(map(self.shapes.is_rule, body)) and self.breaks.ends_statement(view.previous[token])
        ends_body = self.is_body(body, index - 1) and not any(map(self.is_word, body[index + 1 :]))
        if (ends_body and self.is_word(body[index])) or (is_in_sequence and opener != NONE):
            return Place(self.anchor(token), 0)
        return None

    def is_lone_branch(self, token: int, node: int) -> bool:
        """Whether a token begins a branch that is no block, no next label, and no part of a longer construct."""
        view, index = self.view, self.view.owners[token][1]
        last = self.tree.extent(self.tree.children(node)[index])[1] - 1
        is_next_label = view.texts[view.previous[token]] == ":" and self.tree.head(
            next(self.tree.around(token))
        ) == self.tree.head(node)
        is_simple = view.texts[last] == ";" and not self.shapes.has_role(view.kinds[token], roles.OPENER)
        is_after_mark = not view.is_keyword(view.previous[token]) or view.texts[view.previous[token]].lower() == "else"
        return is_simple and is_after_mark and not is_next_label and self.breaks.is_branch(token)

    def is_word(self, symbol: int) -> bool:
        return self.shapes.bnf.symbols[symbol].is_keyword

    def is_body(self, body: tuple[int, ...], index: int) -> bool:
        """Whether a child is statements between two keywords."""
        is_between = index > 0 and self.is_word(body[index - 1]) and any(map(self.is_word, body[index + 1 :]))
        is_closed = any(
            self.shapes.has_role(symbol, roles.CLOSER) or self.is_end(symbol) for symbol in body[index + 1 :]
        )
        return is_between and is_closed and body[index] in self.shapes.bodies

    def is_end(self, symbol: int) -> bool:
        return self.shapes.text(symbol).lower().startswith("end")

    def anchor(self, token: int) -> int:
        """The start of the smallest construct that a token continues and that begins a line; or its bracket."""
        view, opener = self.view, self.view.enclosing[token]
        for node in view.ancestors(view.owners[token][0]):
            if (first := view.first(node)) <= opener:
                return opener
            if first in self.firsts:
                return self.last_item(node, token) if view.is_list(node) else first
        return view.solid[0]

    def last_item(self, step: int, token: int) -> int:
        """The start of the line on which the item of a list that holds a token begins."""
        view, children = self.view, self.tree.children(step)
        if view.body(step)[0] != self.tree.head(step):
            return view.first(step)
        start = view.next_solid[self.tree.extent(children[0])[1]]
        start = view.next_solid[start + 1] if view.kinds[start] in self.shapes.separators else start
        return start if start < token and start in self.firsts else view.first(step)

    def base(self, opener: int) -> int:
        """The token whose line a bracket's lines are indented from. A brace belongs to the start of its construct."""
        if opener not in self.bases:
            view, first = self.view, self.line_first[opener]
            is_nested = view.enclosing[opener] >= first
            self.bases[opener] = opener
            if view.texts[opener][-1] == "{" and not is_nested and first != opener and view.texts[first] != ".":
                around = view.ancestors(next(self.tree.around(opener)))
                node = next(node for node in around if view.first(node) <= first)
                self.bases[opener] = opener if view.is_list(node) else view.first(node)
        return self.bases[opener]

    def root(self, step: int) -> int:
        """The whole list that a step is part of."""
        path, head = [], self.tree.head(step)
        while step not in self.roots and step != self.tree.root and self.tree.head(self.tree.parents[step]) == head:
            path.append(step)
            step = self.tree.parents[step]
        self.roots |= dict.fromkeys(path, root := self.roots.get(step, step))
        return root

    def by_sibling(self, token: int, step: int) -> Place | None:
        """Under the last item of its list that began a line; and what follows a label, a level deeper than that."""
        view, root = self.view, self.root(step)
        first, is_separator = view.first(root), view.kinds[token] in self.shapes.separators
        if first in self.firsts and (root, False) not in self.last_items:
            self.note_item(root, first, False)
        sibling, label = self.last_items.get((root, is_separator)), self.labels.get(root)
        self.note_item(root, token, is_separator)
        if label is not None:
            return Place(label, int(self.labels[root] != token))
        if sibling is None:
            return None
        self.siblings.add(token)
        return Place(sibling, 0)

    def note_item(self, root: int, token: int, is_separator: bool) -> None:
        self.last_items[root, is_separator] = token
        if self.view.enclosing[token] == NONE and not is_separator:
            self.outer_items.setdefault(root, []).append(token)
        if self.is_label(token, root):
            self.labels[root] = token

    def is_label(self, token: int, root: int) -> bool:
        """Whether an item is a keyword, a ':' and one more item."""
        view, within = self.view, self.shapes.sets.within
        if not view.is_keyword(token):
            return False
        body, item = view.body(next(self.tree.around(token))), self.tree.head(root)
        is_led = len(body) > 2 and self.shapes.text(body[-2]) == ":" and body[-1] in self.shapes.statements
        return is_led and bool(within[body[-1]] >> item & 1)

    def aligned_with(self, token: int) -> int:
        """An earlier part of the same construct, in the middle of its line, under which the author put a token."""
        view, previous = self.view, self.view.previous[token]
        if token not in self.shown:
            return NONE
        opener = view.enclosing[token]
        inner = view.next_solid[opener + 1]
        if opener != NONE and inner not in self.firsts and view.column(inner) == self.written[token]:
            return inner
        if self.written[token] - view.margin(self.anchor(token)) <= self.unit:
            return NONE
        for _ in range(_FURTHEST_ALIGNED):
            if previous == NONE or previous <= opener or previous < self.anchor(token):
                break
            if previous not in self.firsts and view.column(previous) == self.written[token]:
                return previous
            previous = view.partners[previous] if view.is_closer(previous) else view.previous[previous]
        return NONE

    def usual_levels(self, token: int) -> int:
        """For a kind of line that the text has no indented example of."""
        view, shapes = self.view, self.shapes
        (node, index), previous = view.owners[token], view.previous[token]
        symbol = view.body(node)[index]
        if view.texts[token][-1:] == "{" or shapes.has_role(view.kinds[token], roles.OPENER, roles.CLOSER):
            return 0
        is_after_heading = view.texts[previous] in (")", ":") or view.is_keyword(previous)
        if symbol in shapes.statements or symbol in shapes.bodies:
            last = self.tree.extent(self.tree.children(node)[index])[1] - 1
            is_enclosed = any(map(self.is_word, view.body(node)[index + 1 :]))
            is_part = is_enclosed or (is_after_heading and view.is_keyword(view.first(node)))
            return int(
                is_part and self.breaks.ends_statement(last) and view.texts[token] != view.texts[view.first(node)]
            )
        if view.texts[previous] == ",":
            return int(view.is_keyword(self.anchor(token)))
        is_after_mark = view.texts[previous] in (*OPERATORS, ".") and view.texts[previous] != ">"
        return int(is_after_mark or previous in self.operators or token in self.operators or view.texts[token] == ".")

    def as_uneven(self, items: list[int]) -> dict[int, Place]:
        """Where many outermost items are indented, they have a structure that the rules do not know, as the labels of
        an assembler have. It stays."""
        view, shown = self.view, [token for token in items if token in self.shown]
        margins = Counter(self.written[token] for token in shown)
        is_uneven = len(shown) - max(margins.values(), default=0) >= max(_FEWEST_UNEVEN, len(items) // 5)
        is_set_in = bool(self.shapes.line_ends) and len(shown) > 1 and 2 * margins[0] < len(shown)
        ends = sum(self.breaks.ends_statement(view.previous[token]) for token in items[1:])
        is_outermost = items[0] == view.solid[0] or self.anchor(items[0]) == view.solid[0]
        is_kept = (is_uneven or (is_set_in and items[0] == view.solid[0])) and is_outermost and 2 * ends < len(items)
        return dict.fromkeys(shown if is_kept else (), Place(0, AS_WRITTEN))
