"""Noncanonical SLR(1): Tai's construction as Salomon and Cormack mended it (the thesis on shrinking, figure 3.4).

Look-ahead sets hold nonterminals too. Where a symbol is in conflict, the state stops reducing on it and starts
to parse the phrases that begin with it instead. One of those then comes back as the look-ahead, and decides.
"""

from __future__ import annotations

from parsemend.grammar.sets import Sets, members
from parsemend.tables.actions import Rows, fill_rows
from parsemend.tables.lr0 import Kernel, Lookaheads, States


class Noncanonical:
    """The sets that the construction needs. `expanded` gathers the symbols that some state was expanded on."""

    def __init__(self, sets: Sets) -> None:
        self.sets, self.bnf = sets, sets.bnf
        self.expanded = 0
        bnf = self.bnf
        visible = sum(1 << symbol for symbol, first in enumerate(sets.first) if first & sets.terminals)
        self.banned = {head: self._banned(bits) for head, bits in bnf.never_before.items()}
        self.follow = [bits & visible for bits in self._follow(sets.first)]
        self.needed = self._follow([1 << symbol for symbol in range(len(bnf.symbols))])
        self.unresolvable = [0] * len(bnf.symbols)  # what can begin a nonterminal only after something empty
        self.begun_by: list[list[int]] = [[] for _ in bnf.symbols]
        for number, (head, body, *_) in enumerate(bnf.productions):
            for symbol in body[:1]:
                self.begun_by[symbol].append(number)
            if body and sets.nullable[body[0]]:
                self.unresolvable[head] |= sets.first_of(body[1:])
        self.excluded = {bnf.productions[number].body[0]: bnf.productions[number].head for number in bnf.exclusions}
        self._blocked: dict[int, int] = {}

    def _banned(self, bits: int) -> int:
        """The banned symbols, the terminals that banned single characters are, and all that must begin with these."""
        sets, bnf = self.sets, self.bnf
        for symbol in members(bits & ~sets.terminals):
            if all(
                len(body) == 1 for inner in members(sets.within[symbol] & ~sets.terminals) for body in bnf.bodies(inner)
            ):
                bits |= sets.first[symbol]
        while fresh := sum(
            1 << head
            for head in range(bnf.terminals, len(bnf.symbols))
            if not bits >> head & 1
            and all(body and (body[0] == head or bits >> body[0] & 1) for body in bnf.bodies(head))
        ):
            bits |= fresh
        return bits

    def _follow(self, openings: list[int]) -> list[int]:
        """FOLLOW, given FIRST; or NEEDED-FOLLOW, given each symbol alone. Restrictions hold on the way."""
        sets, values = self.sets, [0] * len(self.bnf.symbols)
        heirs: list[set[int]] = [set() for _ in values]
        for head, body, *_ in self.bnf.productions:
            after, at_end = 0, True
            for symbol in reversed(body):
                values[symbol] |= after & ~self.banned.get(symbol, 0)
                heirs[head].update([symbol] * at_end)
                after = openings[symbol] | (after if sets.nullable[symbol] else 0)
                at_end = at_end and sets.nullable[symbol]
        pending = set(range(len(values)))
        while pending:
            head = pending.pop()
            for heir in heirs[head]:
                if gained := values[head] & ~self.banned.get(heir, 0) & ~values[heir]:
                    values[heir] |= gained
                    pending.add(heir)
        return values

    def blocked(self, head: int) -> int:
        """The look-aheads of a nonterminal that cannot be replaced by the phrases which they begin."""
        if head not in self._blocked:
            bits = self.needed[head]
            for phrase in members(self.follow[head] & ~self.sets.terminals):
                bits |= self.unresolvable[phrase]
            self._blocked[head] = bits
        return self._blocked[head]

    def _lookaheads(self, complete: list[int]) -> dict[int, int]:
        """Where a keyword has just been read, it wins over the name that it never is."""
        heads = {number: self.bnf.productions[number].head for number in complete if number not in self.bnf.exclusions}
        found = {number: self.follow[head] for number, head in heads.items()}
        for keyword in (head for head in heads.values() if head in self.excluded):
            name = self.sets.within[self.excluded[keyword]]
            for number in (number for number, head in heads.items() if head not in self.excluded and name >> head & 1):
                found[number] &= ~self.follow[keyword]
        return found

    def _expand(self, states: States, kernel: Kernel, forced: int) -> tuple[dict[int, Kernel], dict[int, int]]:
        productions, added, handled, dropped = self.bnf.productions, set[int](), 0, 0
        while True:
            successors, complete = states.successors((*kernel, *sorted(added)))
            lookaheads = {number: bits & ~dropped for number, bits in self._lookaheads(complete).items()}
            taken, contested, wanted = sum(1 << symbol for symbol in successors), 0, forced
            for number, bits in lookaheads.items():
                contested |= taken & bits
                taken |= bits
                # To keep a restriction on a longer phrase, that phrase has to be read first.
                wanted |= self.sets.first_of_any(self.bnf.never_before.get(productions[number].head, 0))
            reduced = 0
            for bits in lookaheads.values():
                reduced |= bits
            if not (fresh := (contested | wanted & reduced) & ~handled):
                return successors, lookaheads
            handled |= fresh
            for symbol in members(fresh):
                heads = {productions[number].head for number, bits in lookaheads.items() if bits >> symbol & 1}
                if not any(self.blocked(head) >> symbol & 1 for head in heads):
                    phrases = (
                        n
                        for n in self.begun_by[symbol]
                        if any(self.follow[h] >> productions[n].head & 1 for h in heads)
                    )
                    added.update(states.items.starts[number] for number in phrases)
                    dropped |= 1 << symbol
                    self.expanded |= contested & 1 << symbol
            # An added item can bring empty productions, whose look-aheads must be looked at afresh.
            if states.successors((*kernel, *sorted(added)))[1] != complete:
                handled = dropped = 0

    def build(self, forced: int = 0) -> tuple[States, Rows]:
        """`forced` has look-aheads to shift in every state that can, conflict or not (section 5.6)."""
        states = States(self.bnf)
        states.number((0,))
        lookaheads: Lookaheads = []
        for kernel in states.kernels:
            successors, own = self._expand(states, kernel, forced)
            states.moves.append({symbol: states.number(target) for symbol, target in successors.items()})
            lookaheads.append(own)
        return states, fill_rows(states, lookaheads)
