"""LALR(1) look-aheads, by DeRemer and Pennello's relations on the nonterminal moves of the LR(0) automaton."""

from __future__ import annotations

from parsemend.grammar.sets import Sets, spread
from parsemend.tables.lr0 import Lookaheads, States, build_lr0


def build_lalr(sets: Sets) -> tuple[States, Lookaheads]:
    bnf, states = sets.bnf, build_lr0(sets.bnf)
    moves, terminals = states.moves, bnf.terminals
    gotos = [(state, symbol) for state, row in enumerate(moves) for symbol in row if symbol >= terminals]
    numbers = {goto: number for number, goto in enumerate(gotos)}

    # What can be read next in a state does not depend on how it was reached.
    shifts = [sum(1 << symbol for symbol in row if symbol < terminals) for row in moves]
    read = spread(shifts, [[to for symbol, to in row.items() if sets.nullable[symbol]] for row in moves])

    tails = [len(p.body) - len(sets.leading(p.body[::-1])) for p in bnf.productions]
    includes: list[list[int]] = [[] for _ in gotos]
    lookback: dict[tuple[int, int], list[int]] = {}
    for number, (origin, head) in enumerate(gotos):
        for production in bnf.by_head[head]:
            state = origin
            for index, symbol in enumerate(bnf.productions[production].body):
                if symbol >= terminals and index >= tails[production]:
                    includes[numbers[state, symbol]].append(number)
                state = moves[state][symbol]
            lookback.setdefault((state, production), []).append(number)
    follow = spread([read[moves[state][symbol]] for state, symbol in gotos], includes)

    lookaheads: Lookaheads = [dict.fromkeys(complete, 0) for complete in states.complete]
    for (state, production), origins in lookback.items():
        bits = 0
        for number in origins:
            bits |= follow[number]
        lookaheads[state][production] = bits
    return states, lookaheads
