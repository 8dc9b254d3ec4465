"""Which phrases two versions of a text have in common, before and after their difference."""

from __future__ import annotations

from bisect import bisect_right
from typing import NamedTuple

from parsemend.parse.tree import Tree
from parsemend.scan.editions import Ends
from parsemend.scan.likeness import same_tokens
from parsemend.scan.revisions import common_ends


class SamePhrases(NamedTuple):
    """Of the new tree. They have the nodes, tokens and gaps that they had, and are the top only if they were."""

    nodes_before: int
    """So many nodes at the start are the same."""
    later_node: int
    later_token: int
    """So is each phrase with no node and no token before these, but for its place."""


def same_phrases(old: Tree, new: Tree) -> SamePhrases:
    tokens, count = same_tokens(old.tokens, new.tokens), len(new.productions)
    columns = [(old.productions, new.productions, 0), (old.stops, new.stops, len(new.tokens) - len(old.tokens))]
    nodes = common_ends(columns, Ends(min(bisect_right(new.stops, tokens.head), old.top, new.top), count))
    return SamePhrases(nodes.head, count - nodes.tail, len(new.tokens) - tokens.tail)
