"""Hierarchical directed graphs (Qureshi, section 3.2.1): a few shapes of control, whose nodes hold further graphs."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from parsemend.parse.tree import Node


class Graph:
    """Make one with a builder below. `kind` is the builder's name, and `parts` are its graphs in the order given.

    `meaning` is for the language's own use: whatever it needs to run the graph.
    """

    __slots__ = ("kind", "label", "meaning", "node", "parts")

    def __init__(self, kind: str, node: Node, label: str, parts: Iterable[Graph], meaning: Any = None) -> None:
        self.kind, self.node, self.label, self.parts, self.meaning = kind, node, label, tuple(parts), meaning

    @staticmethod
    def expression(node: Node, operator: str, *operands: Graph, meaning: Any = None) -> Graph:
        """An operator with its operands; a name or a constant has none."""
        return Graph("expression", node, operator, operands, meaning)

    @staticmethod
    def step(node: Node, *expressions: Graph, label: str = "", meaning: Any = None) -> Graph:
        """A simple statement. Without a label it is shown by its text."""
        return Graph("step", node, label, expressions, meaning)

    @staticmethod
    def leave(node: Node, *expressions: Graph, meaning: Any = None) -> Graph:
        """A simple statement that control does not go on from, such as a return."""
        return Graph("leave", node, "", expressions, meaning)

    @staticmethod
    def sequence(node: Node, steps: Iterable[Graph]) -> Graph:
        return Graph("sequence", node, "", steps)

    @staticmethod
    def branch(node: Node, condition: Graph, then: Graph, otherwise: Graph | None = None) -> Graph:
        return Graph("branch", node, "", (condition, then, *filter(None, [otherwise])))

    @staticmethod
    def loop(node: Node, condition: Graph, body: Graph, *, label: str = "") -> Graph:
        """A while loop. Without a label its condition is shown by its text."""
        return Graph("loop", node, label, (condition, body))

    @staticmethod
    def case(node: Node, selector: Graph, arms: Iterable[Graph]) -> Graph:
        return Graph("case", node, "", (selector, *arms))

    @staticmethod
    def routine(node: Node, name: str, body: Graph, inner: Iterable[Graph] = (), *, meaning: Any = None) -> Graph:
        """A program or a procedure, with the routines that are declared in it."""
        return Graph("routine", node, name, (body, *inner), meaning)
