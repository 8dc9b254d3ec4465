"""The graph of a text that is being edited. It is changed in place, so one thread at a time may hold it.

Of each new version, only a window round the change is collected again. That window is widened until nothing in it is
tied to anything outside; if that takes most of the text, the graph is made anew.
"""

from __future__ import annotations

from collections import deque
from functools import lru_cache
from typing import NamedTuple

from parsemend.analysis import Parse
from parsemend.grammar.names_lines import NamesLines
from parsemend.grammar.naming import LINKS
from parsemend.grammar.targets import parts_of
from parsemend.names.graph import File, before
from parsemend.names.linking import collected, take_text
from parsemend.names.marks import Plans
from parsemend.names.patch import Changes, Patch
from parsemend.names.shifting import Shifter, tokens_with
from parsemend.names.windows import Windows
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import Ints, zeros
from parsemend.scan.editions import Ends
from parsemend.scan.likeness import same_tokens

_FAR_LINKS = LINKS - {"inherits", "opens", "documents"}
"""They may act on definitions that no tie leads to."""
_LEADING_ON = {"type", "members", "enters", "opens", "inherits", "self", "along", "outside"}
"""With these, what one name stands for can depend on another."""
_SMALL = 1000
"""A window of so many tokens is never too large."""
_REVISIONS_KEPT = 32


class _Rules(NamedTuple):
    """What a language's `names` lines allow."""

    whole: set[int]
    lists: set[int]  # see Windows
    anew: int  # see Patch


@lru_cache(16)
def _rules(lines: NamesLines) -> _Rules:
    bnf, namings, kinds = lines.bnf, lines.spots.values(), lines.kinds
    sought = {part for naming in namings for part in (*naming.type, *naming.of, *naming.within)}
    spoken_of = {symbol for spot in lines.spots for symbol in (spot.rule, spot.part)}
    whole, lists = set(), set()
    for rule in range(bnf.terminals, len(bnf.symbols)):
        is_hidden = bnf.symbols[rule].hidden
        parts = (name for symbol, field in parts_of(bnf, rule) for name in (field, bnf.symbols[symbol].name))
        holds_sought = bool(sought) and not sought.isdisjoint(parts)
        if not (is_hidden and holds_sought):
            whole.add(rule)
        if not holds_sought and (is_hidden or rule not in spoken_of):
            lists.add(rule)
    looking = {kind for own in namings if "anew" not in own.verbs or "unique" in own.verbs for kind in own.defines}
    anew = sum(bit for kind, bit in kinds.bits.items() if not any(kinds.rivals(own) & bit for own in looking))
    return _Rules(whole, lists, anew)


class LiveGraph:
    """For a language whose names do not span files. `revision` counts the versions that it has had."""

    def __init__(self, plans: Plans, path: str) -> None:
        self.plans, self.path, self.revision = plans, path, 0
        self._file: File | None = None
        self._written: object = None  # the tokens of the parse that the file is of
        self._base: tuple[Tree, Ints] | None = None  # that parse's tree and the file's ties, if it can be patched
        self._kept: deque[Ends] = deque(maxlen=_REVISIONS_KEPT)

    def of(self, parse: Parse) -> File:
        """It is good until the next call."""
        if self._file and self._written is parse.written:
            return self._file
        file, base = self._file, self._base
        self._file = self._base = None  # should the work fail half way
        kept = self._patch(file, *base, parse) if file and base else None
        if not (file and kept):
            _dismantle(file)
            file, kept = self._collect(parse), Ends(0, 0)
        self._file, self._written, self.revision = file, parse.written, self.revision + 1
        self._kept.append(kept)
        return file

    def kept_since(self, revision: int) -> Ends:
        """How many tokens at either end stand for what they did in an earlier revision."""
        count = self.revision - revision
        if count > len(self._kept):
            return Ends(0, 0)
        since = list(self._kept)[len(self._kept) - count :]
        return Ends(*(min(column) for column in zip(*since, Ends(2**31, 2**31), strict=True)))

    def _collect(self, parse: Parse) -> File:
        file, collector = collected(self.plans, parse, self.path)
        if not collector:
            self._base = (parse.tree, zeros(0))
        elif not (parse.parser.reader.macros or file.bindings or any(map(collector.marked, _FAR_LINKS))):
            self._base = (parse.tree, collector.found.ties.finished())
        return file

    def _patch(self, file: File, old: Tree, ties: Ints, parse: Parse) -> Ends | None:
        new, rules, margin = parse.tree, _rules(self.plans.lines), 0
        if not self.plans.lines.spots:
            self._base = (new, ties)
            take_text(file, parse)
            return same_tokens(old.tokens, new.tokens)
        windows, largest = Windows(old, new, rules.whole, rules.lists), max(_SMALL, len(new.tokens) // 2)
        while margin < 2 * len(new.tokens) and (window := windows.around(margin)):
            patch = Patch(self.plans, file, window, old, new)
            if len(patch.tokens) > largest:
                break
            if patch.can_cut(ties) and (inner := patch.collect(rules.anew)) is not None:
                shifter = Shifter(window, new)
                changes = patch.apply(shifter)
                self._base = (new, shifter.ties(ties, inner))
                take_text(file, parse)
                return self._kept_round(patch.tokens, file, changes, len(new.tokens))
            margin = max(2 * margin + 1, len(patch.tokens) // 4)
        return None

    def _kept_round(self, window: range, file: File, changes: Changes, count: int) -> Ends:
        (keys, scope), references = changes, file.references
        if scope and self.plans.lines.verbs & _LEADING_ON:
            return Ends(0, 0)
        within = references[before(references, scope.first) : before(references, scope.stop)] if scope else []
        uses = tokens_with(within, keys) or window
        return Ends(min(window.start, uses.start), count - max(window.stop, uses.stop))


def _dismantle(file: File | None) -> None:
    """Without its circles, most of a graph is freed at once, and not when Python next looks for them."""
    if file:
        for scope in file.scopes:
            scope.table.clear()
            scope.edges, scope.owner = (), None
        file.scopes, file.symbols, file.references, file.assignments = [], [], [], []
