"""Finite automata: Thompson's construction, then the subset construction over classes of characters."""

from __future__ import annotations

from array import array
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import LimitError
from parsemend.grammar.charsets import LAST, CharSet
from parsemend.grammar.regex import Branch, Chain, Chars, Either, Node
from parsemend.grammar.sets import members

_MOST_WORK = 3_000_000
"""How many NFA states all the subsets may hold together."""


class Dfa(NamedTuple):
    """State 0 is dead and state 1 is the start. Characters from bounds[i] on are of class classes[i]."""

    bounds: array[int]
    classes: array[int]
    moves: array[int]  # [state * number of classes + class]
    accepted: list[tuple[int, ...]]  # for each state, the branches that end there


class _Nfa:
    def __init__(self) -> None:
        self.free: list[list[int]] = []  # moves that read nothing
        self.reads: dict[int, tuple[int, int]] = {}  # state -> (set of characters, next state)
        self.sets: dict[CharSet, int] = {}

    def state(self, *free: int) -> int:
        if len(self.free) >= limits.PATTERN_STATES:
            raise LimitError(f"the patterns need more than {limits.PATTERN_STATES:,} automaton states")
        self.free.append(list(free))
        return len(self.free) - 1

    def add(self, node: Node, then: int) -> int:
        """A state from which `node` is read on the way to `then`."""
        if isinstance(node, Chars):
            state = self.state()
            self.reads[state] = (self.sets.setdefault(node.chars, len(self.sets)), then)
            return state
        if isinstance(node, Chain):
            for item in reversed(node.items):
                then = self.add(item, then)
            return self.state(then) if not node.items else then
        if isinstance(node, Either):
            return self.state(*(self.add(option, then) for option in node.options))
        entry, order = then, 1 if node.lazy else -1
        if node.most is None:
            entry = self.state()
            self.free[entry] = [then, self.add(node.item, entry)][::order]
        for _ in range((node.most or node.least) - node.least):
            entry = self.state(*[then, self.add(node.item, entry)][::order])
        for _ in range(node.least):
            entry = self.state(self.add(node.item, entry))
        return entry

    def closure(self, states: Sequence[int]) -> Iterator[int]:
        """In the order in which a backtracking matcher would try them."""
        seen, pending = set(), list(reversed(states))
        while pending:
            if (state := pending.pop()) not in seen:
                seen.add(state)
                pending += reversed(self.free[state])
                yield state


def _classes(sets: Iterable[CharSet]) -> tuple[array[int], array[int], list[list[int]]]:
    """Group the characters that no set tells apart. Also gives the classes that make up each set."""
    toggles, parts = {0: 0}, []
    for number, chars in enumerate(sets):
        parts.append(list[int]())
        for first, last in chars:
            toggles[first] = toggles.get(first, 0) ^ 1 << number
            toggles[last + 1] = toggles.get(last + 1, 0) ^ 1 << number
    bounds, classes = array("i"), array("i")
    numbers: dict[int, int] = {}
    inside = 0
    for bound in sorted(toggles):
        inside ^= toggles[bound]
        if bound <= LAST:
            bounds.append(bound)
            classes.append(numbers.setdefault(inside, len(numbers)))
    for inside, number in numbers.items():
        for member in members(inside):
            parts[member].append(number)
    return bounds, classes, parts


def determinise(branches: list[Branch]) -> Dfa:
    nfa = _Nfa()
    finals: dict[int, int] = {}
    owners, entries = list[int](), []
    for number, branch in enumerate(branches):
        final = nfa.state()
        finals[final] = number
        entries.append(nfa.add(branch.node, final))
        owners += [number] * (len(nfa.free) - final)
    bounds, classes, parts = _classes(nfa.sets)
    width = max(classes) + 1

    def subset(states: Sequence[int]) -> tuple[int, ...]:
        """A lazy branch's states keep their order, and end with its final one: what comes later is never tried."""
        greedy, lazy, ended = [], [], set()
        for state in nfa.closure(states):
            if (state in nfa.reads or state in finals) and (owner := owners[state]) not in ended:
                (lazy if branches[owner].lazy else greedy).append(state)
                if state in finals and branches[owner].lazy:
                    ended.add(owner)
        return (*sorted(greedy), *lazy)

    subsets = [(), subset(entries)]
    numbers = {states: number for number, states in enumerate(subsets)}
    shortcuts: dict[tuple[int, ...], int] = {(): 0}
    moves, work = array("h"), 0
    for states in subsets:
        targets: list[list[int]] = [[] for _ in range(width)]
        for chars, then in (nfa.reads[state] for state in states if state in nfa.reads):
            for part in parts[chars]:
                targets[part].append(then)
        for key in map(tuple, targets):
            if key not in shortcuts:
                target = subset(key)
                shortcuts[key] = numbers.setdefault(target, len(subsets))
                subsets += [target] * (shortcuts[key] == len(subsets))
                work += len(target)
                if len(subsets) > limits.SCANNER_STATES or work > _MOST_WORK:
                    raise LimitError(f"the scanner needs more than {limits.SCANNER_STATES:,} states")
            moves.append(shortcuts[key])
    accepted = [tuple(sorted(finals[s] for s in states if s in finals)) for states in subsets]
    return Dfa(bounds, classes, moves, accepted)
