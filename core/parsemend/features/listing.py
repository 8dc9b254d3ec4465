"""A syntax tree as text."""

from __future__ import annotations

from parsemend.analysis import Parse
from parsemend.errors import ParsemendError
from parsemend.grammar.model import quoted
from parsemend.parse.tree import Node, Tree
from parsemend.scan.lines import Lines

_DEEPEST_MARGIN = 100


def tree_text(tree: Tree, places: bool = True) -> str:
    """One node a line, indented by its depth. A chain of rules with one child each shares a line."""
    lines, pending = [], [(Node(tree, tree.top), 0)]
    while pending:
        node, depth = pending.pop()
        words, children = [_label(node)], node.children
        place = f"  @{node.line}:{node.column}" * places
        while len(children) == 1:
            words.append(_label(children[0]))
            children = children[0].children
        lines.append(_margin(depth) + " > ".join(words) + place)
        pending += ((child, depth + 1) for child in reversed(children))
    return "\n".join(lines) + "\n"


def prefix_tree_text(parse: Parse) -> str:
    """The tree that the prefix parser makes of a text as it stands. It has a node for each operator, and no inserts."""
    parser, lines = parse.parser, Lines(parse.text)
    if parser.tables.method != "prefix":
        raise ParsemendError(f"only method prefix has such a tree, and this language uses {parser.tables.method}")
    tokens = parser.terminals(parse.written)
    exact, rows = parser.exact(tokens), []
    for depth, phrase, mark in parser.prefix.parse([kind for kind, _ in exact]).nodes:
        words = [parser.bnf.symbols[phrase].name if phrase >= 0 else "error", "(missing)" * (not mark)]
        if mark and (shown := [kind for kind in mark.sigma if kind not in parser.bnf.inserts]):
            token = exact[mark.position][1]
            line, column = lines.place(tokens.starts[token])
            words += (
                quoted(tokens.spelling(token)),
                *(quoted(parser.bnf.symbols[k].text) for k in shown[1:]),
                f" @{line + 1}:{column + 1}",
            )
        rows.append(_margin(depth - 1) + " ".join(filter(None, words)))
    return "".join(f"{row}\n" for row in rows)


def _margin(depth: int) -> str:
    return "  " * depth if depth <= _DEEPEST_MARGIN else f"{'  ' * _DEEPEST_MARGIN}({depth}) "


def _label(node: Node) -> str:
    label = node.name
    if node.is_token:
        label = quoted(node.text) if node.text.lower() == node.name.lower() else f"{node.name} {quoted(node.text)}"
    return (f"{node.field}: " if node.field else "") + label + " (missing)" * node.is_missing
