"""Collects the names of one window anew, and puts them into a file's graph in place of the old ones."""

from __future__ import annotations

from bisect import bisect_left, insort
from operator import attrgetter
from typing import NamedTuple

from parsemend.names.assigned import define_globals, is_bound
from parsemend.names.collector import Collector
from parsemend.names.graph import LAST_TOKEN, TOKEN, File, Scope, Symbol, before
from parsemend.names.marks import JOINER, Plans
from parsemend.names.shifting import Shifter, globals_with, is_crossed
from parsemend.names.windows import Window
from parsemend.parse.tree import Tree
from parsemend.scan.arrays import Ints

_FIRST = attrgetter("first")


class Escape(NamedTuple):
    """A definition in the window that belongs to a scope round it."""

    scope: Scope
    symbol: Symbol


class Changes(NamedTuple):
    """Outside a window, only these names may now stand for something else, and only within that scope."""

    keys: set[str]
    scope: Scope | None


class Patch:
    """The file does not change until `apply`. The new names are collected in stand-ins for the scopes round them."""

    def __init__(self, plans: Plans, file: File, window: Window, old: Tree, new: Tree) -> None:
        self.plans, self.file, self.window, self.old, self.new = plans, file, window, old, new
        first, stop = window.first, window.stop
        self.tokens = range(first, stop + window.growth)  # in the new tree
        self.symbols = slice(before(file.symbols, first), before(file.symbols, stop))
        self.assignments = slice(before(file.assignments, first), before(file.assignments, stop))
        low, high = (bisect_left(file.scopes, token, 1, key=_FIRST) for token in (first, stop))
        while low < high and file.scopes[low].first == first and file.scopes[low].stop > stop:
            low += 1
        self.scopes, self.outer = slice(low, high), _scopes_round(file.scopes[low - 1], stop)
        self.inner = File(file.path, new.tokens.edition, file.comment_starts, file.comment_ends)
        self.real: dict[object, Scope] = {}  # for each stand-in

    def can_cut(self, ties: Ints) -> bool:
        """Whether the old names of the window can be taken out."""
        window, file = self.window, self.file
        symbols = file.symbols[self.symbols] + file.assignments[self.assignments]
        return self._is_closed(self.old, range(window.first, window.stop), symbols, file.scopes[self.scopes], ties)

    def collect(self, anew: int) -> Ints | None:
        """The ties of the new names; None if they cannot be put in. Kinds that are `anew` never look at namesakes."""
        scope = None
        for real in reversed(self.outer):
            scope = Scope(-1, LAST_TOKEN, scope) if scope else self.inner.top
            scope.holds, scope.has_members, scope.is_open = real.holds, real.has_members, real.is_open
            self.real[scope] = real
        collector = Collector(self.plans, self.new, self.inner, self.tokens, scope or self.inner.top)
        collector.collect()
        inner, ties = self.inner, collector.found.ties.finished()
        if not self._is_closed(self.new, self.tokens, inner.symbols + inner.assignments, inner.scopes[1:], ties):
            return None
        for real, symbol in self._new_escapes():
            others = [other for other in real.table.get(symbol.key, ()) if not (other.is_global or self._is_old(other))]
            if others and any(not own.bit & anew for own in (symbol, *others)):
                return None
        return ties

    def _is_closed(self, tree: Tree, tokens: range, symbols: list[Symbol], scopes: list[Scope], ties: Ints) -> bool:
        """Whether nothing in a window depends on what is outside it, nor the other way round."""
        edges = (max(0, tokens.start - 1), tokens.start, tokens.stop - 1, tokens.stop)
        if any(self.plans.shapes[tree.tokens.kinds[token]] == JOINER for token in edges):
            return False
        constructs = [node for symbol in symbols for node in (symbol.node, symbol.shown)]
        constructs += [scope.holder for scope in scopes if scope.has_members and scope.holder >= 0]
        if any(tree.firsts[node] < tokens.start or tree.stops[node] > tokens.stop for node in constructs):
            return False
        return all(scope.stop <= tokens.stop for scope in scopes) and not is_crossed(ties, tokens.start, tokens.stop)

    def _is_old(self, symbol: Symbol) -> bool:
        return self.window.first <= symbol.token < self.window.stop

    def _old_escapes(self) -> list[Escape]:
        symbols = [symbol for symbol in self.file.symbols[self.symbols] if symbol.is_defined and not symbol.is_global]
        return [Escape(s, symbol) for symbol in symbols for s in self.outer if symbol in s.table.get(symbol.key, ())]

    def _new_escapes(self) -> list[Escape]:
        found = [
            Escape(real, symbol)
            for stand_in, real in reversed(self.real.items())
            if isinstance(stand_in, Scope)
            for symbols in stand_in.table.values()
            for symbol in symbols
        ]
        return sorted(found, key=lambda escape: escape.symbol.token)

    def apply(self, shifter: Shifter) -> Changes:
        file, old, new = self.file, self._old_escapes(), self._new_escapes()
        is_alike = [_essence(own, self.window.stop) for own in old] == [_essence(own, self.tokens.stop) for own in new]
        changed = [] if is_alike else [*old, *new]
        assigned = {symbol.key for symbol in file.symbols[self.symbols] if symbol.is_global}
        for scope, symbol in old:
            scope.table[symbol.key].remove(symbol)
        self._exchange(shifter)
        for scope, symbol in new:
            insort(scope.table.setdefault(symbol.key, []), symbol, key=lambda own: -1 if own.is_global else own.token)
        assigned |= {symbol.key for symbol in self.inner.assignments if symbol.use and not is_bound(symbol.use)}
        keys, scopes = {escape.symbol.key for escape in changed}, {escape.scope for escape in changed}
        if moved := self._define_globals(keys | assigned):
            keys, scopes = keys | moved, scopes | {file.top}
        for scope in scopes:
            _put_in_order(scope.table)
        return Changes(keys, next((scope for scope in reversed(self.outer) if scope in scopes), None))

    def _exchange(self, shifter: Shifter) -> None:
        file, inner, window = self.file, self.inner, self.window
        references = slice(before(file.references, window.first), before(file.references, window.stop))
        mentions = slice(*(bisect_left(file.mentions, (token,)) for token in (window.first, window.stop)))
        del file.symbols[self.symbols], file.assignments[self.assignments], file.scopes[self.scopes]
        del file.references[references], file.mentions[mentions]
        for token in range(window.first, window.stop) if file.colours else ():
            file.colours.pop(token, None)
        shifter.shift(file)
        self._adopt()
        file.symbols[self.symbols.start : self.symbols.start] = sorted(inner.symbols, key=TOKEN)
        file.assignments[self.assignments.start : self.assignments.start] = inner.assignments
        file.scopes[self.scopes.start : self.scopes.start] = inner.scopes[1:]
        file.references[references.start : references.start] = inner.references
        file.mentions[mentions.start : mentions.start] = inner.mentions
        file.colours.update(inner.colours)

    def _adopt(self) -> None:
        """Let the new names point to the file and its scopes, and not to the stand-ins."""
        file, inner, real = self.file, self.inner, self.real
        for symbol in (*inner.symbols, *inner.assignments):
            symbol.file, symbol.scope = file, real.get(symbol.scope, symbol.scope)
            symbol.type = real.get(symbol.type, symbol.type)
        for reference in inner.references:
            reference.file, reference.scope = file, real.get(reference.scope, reference.scope)
            reference.qualifier = real.get(reference.qualifier, reference.qualifier)
        for scope in inner.scopes:
            scope.parent = real.get(scope.parent, scope.parent)
            for edge in scope.edges:
                edge.target = real.get(edge.target, edge.target)

    def _define_globals(self, keys: set[str]) -> set[str]:
        """Anew, for some names. Gives those whose first such definition is now another."""
        file, table = self.file, self.file.top.table

        def firsts() -> set[Symbol]:
            return {symbols[0] for symbols in map(table.get, keys) if symbols and symbols[0].is_global}

        earlier = firsts()
        for symbol in earlier:
            table[symbol.key].remove(symbol)
        for index in reversed(globals_with(file.symbols, keys) if earlier else []):
            del file.symbols[index]
        assignments = [file.assignments[index] for index in globals_with(file.assignments, keys)] if keys else []
        for symbol in define_globals(file.top, assignments):
            insort(file.symbols, symbol, key=TOKEN)
        return {symbol.key for symbol in earlier ^ firsts()}


def _scopes_round(scope: Scope | None, stop: int) -> list[Scope]:
    """Those of a scope and its parents that reach to a token, the innermost first."""
    found = []
    while scope:
        found += [scope] * (scope.stop >= stop)
        scope = scope.parent
    return found


def _essence(escape: Escape, stop: int) -> object:
    """What the text after a window can tell of a definition in it. One with members is like no other."""
    scope, symbol = escape
    if symbol.type is not None or symbol.body is not None:
        return symbol
    return scope, symbol.key, symbol.kind, symbol.seen_from > 0, min(symbol.seen_to - stop, 2)


def _put_in_order(table: dict[str, list[Symbol]]) -> None:
    """As the collector would have entered its names: in the order of the text, and those that are only global last."""

    def turn(entry: tuple[str, list[Symbol]]) -> int:
        symbols = entry[1]
        if not symbols[0].is_global:
            return symbols[0].token
        return symbols[1].token if len(symbols) > 1 else LAST_TOKEN + symbols[0].token

    entries = sorted((entry for entry in table.items() if entry[1]), key=turn)
    table.clear()
    table.update(entries)
