"""The kernel language's variables."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import chain, repeat
from typing import TextIO

from parsemend import Node, RunError

from .values import UNDEFINED, Name, Process, Value


def _variable(value: Value) -> Name:
    cell = [value]
    return Name(lambda: cell[0], lambda new: cell.__setitem__(0, new))


class Scope:
    def __init__(self, variables: dict[str, Name], outer: Scope | None) -> None:
        self.variables, self.outer = variables, outer

    def inner(self, names: list[str], values: list[Value]) -> Scope:
        """The first variables start with the values, and the rest undefined."""
        if not names:
            return self
        return Scope(
            {name: _variable(value) for name, value in zip(names, chain(values, repeat(UNDEFINED)), strict=False)}, self
        )

    def find(self, name: str, node: Node) -> Name:
        scope: Scope | None = self
        while scope:
            if name in scope.variables:
                return scope.variables[name]
            scope = scope.outer
        raise RunError(node, f"'{name}' is not declared; put `new {name}` at the head of a list around it")


Code = Callable[[Scope], Value]


def named(value: Value) -> Value:
    """Whenever a variable is named, the process in it is activated. That is what gives call by name."""
    while isinstance(value, Name) and isinstance(process := value.fetch(), Process):
        value = process.activate([])
    return value


def fetched(value: Value) -> Value:
    return value.fetch() if isinstance(value, Name) else value


@contextmanager
def outermost(source: TextIO, output: TextIO) -> Iterator[Scope]:
    """`in` is all the input that is left. `out` gives up whatever it holds up to its last carriage return."""
    read: list[Value] = []
    pending = ""

    def fetch_input() -> Value:
        read[:] = read or [source.read()]
        return read[0]

    def write(text: Value) -> None:
        nonlocal pending
        if not isinstance(text, str):
            cause = "this is undefined" if text is UNDEFINED else "use `base` to make one of a number"
            raise TypeError(f"out takes a string; {cause}")
        lines, end, pending = text.rpartition("\n")
        output.write(lines + end)

    try:
        yield Scope(
            {
                "in": Name(fetch_input, lambda new: read.__setitem__(slice(None), [new])),
                "out": Name(lambda: pending, write),
            },
            None,
        )
    finally:
        output.write(pending)
