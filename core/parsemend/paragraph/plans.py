"""A plan for each production: what kind of gap lies between each two of its symbols."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.grammar import roles
from parsemend.grammar.layout_lines import FLAGS, SIDED, STYLES, LayoutLines, Override
from parsemend.grammar.targets import ANYWHERE
from parsemend.paragraph.guesses import Guesses
from parsemend.paragraph.shapes import Shapes

PLAIN = 0  # the two tokens decide
TIGHT = 1
SPACED = 2
PREFIX = 3  # tight after a mark, spaced after a keyword
JOINT = 4  # between the items of a list
LOOSE_JOINT = 5  # the same where no separator stands between, and the two tokens decide whether it is a gap at all
OPERATOR = 6  # before a binary operator
OPEN = 7  # inside the brackets of a list
CLOSE = 8
BODY = 9  # before lines that are indented
FLUSH = 10  # before lines that are not
AFTER = 11  # before the word that follows a body
STATEMENT = 12  # before a body of one statement
MEMBER = 13  # before the mark in object.member
VALUE = 14  # after the mark of an assignment
HANG = 15  # before the phrase that ends a construct, such as the body after `do`
DOUBTFUL = 16  # the rules give no reason for a blank or against one; this is only a guess that there is none

COMPARISONS = ("==", "!=", "<=", ">=", "||")
"""Marks that are no prefix, wherever a rule has them."""

STATED = "stated"
"""Among a run's flags: a `layout` line speaks of it."""


class Run(NamedTuple):
    """Gaps that break together, among the children from `first` to `last`."""

    first: int
    last: int
    style: str
    bracketed: bool = False
    inherits: bool = False  # where the parent hands a run down, this is part of it
    chain: int = 0  # for operators: runs of one chain are one run
    flags: frozenset[str] = frozenset()


class Plan(NamedTuple):
    gaps: list[int]  # before each symbol; the first has no meaning
    anchors: list[int]  # for each gap, the child whose line it is indented from
    gap_runs: list[int]  # for each gap its run, or -1
    child_runs: list[int]  # for each child the run that it is handed, or -1
    runs: list[Run]
    overrides: list[tuple[int, Override]]  # by child
    keyword_led: bool
    has_operator: bool  # one that is spaced on one side for a reason, and so on the other as well


class Planner:
    def __init__(self, shapes: Shapes, lines: LayoutLines) -> None:
        self.shapes, self.lines, self.bnf = shapes, lines, shapes.bnf
        self.guesses = Guesses(shapes)
        self.plans: dict[tuple[int, int], Plan] = {}
        self.heads = [production.head for production in self.bnf.productions]
        holders = shapes.bodies | shapes.clauses
        self.after_body = {
            (production.head, symbol)
            for production in self.bnf.productions
            for before, symbol in zip(production.body, production.body[1:], strict=False)
            if before in holders and symbol in shapes.keywords
        }

    def plan(self, production: int, rule: int) -> Plan:
        """`rule` is the production's head or, for a list's production, the rule that the list stands in."""
        key = (production, rule)
        if key not in self.plans:
            self.plans[key] = _Draft(self, production, rule).finish()
        return self.plans[key]


