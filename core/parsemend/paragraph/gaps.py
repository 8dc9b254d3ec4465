"""Lays the plans over a tree: for the gap before each token, whether it may break and how far it then indents.

Indentation is always counted from the line that another token, the gap's anchor, ends up on. A body is one
level deeper than the line of its opener, wherever that line is. So `f(function()` indents once, not twice,
and a macro that hides an opener indents as the opener would.
"""

from __future__ import annotations

from operator import attrgetter

from parsemend.grammar import roles
from parsemend.grammar.layout_lines import Override
from parsemend.paragraph import plan_book, plans, ways
from parsemend.paragraph.plan_book import Plan, PlanBook, Run
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import filled, zeros
from parsemend.scan.lines import has_line_end

# Compiled code sees these copies as plain numbers.
NEVER, TOGETHER, AS_NEEDED, ALWAYS = ways.NEVER, ways.TOGETHER, ways.AS_NEEDED, ways.ALWAYS
IF_WHOLE, IF_LONG, ALIGNED = ways.IF_WHOLE, ways.IF_LONG, ways.ALIGNED
TIGHT, SPACED, PREFIX, LOOSE_JOINT = plans.TIGHT, plans.SPACED, plans.PREFIX, plans.LOOSE_JOINT
OPEN, CLOSE, BODY, FLUSH, AFTER = plans.OPEN, plans.CLOSE, plans.BODY, plans.FLUSH, plans.AFTER
STATEMENT, MEMBER, VALUE, HANG, DOUBTFUL = plans.STATEMENT, plans.MEMBER, plans.VALUE, plans.HANG, plans.DOUBTFUL
IS_SPACED, IS_DOUBTFUL = plan_book.IS_SPACED, plan_book.IS_DOUBTFUL

_JOINTS = {"lines": ALWAYS, "align": ALWAYS, "fill": AS_NEEDED}
_OF_CALLS = Run(plans.Run(0, 0, "group", chain=1))
_ENCLOSED = Run(plans.Run(0, 0, "group", chain=-1, flags=frozenset(["enclosed", plans.STATED])))


class Group:
    """Gaps that break together, among the tokens from `first` up to `stop`."""

    number: int  # in the order of their making
    first: int
    stop: int
    anchor: int
    levels: int
    style: str
    bracketed: bool
    chain: int
    flags: frozenset[str]
    joints: list[int]
    hugs: bool  # it can stay flat around something that breaks
    broken: bool


def new_group(first: int, stop: int, run: Run, anchor: int, levels: int) -> Group:
    """There is one for every few tokens, and a constructor would take longer to call than all this."""
    group = Group.__new__(Group)
    group.first, group.stop, group.anchor, group.levels = first, stop, anchor, levels
    group.style, group.bracketed, group.chain, group.flags = run.style, run.bracketed, run.chain, run.flags
    group.joints, group.hugs, group.broken, group.number = [], run.chain != 0, False, 0
    return group


def is_marked(group: Group) -> bool:
    """Whether it counts even with no joint. Most lists have one item, and their groups are dropped at once."""
    return group.bracketed or len(group.flags) > 0


class Said:
    """What a layout line says of a child, which has the tokens from `first` up to `stop`."""

    def __init__(self, override: Override, child: int, first: int, stop: int, parent: int, outer: range) -> None:
        self.override, self.child, self.first, self.stop = override, child, first, stop
        self.parent, self.outer = parent, outer  # the parent, and its tokens


