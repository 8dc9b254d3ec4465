"""Lays the plans over a tree: for the gap before each token, whether it may break and how far it then indents.

Indentation is always counted from the line that another token, the gap's anchor, ends up on. A body is one
level deeper than the line of its opener, wherever that line is. So `f(function()` indents once, not twice,
and a macro that hides an opener indents as the opener would.
"""

from __future__ import annotations

from typing import NamedTuple

from parsemend.grammar import roles
from parsemend.grammar.layout_lines import Override
from parsemend.paragraph import plans
from parsemend.paragraph.plans import Plan, Planner, Run
from parsemend.parse.tree import Tree
from parsemend.scan.lines import has_line_end

NEVER = 0
TOGETHER = 1  # breaks if its group does
AS_NEEDED = 2  # breaks if the next item does not fit
ALWAYS = 3
IF_WHOLE = 4  # breaks if that keeps a value on one line
IF_LONG = 5  # breaks unless what follows fits, or is in braces

ALIGNED = -1
"""In place of a number of levels: in the anchor's column."""
AS_WRITTEN = -2
OUTDENTED = -3


class Group:
    """Gaps that break together, among the tokens from `first` up to `stop`."""

    def __init__(self, first: int, stop: int, run: Run, anchor: int, levels: int) -> None:
        self.first, self.stop, self.anchor, self.levels = first, stop, anchor, levels
        self.style, self.bracketed, self.chain, self.flags = run.style, run.bracketed, run.chain, run.flags
        self.joints: list[int] = []
        self.hugs = bool(run.chain)  # it can stay flat around something that breaks
        self.broken = False


class Said(NamedTuple):
    """What a layout line says of a child, which has the tokens from `first` up to `stop`."""

    override: Override
    child: int
    first: int
    stop: int
    parent: int
    outer: range  # the parent's tokens


