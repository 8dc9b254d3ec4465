"""A syntax tree as text."""

from __future__ import annotations

from parsemend.grammar.model import quoted
from parsemend.syntax.tree import Node, Tree

_DEEPEST_MARGIN = 100


def tree_text(tree: Tree, places: bool = True) -> str:
    """One node a line, indented by its depth. A chain of rules with one child each shares a line."""
    lines, pending = [], [(Node(tree, tree.root), 0)]
    while pending:
        node, depth = pending.pop()
        words, children = [_label(node)], node.children
        place = f"  @{node.line}:{node.column}" * places
        while len(children) == 1:
            words.append(_label(children[0]))
            children = children[0].children
        margin = "  " * depth if depth <= _DEEPEST_MARGIN else f"{'  ' * _DEEPEST_MARGIN}({depth}) "
        lines.append(margin + " > ".join(words) + place)
        pending += ((child, depth + 1) for child in reversed(children))
    return "\n".join(lines) + "\n"


def _label(node: Node) -> str:
    label = node.name
    if node.is_token:
        label = quoted(node.text) if node.text.lower() == node.name.lower() else f"{node.name} {quoted(node.text)}"
    return (f"{node.field}: " if node.field else "") + label + " (missing)" * node.is_missing
