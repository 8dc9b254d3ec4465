"""LR(1) with merged states (Pager's weak compatibility): the power of LR(1) at about the size of LALR(1)."""

from __future__ import annotations

from collections import deque

from parsemend.grammar.sets import Sets, members, spread
from parsemend.tables.lr0 import Kernel, Lookaheads, States

_Flow = tuple[int, tuple[int, ...]]
"""Where an item's look-ahead comes from: terminals that it always has, and kernel items that hand theirs on."""


class _Shape:
    """How look-aheads flow through one kernel's closure. It is the same for every state with that kernel."""

    def __init__(self, states: States, sets: Sets, kernel: Kernel) -> None:
        bnf, items = states.bnf, states.items
        self.successors, complete = states.successors(kernel)
        heads = {head: index for index, head in enumerate(members(states.predicted(kernel)))}
        # Bits past the terminals stand for the kernel's items.
        values, edges = [0] * len(heads), [list[int]() for _ in heads]
        closure = [items.starts[number] for head in heads for number in bnf.by_head[head]]
        for index, item in enumerate([*kernel, *closure]):
            if items.following[item] >= bnf.terminals:
                production, target = bnf.productions[items.production[item]], heads[items.following[item]]
                rest = production.body[items.dot(item) + 1 :]
                values[target] |= sets.first_of(rest) & sets.terminals
                if sets.all_nullable(rest) and index < len(kernel):
                    values[target] |= 1 << bnf.terminals + index
                elif sets.all_nullable(rest):
                    edges[target].append(heads[production.head])
        flows = [(v & sets.terminals, tuple(members(v >> bnf.terminals))) for v in spread(values, edges)]
        places = {item: index for index, item in enumerate(kernel)}

        def flow(item: int) -> _Flow:
            head = bnf.productions[items.production[item]].head
            return (0, (places[item],)) if item in places else flows[heads[head]]

        self.passed = {symbol: [flow(item - 1) for item in to] for symbol, to in self.successors.items()}
        self.reduced = {p: flow(items.starts[p] + len(bnf.productions[p].body)) for p in complete}


def _follow(flow: _Flow, contexts: list[int]) -> int:
    bits, origins = flow
    for origin in origins:
        bits |= contexts[origin]
    return bits


def _compatible(old: list[int], new: list[int]) -> bool:
    """Whether merging makes no reduce-reduce conflict that neither state has."""
    return all(
        not (old[i] & new[j] or old[j] & new[i]) or old[i] & old[j] or new[i] & new[j]
        for i in range(len(old))
        for j in range(i)
    )


def _split_states(sets: Sets, shapes: dict[Kernel, _Shape]) -> States:
    states = States(sets.bnf)
    contexts, moves = [[0]], {states.add((0,)): dict[int, int]()}
    twins: dict[Kernel, list[int]] = {}
    pending = {0: None}
    while pending:
        del pending[state := next(iter(pending))]
        kernel = states.kernels[state]
        shape = shapes[kernel] = shapes.get(kernel) or _Shape(states, sets, kernel)
        for symbol, target in shape.successors.items():
            passed = [_follow(flow, contexts[state]) for flow in shape.passed[symbol]]
            twin = next((s for s in twins.setdefault(target, []) if _compatible(contexts[s], passed)), None)
            if twin is None:
                twins[target].append(twin := states.add(target))
                contexts.append(passed)
                pending[twin] = None
            elif (merged := [a | b for a, b in zip(contexts[twin], passed, strict=True)]) != contexts[twin]:
                contexts[twin] = merged
                pending[twin] = None
            moves.setdefault(state, {})[symbol] = twin

    # A move that was redirected may have left states behind.
    order = {0: 0}
    for state in (reached := [0]):
        for target_state in moves.get(state, {}).values():
            if target_state not in order:
                order[target_state] = len(reached)
                reached.append(target_state)
    states.kernels = [states.kernels[state] for state in reached]
    states.moves = [{symbol: order[to] for symbol, to in moves.get(state, {}).items()} for state in reached]
    return states


def build_lr1(sets: Sets) -> tuple[States, Lookaheads]:
    shapes: dict[Kernel, _Shape] = {}
    states = _split_states(sets, shapes)
    # The look-aheads are worked out afresh, free of what moves that no longer exist had handed on.
    contexts = [[0] * len(kernel) for kernel in states.kernels]
    pending, waiting = deque(range(len(contexts))), set(range(len(contexts)))
    while pending:
        waiting.remove(state := pending.popleft())
        for symbol, flows in shapes[states.kernels[state]].passed.items():
            target = states.moves[state][symbol]
            merged = [old | _follow(f, contexts[state]) for old, f in zip(contexts[target], flows, strict=True)]
            if merged != contexts[target]:
                contexts[target] = merged
                pending.extend({target} - waiting)
                waiting.add(target)
    lookaheads = [
        {number: _follow(flow, contexts[state]) for number, flow in shapes[kernel].reduced.items()}
        for state, kernel in enumerate(states.kernels)
    ]
    states.complete = [list(row) for row in lookaheads]
    return states, lookaheads
