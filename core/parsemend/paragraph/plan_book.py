"""A planner's plans and guesses, in the form that the compiled loops read. plan_book.pxd has the C types."""

from __future__ import annotations

from array import array

from parsemend.paragraph import plans
from parsemend.scan.arrays import among

IS_SPACED, IS_DOUBTFUL = 1, 2
"""The bits of a guess."""


class Run:
    def __init__(self, run: plans.Run) -> None:
        self.first, self.last, self.style, self.bracketed, self.inherits, self.chain, self.flags = run


class Plan:
    def __init__(self, plan: plans.Plan, rule: int, is_hidden: bool) -> None:
        self.rule = rule
        self.gaps, self.anchors = array("i", plan.gaps), array("i", plan.anchors)
        self.gap_runs, self.child_runs = array("i", plan.gap_runs), array("i", plan.child_runs)
        self.runs, self.overrides = list(map(Run, plan.runs)), plan.overrides
        self.keyword_led, self.has_operator = plan.keyword_led, plan.has_operator
        self.first_after = [*plan.gaps, plans.AFTER].index(plans.AFTER)  # the first gap of that kind, or past the last
        self.is_idle = len(plan.gaps) < 2 and not (plan.runs or plan.overrides or is_hidden)  # nothing is to lay out
        is_marked = any(run.bracketed or run.flags for run in plan.runs)
        self.is_lone = len(plan.gaps) == 1 and plan.child_runs[0] < 0 and not (is_marked or plan.overrides)
        """It has one symbol, so a group of its own could never get a joint."""


class PlanBook:
    def __init__(self, planner: plans.Planner) -> None:
        bnf, shapes = planner.bnf, planner.shapes
        self.planner, self.symbols = planner, len(bnf.symbols)
        self.hidden = array("i", [bnf.symbols[head].hidden for head in planner.heads])
        self.longest = max([len(production.body) for production in bnf.productions])
        self.texts = list(map(shapes.text, range(bnf.terminals)))
        self.is_separator = among(shapes.separators, self.symbols)  # a rule can be one
        self.is_closer = among(shapes.closers, bnf.terminals)
        self._latest: list[Plan | None] = [None] * len(bnf.productions)  # most are asked for in one rule only
        self._plans: dict[int, Plan] = {}
        self._guesses: dict[int, int] = {}

    def plan(self, production: int, rule: int) -> Plan:
        """`rule` is the production's head or, for a list's production, the rule that the list stands in."""
        plan = self._latest[production]
        if plan is None or plan.rule != rule:
            key = production * self.symbols + rule
            if key not in self._plans:
                self._plans[key] = Plan(self.planner.plan(production, rule), rule, bool(self.hidden[production]))
            plan = self._latest[production] = self._plans[key]
        return plan

    def guess(self, left: int, symbol: int, right: int) -> int:
        key = (left * self.symbols + symbol) * self.symbols + right
        bits = self._guesses.get(key)
        if bits is None:
            spaced, is_doubtful = self.planner.guesses.between(left, symbol, right)
            bits = self._guesses[key] = IS_SPACED * spaced + IS_DOUBTFUL * is_doubtful
        return bits
