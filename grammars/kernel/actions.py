"""Gives the kernel language its meaning. Each action returns Code, a function from a Scope to a value or a Name.

A grammar that extends this one finds what its own actions need in scopes.py and values.py.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import Any, TextIO

from parsemend import Actions, Node, Parts, RunError

from .operators import INFIX, PREFIX, compressed
from .scopes import Code, Scope, fetched, named, outermost
from .values import UNDEFINED, UNIVERSE, Endless, Name, Process, Set, Value, copied, position, step_list, subscripted

_CONSTANTS = {
    "true": 1,
    "false": 0,
    "cr": "\n",
    "tab": "\t",
    "universe": UNIVERSE,
    "UNDEFINED": UNDEFINED,
    "INFINITY": math.inf,
}


class Block:
    """The Code of an explicit list, or of one with subscripts: as a procedure, it takes parameters."""

    def __init__(self, enter: Callable[[Scope, list[Value]], Value]) -> None:
        self.enter = enter

    def __call__(self, scope: Scope) -> Value:
        return self.enter(scope, [])


class Listing(Block):
    def __init__(self, names: list[str], members: list[Code]) -> None:
        super().__init__(self.evaluate)
        self.names, self.members = names, members

    def evaluate(self, scope: Scope, parameters: list[Value]) -> list[Value]:
        inner = scope.inner(self.names, parameters)
        return [copied(fetched(member(inner))) for member in self.members]


def _guarded(node: Node, code: Code) -> Code:
    def run(scope: Scope) -> Value:
        try:
            return code(scope)
        except OverflowError as error:
            raise RunError(node, str(error)) from None

    return run


class KernelActions(Actions):
    def run(self, value: Code, source: TextIO, output: TextIO) -> None:
        with outermost(source, output) as scope:
            value(scope)

    def on_expression(self, node: Node, parts: Parts) -> Any:
        if "then" not in parts:
            return parts.values[0]
        condition, then = parts.values
        return lambda scope: then(scope) if fetched(condition(scope)) == 1 else UNDEFINED

    def on_conditional(self, node: Node, parts: Parts) -> Code:
        condition, then, otherwise = parts.values

        def run(scope: Scope) -> Value:
            truth = fetched(condition(scope))
            return then(scope) if truth == 1 else otherwise(scope) if truth == 0 else UNDEFINED

        return run

    def on_assignment(self, node: Node, parts: Parts) -> Code:
        target, source = parts.values

        def run(scope: Scope) -> Value:
            if not isinstance(name := target(scope), Name):
                cause = "it is undefined; is a subscript out of range?" if name is UNDEFINED else "it is no variable"
                raise RunError(node, f"cannot assign to {node['target'].text}: {cause}")
            value = fetched(source(scope))
            try:
                name.assign(copied(value))
            except TypeError as error:
                raise RunError(node, str(error)) from None
            return value

        return run

    def on_procedure(self, node: Node, parts: Parts) -> Code:
        body = parts["body"]

        def activate(scope: Scope, parameters: list[Value]) -> Value:
            try:
                return body.enter(scope, parameters) if isinstance(body, Block) else body(scope)
            except RecursionError:
                raise RunError(node, "this procedure recurses too deeply") from None

        return lambda scope: Process(lambda parameters: activate(scope, parameters))

    def on_for_clause(self, node: Node, parts: Parts) -> tuple[str, Code]:
        return parts["name"].lower(), parts["values"]

    def on_for(self, node: Node, parts: Parts) -> Code:
        (name, members), *conditions, body = parts.values

        def run(scope: Scope) -> Value:
            if not isinstance(values := fetched(members(scope)), list | Set | Endless):
                return UNDEFINED
            results = []
            for value in copied(values):
                inner = scope.inner([name], [value])
                if conditions and fetched(conditions[0](inner)) != 1:
                    break
                results.append(fetched(body(inner)))
            return results

        return run

    def on_while(self, node: Node, parts: Parts) -> Code:
        condition, body = parts.values

        def run(scope: Scope) -> Value:
            results = []
            while (truth := fetched(condition(scope))) == 1:
                results.append(fetched(body(scope)))
            return results if truth == 0 else UNDEFINED

        return run

    def on_step_list(self, node: Node, parts: Parts) -> Any:
        if "first" not in parts:
            return parts.values[0]
        codes = {child.field or "": parts[child.field] for child in node.children if child.field}

        def run(scope: Scope) -> Value:
            values = {field: fetched(code(scope)) for field, code in codes.items()}
            return step_list(values["first"], values.get("step", 1), values.get("limit", UNDEFINED))

        return _guarded(node, run)

    def on_infix(self, node: Node, parts: Parts) -> str:
        return node.children[0].name

    on_prefix = on_infix

    def on_simple(self, node: Node, parts: Parts) -> Any:
        if "compressed" in parts:
            name, members = parts.values
            return _guarded(node, lambda scope: compressed(name, fetched(members(scope))))
        if "operand" in parts:
            prefix, operand = PREFIX[parts.values[0]], parts["operand"]
            return lambda scope: prefix(fetched(operand(scope)))
        if "left" not in parts:
            return parts.values[0]
        left, infix, right = parts["left"], INFIX[parts.values[1]][0], parts["right"]
        return _guarded(node, lambda scope: infix(fetched(left(scope)), fetched(right(scope))))

    def on_primary(self, node: Node, parts: Parts) -> Any:
        if "subscript" not in parts:
            return parts.values[0]
        operand, subscript = parts.values

        def select(scope: Scope, whole: Value) -> Value:
            return named(subscripted(fetched(whole), fetched(subscript(scope))))

        if isinstance(operand, Block):
            return Block(lambda scope, parameters: select(scope, operand.enter(scope, parameters)))
        return lambda scope: select(scope, operand(scope))

    def on_variable(self, node: Node, parts: Parts) -> Code:
        name = parts["name"].lower()
        return lambda scope: named(scope.find(name, node))

    def on_call(self, node: Node, parts: Parts) -> Code:
        name, arguments = parts["name"].lower(), parts["arguments"]

        def run(scope: Scope) -> Value:
            parameters, process = arguments(scope), scope.find(name, node).fetch()
            return named(process.activate(parameters)) if isinstance(process, Process) else UNDEFINED

        return run

    def on_case(self, node: Node, parts: Parts) -> Code:
        subscript, choices = parts.values

        def run(scope: Scope) -> Value:
            wanted, inner = fetched(subscript(scope)), scope.inner(choices.names, [])

            def choose(number: Value) -> Value:
                index = position(number, len(choices.members))
                return UNDEFINED if index is None else choices.members[index](inner)

            return [fetched(choose(number)) for number in wanted] if isinstance(wanted, list) else choose(wanted)

        return run

    def on_declaration(self, node: Node, parts: Parts) -> list[str]:
        return [*(parts.values[0] if len(parts.values) > 1 else []), parts["names"].lower()]

    def on_items(self, node: Node, parts: Parts) -> Listing:
        first = parts.values[0]
        if len(parts.values) == 1:
            return Listing(first, []) if isinstance(first, list) else Listing([], [first])
        first.members.append(parts.values[1])
        assert isinstance(first, Listing)
        return first

    def on_list(self, node: Node, parts: Parts) -> Any:
        return parts.values[0] if parts.values else Listing([], [])

    def on_constant(self, node: Node, parts: Parts) -> Code:
        kind, text = node.children[0].name, parts.values[0]
        if kind == "STRING":
            value = text[1:-1].replace('""', '"')
        else:
            value = (
                _CONSTANTS[kind]
                if kind != "NUMBER"
                else int(text)
                if text.isdigit() and len(text) < 4000
                else float(text)
            )
        return lambda _: value
