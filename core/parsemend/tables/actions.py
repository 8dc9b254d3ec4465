"""Fills in an LR method's table of actions, settling conflicts as the grammar declares."""

from __future__ import annotations

from array import array
from functools import cache
from typing import NamedTuple

from parsemend.grammar.bnf import AT_END, END
from parsemend.grammar.sets import members
from parsemend.tables.lr0 import Kernel, Lookaheads, States
from parsemend.tables.ranks import Ranks

FORK = 32_767
"""In place of an action: the parser must try several."""


class Automaton(NamedTuple):
    """An action is a state to shift to (above 0), minus a production to reduce (below 0), or 0 for an error.

    Terminals, nonterminals and overlaps each have a column. A text is accepted when END is shifted.
    """

    width: int
    actions: array[int]  # [state * width + symbol]
    accessing: array[int]  # the symbol that leads to each state
    kernel_starts: array[int]
    kernel_items: array[int]
    forks: list[list[int]]  # for each FORK: its place in `actions`, and then pairs of an action and its terminal

    @property
    def states(self) -> int:
        return len(self.accessing)

    def kernel(self, state: int) -> array[int]:
        return self.kernel_items[self.kernel_starts[state] : self.kernel_starts[state + 1]]

    def row(self, state: int) -> array[int]:
        return self.actions[state * self.width : (state + 1) * self.width]


class Conflict(NamedTuple):
    """A choice that precedence does not settle."""

    state: int
    symbol: int
    shift: bool
    reductions: list[int]
    declared: bool  # a `prefer` line settles it


class Rows(NamedTuple):
    """A table of actions that is still open to change."""

    kernels: list[Kernel]
    actions: list[dict[int, int]]
    conflicts: list[Conflict]

    def open_choices(self) -> dict[tuple[int, int], list[int]]:
        """The actions of each state and symbol that nothing decides among."""
        return {
            (c.state, c.symbol): [self.actions[c.state][c.symbol]] * c.shift + [-number for number in c.reductions]
            for c in self.conflicts
            if not c.declared
        }

    def reachable(self) -> Rows:
        """The same table without the states that no shift leads to."""
        reached = [0]
        seen = {0}
        for state in reached:
            fresh = {action for action in self.actions[state].values() if action > 0} - seen
            seen |= fresh
            reached += fresh
        if len(reached) == len(self.actions):
            return self
        kept = {old: new for new, old in enumerate(sorted(reached))}
        return Rows(
            [self.kernels[old] for old in kept],
            [{s: kept[a] if a > 0 else a for s, a in self.actions[old].items()} for old in kept],
            [c._replace(state=kept[c.state]) for c in self.conflicts if c.state in kept],
        )


class Arbiter:
    """Chooses among the actions that one state has for one symbol."""

    def __init__(self, states: States) -> None:
        self.bnf = bnf = states.bnf
        self.ranks = Ranks(states) if bnf.grammar.ranked else None
        self.preferred: dict[int | None, list[int | None]] = {}  # symbol -> rules; None stands for shifting
        for rule, tokens in bnf.grammar.preferences:
            for token in tokens:
                self.preferred.setdefault(bnf.find(token), []).append(bnf.find(rule) if rule else None)

    def by_precedence(self, symbol: int, shift: int, reductions: list[int]) -> tuple[int, list[int]]:
        level, kept = self.bnf.levels.get(symbol, 0), []
        for number in reductions:
            own = self.bnf.productions[number].precedence
            if not (shift and level and own):
                kept.append(number)
                continue
            tie = self.bnf.grammar.levels[level - 1].associativity if own == level else ""
            if tie == "nonassoc":
                return 0, []
            if own > level or tie == "left":
                shift = 0
            if own >= level and tie != "right":
                kept.append(number)
        return shift, kept

    def choose(self, state: int, symbol: int, shift: int, reductions: list[int]) -> tuple[int, Conflict | None]:
        shift, reductions = self.by_precedence(symbol, shift, reductions)
        if self.ranks:
            shift, reductions = self.ranks.settle(state, symbol, shift, reductions)
        action = shift or -next(iter(reductions), 0)
        if bool(shift) + len(reductions) < 2:
            return action, None
        offers = [(None, shift)] * bool(shift) + [(self.bnf.productions[n].head, -n) for n in reductions]
        wanted = [offer for rule in self.preferred.get(symbol, []) for head, offer in offers if head == rule]
        return wanted[0] if wanted else action, Conflict(state, symbol, bool(shift), reductions, bool(wanted))


def fill_rows(states: States, lookaheads: Lookaheads) -> Rows:
    arbiter = Arbiter(states)
    at_end = [n for n, p in enumerate(states.bnf.productions) if p.head == states.bnf.numbers.get(AT_END)]
    symbols_in = cache(lambda bits: list(members(bits)))
    rows = Rows(states.kernels, [], [])
    for state, (moves, reductions) in enumerate(zip(states.moves, lookaheads, strict=True)):
        reductions |= {number: reductions[number] & 1 << END for number in at_end if number in reductions}
        row: dict[int, int] = {}
        taken, contested = sum(1 << symbol for symbol in moves) if reductions else 0, 0
        for number, bits in reductions.items():
            row |= dict.fromkeys(symbols_in(bits), -number)
            contested |= taken & bits
            taken |= bits
        row |= moves
        for symbol in members(contested):
            wanting = [number for number, bits in reductions.items() if bits >> symbol & 1]
            row[symbol], conflict = arbiter.choose(state, symbol, moves.get(symbol, 0), wanting)
            rows.conflicts.extend([conflict] if conflict else [])
        rows.actions.append(row)
    return rows.reachable()


def pack(states: States, rows: Rows, overlaps: list[list[int]], method: str = "") -> Automaton:
    """An overlap's column has the action of its first terminal that is no error in the state.

    Under `glr` it forks among all its terminals, and so does each conflict among its actions. Under other LR methods
    it forks if that first action is a reduction, since merged look-aheads may have promised too much.
    """
    symbols = len(states.bnf.symbols)
    width = symbols + len(overlaps)
    automaton = Automaton(width, array("h"), array("i"), array("i", [0]), array("i"), [])
    empty = array("h", [0]) * width
    choices = rows.open_choices() if method == "glr" else {}
    forked: dict[int, list[int]] = {}
    for state, symbol in choices:
        forked.setdefault(state, []).append(symbol)
    for state, (kernel, actions) in enumerate(zip(rows.kernels, rows.actions, strict=True)):
        row = empty[:]
        for symbol, action in actions.items():
            row[symbol] = action
        for column, kinds in [*((s, [s]) for s in forked.get(state, ())), *enumerate(overlaps, symbols)]:
            ways = [(a, k) for k in kinds for a in choices.get((state, k)) or [actions.get(k, 0)] if a]
            may_fork = method == "glr" or (method in ("lalr", "slr", "lr1") and bool(ways) and ways[0][0] < 0)
            if may_fork and len({action for action, _ in ways}) > 1:
                automaton.forks.append([state * width + column, *(number for way in ways for number in way)])
                row[column] = FORK
            else:
                row[column] = ways[0][0] if ways else 0
        automaton.actions.extend(row)
        automaton.accessing.append(states.items.following[kernel[0] - 1] if kernel[0] else 0)
        automaton.kernel_items.extend(kernel)
        automaton.kernel_starts.append(len(automaton.kernel_items))
    return automaton
