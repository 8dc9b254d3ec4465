"""McKeeman's parsing algorithm: shift until P1 finds a handle's end, go back until P2 finds its start, ask P3."""

from __future__ import annotations

from array import array
from collections.abc import Callable
from typing import Any

from parsemend.grammar.bnf import END
from parsemend.scan.arrays import Ints


def _function(table: dict[str, Any]) -> Callable[[tuple[int, ...]], bool]:
    """Where a function has no value, false will do: P3 then finds the error."""
    if "true" in table:
        return set(map(tuple, table["true"])).__contains__
    f, g = table["f"], table["g"]
    return lambda pair: bool(f[pair[0]] > g[pair[1]])


class PrecedenceParser:
    def __init__(self, tables: dict[str, Any], own: int) -> None:
        """Productions from number `own` on are dummies, and are kept out of the parse."""
        self.arity, self.own = tables["arity"], own
        self.ends, self.begins = _function(tables["P1"]), _function(tables["P2"])
        self.right_parts = {tuple(body): (number, head) for number, (head, body) in enumerate(tables["productions"])}
        self.goal = tables["productions"][0][1][0]

    def parse(self, kinds: Ints) -> Ints | None:
        stack, found, context = [END, END], array("i"), self.arity - 1
        for kind in kinds:
            while self.ends((*stack[-context:], kind)) or (kind == END and len(stack) <= 3):
                if kind == END and len(stack) == 3 and stack[2] == self.goal:
                    break
                start = max(2, len(stack) - 1)
                stack.append(kind)
                while start > 2 and not self.begins(tuple(stack[start - 1 : start + context])):
                    start -= 1
                if (production := self.right_parts.get(tuple(stack[start:-1]))) is None:
                    return None
                stack[start:] = [production[1]]
                found.extend([production[0]] * (production[0] < self.own))
            stack.append(kind)
        return found if stack[2:] == [self.goal, END] else None
