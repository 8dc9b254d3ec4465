"""Whether a blank stands between two tokens on one line."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.paragraph.guesses import OPERATORS
from parsemend.paragraph.habits import by_majority
from parsemend.paragraph.kept.breaks import Breaks

_Kind = tuple[int, int, str, str]
"""Of a gap: its rule, the symbol after it, and the keywords or marks on either side."""


class Blanks:
    def __init__(self, breaks: Breaks) -> None:
        self.breaks, self.view, self.shapes, self.tree = breaks, breaks.view, breaks.view.shapes, breaks.view.tree
        self.arithmetic = [sum(1 << kind for kind in self.shapes.spelt(*texts)) for texts in ("+", "([")]
        self.operators = set(self.find_operators())

    def spaced(self, follows_habits: bool) -> dict[int, bool]:
        """For solid tokens that directly follow another. By habit, a gap with no clear majority stays as it is."""
        view, tokens = self.view, self.view.tokens
        found, doubtful = dict[int, bool](), dict[int, _Kind]()
        for token, (node, index) in view.owners.items():
            if view.previous[token] != token - 1:
                continue
            if (certain := self.certain(token)) is not None:
                found[token] = certain
            elif follows_habits:
                doubtful[token] = (
                    self.tree.head(node),
                    view.body(node)[index],
                    view.texts[token - 1],
                    view.texts[token],
                )
                found[token] = tokens.ends[token - 1] < tokens.starts[token]
        return found | by_majority(tokens, doubtful)

    def certain(self, token: int) -> bool | None:
        view, previous = self.view, token - 1
        before, after = view.texts[previous], view.texts[token]
        if view.tokens.spelling(previous)[-1:].isalnum() and view.tokens.spelling(token)[:1].isalnum():
            return view.tokens.ends[previous] < view.tokens.starts[token]  # to a reader, that makes one word or two
        if after in (",", ";") and before not in (",", ";"):
            return False
        if (before in ("(", "[") and view.is_opener(previous)) or (after in (")", "]") and view.is_closer(token)):
            return False
        if after in (",", ";") or view.is_closer(token):
            return None
        if previous in self.operators and token in self.operators:
            return None
        if before == "," or previous in self.operators or token in self.operators or self.breaks.is_branch(token):
            return True
        if (before == ";" and self.is_in_heading(token)) or (before == ":" and self.is_value_of_pair(token)):
            return True
        is_beside_block = token in self.breaks.blocks or (
            self.breaks.ends_statement(previous) and view.is_keyword(token)
        )
        return True if is_beside_block or self.begins_condition(token) else None

    def is_in_heading(self, token: int) -> bool:
        """Whether a token is in the brackets after a keyword, as in `for (…; …; …)`."""
        opener = self.view.enclosing[token]
        return opener > 0 and self.view.is_keyword(opener - 1)

    def is_value_of_pair(self, token: int) -> bool:
        view, (node, index) = self.view, self.view.owners[token]
        body, opener = view.body(node), view.enclosing[token]
        is_pair = len(body) == index + 1 == 3 and self.shapes.text(body[1]) == ":" and self.shapes.is_rule(body[2])
        return is_pair and view.texts[opener] == "{"

    def begins_condition(self, token: int) -> bool:
        """Whether a token is the bracket after a keyword in a construct such as `if (…) {…}`."""
        view, (node, index) = self.view, self.view.owners[token]
        if (
            view.texts[token] != "("
            or not view.is_keyword(token - 1)
            or view.body(node)[index - 1] != view.kinds[token - 1]
        ):
            return False
        closer = view.partners.get(token, token)
        lasts = (self.tree.extent(child)[1] - 1 for child in self.tree.children(node) if child >= 0)
        has_body = any(view.texts[last] in ("}", ";") for last in lasts if not token - 1 <= last <= closer)
        return has_body and view.is_keyword(view.first(node))

    def find_operators(self) -> Iterator[int]:
        """The usual marks of arithmetic, comparison and assignment, where they stand between two operands."""
        view = self.view
        for token in view.owners:
            if view.texts[token] in OPERATORS and self.ends_operand(view.previous[token]):
                yield from self.infix(token)
            elif view.texts[token] == "?":
                yield from self.conditional(token)

    def ends_operand(self, token: int) -> bool:
        view = self.view
        if view.is_keyword(token):
            return view.body(next(self.tree.around(token)))[-1] == view.kinds[token]
        return not view.texts[token] or view.is_closer(token)

    def infix(self, token: int) -> list[int]:
        """The marks of an operator, such as the two of a shift."""
        view, marks = self.view, [token]
        while (
            view.texts[marks[-1] + 1] in ("<", ">", "=")
            and view.tokens.ends[marks[-1]] == view.tokens.starts[marks[-1] + 1]
        ):
            marks.append(marks[-1] + 1)
        if (following := view.next_solid[marks[-1] + 1]) not in view.owners:
            return []
        (node, index), (outer, _) = view.owners[following], view.owners[token]
        body, begins_step = view.body(node), self.tree.is_hidden(node) and view.first(node) == token
        is_angle_bracket = view.texts[token] in "<>" and {"<", ">"} <= set(map(self.shapes.text, body))
        return (
            marks if (node == outer or begins_step) and not is_angle_bracket and self.is_expression(body[index]) else []
        )

    def is_expression(self, symbol: int) -> bool:
        sets = self.shapes.sets
        plus, bracket = self.arithmetic
        return bool(sets.within[symbol] & plus and sets.first[symbol] & bracket)

    def conditional(self, token: int) -> list[int]:
        """The '?' and the ':' of `a ? b : c`."""
        view, node = self.view, next(self.tree.around(token))
        marks = [~child for child in self.tree.children(node) if child < 0]
        return (
            marks
            if [view.texts[mark] for mark in marks] == ["?", ":"] and self.is_expression(view.body(node)[-1])
            else []
        )
