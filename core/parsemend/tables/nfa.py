"""Finite automata: Thompson's construction, then the subset construction over classes of characters."""

from __future__ import annotations

from array import array
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import LimitError
from parsemend.grammar.charsets import CharSet, partition
from parsemend.grammar.regex import Branch, Chain, Chars, Either, Look, Node

_MOST_WORK = 3_000_000
"""How many NFA states all the subsets may hold together."""
_ADVICE = "if a fragment uses itself, give it a smaller `depth`, or write its two ends with `nested`"


class Dfa(NamedTuple):
    """State 0 is dead, and the starts come next. Characters from bounds[i] on are of class classes[i]."""

    bounds: array[int]
    classes: array[int]
    moves: array[int]  # [state * number of classes + class]
    accepted: list[tuple[int, ...]]  # for each state, the branches that end there


class _Nfa:
    def __init__(self) -> None:
        self.free: list[list[int]] = []  # moves that read nothing
        self.reads: dict[int, tuple[int, int]] = {}  # state -> (set of characters, next state)
        self.looks: dict[int, tuple[int, bool]] = {}  # state -> (set of characters, whether it looks ahead)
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
        if isinstance(node, Look):
            state = self.state(then)
            self.looks[state] = (self.sets.setdefault(node.chars, len(self.sets)), node.ahead)
            return state
        if isinstance(node, Chain):
            for item in reversed(node.items):
                then = self.add(item, then)
            return self.state(then) if not node.items else then
        if isinstance(node, Either):
            return self.state(*(self.add(option, then) for option in node.options))
        entry, order = then, 1 if node.lazy else -1
        least = node.least
        if node.most is None:
            entry = self.state()
            once = self.add(node.item, entry)
            self.free[entry] = [then, once][::order]
            entry, least = (self.state(once), least - 1) if least else (entry, 0)
        for _ in range((node.most or node.least) - node.least):
            entry = self.state(*[then, self.add(node.item, entry)][::order])
        for _ in range(least):
            entry = self.state(self.add(node.item, entry))
        return entry


Thread = tuple[int, int]
"""An NFA state, and the classes of character that may come next, as bits; -1 for any."""


def _closure(nfa: _Nfa, masks: list[int], states: Sequence[int], last: int) -> Iterator[Thread]:
    """After a character of class `last`, in the order in which a backtracking matcher would try them."""
    seen, pending = set(), [(state, -1) for state in reversed(states)]
    while pending:
        if (thread := pending.pop()) in seen:
            continue
        seen.add(thread)
        state, allowed = thread
        if state in nfa.looks:
            chars, ahead = nfa.looks[state]
            if not ahead and not masks[chars] >> last & 1:
                continue
            allowed &= masks[chars] if ahead else -1
        pending += ((following, allowed) for following in reversed(nfa.free[state]))
        yield thread


def determinise(branches: list[Branch], starts: list[list[int]]) -> Dfa:
    """Each start is a list of the branches that can be read from it."""
    nfa = _Nfa()
    finals: dict[int, int] = {}
    owners, entries = list[int](), []
    for number, branch in enumerate(branches):
        final = nfa.state()
        finals[final] = number
        entries.append(nfa.add(branch.node, final))
        owners += [number] * (len(nfa.free) - final)
    bounds, classes, parts = partition(nfa.sets)
    width = max(classes) + 1

    masks = [sum(1 << part for part in own) for own in parts]
    looks_behind = any(not ahead for _, ahead in nfa.looks.values())

    def subset(states: Sequence[int], last: int) -> tuple[Thread, ...]:
        """A lazy branch's threads keep their order, and end with its final one: what comes later is never tried."""
        greedy, lazy, ended = list[Thread](), list[Thread](), set[int]()
        for state, allowed in _closure(nfa, masks, states, last):
            if (state in nfa.reads or state in finals) and (owner := owners[state]) not in ended:
                (lazy if branches[owner].lazy else greedy).append((state, allowed))
                if state in finals and branches[owner].lazy:
                    ended.add(owner)
        return (*sorted(greedy), *lazy)

    subsets = [(), *(subset([entries[number] for number in start], -1) for start in starts)]
    numbers = {threads: number for number, threads in reversed(list(enumerate(subsets)))}
    shortcuts: dict[tuple[int, ...], int] = {}
    moves, work = array("h"), 0
    for threads in subsets:
        targets: list[list[int]] = [[] for _ in range(width)]
        for (chars, then), allowed in ((nfa.reads[s], allowed) for s, allowed in threads if s in nfa.reads):
            for part in parts[chars]:
                if allowed >> part & 1:
                    targets[part].append(then)
        for part, states in enumerate(targets):
            if (key := (part * looks_behind, *states)) not in shortcuts:
                target = subset(states, part)
                shortcuts[key] = numbers.setdefault(target, len(subsets))
                subsets += [target] * (shortcuts[key] == len(subsets))
                work += len(target)
                if len(subsets) > limits.SCANNER_STATES or work > _MOST_WORK:
                    raise LimitError(f"the scanner needs more than {limits.SCANNER_STATES:,} states; {_ADVICE}")
            moves.append(shortcuts[key])
    accepted = [tuple(sorted(finals[s] for s, _ in threads if s in finals)) for threads in subsets]
    return Dfa(bounds, classes, moves, accepted)