class _Draft:
    def __init__(self, planner: Planner, number: int, rule: int) -> None:
        self.planner, self.shapes, self.bnf = planner, planner.shapes, planner.bnf
        self.production = self.bnf.productions[number]
        self.head, self.body = self.production[:2]
        # A line on a list's field speaks of the whole list, not of each item.
        self.overrides = [planner.lines.at(rule, *part) for part in zip(self.body, self.production.fields, strict=True)]
        self.rule_overrides = planner.lines.at(ANYWHERE, rule, "")
        size = len(self.body)
        self.gaps, self.anchors, self.gap_runs, self.child_runs = [PLAIN] * size, [0] * size, [-1] * size, [-1] * size
        self.runs: list[Run] = []
        self.pairs = self.find_pairs()
        self.keyword_led = any(s in self.shapes.keywords for s in self.body[: 1 + (self.body[:1] == (self.head,))])

    def find_pairs(self) -> list[tuple[int, int]]:
        pairs, opened = [], list[int]()
        for index, symbol in enumerate(self.body):
            if opened and self.bnf.mirrors(self.body[opened[-1]], symbol):
                pairs.append((opened.pop(), index))
            elif any(self.bnf.mirrors(symbol, later) for later in self.body[index + 1 :]):
                opened.append(index)
        return pairs

    def finish(self) -> Plan:
        free = set(range(len(self.body)))
        self.space_marks()
        for opener, closer in self.pairs:
            inside = [index for index in range(opener + 1, closer) if index in free]
            if not self.is_block(opener, inside):
                self.bracket(opener, closer, inside)
                free -= set(inside)
        self.join(sorted(free))
        self.indent(sorted(free))
        sided = [(i, o) for i, found in enumerate(self.overrides) for o in found if o.verb in (*SIDED, "enclosed")]
        has_operator = VALUE in self.gaps or any(run.chain for run in self.runs)
        layout = (self.gaps, self.anchors, self.gap_runs, self.child_runs, self.runs)
        return Plan(*layout, sided, self.keyword_led, has_operator)

    def space_marks(self) -> None:
        """Prefix, postfix and member marks are tight; other marks are left to their tokens."""
        shapes, body = self.shapes, self.body
        brackets = {index for pair in self.pairs for index in pair}
        for opener, closer in self.pairs:
            if shapes.text(body[opener])[0] != "{":
                self.gaps[opener + 1] = self.gaps[closer] = TIGHT
            if shapes.text(body[opener]) == "<" and opener:
                self.gaps[opener] = DOUBTFUL
        for index, symbol in enumerate(body):
            if self.continues_operator(index):
                self.gaps[index] = TIGHT
            is_part = self.continues_operator(index) or self.continues_operator(index + 1)
            if symbol not in shapes.operators or index in brackets or len(body) == 1 or is_part:
                continue
            before, last = body[index - 1] if index else -1, index + 1 == len(body)
            operand_before = index > 0 and not (
                before in shapes.operators | shapes.separators | shapes.keywords
                or shapes.has_role(before, roles.OPENER)
            )
            if self.head in shapes.operators:
                self.gaps[index] = TIGHT if before in shapes.operators else PLAIN
            elif self.is_member_mark(index):
                self.gaps[index], self.gaps[index + 1] = MEMBER, TIGHT
            elif shapes.text(symbol) == ":":
                self.gaps[index] = SPACED if any(shapes.text(s) == "?" for s in body[:index]) else TIGHT
            elif shapes.has_role(symbol, roles.SEPARATOR):
                if index and not last and shapes.is_rule(body[index + 1]) and not shapes.is_binary(self.head, body):
                    self.gaps[index + 1] = VALUE
            elif shapes.text(symbol) in COMPARISONS and not last:
                continue
            elif last or (operand_before and body[index + 1] in shapes.separators):
                self.gaps[index] = TIGHT if operand_before else self.gaps[index]
            elif not operand_before and not (index == 0 and self.continues_operand()):
                self.gaps[index + 1] = SPACED if body[index + 1] in shapes.keywords else PREFIX

    def continues_operator(self, index: int) -> bool:
        """Whether a mark makes one operator with the mark before it, as the two of a shift do."""
        texts = [self.shapes.text(symbol) for symbol in self.body[max(0, index - 1) : index + 1]]
        is_bracket = any(place in (index - 1, index) for pair in self.pairs for place in pair)
        return len(texts) == 2 and texts[0] in ("<", ">") and texts[1] in (texts[0], "=") and not is_bracket

    def continues_operand(self) -> bool:
        """Whether a production that starts with a mark stands directly after an operand, as in ("+" term)*."""
        shapes = self.shapes
        uses = [
            p.body[i - 1] if i else -1
            for p in self.bnf.productions
            if p.head != self.head
            for i, s in enumerate(p.body)
            if s == self.head
        ]
        follows_operand = all(
            s >= 0 and (shapes.is_rule(s) or shapes.is_word(s)) and s not in shapes.operators for s in uses
        )
        return self.head in shapes.chains or (follows_operand and shapes.starts(self.head) <= shapes.marks)

    def is_member_mark(self, index: int) -> bool:
        shapes, body = self.shapes, self.body
        if index + 1 == len(body) or shapes.is_binary(self.head, body):
            return False
        text, named = shapes.text(body[index]), shapes.is_word(body[index + 1])
        if text == ":" and named:  # as in object:method(), where a call must follow
            rest = body[index + 2 :]
            following = shapes.sets.first_of(rest) if rest else shapes.sets.follow[self.head]
            calls, ends = (
                any(following >> kind & 1 for kind in kinds) for kinds in (shapes.spelt("("), shapes.separators)
            )
            return calls and not ends
        return text in (".", "?.") or (text in ("->", "::") and named and index > 0 and shapes.is_rule(body[0]))

    def is_block(self, opener: int, inside: list[int]) -> bool:
        holds_body = any(self.body[index] in self.shapes.bodies or self.wants(index, "lines") for index in inside)
        return holds_body and (
            self.shapes.text(self.body[opener])[0] not in "([" or any(self.wants(i, "lines") for i in inside)
        )

    def wants(self, index: int, verb: str) -> bool:
        return any(override.verb == verb for override in self.overrides[index])

    def add_run(self, run: Run, members: list[int]) -> int:
        """A run in the style that the layout lines on its members, or else on the whole rule, ask for."""
        verbs = [
            o.verb for o in (*self.rule_overrides, *(o for i in members for o in self.overrides[i] if self.is_list(i)))
        ]
        style = next((verb for verb in reversed(verbs) if verb in STYLES), run.style)
        flags = {*run.flags, *(verb for verb in verbs if verb in FLAGS)}
        flags.update(STATED for verb in verbs if verb in STYLES + FLAGS)
        self.runs.append(run._replace(style=style, flags=frozenset(flags)))
        return len(self.runs) - 1

    def is_list(self, index: int) -> bool:
        symbol = self.body[index]
        return symbol in self.shapes.listings or symbol in self.shapes.tails or symbol in self.shapes.bodies

    def share(self, number: int, members: list[int]) -> None:
        """Hand a run to the lists among its members, and give it the gaps after their separators."""
        for index in members:
            if self.is_list(index):
                self.child_runs[index] = number
            if self.body[index] in self.shapes.separators and index + 1 in members:
                self.gaps[index + 1], self.gap_runs[index + 1] = JOINT, number

    def bracket(self, opener: int, closer: int, inside: list[int]) -> None:
        brace = self.shapes.text(self.body[opener])[0] == "{"
        if any(self.is_list(i) or self.body[i] in self.shapes.separators for i in inside) or (brace and inside):
            flags = frozenset(["keep"] * brace)
            number = self.add_run(Run(opener, closer, "", bracketed=True, flags=flags), inside)
            self.share(number, inside)
            self.gaps[opener + 1], self.gaps[closer] = OPEN, CLOSE
            self.gap_runs[opener + 1] = self.gap_runs[closer] = number
        self.anchors[opener + 1] = self.anchors[closer] = opener

    def join(self, free: list[int]) -> None:
        shapes, body, head = self.shapes, self.body, self.head
        whole = (0, len(body) - 1)
        if shapes.is_binary(head, body) or head in shapes.chains or (len(body) > 1 and body[-1] in shapes.chains):
            self.chain()
        elif head in shapes.lists:
            number = self.add_run(Run(*whole, "lines" if head in shapes.vertical else "fill", inherits=True), [])
            self.list_step(number)
            self.separate([index for index in free if body[index] != head and self.gap_runs[index] != number])
        elif head in shapes.listings and (len(body) == 1 or any(s in shapes.separators | shapes.tails for s in body)):
            vertical = any(symbol in shapes.vertical | shapes.bodies for symbol in body)
            self.share(self.add_run(Run(*whole, "lines" if vertical else "fill", inherits=True), free), free)
        else:
            self.separate(free)

    def separate(self, free: list[int]) -> None:
        """Each list among the symbols of a construct is a run of its own."""
        shapes, body = self.shapes, self.body
        for index in filter(self.is_list, free):
            first = index - 1 if body[index] in shapes.tails and index else index
            style = "lines" if body[index] in shapes.bodies | shapes.vertical | shapes.clauses else "fill"
            self.child_runs[index] = self.add_run(Run(first, index, style), [index])

    def list_step(self, number: int) -> None:
        shapes, body, head = self.shapes, self.body, self.head
        places = [index for index in (0, len(body) - 1) if body and body[index] == head]
        for index in places:
            self.child_runs[index] = number
        if len(body) < 2:
            return
        start = int(body[0] == head)
        if body[start] in shapes.separators and start + 1 < len(body) and (start or head in shapes.tails):
            joint, kind = start + 1, JOINT
        elif places:
            joint = 1 if start else len(body) - 1
            alone = any(len(b) == 1 for b in shapes.alternatives(shapes.items[head]))
            kind = JOINT if head in shapes.vertical or alone or body[joint - 1] in shapes.separators else LOOSE_JOINT
        elif len(body) == 3 and body[1] in shapes.separators:  # a list that begins with two items
            joint, kind = 2, JOINT
        else:
            return
        if self.gaps[joint] != MEMBER:
            self.gaps[joint], self.gap_runs[joint] = kind, number

    def chain(self) -> None:
        shapes, body = self.shapes, self.body
        if not body:
            return
        listed = self.head in shapes.chains
        level = -1 if listed else 1 + self.head * 1000 + self.production.precedence
        number = self.add_run(Run(0, len(body) - 1, "group", inherits=True, chain=level), [])
        for index, symbol in enumerate(body):
            if symbol == self.head or symbol in shapes.chains:
                self.child_runs[index] = number
        place = len(body) - 1 if not listed and body[-1] in shapes.chains else 1
        operator = body[place] if len(body) > 1 else -1
        marks = shapes.starts(operator) if operator in shapes.chains else {operator}
        tight = self.gaps[place % len(body)] in (TIGHT, MEMBER) or any(
            shapes.text(m) in (".", "?.") for m in marks if m >= 0
        )
        assigns = any(shapes.has_role(mark, roles.SEPARATOR) for mark in marks if mark >= 0) and len(marks) == 1
        if len(body) > 1 and not (tight or assigns) and (not listed or body[0] == self.head):
            self.gaps[place], self.gap_runs[place] = OPERATOR, number
        self.separate([index for index in range(len(body)) if self.child_runs[index] < 0])

    def holds_lines(self, index: int) -> bool:
        run = self.child_runs[index]
        return self.runs[run].style == "lines" and not self.runs[run].inherits if run >= 0 else False

    def indent(self, free: list[int]) -> None:
        """Bodies get lines of their own, and so does what follows a body or a semicolon."""
        shapes, body, gaps = self.shapes, self.body, self.gaps
        wrapper = self.head in shapes.bodies and self.head not in shapes.lists
        closers = {closer: opener for opener, closer in self.pairs}
        starts = {self.runs[self.child_runs[i]].first: i for i in free if self.holds_lines(i)}
        held = False  # whether the symbol before is a body
        for index in free:
            symbol, before = body[index], body[index - 1] if index else -1
            was_held, held = held, index in starts or index in starts.values()
            if index == 0 or self.gap_runs[index] >= 0 or symbol in shapes.separators or symbol in shapes.tails:
                continue
            if symbol in shapes.clauses or ((was_held or (self.head, symbol) in self.planner.after_body) and not held):
                gaps[index] = TIGHT if symbol in shapes.marks else FLUSH if wrapper else AFTER
                self.anchors[index] = closers.get(index, 0)
            elif held:
                closed = any(shapes.has_role(later, roles.CLOSER) for later in body[index:])
                gaps[index] = FLUSH if wrapper or (before in shapes.semicolons and not closed) else BODY
                self.anchors[index] = max((o for o, c in self.pairs if o < index < c), default=0)
            elif symbol in shapes.statements and self.takes_statement(index):
                gaps[index], held = STATEMENT, True
            elif symbol in shapes.statements and shapes.text(before) == ":":
                gaps[index], self.gap_runs[index] = JOINT, len(self.runs)
                self.runs.append(Run(index - 1, index, "group"))
            elif before in shapes.semicolons or wrapper:
                gaps[index] = FLUSH
            elif (
                index + 1 == len(body) > 2 - shapes.is_rule(before)
                and shapes.is_rule(symbol)
                and shapes.ends(before) <= shapes.keywords
            ):
                gaps[index] = HANG

    def takes_statement(self, index: int) -> bool:
        shapes, body = self.shapes, self.body
        introduced = body[index - 1] in shapes.keywords or any(closer == index - 1 for _, closer in self.pairs)
        return self.keyword_led and introduced
