"""Builds a grammar's parser by the method that it asks for."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from parsemend.errors import Fault, GrammarError, fault_at
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.character_view import spell
from parsemend.grammar.checks import circular, hidden_left_recursion
from parsemend.grammar.sets import Sets
from parsemend.tables.actions import Rows, fill_rows, pack
from parsemend.tables.conflicts import explain
from parsemend.tables.lalr import build_lalr
from parsemend.tables.lr0 import Lookaheads, States
from parsemend.tables.lr1 import build_lr1
from parsemend.tables.nslr import Noncanonical
from parsemend.tables.precedence import build_precedence
from parsemend.tables.prefix import build_prefix
from parsemend.tables.shrinking import shrink
from parsemend.tables.slr import build_slr

_MOST_PRODUCTIONS_TO_RETRY = 1500
"""A larger grammar that fails under its method is not tried under the others: that would take too long."""


class Built(NamedTuple):
    """Every method has an LR automaton, since the repair needs a parser that stops at the first wrong token."""

    states: States
    rows: Rows
    special: dict[str, Any]
    report: dict[str, Any]


def _checked(sets: Sets, states: States, rows: Rows, canonical: bool = True) -> Built:
    if faults := explain(sets, states, rows, canonical):
        raise GrammarError(
            faults, {"states": len(rows.actions), "conflicts": sum(not c.declared for c in rows.conflicts)}
        )
    preferred = {
        "shift/reduce": sum(conflict.shift for conflict in rows.conflicts),
        "reduce/reduce": sum(len(conflict.reductions) - 1 for conflict in rows.conflicts),
    }
    return Built(states, rows, {}, {"states": len(rows.actions), "conflicts": 0, "settled_by_prefer": preferred})


def _lr(build: Callable[[Sets], tuple[States, Lookaheads]], sets: Sets) -> Built:
    states, lookaheads = build(sets)
    return _checked(sets, states, fill_rows(states, lookaheads))


def _glr(sets: Sets) -> Built:
    """An LALR(1) table whose conflicts are left to the parser."""
    if faults := list(hidden_left_recursion(sets)):
        raise GrammarError(faults)
    states, lookaheads = build_lalr(sets)
    rows = fill_rows(states, lookaheads)
    report = {"states": len(rows.actions), "conflicts": 0, "settled_at_run_time": len(rows.open_choices())}
    return Built(states, rows, {}, report)


def _shrunk_nslr(sets: Sets) -> Built:
    builder = Noncanonical(sets)
    built = _checked(sets, *builder.build(), canonical=False)
    rows, report = shrink(builder, built.states, built.rows)
    return built._replace(rows=rows, report=built.report | report)


def _nslr(sets: Sets) -> Built:
    if not (characters := sets.bnf.grammar.in_characters):
        return _shrunk_nslr(sets)
    spelt = spell(characters, sets.bnf)
    if faults := list(circular(Sets(spelt.bnf))):
        raise GrammarError(faults)
    exact = _shrunk_nslr(Sets(spelt.bnf))
    special = {
        "automaton": pack(exact.states, exact.rows, []),
        "productions": [(p.head, p.body) for p in spelt.bnf.productions],
        "terminals": spelt.bnf.terminals,
        "bounds": spelt.bounds,
        "kinds": spelt.kinds,
        "marks": list(spelt.marks.items()),
    }
    return Built(*Noncanonical(sets).build(), special, exact.report)


def _with_judge(build: Callable[[Bnf], tuple[dict[str, Any], dict[str, Any]]], sets: Sets) -> Built:
    special, report = build(sets.bnf)
    judge = _lr(build_lr1, sets)
    return judge._replace(special=special, report={"states": judge.report["states"], "conflicts": 0, **report})


_METHODS: dict[str, Callable[[Sets], Built]] = {
    "lalr": partial(_lr, build_lalr),
    "glr": _glr,
    "lr1": partial(_lr, build_lr1),
    "nslr": _nslr,
    "slr": partial(_lr, build_slr),
    "precedence": partial(_with_judge, build_precedence),
    "prefix": partial(_with_judge, lambda bnf: build_prefix(bnf.with_inserts)),
}


def _takes(method: str, sets: Sets) -> bool:
    try:
        if method == "nslr":
            _, rows = Noncanonical(sets).build()
        else:
            rows = fill_rows(*(build_lalr if method == "lalr" else build_lr1)(sets))
    except GrammarError:
        return False
    return all(conflict.declared for conflict in rows.conflicts)


def build_parser(sets: Sets, method: str) -> Built:
    """A refusal names a method that would take the grammar. Any that the other methods take, one of these does."""
    grammar = sets.bnf.grammar
    bound = grammar.in_characters or grammar.restrictions
    if bound and method != "nslr":
        raise fault_at(grammar.top, "a grammar with 'characters' or `never` lines needs method nslr")
    try:
        return _METHODS[method](sets)
    except GrammarError as error:
        small = len(sets.bnf.productions) <= _MOST_PRODUCTIONS_TO_RETRY and error.faults[0].code != "limit"
        others = (other for other in ("lalr", "lr1", "nslr") if small and other != method and not bound)
        if other := next((other for other in others if _takes(other, sets)), None):
            at = grammar.method.at if grammar.method else error.faults[0].at
            hint = Fault(
                at, f"'method {other}' takes this grammar as it is", "method", replacement=grammar.method and other
            )
            raise GrammarError([*error.faults, hint], error.figures) from None
        raise