class Gaps:
    def __init__(self, planner: Planner, tree: Tree) -> None:
        self.planner, self.shapes, self.tree, self.kinds = planner, planner.shapes, tree, tree.tokens.kinds
        self._firsts, self._stops, self._lows, self._kinds = tree.firsts, tree.stops, tree.lows, self.kinds
        count = len(self.kinds)
        self.breaks, self.spaced = [NEVER] * count, [False] * count
        self.anchors, self.levels = [0] * count, [1] * count
        self.owners: list[Group | None] = [None] * count
        self.groups: list[Group] = []  # the outer before the inner
        self.edges: set[int] = set()  # gaps just inside an opener or a closer, where blank lines are dropped
        self.closing: set[int] = set()  # gaps that end a body, where a comment is still part of the body
        self.blank_lines: dict[int, int] = {}  # the least number, where that is not 0
        self.siblings: set[int] = set()  # gaps whose anchor is an earlier item of the same list
        self.doubtful: dict[int, tuple[int, int]] = {}  # where the rules give no reason: the rule, and the next symbol
        self.fixed: set[int] = set()  # gaps whose margin no `hang` moves
        self.follows_habits = False  # the text's own have been followed somewhere
        self.said: list[Said] = []
        self.stated_levels: dict[int, int] = {}  # of the gaps that an `indent` or `flush` line speaks of
        self.stated_blanks, self.stated_breaks = set[int](), set[int]()  # the gaps that any line speaks of
        self.forced: set[int] = set()  # by a `break` line, or after a statement where lines are kept
        self.wraps: dict[int, int] = {}  # for the wrong side of an operator, the side on which a line ends
        self.marks: dict[int, tuple[str, bool]] = {}  # a skipped separator, and whether it also ends a line
        self.cells: dict[int, Said] = {}  # the gaps before a column
        self.closed_margins: dict[int, list[int]] = {}  # where indentation is syntax: of the blocks that end at a gap
        self._stand_ins: dict[int, int] = {}  # for a brace, the start of the construct that it belongs to
        self.value_ends: dict[int, int] = {}
        self._calls: dict[int, Group] = {}
        self._walk()

    def _walk(self) -> None:
        productions, parents, bnf = self.tree.productions, self.tree.parents, self.tree.bnf
        heads, hidden, idle = self.planner.heads, self.planner.hidden, self.planner.idle
        rules: dict[int, int] = {}
        handed: dict[int, Group] = {}
        for node in range(len(productions) - 1, -1, -1):
            production = productions[node]
            if idle[production] and node not in handed:
                continue
            rule = heads[production]
            if hidden[production]:
                rule = rules[node] = rules.get(parents[node]) or heads[productions[parents[node]]]
            plan = self.planner.plan(production, rule)
            if len(plan.gaps) < 2 and not (plan.runs or plan.overrides or hidden[production]):
                idle[production] = True
                group = handed.pop(node, None)
                if group and group.chain and self._firsts[node] < self._stops[node] and self._lows[node] < node:
                    handed[node - 1] = group
            elif self._firsts[node] < self._stops[node]:
                self._lay_out(node, bnf.productions[production].body, plan, handed)

    def _lay_out(self, node: int, body: tuple[int, ...], plan: Plan, handed: dict[int, Group]) -> None:
        size, terminals, child, token = len(body), self.tree.bnf.terminals, node - 1, self._stops[node]
        children, edges = [0] * size, [token] * (size + 1)  # as Tree.children, with the first token of each
        for index in range(size - 1, -1, -1):
            symbol = body[index]
            if symbol < terminals:
                token -= 1
                children[index] = ~token
            else:
                children[index], token, child = child, self._firsts[child], self._lows[child] - 1
            edges[index] = token
        inherited = handed.pop(node, None)
        groups = [self._group(own, edges, inherited) for own in plan.runs]
        first = edges[0]
        for index in range(1, size):
            token = edges[index]
            if token > first and token < edges[index + 1]:
                self.anchors[token] = edges[plan.anchors[index]]
                spaced, is_doubtful = self.planner.guesses.between(
                    self._kinds[token - 1], body[index], self._kinds[token]
                )
                self.spaced[token] = spaced and plan.gaps[index] != plans.DOUBTFUL
                if plan.gaps[index] == plans.DOUBTFUL or (
                    is_doubtful and not plan.gaps[index] and not plan.has_operator
                ):
                    self.doubtful[token] = (self.tree.head(node), body[index])
                elif plan.gaps[index]:
                    run = plan.gap_runs[index]
                    self._set(token, plan, index, edges, groups[run] if run >= 0 else None)
                if plan.keyword_led and self.breaks[token] == NEVER and self._kinds[token] in self.shapes.braces:
                    self._stand_ins[token] = first
        for index in range(size if groups else 0):
            run = plan.child_runs[index]
            if run >= 0:
                handed[children[index]] = groups[run]
        for index, override in plan.overrides:
            if edges[index] == edges[index + 1]:
                continue
            if override.verb == "enclosed":
                handed[children[index]] = self._enclosed(edges[index], edges[index + 1])
            else:
                self.said.append(
                    Said(override, children[index], edges[index], edges[index + 1], node, range(first, edges[-1]))
                )

    def _group(self, run: Run, edges: list[int], inherited: Group | None) -> Group:
        if inherited and run.inherits:
            if run.chain and inherited.chain and (run.chain in (-1, inherited.chain) or "enclosed" in inherited.flags):
                if "enclosed" not in inherited.flags or inherited.chain in (-1, run.chain) or run.chain == -1:
                    inherited.chain = inherited.chain if run.chain == -1 else run.chain
                    return inherited
            elif not run.chain and not inherited.chain:
                return inherited
        first, stop = edges[run.first], edges[run.last + 1]
        if run.style == "align":
            group = Group(first, stop, run, first + run.bracketed, ALIGNED)
        elif run.style == "lines":
            group = Group(first, stop, run, first, int(run.bracketed))
        else:
            group = Group(first, stop, run, first if run.bracketed else edges[0], 1)
        group.hugs |= run.bracketed and self.shapes.text(self.kinds[first]) == "("
        self.groups.append(group)
        return group

    def set_break(self, token: int, how: int, anchor: int, levels: int) -> None:
        self.breaks[token], self.anchors[token], self.levels[token] = how, anchor, levels

    def _set(self, token: int, plan: Plan, index: int, edges: list[int], group: Group | None) -> None:
        kind, anchor = plan.gaps[index], self.anchors[token]
        if kind in (plans.TIGHT, plans.SPACED, plans.PREFIX):
            after_word = kind == plans.PREFIX and self.tree.tokens.spelling(token - 1)[-1:].isalpha()
            self.spaced[token] = kind == plans.SPACED or after_word
        elif kind == plans.MEMBER:
            self._member(token, edges[0], edges[-1])
        elif kind in (plans.VALUE, plans.HANG):
            self.set_break(token, IF_WHOLE if kind == plans.VALUE else IF_LONG, anchor, 1)
            self.value_ends[token] = edges[index + 1]
        elif group and kind in (plans.OPEN, plans.CLOSE):
            self._bracket(token, group, kind == plans.CLOSE)
        elif group and (kind != plans.LOOSE_JOINT or self.spaced[token]):
            how = {"lines": ALWAYS, "align": ALWAYS, "fill": AS_NEEDED}.get(group.style, TOGETHER)
            self.set_break(token, how, group.anchor, group.levels)
            self.spaced[token], self.owners[token] = True, group
            group.joints.append(token)
            if group.style == "lines" and not group.bracketed:
                self.siblings.add(token)
        elif kind in (plans.BODY, plans.FLUSH):
            self.set_break(token, ALWAYS, anchor, int(kind == plans.BODY))
            self.edges.update([token] * (kind == plans.BODY))
        elif kind == plans.STATEMENT:
            self._statement(token, edges[0], plans.AFTER in plan.gaps[:index] or index == 1)
        elif kind == plans.AFTER:
            self._after(token, plan, index, edges)

    def _member(self, token: int, first: int, stop: int) -> None:
        """The calls in a chain such as a.b().c() can each start a line, if there are several."""
        self.spaced[token] = False
        if token + 2 < len(self.kinds) and self.shapes.text(self.kinds[token + 2]) == "(":
            if first not in self._calls:
                self._calls[first] = Group(first, max(stop, token + 3), Run(0, 0, "group", chain=1), first, 1)
                self.groups.append(self._calls[first])
            self._calls[first].joints.append(token)

    def _bracket(self, token: int, group: Group, closes: bool) -> None:
        self.edges.add(token)
        self.closing.update([token] * closes)
        self.spaced[token] = self.shapes.text(self.kinds[group.first])[0] == "{" and group.stop - group.first > 2
        how = NEVER if group.style in ("fill", "align") or group.stop - group.first == 2 else TOGETHER
        self.set_break(token, ALWAYS if group.style == "lines" else how, group.first, int(not closes))
        self.owners[token] = group

    def _statement(self, token: int, first: int, is_last_branch: bool) -> None:
        """A brace stays on its line, and so does the `if` of an else-if; `begin` is not indented."""
        kind, shapes = self.kinds[token], self.shapes
        follows_itself = shapes.sets.follow[self.kinds[token - 1]] >> kind & 1 and kind == self.kinds[first]
        self.spaced[token] = True
        if shapes.text(kind) != "{" and not (is_last_branch and follows_itself):
            self.set_break(token, ALWAYS, first, int(not shapes.has_role(kind, roles.OPENER)))

    def _after(self, token: int, plan: Plan, index: int, edges: list[int]) -> None:
        tokens, shapes, previous = self.tree.tokens, self.shapes, edges[index - 1]
        held = (
            plan.gaps[index - 1] in (plans.BODY, plans.FLUSH, plans.STATEMENT, plans.AFTER)
            or plan.child_runs[index - 1] >= 0
        )
        self.levels[token] = 0
        self.edges.add(token)
        if plan.gaps[index - 1] != plans.STATEMENT:
            self.closing.add(token)
        elif shapes.text(self.kinds[previous]) == "{":
            return
        empty = not held or previous == token
        # An empty body stays as it was written: on one line, or on two.
        if not empty or has_line_end(tokens.text[tokens.ends[token - 1] : tokens.starts[token]]):
            self.breaks[token] = ALWAYS

    def _enclosed(self, first: int, stop: int) -> Group:
        run = Run(0, 0, "group", chain=-1, flags=frozenset(["enclosed", plans.STATED]))
        self.groups.append(group := Group(first - 1, stop + 1, run, first, 0))
        for token in (token for token in (first, stop) if 0 < token < len(self.kinds) - 1):
            self.set_break(token, TOGETHER, max(0, first - 1), int(token == first))
            self.owners[token] = group
        return group

    def settle(self) -> None:
        """What depends on the tokens themselves."""
        shapes, kinds, tokens = self.shapes, self.kinds, self.tree.tokens
        stated = self.stated_breaks | self.forced
        for token, kind in enumerate(kinds):
            if kind in shapes.separators and token and kinds[token - 1] not in shapes.separators:
                self.spaced[token] &= token in self.stated_blanks
                self.breaks[token] = self.breaks[token] if token in stated else NEVER
            elif kind in shapes.closers and self.breaks[token] == NEVER:  # a comment can still put it on a new line
                self.levels[token] = 0
                self.closing.add(token)
        for group in self._calls.values():
            group.joints = sorted(set(group.joints) - stated) if len(group.joints) > 1 else []
            for token in group.joints:
                self.breaks[token], self.owners[token] = TOGETHER, group
        if self._stand_ins:
            self.anchors = [
                self._stand_ins.get(anchor, anchor) if token > anchor else anchor
                for token, anchor in enumerate(self.anchors)
            ]
        for group in self.groups:
            group.joints.sort()
            if group.joints and kinds[group.joints[0] - 1] in shapes.semicolons:
                group.hugs = False
            inner = range(group.first + 1, group.stop - 1)
            if group.bracketed and not group.style and len(group.joints) > 1 and self._are_numbers(inner):
                for token in group.joints:
                    self.breaks[token] = AS_NEEDED
            if "keep" in group.flags and group.bracketed and inner and kinds[inner[0]] not in shapes.separators:
                group.broken = has_line_end(tokens.text[tokens.ends[group.first] : tokens.starts[inner[0]]])
        self._break_rows()
        self.set_break(len(kinds) - 1, ALWAYS, 0, 0)

    def _are_numbers(self, tokens: range) -> bool:
        texts = map(self.tree.tokens.spelling, tokens)
        return all(text in ",-+" or text.lstrip("-+.")[:1].isdigit() for text in texts)

    def _break_rows(self) -> None:
        """A list of several lists, each of several items in the same brackets, is a table."""
        lists = {group.first: group for group in self.groups if group.bracketed}
        for group in lists.values():
            if "rows" in group.flags and group.joints:
                rows = [lists.get(token) for token in (group.first + 1, *group.joints)]
                kind = self.kinds[group.first + 1]
                group.broken |= all(row and row.joints and self.kinds[row.first] == kind for row in rows)
