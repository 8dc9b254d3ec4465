"""The ranges of lines that fold. folds.pxd has the C types."""

from __future__ import annotations

from parsemend.features.constructs import Constructs
from parsemend.grammar import roles
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.tree import Tree
from parsemend.scan.columns import lines_of

Fold = tuple[int, int, bool]
"""Its first line, its last, and whether it is of comments."""


def folds(tree: Tree, shapes: Shapes) -> list[Fold]:
    """At most one for each first line. A closing word's own line stays in sight."""
    lasts = Folder(tree, shapes).last_lines()
    found = [(first, last, False) for first, last in lasts.items()]
    return sorted(found + [fold for fold in _of_comments(tree) if fold[0] not in lasts])


class Folder:
    def __init__(self, tree: Tree, shapes: Shapes) -> None:
        tokens, self.constructs = tree.tokens, Constructs(tree, shapes)
        self.firsts, self.stops, self.lows, self.kinds = tree.firsts, tree.stops, tree.lows, tokens.kinds
        self.starts, self.ends, self.line_starts = tokens.starts, tokens.ends, tree.lines.starts
        self.lines = lines_of(tokens.starts, tree.lines.starts)  # of each token
        self.closers = {kind for kind in shapes.keywords if shapes.has_role(kind, roles.CLOSER)}
        self.found: dict[int, int] = {}

    def last_lines(self) -> dict[int, int]:
        """By first line. Of two that begin on one, the outer counts."""
        node = len(self.firsts) - 1
        while node >= 0:
            first, last = self.firsts[node], self.stops[node] - 1
            if last <= first or self.lines[first] == self.lines[last]:
                node = self.lows[node]
            elif self.constructs.has_structure(node):
                self.fold_node(node)
            node -= 1
        return self.found

    def fold_node(self, node: int) -> None:
        for opener, closer in self.constructs.brackets(node):
            self.fold(opener, closer, True)
        if self.constructs.is_hidden(node) or self.constructs.is_fragment(node):
            return
        words = self.constructs.keywords(node)
        for index in range(1, len(words)):
            self.fold(words[index - 1], words[index], True)
        if words and self.kinds[words[-1]] not in self.closers:
            self.fold(words[-1], self.stops[node] - 1, False)

    def fold(self, opener: int, closer: int, is_closed: bool) -> None:
        first, last = self.lines[opener], self.lines[closer]
        if is_closed and self.starts[closer] < self.ends[closer] and self.ends[closer - 1] < self.line_starts[last]:
            last -= 1
        if last > first:
            self.found.setdefault(first, last)


def _of_comments(tree: Tree) -> list[Fold]:
    """Runs of comments that start their lines, or have several. Some grammars make a comment even of a blank."""
    text, line_starts = tree.tokens.text, tree.lines.starts
    starts, ends = tree.tokens.comment_starts, tree.tokens.comment_ends
    lines, runs = lines_of(starts, line_starts), []
    run_first, run_last = 0, -2
    for index in range(len(starts)):
        if text[starts[index] : ends[index]].isspace():
            continue
        first = last = lines[index]
        while last + 1 < len(line_starts) and line_starts[last + 1] < ends[index]:
            last += 1
        if last > first or _is_blank(text, line_starts[first], starts[index]):
            if first != run_last + 1:
                runs.append((run_first, run_last, True))
                run_first = first
            run_last = last
    runs.append((run_first, run_last, True))
    return [run for run in runs if run[1] > run[0]]


def _is_blank(text: str, start: int, end: int) -> bool:
    while start < end and text[start] in " \t":
        start += 1
    return start == end
