"""Builds a Concordia XPL program's graph, with the checks of Qureshi's augmented grammar."""

from __future__ import annotations

from contextlib import suppress
from typing import Any, TextIO

from parsemend import Actions, Graph, Node, Parts

from .machine import Machine
from .operators import ARITHMETIC, BUILTINS, OPERATORS, WORD_BITS, checked
from .symbols import CHARACTER, FIXED, Facts, Procedure, Type, Value, Variable

_LARGEST_ARRAY = 10_000_000


def _facts(expression: Graph) -> Facts:
    facts: Facts = expression.meaning
    return facts


class ConcordiaActions(Actions):
    def __init__(self) -> None:
        self.scopes = [Procedure("program")]
        self.announced: dict[Procedure, Node] = {}

    def run(self, value: Graph, source: TextIO, output: TextIO) -> None:
        Machine(source, output).run(value)

    # Names

    def declare(self, name: Node, meaning: Variable | Procedure) -> None:
        if self.scopes[-1].names.setdefault(meaning.name, meaning) is not meaning:
            self.report(name, f"'{name.text}' is declared twice")

    def look_up(self, name: Node) -> Variable | Procedure:
        """An undeclared name is reported once, and is FIXED from then on."""
        key = name.text.upper()
        found = next((scope.names[key] for scope in reversed(self.scopes) if key in scope.names), None)
        if found is None:
            self.report(name, f"'{name.text}' is not declared")
            found = self.scopes[-1].names[key] = Variable(key, Type(), size=-1)
        return found

    def need(self, kind: str, expression: Graph, purpose: str) -> Graph:
        """A number serves as a string, by its digits; a string never serves as a number."""
        if kind == FIXED and _facts(expression).kind == CHARACTER:
            self.report(expression.node, f"{purpose} needs a number, and this is a string")
        return expression

    def constant(self, expression: Graph, kind: str = FIXED) -> Value:
        if (value := _facts(self.need(kind, expression, "this place")).constant) is None:
            self.report(expression.node, "a constant is needed here")
        return value if isinstance(value, int) or (value is not None and kind == CHARACTER) else 1

    def element(self, name: Node, arguments: list[Graph]) -> Variable | None:
        variable = self.look_up(name)
        if not isinstance(variable, Variable):
            self.report(name, f"'{name.text}' is a procedure, not a variable")
            return None
        if variable.size != -1 and len(arguments) > (variable.size is not None):
            self.report(name, f"'{name.text}' takes {'no' if variable.size is None else 'only one'} subscript")
        for argument in arguments if variable.size != -1 else ():
            self.need(FIXED, argument, "a subscript")
        return variable

    # Declarations

    def on_program(self, node: Node, parts: Parts) -> Graph:
        for procedure, name in self.announced.items():
            if not procedure.graph:
                self.report(name, f"'{name.text}' is announced by ENTRY, but never defined")
        return Graph.routine(node, "program", *parts.values[0], meaning=self.scopes[0])

    def on_body(self, node: Node, parts: Parts) -> tuple[Graph, list[Graph]]:
        routines = [declared for declared in parts.all("declarations") if isinstance(declared, Graph)]
        return Graph.sequence(node, parts.all("statements")), routines

    def on_type(self, node: Node, parts: Parts) -> Type:
        kind, width = parts["kind"].upper(), int(self.constant(parts["width"])) if "width" in parts else 0
        return Type(CHARACTER) if kind == CHARACTER else Type(FIXED, width if 0 < width < WORD_BITS else 0)

    def on_name_list(self, node: Node, parts: Parts) -> list[Node]:
        return node.all("names")

    def on_bit_field(self, node: Node, parts: Parts) -> tuple[Node, Type]:
        return node["name"], Type(FIXED, min(max(0, int(self.constant(parts["width"]))), WORD_BITS - 1))

    def on_several(self, node: Node, parts: Parts) -> list[Graph]:
        return parts.all("values")

    def on_initial(self, node: Node, parts: Parts) -> list[Graph]:
        return parts.all("values") or parts.values[0]

    def on_variables(self, node: Node, parts: Parts) -> None:
        size = int(self.constant(parts["size"])) if "size" in parts else None
        if size is not None and not 0 <= size <= _LARGEST_ARRAY:
            self.report(node["size"], f"an array's last index must be from 0 to {_LARGEST_ARRAY:,}")
        values = parts.values[-1] if node.children[-1].name == "initial" else []
        if len(values) > (size or 0) + 1:
            self.report(values[-1].node, "too many initial values", warning=True)
        initial = [self.constant(value, parts["type"].kind) for value in values]
        names = parts.values[0] if node.children[0].name == "name_list" else node.all("names")
        for name, own in parts.all("fields") or [(name, parts["type"]) for name in names]:
            self.declare(name, Variable(name.text.upper(), own, size, initial))

    def on_entry(self, node: Node, parts: Parts) -> None:
        procedure = Procedure(parts["name"].upper(), parts["returns"], [""] * len(parts.all("takes")))
        self.declare(node["name"], procedure)
        self.announced[procedure] = node["name"]

    def on_label(self, node: Node, parts: Parts) -> None:
        known = self.scopes[-1].names.get(parts["name"].upper())
        procedure = known if isinstance(known, Procedure) and not known.graph else Procedure(parts["name"].upper())
        procedure.parameters = []
        self.declare(node["name"], procedure)
        self.scopes.append(procedure)

    def on_heading(self, node: Node, parts: Parts) -> None:
        self.scopes[-1].parameters = [name.upper() for name in parts.all("parameters")]
        self.scopes[-1].type = parts.get("type", Type())

    def on_definition(self, node: Node, parts: Parts) -> Graph:
        procedure = self.scopes.pop()
        procedure.recursive = "recursive" in parts
        for name in (name for child in node.children if child.name == "heading" for name in child.all("parameters")):
            if not isinstance(procedure.names.get(name.text.upper()), Variable):
                self.report(name, f"the parameter '{name.text}' is not declared")
        if parts.get("name", procedure.name).upper() != procedure.name:
            self.report(node["name"], f"this ends the procedure {procedure.name}, not {parts['name']}")
        body = next(value for value in parts.values if isinstance(value, tuple))
        procedure.graph = Graph.routine(node, procedure.name, *body, meaning=procedure)
        return procedure.graph

    def on_procedure(self, node: Node, parts: Parts) -> Any:
        return parts.values[-1]

    # Statements. A step's meaning is the machine's name for it, and what it works on.

    def on_basic_statement(self, node: Node, parts: Parts) -> Graph:
        return parts.values[0] if isinstance(parts.values[0], Graph) else Graph.sequence(node, [])

    def on_if_statement(self, node: Node, parts: Parts) -> Graph:
        return Graph.branch(node, self.need(FIXED, parts["condition"], "IF"), parts["then"], parts.get("otherwise"))

    def store(self, node: Node, variable: Variable | None, *operands: Graph, label: str = "") -> Graph:
        if variable and variable.size != -1:
            self.need(variable.type.kind, operands[0], f"'{variable.name}'")
        return Graph.step(node, *operands, label=label, meaning=("store", variable))

    def on_assignment(self, node: Node, parts: Parts) -> Graph:
        return self.store(node, self.element(node["name"], parts.all("index")), parts["value"], *parts.all("index"))

    def on_output(self, node: Node, parts: Parts) -> Graph:
        return Graph.step(node, parts["value"], meaning=("output", None))

    def on_transfer(self, node: Node, parts: Parts) -> Graph:
        return Graph.step(node, meaning=("refuse", "FILE needs the CDC 6400's monitor, so it cannot be run here"))

    def on_generate(self, node: Node, parts: Parts) -> Graph:
        refusal = "inline machine code is for the CDC 6400, and cannot be run here"
        return Graph.step(node, label="GENERATE (machine code)", meaning=("refuse", refusal))

    def on_counter(self, node: Node, parts: Parts) -> tuple[Variable | None, Graph, Graph]:
        variable = self.element(node["name"], [])
        if variable and variable.type.kind != FIXED:
            self.report(node["name"], "a loop's counter must be FIXED")
        return variable, parts["first"], self.need(FIXED, parts["last"], "TO")

    def on_group(self, node: Node, parts: Parts) -> Graph:
        statements = parts.all("statements")
        if "case" in parts:
            return Graph.case(node, self.need(FIXED, parts["case"], "DO CASE"), statements)
        if "while" in parts:
            return Graph.loop(node, self.need(FIXED, parts["while"], "DO WHILE"), Graph.sequence(node, statements))
        if isinstance(parts.values[0], tuple):
            counter, first, last = parts.values[0]
            return self.counted(node, counter, first, last, statements)
        return Graph.sequence(node, statements)

    def counted(self, node: Node, counter: Variable | None, first: Graph, last: Graph, body: list[Graph]) -> Graph:
        """As in the paper: keep the limit, and then loop while the counter has not passed it."""
        name, limit = (
            counter.name if counter else "",
            Variable(f"limit {node.start} {len(self.scopes[-1].names)}", Type()),
        )
        self.scopes[-1].names[limit.name] = limit
        now, end = (Graph.expression(node, "variable", meaning=Facts(subject=v)) for v in (counter, limit))
        one = Graph.expression(node, "constant", meaning=Facts(constant=1))
        step = self.store(
            node, counter, Graph.expression(node, "+", now, one, meaning=Facts()), label=f"{name} = {name} + 1"
        )
        going = Graph.expression(node, "<=", now, end, meaning=Facts())
        start = self.store(node, counter, first, label=f"{name} = {first.node.text}")
        keep = self.store(node, limit, last, label=f"limit = {last.node.text}")
        return Graph.sequence(
            node, [start, keep, Graph.loop(node, going, Graph.sequence(node, [*body, step]), label=f"{name} <= limit")]
        )

    def on_return(self, node: Node, parts: Parts) -> Graph:
        procedure = self.scopes[-1]
        if "value" in parts and procedure.type.kind == FIXED and _facts(parts["value"]).kind == CHARACTER:
            self.report(node["value"], f"wrong return type: {procedure.name} returns FIXED, and this is a string")
        return Graph.leave(node, *parts.all("value"), meaning=("return", None))

    def on_exit(self, node: Node, parts: Parts) -> Graph:
        return Graph.leave(node, meaning=("exit", None))

    def on_call(self, node: Node, parts: Parts) -> Graph:
        called = self.look_up(node["name"])
        if isinstance(called, Variable) and called.size != -1:
            self.report(node["name"], f"'{parts['name']}' is a variable, not a procedure")
        return Graph.step(node, self.on_variable(node, parts), meaning=("evaluate", None))

    # Expressions

    def on_constant(self, node: Node, parts: Parts) -> Graph:
        text = parts.values[0]
        if text[0] == "'":
            return Graph.expression(node, "constant", meaning=Facts(CHARACTER, text[1:-1].replace("''", "'")))
        try:
            return Graph.expression(node, "constant", meaning=Facts(FIXED, checked(int(text.lstrip("0")[:30] or 0))))
        except OverflowError:
            self.report(node, f"this number does not fit in {WORD_BITS} bits")
            return Graph.expression(node, "constant", meaning=Facts(FIXED, 0))

    def on_variable(self, node: Node, parts: Parts) -> Graph:
        subject, arguments = self.look_up(node["name"]), parts.all("arguments")
        if isinstance(subject, Variable):
            self.element(node["name"], arguments)
            return Graph.expression(node, "variable", *arguments, meaning=Facts(subject.type.kind, subject=subject))
        if len(arguments) > len(subject.parameters):
            self.report(
                node, f"{subject.name} has {len(subject.parameters)} parameters, and gets {len(arguments)} arguments"
            )
        for name, argument in zip(subject.parameters, arguments, strict=False):
            if parameter := subject.names.get(name):
                self.need(parameter.type.kind, argument, f"the parameter '{name}'")
        return Graph.expression(node, "call", *arguments, meaning=Facts(subject.type.kind, subject=subject))

    def on_builtin(self, node: Node, parts: Parts) -> Graph:
        name, arguments = parts["name"].upper(), parts.all("arguments")
        builtin = BUILTINS[name]
        if not builtin.least <= len(arguments) <= len(builtin.takes):
            counts = " or ".join(map(str, range(builtin.least, len(builtin.takes) + 1)))
            self.report(node, f"{name} takes {counts} arguments, and gets {len(arguments)}")
        operands = [self.need(kind, argument, name) for kind, argument in zip(builtin.takes, arguments, strict=False)]
        known = [_facts(operand).constant for operand in operands]
        constant = None
        if builtin.function and operands and None not in known:
            with suppress(ArithmeticError, ValueError, TypeError):
                constant = builtin.function(
                    *(str(v) if k == CHARACTER else v for k, v in zip(builtin.takes, known, strict=False))
                )
        return Graph.expression(node, name, *operands, meaning=Facts(builtin.gives, constant))

    def on_relation(self, node: Node, parts: Parts) -> str:
        return "".join(child.name for child in node.children)

    on_bars = on_relation

    def on_expression(self, node: Node, parts: Parts) -> Any:
        """Any operator. Constants are folded, so that an expression of them is a constant too."""
        if "operator" not in parts:
            return parts.values[0]
        name = "unary " * ("left" not in parts) + parts["operator"].upper()
        operands = [*parts.all("left"), parts["right"]]
        for operand in operands if name in ARITHMETIC else ():
            self.need(FIXED, operand, f"'{parts['operator']}'")
        constant, known = None, [_facts(operand).constant for operand in operands]
        if None not in known and not (name in ARITHMETIC and any(isinstance(value, str) for value in known)):
            with suppress(ArithmeticError):  # that is for the run to report, if it gets there
                constant = OPERATORS[name](*known)
        return Graph.expression(node, name, *operands, meaning=Facts(CHARACTER if name == "||" else FIXED, constant))

    on_logical_factor = on_logical_secondary = on_logical_primary = on_concatenation = on_sum = on_term = on_expression
