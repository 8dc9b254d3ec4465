"""Learns a list of rules in which the later wins: again and again, the one that mends the most gaps, less those that
it spoils. This is Brill's transformation-based learning."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Callable, Iterator
from typing import NamedTuple

from parsemend.grammar.targets import ANYWHERE
from parsemend.paragraph.learn.addresses import Side

_MOST_RULES, _MOST_WITHIN, _LOOKED_WITHIN = 120, 24, 80
_SPOILT = 4
"""What a spoilt gap counts for in choosing. To mend it again takes an exception, which is hard to read."""
_LEAST_WITHIN = 4
"""There are many rules to be within, so one may fit a few gaps by chance."""


class Case(NamedTuple):
    """What gaps have in common that no rule can tell apart."""

    sides: tuple[Side, ...]
    around: frozenset[int]
    now: str  # an action, such as "tight" or "hang 2"
    right: tuple[str, ...]  # those that give what the author wrote


class Rule(NamedTuple):
    side: Side
    action: str
    within: int
    gain: int
    overrules: frozenset[int]  # by number, the earlier rules that say otherwise of one of its gaps


class Demand(NamedTuple):
    least: int  # gaps mended
    most_spoilt: float  # for each that is mended


class _Row:
    def __init__(self, case: Case, count: int) -> None:
        self.sides, self.around, self.now, self.right, self.count = *case, count
        self.rules: list[int] = []


Preference = Callable[[Side], tuple[int, ...]]
"""Of two sides that serve equally, the greater is taken."""


def learn_rules(cases: Counter[Case], demand: Demand, preference: Preference, within: bool = False) -> list[Rule]:
    """With `within`, what is then left may get rules that hold only inside a rule of the grammar."""
    merged: Counter[Case] = Counter()
    for case, count in cases.items():
        merged[case._replace(around=frozenset())] += count
    table = _Table(merged, demand, preference)
    while len(table.rules) < _MOST_RULES and (rule := table.best()):
        table.apply(rule)
    if not within or not table.mended():
        return table.rules
    rules, table = table.rules, _Table(cases, demand, preference)
    for rule in rules:
        table.apply(rule)
    while len(table.rules) < len(rules) + _MOST_WITHIN and (rule := table.best_within()):
        table.apply(rule)
    return table.rules


class _Table:
    def __init__(self, cases: Counter[Case], demand: Demand, preference: Preference) -> None:
        self.demand, self.preference = demand, preference
        self.rules: list[Rule] = []
        self.rows = [_Row(case, count) for case, count in cases.items()]
        self.by_side: dict[Side, list[_Row]] = {}
        for row in self.rows:
            for side in row.sides:
                self.by_side.setdefault(side, []).append(row)

    def mended(self) -> list[tuple[tuple[Side, str], int]]:
        """How many gaps each rule would mend; the most first."""
        counts: Counter[tuple[Side, str]] = Counter()
        for row in self.rows:
            for action in filter(None, row.right) if row.now not in row.right else ():
                for side in row.sides:
                    counts[side, action] += row.count
        return counts.most_common()

    def is_enough(self, mended: int, spoilt: int, least: int) -> bool:
        return mended - spoilt >= least and spoilt <= self.demand.most_spoilt * mended

    def best(self) -> Rule | None:
        best, merit = None, (-sys.maxsize, 0, 0, tuple[int, ...]())
        for (side, action), mended in self.mended():
            if mended < max(merit[0], self.demand.least):
                break
            rows = self.by_side[side]
            spoilt = sum(row.count for row in rows if row.now in row.right and action not in row.right)
            own = (mended - _SPOILT * spoilt, -spoilt, -len(action), self.preference(side))
            if own > merit and self.is_enough(mended, spoilt, self.demand.least):
                best, merit = Rule(side, action, ANYWHERE, mended - spoilt, frozenset()), own
        return best

    def best_within(self) -> Rule | None:
        found = (own for (side, action), _ in self.mended()[:_LOOKED_WITHIN] for own in self.within(side, action))
        return max(found, key=lambda own: (own[0].gain, -own[1], self.preference(own[0].side)), default=(None,))[0]

    def within(self, side: Side, action: str) -> Iterator[tuple[Rule, int]]:
        """Each with the number of gaps that it speaks of."""
        by_set: Counter[tuple[frozenset[int], int]] = Counter()
        for row in self.by_side[side]:
            by_set[row.around, (action in row.right) - (row.now in row.right)] += row.count
        changes: Counter[tuple[int, int]] = Counter()
        for (around, change), count in by_set.items():
            for rule in around:
                changes[rule, change] += count
        for rule in sorted(rule for rule, change in changes if change > 0):
            mended, spoilt = changes[rule, 1], changes[rule, -1]
            if self.is_enough(mended, spoilt, max(_LEAST_WITHIN, 2 * self.demand.least)):
                yield Rule(side, action, rule, mended - spoilt, frozenset()), mended + spoilt + changes[rule, 0]

    def apply(self, rule: Rule) -> None:
        overrules = set[int]()
        for row in self.by_side[rule.side]:
            if rule.within == ANYWHERE or rule.within in row.around:
                overrules.update(number for number in row.rules if self.rules[number].action != rule.action)
                row.now = rule.action
                row.rules.append(len(self.rules))
        self.rules.append(rule._replace(overrules=frozenset(overrules)))
