"""A graph in Graphviz's DOT language: control flows downwards, and each construct is a box around its parts."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import count

from parsemend.semantics.deep_stack import with_deep_stack
from parsemend.semantics.graphs import Graph

_LONGEST_LABEL = 48
_FILLS = {"routine": "#f6f8fa", "branch": "#fff8e5", "loop": "#e8f3ff", "case": "#f1ebff"}
_TITLES = {"branch": "if", "loop": "while", "case": "case"}

Exits = list[tuple[str, str]]
"""The nodes that control can leave a graph from, each with the label of its edge."""


def _quoted(text: str) -> str:
    text = " ".join("".join(c if c.isprintable() else " " for c in text[:400]).split())
    text = text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…"
    return '"' + text.replace("\\", "\\\\").replace('"', '\\"').replace("&", "&amp;") + '"'


def as_dot(graph: Graph) -> str:
    """The fonts are among those whose widths Graphviz knows without having them, so that a label fits its box."""
    drawing = _Drawing()
    with_deep_stack(lambda: drawing.draw(graph, []))
    settings = "graph [fontname=Helvetica, fontsize=11, labeljust=l, ranksep=0.3]"
    settings += "; node [fontname=Courier, fontsize=11, shape=box, style=filled, fillcolor=white, height=0.3]"
    settings += "; edge [fontname=Helvetica, fontsize=10, arrowsize=0.7]"
    return "\n".join(["digraph program {", settings, *drawing.nodes, *drawing.edges, "}\n"])


class _Drawing:
    def __init__(self) -> None:
        self.nodes: list[str] = []
        self.edges: list[str] = []
        self.numbers = count()

    def node(self, label: str, style: str, after: Exits) -> str:
        name = f"n{next(self.numbers)}"
        self.nodes.append(f"{name} [label={_quoted(label)}{', ' * bool(style)}{style}]")
        self.edges += (f"{source} -> {name} [label={_quoted(text)}]" for source, text in after)
        return name

    @contextmanager
    def box(self, graph: Graph) -> Iterator[None]:
        title = _quoted(graph.label if graph.kind == "routine" else f"{_TITLES[graph.kind]} (line {graph.node.line})")
        style = f'style="rounded,filled"; color="#9aa4af"; fillcolor="{_FILLS[graph.kind]}"'
        self.nodes.append(f"subgraph cluster_{next(self.numbers)} {{ label={title}; {style}")
        yield
        self.nodes.append("}")

    def draw(self, graph: Graph, after: Exits) -> Exits:
        if graph.kind == "sequence":
            for part in graph.parts:
                after = self.draw(part, after)
            return after
        if graph.kind not in _FILLS:
            text = graph.node.text if graph.kind == "expression" else graph.label or graph.node.text
            name = self.node(text, "peripheries=2" * (graph.kind == "leave"), after)
            return [(name, "")] * (graph.kind != "leave")
        with self.box(graph):
            return self.routine(graph, after) if graph.kind == "routine" else self.choice(graph, after)

    def routine(self, graph: Graph, after: Exits) -> Exits:
        body, *inner = graph.parts
        if exits := self.draw(body, [(self.node("start", "shape=oval", []), "")]):
            self.node("end", "shape=oval", exits)
        for routine in inner:
            self.draw(routine, [])
        return after

    def choice(self, graph: Graph, after: Exits) -> Exits:
        test, *arms = graph.parts
        decision = self.node(graph.label or test.node.text, "shape=hexagon", after)
        if graph.kind == "loop":
            back = self.draw(arms[0], [(decision, "yes")])
            self.edges += (
                f"{source} -> {decision} [label={_quoted(text)}, constraint=false, style=dashed]"
                for source, text in back
            )
            return [(decision, "no")] if not back else self.leave_loop(decision, back)
        labels = ["yes", "no"] if graph.kind == "branch" else [str(number) for number in range(len(arms))]
        exits = [way for arm, label in zip(arms, labels, strict=False) for way in self.draw(arm, [(decision, label)])]
        exits += [(decision, "no")] * (graph.kind == "branch" and len(arms) == 1)
        return [(self.node("", "shape=point, height=0.06", exits), "")] if exits else []

    def leave_loop(self, decision: str, back: Exits) -> Exits:
        """The way out lies below the body."""
        point = self.node("", "shape=point, height=0.06", [(decision, "no")])
        self.edges += (f"{source} -> {point} [style=invis, weight=0]" for source, _ in back)
        return [(point, "")]
