"""SLR(1), the method of Qureshi's analyzer: a production is reduced on whatever can follow its head."""

from __future__ import annotations

from parsemend.grammar.sets import Sets
from parsemend.tables.lr0 import Lookaheads, States, build_lr0


def build_slr(sets: Sets) -> tuple[States, Lookaheads]:
    states = build_lr0(sets.bnf)
    follow = [sets.follow[production.head] & sets.terminals for production in sets.bnf.productions]
    return states, [{number: follow[number] for number in complete} for complete in states.complete]