class Gaps:
    def __init__(self, book: PlanBook, tree: Tree) -> None:
        planner, self._book = book.planner, book
        self.planner, self.shapes, self.tree, self.kinds = planner, planner.shapes, tree, tree.tokens.kinds
        self._firsts, self._stops, self._lows, self._kinds = tree.firsts, tree.stops, tree.lows, self.kinds
        count = len(self.kinds)
        self.breaks, self.spaced = filled(count, NEVER), zeros(count)
        self.anchors, self.levels = zeros(count), filled(count, 1)
        # Compiled code holds views of the same arrays.
        self._breaks, self._spaced, self._anchors, self._levels = self.breaks, self.spaced, self.anchors, self.levels
        self.owners: list[Group | None] = [None] * count
        self.groups: list[Group] = []  # those that may break, the outer before the inner
        self.edges: set[int] = set()  # gaps just inside an opener or a closer, where blank lines are dropped
        self.closing: set[int] = set()  # gaps that end a body, where a comment is still part of the body
        self.blank_lines: dict[int, int] = {}  # the least number, where that is not 0
        self.siblings: set[int] = set()  # gaps whose anchor is an earlier item of the same list
        self.doubtful: dict[int, tuple[int, int]] = {}  # where the rules give no reason: the rule, and the next symbol
        self._minds_habits = planner.lines.follows_habits
        self.fixed = zeros(count)  # for each gap, whether no `hang` moves its margin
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
        self._program, self._braces, self._texts = tree.program, self.shapes.braces, self._book.texts
        # For the node that is being laid out; and for each node, the group that its parent hands down.
        self._children, self._edges = zeros(self._book.longest), zeros(self._book.longest + 1)
        self._groups: list[Group] = [new_group(0, 0, _OF_CALLS, 0, 0)] * (2 * self._book.longest + 2)
        self._handed: list[Group | None] = [None] * len(tree.productions)
        self._made = 0  # the number of groups
        self._walk()
        self.groups.sort(key=attrgetter("number"))

    def _walk(self) -> None:
        productions, parents = self.tree.productions, self.tree.parents
        heads, hidden = self._program.heads, self._book.hidden
        rules = zeros(len(productions))  # for the node of a list, the rule that it stands in
        for node in range(len(productions) - 1, -1, -1):
            production = productions[node]
            rule = heads[production]
            if hidden[production]:
                rule = rules[node] = rules[parents[node]] or heads[productions[parents[node]]]
            group = self._handed[node]
            if group is not None:
                self._handed[node] = None  # so that one with no joint is freed while it is still in the cache
            if self._firsts[node] == self._stops[node]:
                continue
            plan = self._book.plan(production, rule)
            if self._stops[node] - self._firsts[node] == 1 and not plan.overrides:  # it has no gap
                continue
            if plan.is_lone and group is None:
                continue
            if not plan.is_idle:
                self._lay_out(node, production, plan, group)
            elif group is not None and group.chain and self._lows[node] < node:
                self._handed[node - 1] = group

    def _find_children(self, node: int, production: int) -> None:
        """As Tree.children, with the first token of each and the token after the last."""
        program, child, token = self._program, node - 1, self._stops[node]
        self._edges[program.lengths[production]] = token
        for index in range(program.lengths[production] - 1, -1, -1):
            if program.bodies[program.offsets[production] + index] < program.terminals:
                token -= 1
                self._children[index] = ~token
            else:
                self._children[index], token, child = child, self._firsts[child], self._lows[child] - 1
            self._edges[index] = token

    def _lay_out(self, node: int, production: int, plan: Plan, inherited: Group | None) -> None:
        self._find_children(node, production)
        groups, size = self._groups, self._program.lengths[production]
        for index in range(len(plan.runs)):
            groups[index] = self._group(plan.runs[index], inherited)
        for index in range(1, size):
            if self._edges[0] < self._edges[index] < self._edges[index + 1]:
                self._lay_gap(production, plan, index)
        for index in range(size if plan.runs else 0):
            if plan.child_runs[index] >= 0 and self._children[index] >= 0:
                self._handed[self._children[index]] = groups[plan.child_runs[index]]
        if plan.overrides:
            self._note_overrides(node, plan, size)

    def _note_overrides(self, node: int, plan: Plan, size: int) -> None:
        for index, override in plan.overrides:
            child, first, stop = self._children[index], self._edges[index], self._edges[index + 1]
            if first < stop and override.verb != "enclosed":
                self.said.append(Said(override, child, first, stop, node, range(self._edges[0], self._edges[size])))
            elif first < stop:
                group = self._enclosed(first, stop)
                if child >= 0:
                    self._handed[child] = group

    def _lay_gap(self, production: int, plan: Plan, index: int) -> None:
        token, kind = self._edges[index], plan.gaps[index]
        symbol = self._program.bodies[self._program.offsets[production] + index]
        guess = self._book.guess(self._kinds[token - 1], symbol, self._kinds[token])
        self._anchors[token] = self._edges[plan.anchors[index]]
        self._spaced[token] = guess & IS_SPACED != 0 and kind != DOUBTFUL
        if kind == DOUBTFUL or (guess & IS_DOUBTFUL and not kind and not plan.has_operator):
            if self._minds_habits:
                self.doubtful[token] = (self._program.heads[production], symbol)
        elif kind:
            self._set(token, plan, index, self._groups[plan.gap_runs[index]] if plan.gap_runs[index] >= 0 else None)
        if plan.keyword_led and self._kinds[token] in self._braces and self._breaks[token] == NEVER:
            self._stand_ins[token] = self._edges[0]

    def _group(self, run: Run, inherited: Group | None) -> Group:
        if inherited is not None and run.inherits:
            if run.chain and inherited.chain and (run.chain in (-1, inherited.chain) or "enclosed" in inherited.flags):
                if "enclosed" not in inherited.flags or inherited.chain in (-1, run.chain) or run.chain == -1:
                    inherited.chain = inherited.chain if run.chain == -1 else run.chain
                    return inherited
            elif not run.chain and not inherited.chain:
                return inherited
        first, stop = self._edges[run.first], self._edges[run.last + 1]
        if run.style == "align":
            group = new_group(first, stop, run, first + run.bracketed, ALIGNED)
        elif run.style == "lines":
            group = new_group(first, stop, run, first, 1 if run.bracketed else 0)
        else:
            group = new_group(first, stop, run, first if run.bracketed else self._edges[0], 1)
        group.hugs |= run.bracketed and self._texts[self._kinds[first]] == "("
        return self._entered(group)

    def _entered(self, group: Group) -> Group:
        self._made = group.number = self._made + 1
        if is_marked(group):
            self.groups.append(group)
        return group

    def _join(self, token: int, group: Group) -> None:
        if not (group.joints or is_marked(group)):
            self.groups.append(group)
        group.joints.append(token)

    def set_break(self, token: int, how: int, anchor: int, levels: int) -> None:
        self._breaks[token], self._anchors[token], self._levels[token] = how, anchor, levels

    def _set(self, token: int, plan: Plan, index: int, group: Group | None) -> None:
        kind, anchor = plan.gaps[index], self._anchors[token]
        if kind in (TIGHT, SPACED, PREFIX):
            after_word = kind == PREFIX and self.tree.tokens.spelling(token - 1)[-1:].isalpha()
            self._spaced[token] = kind == SPACED or after_word
        elif kind == MEMBER:
            self._member(token, self._edges[0], self._edges[len(plan.gaps)])
        elif kind in (VALUE, HANG):
            self.set_break(token, IF_WHOLE if kind == VALUE else IF_LONG, anchor, 1)
            self.value_ends[token] = self._edges[index + 1]
        elif group is not None and kind in (OPEN, CLOSE):
            self._bracket(token, group, kind == CLOSE)
        elif group is not None and (kind != LOOSE_JOINT or self._spaced[token]):
            how = _JOINTS.get(group.style, TOGETHER)
            self.set_break(token, how, group.anchor, group.levels)
            self._spaced[token], self.owners[token] = True, group
            self._join(token, group)
            if group.style == "lines" and not group.bracketed:
                self.siblings.add(token)
        elif kind in (BODY, FLUSH):
            self.set_break(token, ALWAYS, anchor, int(kind == BODY))
            if kind == BODY:
                self.edges.add(token)
        elif kind == STATEMENT:
            self._statement(token, self._edges[0], plan.first_after < index or index == 1)
        elif kind == AFTER:
            self._after(token, plan, index)

    def _member(self, token: int, first: int, stop: int) -> None:
        """The calls in a chain such as a.b().c() can each start a line, if there are several."""
        self._spaced[token] = False
        if token + 2 < len(self.kinds) and self._texts[self._kinds[token + 2]] == "(":
            if first not in self._calls:
                self._calls[first] = self._entered(new_group(first, max(stop, token + 3), _OF_CALLS, first, 1))
            self._join(token, self._calls[first])

    def _bracket(self, token: int, group: Group, closes: bool) -> None:
        self.edges.add(token)
        if closes:
            self.closing.add(token)
        self._spaced[token] = self._texts[self._kinds[group.first]][0] == "{" and group.stop - group.first > 2
        how = NEVER if group.style in ("fill", "align") or group.stop - group.first == 2 else TOGETHER
        self.set_break(token, ALWAYS if group.style == "lines" else how, group.first, int(not closes))
        self.owners[token] = group

    def _statement(self, token: int, first: int, is_last_branch: bool) -> None:
        """A brace stays on its line, and so does the `if` of an else-if; `begin` is not indented."""
        kind, shapes = self.kinds[token], self.shapes
        follows_itself = shapes.sets.follow[self.kinds[token - 1]] >> kind & 1 and kind == self.kinds[first]
        self._spaced[token] = True
        if shapes.text(kind) != "{" and not (is_last_branch and follows_itself):
            self.set_break(token, ALWAYS, first, int(not shapes.has_role(kind, roles.OPENER)))

    def _after(self, token: int, plan: Plan, index: int) -> None:
        tokens, previous = self.tree.tokens, self._edges[index - 1]
        held = plan.gaps[index - 1] in (BODY, FLUSH, STATEMENT, AFTER) or plan.child_runs[index - 1] >= 0
        self._levels[token] = 0
        self.edges.add(token)
        if plan.gaps[index - 1] != STATEMENT:
            self.closing.add(token)
        elif self._texts[self._kinds[previous]] == "{":
            return
        empty = not held or previous == token
        # An empty body stays as it was written: on one line, or on two.
        if not empty or has_line_end(tokens.text[tokens.ends[token - 1] : tokens.starts[token]]):
            self._breaks[token] = ALWAYS

    def _enclosed(self, first: int, stop: int) -> Group:
        group = self._entered(new_group(first - 1, stop + 1, _ENCLOSED, first, 0))
        for token in (first, stop):
            if 0 < token < len(self.kinds) - 1:
                self.set_break(token, TOGETHER, max(0, first - 1), int(token == first))
                self.owners[token] = group
        return group

    def settle(self) -> None:
        """What depends on the tokens themselves."""
        semicolons, kinds, tokens = self.shapes.semicolons, self._kinds, self.tree.tokens
        stated = self.stated_breaks | self.forced
        is_separator, is_closer = self._book.is_separator, self._book.is_closer
        for token in range(len(kinds)):
            if is_separator[kinds[token]] and token and not is_separator[kinds[token - 1]]:
                if self._spaced[token] and token not in self.stated_blanks:
                    self._spaced[token] = False
                if self._breaks[token] != NEVER and token not in stated:
                    self._breaks[token] = NEVER
            elif is_closer[kinds[token]] and self._breaks[token] == NEVER:  # a comment can still put it on a new line
                self._levels[token] = 0
                self.closing.add(token)
        for group in self._calls.values():
            group.joints = sorted(set(group.joints) - stated) if len(group.joints) > 1 else []
            for token in group.joints:
                self._breaks[token], self.owners[token] = TOGETHER, group
        for token in range(len(kinds) if self._stand_ins else 0):
            if self._anchors[token] in self._stand_ins and token > self._anchors[token]:
                self._anchors[token] = self._stand_ins[self._anchors[token]]
        for group in self.groups:
            if len(group.joints) > 1:
                group.joints.sort()
            if group.hugs and group.joints and self.kinds[group.joints[0] - 1] in semicolons:
                group.hugs = False
            first, stop = group.first + 1, group.stop - 1  # of what is inside
            if group.bracketed and not group.style and len(group.joints) > 1 and self._are_numbers(first, stop):
                for token in group.joints:
                    self._breaks[token] = AS_NEEDED
            if "keep" in group.flags and group.bracketed and first < stop and not is_separator[kinds[first]]:
                group.broken = has_line_end(tokens.text[tokens.ends[group.first] : tokens.starts[first]])
        self._break_rows()
        self.set_break(len(kinds) - 1, ALWAYS, 0, 0)

    def _are_numbers(self, first: int, stop: int) -> bool:
        tokens = self.tree.tokens
        for token in range(first, stop):
            text = tokens.text[tokens.starts[token] : tokens.ends[token]]
            if not (text in ",-+" or text.lstrip("-+.")[:1].isdigit()):
                return False
        return True

    def _break_rows(self) -> None:
        """A list of several lists, each of several items in the same brackets, is a table."""
        lists = {}
        for group in self.groups:
            if group.bracketed and group.joints:
                lists[group.first] = group
        for group in lists.values():
            if "rows" in group.flags:
                rows = [lists.get(token) for token in (group.first + 1, *group.joints)]
                group.broken |= self._are_rows(rows, self.kinds[group.first + 1])

    def _are_rows(self, rows: list[Group | None], opener: int) -> bool:
        return all(row and self.kinds[row.first] == opener for row in rows)
