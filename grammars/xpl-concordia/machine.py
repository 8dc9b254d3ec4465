"""Runs a Concordia XPL program by walking its graph, in place of the paper's CDC 6400 code."""

from __future__ import annotations

from typing import TextIO

from parsemend import Graph, Node, RunError

from .operators import BUILTINS, OPERATORS
from .symbols import CHARACTER, Facts, Procedure, Type, Value, Variable


class _Return(Exception):
    def __init__(self, value: Value | None) -> None:
        self.value = value


class _Exit(Exception):
    pass


def _converted(node: Node, value: Value | None, wanted: Type) -> Value:
    if wanted.kind == CHARACTER:
        return "" if value is None else str(value)
    if isinstance(value, str):
        raise RunError(node, "a number is needed, and this is a string")
    return (value or 0) & (1 << wanted.bits) - 1 if wanted.bits else value or 0


class Machine:
    """Variables are static, as in XPL. Only a RECURSIVE procedure that is entered again gets fresh ones."""

    def __init__(self, source: TextIO, output: TextIO) -> None:
        self.source, self.output = source, output
        self.memory: dict[Variable, list[Value]] = {}
        self.active: dict[Procedure, int] = {}

    def run(self, program: Graph) -> None:
        pending = [program]
        for graph in pending:
            if graph.kind == "step" and graph.meaning[0] == "refuse":
                raise RunError(graph.node, graph.meaning[1])
            pending += graph.parts
        try:
            self.execute(program.parts[0])
        except (_Return, _Exit):
            return

    def cells(self, node: Node, variable: Variable) -> list[Value]:
        if variable not in self.memory:
            size = (variable.size or 0) + 1
            initial = [_converted(node, value, variable.type) for value in variable.initial[:size]]
            self.memory[variable] = initial + [_converted(node, None, variable.type)] * (size - len(initial))
        return self.memory[variable]

    def place(self, graph: Graph, variable: Variable, subscripts: tuple[Graph, ...]) -> tuple[list[Value], int]:
        index = self.number(subscripts[0]) if subscripts else 0
        if not 0 <= index <= (variable.size or 0):
            raise RunError(
                graph.node, f"the subscript {index} is outside {variable.name}(0) to {variable.name}({variable.size})"
            )
        return self.cells(graph.node, variable), index

    def number(self, graph: Graph) -> int:
        return int(self.evaluate(graph))

    def execute(self, graph: Graph) -> None:
        """A condition holds if its lowest bit is set."""
        parts = graph.parts
        if graph.kind == "sequence":
            for part in parts:
                self.execute(part)
        elif graph.kind == "branch":
            for arm in parts[1:2] if self.number(parts[0]) & 1 else parts[2:]:
                self.execute(arm)
        elif graph.kind == "loop":
            while self.number(parts[0]) & 1:
                self.execute(parts[1])
        elif graph.kind == "case":
            if not 0 <= (choice := self.number(parts[0])) < len(parts) - 1:
                raise RunError(parts[0].node, f"DO CASE has the cases 0 to {len(parts) - 2}, and no case {choice}")
            self.execute(parts[1 + choice])
        else:
            self.step(graph)

    def step(self, graph: Graph) -> None:
        action, variable = graph.meaning
        value = self.evaluate(graph.parts[0]) if graph.parts else None
        if action == "store":
            cells, index = self.place(graph, variable, graph.parts[1:])
            cells[index] = _converted(graph.node, value, variable.type)
        elif action == "output":
            self.output.write(f"{value}\n")
        elif action == "return":
            raise _Return(value)
        elif action == "exit":
            raise _Exit

    def evaluate(self, graph: Graph) -> Value:
        facts: Facts = graph.meaning
        if facts.constant is not None:
            return facts.constant
        if isinstance(facts.subject, Variable):
            cells, index = self.place(graph, facts.subject, graph.parts)
            return cells[index]
        values = [self.evaluate(part) for part in graph.parts]
        if facts.subject:
            return self.call(graph.node, facts.subject, values)
        try:
            return OPERATORS[graph.label](*values) if graph.label in OPERATORS else self.builtin(graph.label, values)
        except (ArithmeticError, ValueError) as error:
            raise RunError(graph.node, str(error)) from None

    def builtin(self, name: str, values: list[Value]) -> Value:
        builtin = BUILTINS[name]
        if builtin.function:
            return builtin.function(
                *(str(v) if kind == CHARACTER else v for kind, v in zip(builtin.takes, values, strict=False))
            )
        line = self.source.readline()  # only the end of the input gives an empty string, as with cards
        return line and (line.rstrip("\r\n") or " ")

    def call(self, node: Node, procedure: Procedure, arguments: list[Value]) -> Value:
        depth = self.active.get(procedure, 0)
        if depth and not procedure.recursive:
            raise RunError(node, f"{procedure.name} is called while it is running; declare it a RECURSIVE PROCEDURE")
        own = [name for name in procedure.names.values() if isinstance(name, Variable)]
        saved = {variable: self.memory.pop(variable) for variable in own if variable in self.memory} if depth else {}
        for name, value in zip(procedure.parameters, arguments, strict=False):
            if isinstance(parameter := procedure.names[name], Variable):
                self.cells(node, parameter)[0] = _converted(node, value, parameter.type)
        self.active[procedure], result = depth + 1, None
        assert procedure.graph
        try:
            self.execute(procedure.graph.parts[0])
        except _Return as returned:
            result = returned.value
        except RecursionError:
            raise RunError(node, f"{procedure.name} recurses too deeply: {depth:,} calls") from None
        self.active[procedure] = depth
        self.memory |= saved
        return _converted(node, result, procedure.type)
