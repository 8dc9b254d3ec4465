"""What the tree that `re` makes of a pattern tells without a text: how many ways it has, and how a match begins."""

from __future__ import annotations

import re
from collections.abc import Iterator
from importlib import import_module
from typing import Any

_parser: Any = import_module("re._parser")
_compiler: Any = import_module("re._compiler")

Item = tuple[Any, Any]
"""A node of that tree: its operator and its argument."""

CHARACTERS = ("LITERAL", "NOT_LITERAL", "ANY", "IN")
REPEATS = ("MAX_REPEAT", "MIN_REPEAT", "POSSESSIVE_REPEAT")
FEW_WAYS = 64
_LONGEST_RUN = 200
_SIEVE_SIZE = 60


def compiled(items: list[Item], flags: int) -> re.Pattern[str]:
    state = _parser.State()
    state.flags = flags
    compiled: re.Pattern[str] = _compiler.compile(_parser.SubPattern(state, items))
    return compiled


def ways(items: Any) -> int:
    """At least as many ways as `re` can try from one place; just past FEW_WAYS for any more."""
    total, many = 1, FEW_WAYS + 1
    for operator, argument in items:
        if operator.name == "BRANCH":
            total *= sum(map(ways, argument[1]))
        elif operator.name in REPEATS:
            least, most, body = argument
            total *= (most - least + 1) * max(ways(body), 2) ** most if most < many else many
        elif operator.name in ("SUBPATTERN", "ASSERT", "ASSERT_NOT"):
            total *= ways(argument[-1])
        elif operator.name not in (*CHARACTERS, "AT"):
            return many
        total = min(total, many)
    return total


def openings(items: Any, groups: list[tuple[int, int]]) -> Iterator[Item | None]:
    """Tests of one character, one of which the first character of any match passes. None stands for any."""
    for item in items:
        operator, argument = item
        if operator.name in CHARACTERS:
            for added, removed in reversed(groups):
                item = (_parser.SUBPATTERN, (None, added, removed, _parser.SubPattern(items.state, [item])))
            yield item
        elif operator.name == "BRANCH":
            yield from (test for option in argument[1] for test in openings(option, groups))
        elif operator.name == "SUBPATTERN":
            yield from openings(argument[-1], [*groups, argument[1:3]])
        elif operator.name in REPEATS:
            yield from openings(argument[-1], groups)
        elif operator.name == "ATOMIC_GROUP":
            yield from openings(argument, groups)
        elif operator.name not in ("AT", "ASSERT", "ASSERT_NOT"):
            yield None
        if _parser.SubPattern(items.state, [item]).getwidth()[0]:
            return


class Sieve:
    """`pattern` matches wherever another does, and in few other places. `re` needs only a few steps for it.

    It follows the beginning of the other as far as that has just one way to go, and takes a doubt for a match.
    """

    def __init__(self, tree: Any) -> None:
        self.state, self.room = tree.state, _SIEVE_SIZE
        self.pattern = compiled(self._of(list(tree)), tree.state.flags)

    def _of(self, items: list[Item]) -> list[Item]:
        self.room -= 1
        if not items or self.room < 0:
            return []
        (operator, argument), *rest = items
        if self._is_character(items[0]) or operator.name == "AT":
            return [items[0], *self._of(rest)]
        if operator.name == "SUBPATTERN":
            return self._of([*self._with_flags(argument), *rest])
        if operator.name == "BRANCH":
            return [self._either([self._of([*option, *rest]) for option in argument[1]])]
        if operator.name == "ASSERT" and argument[0] > 0:
            return self._of(list(argument[1]))
        if operator.name in REPEATS and len(argument[2]) == 1 and self._is_character(argument[2][0]):
            return self._of_run(argument[2][0], argument[0], rest)
        return []

    def _of_run(self, character: Item, least: int, rest: list[Item]) -> list[Item]:
        """It must take each character that the rest cannot begin with."""
        following, first = self._sequence(self._of(rest)), [character] * min(least, 1)
        tests = list(openings(following, [])) if following.getwidth()[0] else [None]
        if None in tests:
            return first
        cannot_follow = (_parser.ASSERT_NOT, (1, self._sequence([self._either([[test] for test in tests if test])])))
        run = (_parser.MAX_REPEAT, (0, _LONGEST_RUN, self._sequence([cannot_follow, character])))
        return [*first, (_parser.ATOMIC_GROUP, self._sequence([run])), self._either([[character], list(following)])]

    def _with_flags(self, group: tuple[Any, int, int, Any]) -> list[Item]:
        """A group's items, with its flags moved in to each character."""
        _, added, removed, body = group
        return [self._flagged(item, added, removed) for item in body] if added or removed else list(body)

    def _flagged(self, item: Item, added: int, removed: int) -> Item:
        operator, argument = item

        def each(items: Any) -> Any:
            return self._sequence([self._flagged(inner, added, removed) for inner in items])

        if operator.name == "BRANCH":
            return operator, (None, list(map(each, argument[1])))
        if operator.name in (*REPEATS, "ASSERT") or (operator.name == "SUBPATTERN" and not any(argument[1:3])):
            return operator, (*argument[:-1], each(argument[-1]))
        if operator.name in CHARACTERS:
            return _parser.SUBPATTERN, (None, added, removed, self._sequence([item]))
        return _parser.FAILURE, ()  # the sieve ends at what it does not know

    def _is_character(self, item: Item) -> bool:
        operator, argument = item
        if operator.name == "SUBPATTERN":
            return not argument[0] and len(argument[-1]) == 1 and self._is_character(argument[-1][0])
        return operator.name in CHARACTERS

    def _either(self, options: list[list[Item]]) -> Item:
        return _parser.BRANCH, (None, list(map(self._sequence, options)))

    def _sequence(self, items: list[Item]) -> Any:
        return _parser.SubPattern(self.state, items)
