"""The ranges of lines that fold. folds.pxd has the C types."""

from __future__ import annotations

from parsemend.features.constructs import Constructs
from parsemend.grammar import roles
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.likeness import same_phrases
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import Growing, Ints, zeros
from parsemend.scan.columns import count_below, lines_of

ROW = 3
"""The numbers of a construct's fold: its node, its first line and its last."""


class Folds:
    """At most one for each first line, in order, as columns. A closing word's own line stays in sight.

    `earlier`, those of a similar text, saves work and changes no result.
    """

    def __init__(self, tree: Tree, shapes: Shapes, earlier: Folds | None = None) -> None:
        self.tree, self.shapes = tree, shapes
        folder = Folder(tree, shapes)
        if earlier is not None and earlier.shapes is shapes:
            folder.follow(earlier.tree, earlier.of_constructs)
        self.of_constructs: Ints = folder.walk()
        self.firsts, self.lasts, self.is_comment = _by_line(self.of_constructs, _comment_runs(tree))


class Folder:
    """Finds the folds of constructs, from the root down. A phrase that an earlier tree had is not looked into."""

    def __init__(self, tree: Tree, shapes: Shapes) -> None:
        self.tree, tokens, self.constructs = tree, tree.tokens, Constructs(tree, shapes)
        self.firsts, self.stops, self.lows, self.kinds = tree.firsts, tree.stops, tree.lows, tokens.kinds
        self.starts, self.ends, self.line_starts = tokens.starts, tokens.ends, tree.lines.starts
        self.closers = {kind for kind in shapes.keywords if shapes.has_role(kind, roles.CLOSER)}
        self.found = Growing()
        self.old, self.passed = zeros(0), 0  # the earlier tree's rows, and how many of their numbers are dealt with
        self.nodes_before, self.later_node, self.later_token = 0, len(tree.productions), 0  # see SamePhrases
        self.more_nodes, self.more_lines = 0, 0

    def follow(self, old: Tree, rows: Ints) -> None:
        self.old, (self.nodes_before, self.later_node, self.later_token) = rows, same_phrases(old, self.tree)
        self.more_nodes, self.more_lines = self.tree.root - old.root, len(self.line_starts) - len(old.lines)

    def walk(self) -> Ints:
        node = len(self.firsts) - 1
        while node >= self.nodes_before:
            first, last, low = self.firsts[node], self.stops[node] - 1, self.lows[node]
            if low >= self.later_node and first >= self.later_token:
                self.take_over(low, node, self.more_nodes, self.more_lines)
                node = low
            elif last <= first or self.starts[first] >= self.line_starts[self.line_of(last)]:
                node = low
            elif self.constructs.has_structure(node):
                self.fold_node(node)
            node -= 1
        self.take_over(0, node, 0, 0)
        return self.found.finished()

    def take_over(self, low: int, high: int, more_nodes: int, more_lines: int) -> None:
        """The folds of some nodes, from those that they had in the earlier tree."""
        while self.passed < len(self.old) and self.old[self.passed] + more_nodes >= low:
            node = self.old[self.passed] + more_nodes
            if node <= high:
                self.add(node, self.old[self.passed + 1] + more_lines, self.old[self.passed + 2] + more_lines)
            self.passed += ROW

    def fold_node(self, node: int) -> None:
        for opener, closer in self.constructs.brackets(node):
            self.fold(node, opener, closer, True)
        if self.constructs.is_hidden(node) or self.constructs.is_fragment(node):
            return
        words = self.constructs.keywords(node)
        for index in range(1, len(words)):
            self.fold(node, words[index - 1], words[index], True)
        last = words[-1] if words else -1
        if last >= 0 and self.kinds[last] not in self.closers:
            self.fold(node, last, self.stops[node] - 1, False)

    def fold(self, node: int, opener: int, closer: int, is_closed: bool) -> None:
        first, last = self.line_of(opener), self.line_of(closer)
        if is_closed and self.starts[closer] < self.ends[closer] and self.ends[closer - 1] < self.line_starts[last]:
            last -= 1
        if last > first:
            self.add(node, first, last)

    def add(self, node: int, first: int, last: int) -> None:
        self.found.add(node)
        self.found.add(first)
        self.found.add(last)

    def line_of(self, token: int) -> int:
        return count_below(self.line_starts, self.starts[token] + 1) - 1


def _by_line(of_constructs: Ints, of_comments: Ints) -> tuple[Ints, Ints, Ints]:
    """Of those that begin on one line, the outermost construct's counts."""
    construct_ends = zeros(len(of_comments))
    for index in range(len(of_constructs) - ROW, -1, -ROW):
        construct_ends[of_constructs[index + 1]] = of_constructs[index + 2]
    firsts, lasts, is_comment = Growing(), Growing(), Growing()
    for line in range(len(of_comments)):
        last = construct_ends[line] or of_comments[line]
        if last > line:
            firsts.add(line)
            lasts.add(last)
            is_comment.add(construct_ends[line] == 0)
    return firsts.finished(), lasts.finished(), is_comment.finished()


def _comment_runs(tree: Tree) -> Ints:
    """For each line, where a run that begins on it ends: of comments that start their lines, or have several."""
    text, line_starts = tree.tokens.text, tree.lines.starts
    starts, ends = tree.tokens.comment_starts, tree.tokens.comment_ends
    lines, found = lines_of(starts, line_starts), zeros(len(line_starts))
    lasts, run_first, run_last = found, 0, -2
    for index in range(len(starts)):
        if _is_blank(text, starts[index], ends[index]):  # some grammars make a comment even of that
            continue
        first = last = lines[index]
        while last + 1 < len(line_starts) and line_starts[last + 1] < ends[index]:
            last += 1
        if last > first or _is_blank(text, line_starts[first], starts[index]):
            run_first, run_last = run_first if first == run_last + 1 else first, last
            lasts[run_first] = last
    return found


def _is_blank(text: str, start: int, end: int) -> bool:
    while start < end and text[start].isspace():
        start += 1
    return start == end
