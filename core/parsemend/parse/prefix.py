"""The top-down parser for texts in prefix form, with Meertens and van Vliet's recovery (section 4.2).

It never skips. A synchro that comes too early leaves a missing node, and whatever stands before a synchro that
is due is parsed as an error node. So it stays in step with the synchros to the end of any text.
"""

from __future__ import annotations

from array import array
from collections.abc import Sequence
from typing import Any, NamedTuple

from parsemend.grammar.bnf import Bnf
from parsemend.grammar.sets import Sets
from parsemend.parse.cycles import no_collections
from parsemend.parse.transducer import Mark, transduce
from parsemend.scan.arrays import Ints
from parsemend.tables.prefix import EMPTY, Sigma

_Slots = dict[int, Any]
"""The nonterminals (or EMPTY) that can fill a slot, each with the next slot's; after the last, the production."""


class Flaw(NamedTuple):
    """A `missing` phrase before a position, or (with none) an error node from that position up to `stop`."""

    position: int
    stop: int
    missing: int | None


class Outcome(NamedTuple):
    productions: Ints
    flaws: list[Flaw]  # in the order of the text
    synchros: int  # how many were met
    nodes: list[
        tuple[int, int, Mark | None]
    ]  # in preorder: depth, nonterminal (EMPTY: an error node), σ (None: missing)


class _Frame:
    """A node that is being parsed."""

    __slots__ = ("chain", "flaw", "left", "slots")

    def __init__(self, slots: _Slots | None, left: int, chain: list[int]) -> None:
        self.slots = slots  # None where nothing is known of them
        self.left = left  # how many synchros are still to come
        self.chain = chain
        self.flaw = -1  # for an error node, the first position of its text


class PrefixParser:
    def __init__(self, tables: dict[str, Any], bnf: Bnf) -> None:
        self.tables, self.start, self.sets = tables, bnf.start, Sets(bnf)
        self.selections = [{tuple(sigma): chain for sigma, chain in own} for own in tables["selections"]]
        self.heads = [head for head, _, _ in tables["shapes"]]
        self.targets = [slots[0] if slots else EMPTY for _, _, slots in tables["shapes"]]
        self.slots: dict[tuple[int, Sigma], _Slots] = {}
        self.any_head: dict[Sigma, int] = {}
        self.empty = next((n for n in bnf.by_head[bnf.start] if not bnf.productions[n].body), None)
        for number, (head, sigma, slots) in enumerate(tables["shapes"]):
            if sigma:
                self.any_head.setdefault(tuple(sigma), head)
                options = self.slots.setdefault((head, tuple(sigma)), {})
                for slot in slots[:-1]:
                    options = options.setdefault(slot, {})
                options[slots[-1]] = number
        self.ends = self.starts = 0
        for head in range(bnf.terminals + 1, len(bnf.symbols)):
            self.starts |= self.sets.first[head]
            self.ends |= self.sets.last[head]

    @no_collections()
    def parse(self, symbols: Sequence[int]) -> Outcome:
        follow = self.sets.follow

        def is_gap(position: int) -> bool:
            left, right = symbols[position], symbols[position + 1] if position + 1 < len(symbols) else 0
            return bool(right and not follow[left] >> right & 1 and self.ends >> left & 1 and self.starts >> right & 1)

        return _Run(self, transduce(self.tables, symbols, is_gap), len(symbols)).run()


class _Run:
    def __init__(self, parser: PrefixParser, marks: list[Mark], length: int) -> None:
        self.parser, self.marks = parser, [*marks, Mark((), length)]  # the end of the text is the last synchro
        self.index = self.passed = 0  # `passed` is the position in the source that the parser has reached
        self.productions, self.flaws = array("i"), list[Flaw]()
        self.nodes: list[tuple[int, int, Mark | None]] = []
        self.frames: list[_Frame] = []

    def open(self, phrase: int, sigma: Sigma) -> None:
        """Begin the node for the σ at hand, as a `phrase`; or as an error node, if that is EMPTY."""
        parser, mark = self.parser, self.marks[self.index]
        chain = parser.selections[phrase][sigma] if phrase != EMPTY else []
        head = parser.targets[chain[-1]] if chain else phrase if phrase != EMPTY else parser.any_head.get(sigma, EMPTY)
        self.nodes.append((len(self.frames), phrase if phrase == EMPTY else head, mark))
        self.frames.append(frame := _Frame(parser.slots.get((head, sigma)), len(sigma), chain))
        frame.flaw = self.passed if phrase == EMPTY else -1
        self.index += 1

    def fill(self, frame: _Frame) -> bool:
        """Decide what stands in the frame's next slot. True if a node was opened for it."""
        sigma, options = self.marks[self.index].sigma, frame.slots
        if options is None:
            return False
        phrase = next((slot for slot in options if slot != EMPTY and sigma in self.parser.selections[slot]), EMPTY)
        if phrase == EMPTY and EMPTY not in options:
            frame.slots = options[lacking := next(iter(options))]
            self.flaws.append(Flaw(self.passed, self.passed, lacking))
            self.nodes.append((len(self.frames), lacking, None))
            return False
        frame.slots = options[phrase]
        if phrase != EMPTY:
            self.open(phrase, sigma)
        return phrase != EMPTY

    def run(self) -> Outcome:
        parser, frames, synchros = self.parser, self.frames, 0
        whole: _Slots = {parser.start: None} | ({EMPTY: None} if parser.empty is not None else {})
        frames.append(_Frame(whole, 1, []))
        if len(self.marks) == 1 and parser.empty is not None:
            self.productions.append(parser.empty)
        at_slot = True
        while self.index < len(self.marks):
            frame = frames[-1]
            if at_slot and self.fill(frame):
                continue
            mark, at_slot = self.marks[self.index], True
            if not frame.left:
                self.close(frames.pop())
                at_slot = False
            elif mark.sigma:
                self.open(EMPTY, mark.sigma)
            else:
                frame.left, self.passed, self.index, synchros = (
                    frame.left - 1,
                    mark.position + 1,
                    self.index + 1,
                    synchros + 1,
                )
        return Outcome(self.productions, sorted(self.flaws, key=lambda flaw: flaw[:2]), synchros - 1, self.nodes)

    def close(self, frame: _Frame) -> None:
        if frame.flaw >= 0:
            self.flaws.append(Flaw(frame.flaw, self.passed, None))
        if isinstance(frame.slots, int):
            self.productions.extend([frame.slots, *reversed(frame.chain)])
