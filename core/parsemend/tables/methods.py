"""Builds a grammar's parser by the method that it asks for."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from parsemend.errors import Fault, GrammarError
from parsemend.grammar.sets import Sets
from parsemend.tables.actions import Automaton, Rows, fill_rows, pack
from parsemend.tables.conflicts import explain
from parsemend.tables.lalr import build_lalr
from parsemend.tables.lr0 import Lookaheads, States
from parsemend.tables.lr1 import build_lr1
from parsemend.tables.slr import build_slr

_MOST_PRODUCTIONS_TO_RETRY = 1500
"""A larger grammar that fails under its method is not tried under the others: that would take too long."""


class _Built(NamedTuple):
    states: States
    rows: Rows
    special: dict[str, Any]
    report: dict[str, Any]


def _checked(sets: Sets, states: States, rows: Rows) -> _Built:
    if faults := explain(sets, states, rows):
        raise GrammarError(faults, {"states": len(rows.actions), "conflicts": sum(not c.declared for c in rows.conflicts)})
    preferred = {
        "shift/reduce": sum(conflict.shift for conflict in rows.conflicts),
        "reduce/reduce": sum(len(conflict.reductions) - 1 for conflict in rows.conflicts),
    }
    return _Built(states, rows, {}, {"states": len(rows.actions), "conflicts": 0, "settled_by_prefer": preferred})


def _lr(build: Callable[[Sets], tuple[States, Lookaheads]]) -> Callable[[Sets], _Built]:
    def method(sets: Sets) -> _Built:
        states, lookaheads = build(sets)
        return _checked(sets, states, fill_rows(states, lookaheads))

    return method


_METHODS = {"slr": _lr(build_slr), "lalr": _lr(build_lalr), "lr1": _lr(build_lr1)}


def _takes(method: str, sets: Sets) -> bool:
    try:
        _METHODS[method](sets)
    except GrammarError:
        return False
    return True


def build_parser(sets: Sets, method: str, overlaps: list[list[int]]) -> tuple[Automaton, dict[str, Any], dict[str, Any]]:
    """The automaton, and the method's special tables and report. A refusal names a method that would do."""
    try:
        built = _METHODS[method](sets)
    except GrammarError as error:
        grammar = sets.bnf.grammar
        small = len(sets.bnf.productions) <= _MOST_PRODUCTIONS_TO_RETRY and error.faults[0].code != "limit"
        others = (other for other in ("lalr", "lr1") if small and other != method)
        if other := next((other for other in others if _takes(other, sets)), None):
            at = grammar.method.at if grammar.method else error.faults[0].at
            message = f"'method {other}' takes this grammar as it is"
            hint = Fault(at, message, "method", replacement=other if grammar.method else None)
            raise GrammarError([*error.faults, hint], error.figures) from None
        raise
    return pack(built.states, built.rows, overlaps), built.special, built.report
