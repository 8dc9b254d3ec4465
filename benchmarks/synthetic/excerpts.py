"""Cuts a long text down to a short one, in which the counts of the file say as little as in a beginner's."""

from __future__ import annotations

from random import Random

from parsemend.parse.tree import Node, Tree
from parsemend.scan.edits import Edit, apply_edits


def excerpt(tree: Tree, random: Random) -> str:
    """Of each run of phrases that begin lines, a few neighbours are kept. The result may not be correct."""
    text, cuts, pending = tree.tokens.text, list[Edit](), [Node(tree, tree.top)]
    while pending:
        children = pending.pop().children
        items = [
            child for child in children if not child.is_token and child.start < child.end and _begins_line(tree, child)
        ]
        if len(items) > (count := random.randint(2, 5)):
            first = random.randrange(len(items) - count + 1)
            low, high = items[first].start, items[first + count - 1].end
            cuts += [Edit(items[0].start, low, ""), Edit(high, items[-1].end, "")]
            children = [
                own for own in children if low <= own.start < high or not items[0].start <= own.start < items[-1].end
            ]
        pending += children
    return apply_edits(text, sorted(cut for cut in cuts if cut.start < cut.end))


def _begins_line(tree: Tree, node: Node) -> bool:
    return not tree.tokens.text[tree.lines.starts[tree.lines.line_of(node.start)] : node.start].strip()
