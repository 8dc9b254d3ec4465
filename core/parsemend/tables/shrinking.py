"""Takes the useless actions out of a noncanonical table, by the methods of the thesis on shrinking."""

from __future__ import annotations

from functools import cache, reduce
from operator import or_
from typing import Any

from parsemend.errors import GrammarError
from parsemend.grammar.sets import Sets, members
from parsemend.tables.actions import Rows
from parsemend.tables.lr0 import States
from parsemend.tables.nslr import Noncanonical

_FORCING_WORK = 12_000
"""How many states may be built, in all, in the search for look-aheads to force."""


def _size(sets: Sets, rows: Rows) -> dict[str, int]:
    """As in the thesis, shifts and reduces are the entries for terminals."""
    on_terminals = [
        action for row in rows.actions for symbol, action in row.items() if symbol < sets.bnf.terminals and action
    ]
    shifts = sum(action > 0 for action in on_terminals)
    others = sum(bool(action) for row in rows.actions for action in row.values()) - len(on_terminals)
    return {
        "shifts": shifts,
        "reduces": len(on_terminals) - shifts,
        "states": len(rows.actions),
        "nonterminal_actions": others,
    }


def _reductions(rows: Rows) -> list[dict[int, int]]:
    found: list[dict[int, int]] = [{} for _ in rows.actions]
    for own, row in zip(found, rows.actions, strict=True):
        for symbol, action in row.items():
            if action < 0:
                own[-action] = own.get(-action, 0) | 1 << symbol
    return found


def dula1(sets: Sets, states: States, rows: Rows) -> Rows:
    """Figure 5.1: a state is entered with any look-ahead on which its symbol is reduced anywhere.

    A symbol that only begins one of those has been shifted already, and cannot come as a look-ahead there.
    An empty phrase can be made at any time, so its actions stay.
    """
    access = [0] * len(sets.bnf.symbols)
    for own in _reductions(rows):
        for number, bits in own.items():
            access[sets.bnf.productions[number].head] |= bits
    preshifted = [
        {s for s in members(sets.first_of_any(bits)) if not (sets.first[s] & bits or sets.nullable[s])}
        for bits in access
    ]
    useless = (preshifted[states.items.following[kernel[0] - 1] if kernel[0] else 0] for kernel in rows.kernels)
    kept = [
        {s: action for s, action in row.items() if s not in gone}
        for row, gone in zip(rows.actions, useless, strict=True)
    ]
    return rows._replace(actions=kept).reachable()


def dula2(sets: Sets, states: States, rows: Rows) -> Rows:
    """Figure 5.3: a state is entered only with the look-aheads of the reductions that lead back to it.

    Those reductions count only once useful actions are known to reach them, or a useless shift would vouch
    for itself. A phrase that was built as a look-ahead can be shifted in any state, and brings its own.
    """
    bnf, reductions, actions = sets.bnf, _reductions(rows), rows.actions
    accessing = [states.items.following[kernel[0] - 1] if kernel[0] else 0 for kernel in rows.kernels]
    begins = [0] * len(bnf.symbols)  # the symbols that can begin with each one
    for symbol, first in enumerate(sets.first):
        for inner in members(first):
            begins[inner] |= 1 << symbol
    nullable = sum(1 << symbol for symbol, empty in enumerate(sets.nullable) if empty)
    useful = [nullable if symbol >= bnf.terminals else -1 for symbol in accessing]
    entered: dict[int, list[int]] = {}
    for state, symbol in enumerate(accessing):
        entered.setdefault(symbol, []).append(state)

    @cache
    def grown_from(lookaheads: int) -> int:
        return reduce(or_, (begins[symbol] for symbol in members(lookaheads)), 0)

    watchers: list[set[tuple[int, int]]] = [set() for _ in actions]
    pending = {(origin, head): None for origin, row in enumerate(actions) for head in row if head >= bnf.terminals}
    while pending:
        del pending[task := next(iter(pending))]
        (origin, head), bits = task, 0
        for number in bnf.by_head[head]:
            state = origin
            for symbol in bnf.productions[number].body:
                if not useful[state] >> symbol & 1:
                    watchers[state].add(task)
                    break
                if (state := actions[state].get(symbol, 0)) <= 0:
                    break
            else:
                bits |= reductions[state].get(number, 0) & useful[state]
                watchers[state].update([task] * (useful[state] >= 0))
        for state in [target] if (target := actions[origin][head]) > 0 else entered.get(head, ()):
            if gained := grown_from(bits) & ~useful[state]:
                useful[state] |= gained
                pending |= dict.fromkeys(sorted(watchers[state]))
    kept = [
        {s: action for s, action in row.items() if bits >> s & 1} for row, bits in zip(actions, useful, strict=True)
    ]
    return rows._replace(actions=kept).reachable()


def _forced(builder: Noncanonical, rows: Rows, built: int) -> tuple[Rows, int]:
    """The thesis leaves it to the grammar's writer which look-aheads to force. Here they are tried in ever smaller
    batches, and a batch is kept if it brings no new conflict and leaves fewer states."""
    chosen, batches, work = 0, [list(members(builder.expanded))], 0
    for batch in batches:
        if not batch or (work := work + built) > max(_FORCING_WORK, built):
            break
        wanted = chosen | sum(1 << symbol for symbol in batch)
        try:
            states, trial = builder.build(wanted)
        except GrammarError:  # too many states
            continue
        sound = all(conflict.declared for conflict in trial.conflicts)
        if sound and len((trial := dula2(builder.sets, states, trial)).actions) < len(rows.actions):
            chosen, rows = wanted, trial
        elif len(batch) > 1:
            batches += (batch[: len(batch) // 2], batch[len(batch) // 2 :])
    return rows, chosen


def shrink(builder: Noncanonical, states: States, rows: Rows) -> tuple[Rows, dict[str, Any]]:
    """The smallest table found, and what each step removed, the states that it made unreachable included."""
    sets = builder.sets
    sizes, removed = _size(sets, rows), {}
    report: dict[str, Any] = {"states_before_shrinking": len(rows.actions)}
    first = dula1(sets, states, rows)
    second = dula2(sets, states, first)
    third, chosen = _forced(builder, second, len(rows.actions))
    for name, table in (("dula1", first), ("dula2", second), ("forced_shifting", third)):
        before, sizes = sizes, _size(sets, table)
        removed[name] = {key: before[key] - sizes[key] for key in sizes}
    return third, {**report, "states": len(third.actions), "removed": removed, "forced_symbols": chosen.bit_count()}
