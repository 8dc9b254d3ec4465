"""The kernel language's values (McKeeman, section 3).

A number is an int or a float, a string a str, a list a list and a set a Set. Characters and truth values are
numbers. Infinity is the float: it has the type undefined, but every numeric operator takes it.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from enum import Enum
from itertools import count
from typing import Any, TypeGuard

Value = Any

LONGEST = 10_000_000
"""The most members that an operator will make a list of."""


class Special(Enum):
    UNDEFINED = "undefined"
    UNIVERSE = "universe"


UNDEFINED, UNIVERSE = Special.UNDEFINED, Special.UNIVERSE


@dataclass(eq=False)
class Process:
    """What Ⓟ gives. Activating it with a list of parameters gives a value or a Name."""

    activate: Callable[[list[Value]], Value]


@dataclass(eq=False)
class Endless:
    """A step list with no limit, or what an operator makes of one."""

    member: Callable[[int], Value]  # counted from 0

    def __iter__(self) -> Iterator[Value]:
        return map(self.member, count())


class Set:
    def __init__(self, members: Iterable[Value]) -> None:
        self.keyed = dict(sorted({key(member): member for member in members}.items(), key=lambda entry: entry[0]))

    def __iter__(self) -> Iterator[Value]:
        return iter(self.keyed.values())

    def __len__(self) -> int:
        return len(self.keyed)


@dataclass(eq=False)
class Name:
    """A variable, or the members of a list at some indices. Programs never hold one; it is fetched or assigned to."""

    fetch: Callable[[], Value]
    assign: Callable[[Value], None]


def is_number(value: Value) -> TypeGuard[float]:
    return isinstance(value, int | float)


def type_number(value: Value) -> int:
    if is_number(value):
        return int(abs(value) != math.inf)
    return {str: 2, list: 3, Endless: 3, Set: 4, Process: 5}.get(type(value), 0)


def key(value: Value) -> tuple[int, Any]:
    """Equal for equal values, and the order in which a set keeps its members."""
    if isinstance(value, list | Set):
        return type_number(value), tuple([key(member) for member in value])
    if is_number(value) or isinstance(value, str):
        return 2 if isinstance(value, str) else 1, value
    return 0, value.value if isinstance(value, Special) else str(id(value))


def copied(value: Value) -> Value:
    """Assignment shares nothing."""
    return [copied(member) for member in value] if isinstance(value, list) else value


def nearest(value: Value) -> int | None:
    """The nearest integer, a half rounded up."""
    if isinstance(value, int):
        return value
    return math.floor(value + 0.5) if is_number(value) and math.isfinite(value) else None


def position(subscript: Value, length: int) -> int | None:
    """A negative subscript counts from the rear."""
    index = nearest(subscript)
    return None if not index or abs(index) > length else index - 1 if index > 0 else length + index


def subscripted(operand: Value, subscript: Value) -> Value:
    """A list's members are variables, so for a list this is a Name."""
    several = isinstance(subscript, list)
    if isinstance(operand, Endless):
        members = [
            operand.member(n - 1) if (n := nearest(s)) and n > 0 else UNDEFINED
            for s in (subscript if several else [subscript])
        ]
        return members if several else members[0]
    if not isinstance(operand, str | list | Set):
        return UNDEFINED
    places = [position(s, len(operand)) for s in (subscript if several else [subscript])]
    indices = [place for place in places if place is not None]
    if len(indices) < len(places):
        return UNDEFINED
    if isinstance(operand, str):
        return "".join(operand[index] for index in indices) if several else ord(operand[indices[0]])
    cells = operand if isinstance(operand, list) else list(operand)

    def fetch() -> Value:
        return [cells[index] for index in indices] if several else cells[indices[0]]

    def assign(value: Value) -> None:
        values = value if several and isinstance(value, list) else [copied(value) for _ in indices]
        for index, member in zip(indices, values, strict=False):
            cells[index] = member

    return Name(fetch, assign) if cells is operand else fetch()


def step_list(first: Value, step: Value, limit: Value) -> Value:
    if nearest(first) is None or nearest(step) is None:
        return UNDEFINED
    if limit is UNDEFINED or (is_number(limit) and step and limit == math.copysign(math.inf, step)):
        return Endless(lambda n: first + n * step)
    if not is_number(limit) or not step:
        return UNDEFINED
    exact = all(isinstance(number, int) for number in (first, step, limit))
    length = 1 + ((limit - first) // step if exact else math.floor(max(-1, (limit - first) / step + 1e-9)))
    if length > LONGEST:
        raise OverflowError(f"a list of more than {LONGEST:,} members; leave the limit out and use while")
    return [first + n * step for n in range(int(length))]
