"""Semantic actions (Qureshi's synthesis procedures): one for each rule, run in the order of the canonical parse."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any, TextIO

from parsemend.errors import FAILURES, ParsemendError, nearest_word
from parsemend.grammar.bnf import SEPARATOR, Bnf
from parsemend.names.definition import Definition
from parsemend.parse.tree import Node, Tree
from parsemend.repair.problems import Problem
from parsemend.semantics.graphs import Graph

if TYPE_CHECKING:
    from parsemend.names.bindings import Bindings, Defined

PREFIX = "on_"


class RunError(ParsemendError):
    """A program cannot go on. Raise it from `Actions.run`, with the node to blame."""

    def __init__(self, node: Node, message: str) -> None:
        super().__init__(message)
        self.node = node


class Parts:
    """The values of a node's children. A token's value is its text; a rule's is what its action returned."""

    def __init__(self, parts: list[tuple[str, Any]]) -> None:
        self._parts = parts

    @property
    def values(self) -> list[Any]:
        """In order, without the keywords and marks that have no field, unless a rule has nothing else."""
        return [value for _, value in self._parts]

    def all(self, field: str) -> list[Any]:
        return [value for name, value in self._parts if name == field]

    def get(self, field: str, default: Any = None) -> Any:
        return next((value for name, value in self._parts if name == field), default)

    def __contains__(self, field: str) -> bool:
        return any(name == field for name, _ in self._parts)

    def __getitem__(self, field: str) -> Any:
        if field not in self:
            raise KeyError(f"this node has no field '{field}'")
        return self.get(field)


class Actions:
    """Subclass this, and give it a method `on_RULE(self, node, parts)` for each rule that needs one.

    A rule with no action has the value of its one part, or else the list of its parts' values.
    An instance serves one text, so it can hold a table of symbols.
    """

    @property
    def problems(self) -> list[Problem]:
        """What has been reported so far."""
        reported: list[Problem] = self.__dict__.setdefault("_reported", [])
        return reported

    def report(self, node: Node, message: str, *, warning: bool = False) -> None:
        """Show a problem at a node, in `parsemend check` and in the editor. A program with an error is not run."""
        self.problems.append(
            Problem(node.start, node.end, "semantic", message, severity="warning" if warning else "error")
        )

    def definition_of(self, node: Node) -> Definition | None:
        """What a name defines or refers to; of a qualified name or another phrase, the last name in it."""
        if (found := _defined(self, node)) is None:
            return None
        return found.definition._replace(node=Node(node._tree, found.construct) if found.construct >= 0 else None)

    def uses_of(self, node: Node) -> list[Node]:
        """The tokens of this text that refer to the same thing as a name."""
        found = _defined(self, node)
        return [Node(node._tree, ~token) for token in self.__dict__["_bindings"].uses.get(found, ())] if found else []

    def finish(self, value: Any) -> Any:
        """Called last, with the value of the start rule. What it returns is the value of the text."""
        return value

    def run(self, value: Any, source: TextIO, output: TextIO) -> None:
        """Run a program, given its value, for `parsemend run`."""
        raise ParsemendError("this language's actions have no `run` method")

    def graph(self, value: Any) -> Graph:
        """A program's control structure, given its value, for `parsemend graph`."""
        if not isinstance(value, Graph):
            raise ParsemendError("this language's actions build no graph")
        return value


def _defined(actions: Actions, node: Node) -> Defined | None:
    bindings: Bindings | None = actions.__dict__.get("_bindings")
    symbols, kinds = node._tree.bnf.symbols, node._tree.tokens.kinds
    for token in reversed(range(*node._tree.extent(node._child))) if bindings else ():
        if bindings and (token in bindings.by_token or not symbols[kinds[token]].text):
            return bindings.by_token.get(token)
    return None


def check_names(actions: type[Actions], bnf: Bnf) -> None:
    for name in (name.removeprefix(PREFIX) for name in dir(actions) if name.startswith(PREFIX)):
        if name not in bnf.grammar.rules:
            hint = f"; did you mean '{nearest}'?" if (nearest := nearest_word(name, bnf.grammar.rules)) else ""
            raise ParsemendError(
                f"{actions.__name__}.{PREFIX}{name} is an action for '{name}', but there is no such rule{hint}"
            )


class ActionFailure(ParsemendError):
    """An action raised an exception, which is this one's cause."""

    def __init__(self, node: Node) -> None:
        super().__init__(f"the action for '{node.name}' failed")
        self.node = node


def synthesize(actions: Actions, tree: Tree, bindings: Bindings | None) -> Any:
    """The nodes are numbered in the order of the canonical parse, so this is one loop however deep the tree is."""
    actions.__dict__["_bindings"] = bindings
    symbols, values = tree.bnf.symbols, dict[int, Any]()
    methods = [getattr(actions, PREFIX + symbol.name, None) for symbol in symbols]
    for node in (node for node in range(tree.root + 1) if not tree.is_hidden(node)):
        children = tree.parts(node)
        kept = [
            (c, field) for c, field in children if field != SEPARATOR and (field or not symbols[tree.symbol(c)].text)
        ]
        kept = kept or (children if len(children) == 1 else [])
        parts = Parts([(field, tree.tokens.spelling(~c) if c < 0 else values.pop(c)) for c, field in kept])
        if (method := methods[tree.head(node)]) is None:
            values[node] = parts.values[0] if len(kept) == 1 else parts.values
            continue
        try:
            values[node] = method(Node(tree, node), parts)
        except FAILURES as error:
            raise ActionFailure(Node(tree, node)) from error
    try:
        return actions.finish(values.get(tree.top))
    except FAILURES as error:
        raise ActionFailure(Node(tree, tree.top)) from error
