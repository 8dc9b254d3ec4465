"""The definitions and imports that nothing uses, where the grammar wants them faded."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from parsemend import limits
from parsemend.grammar.phrases import shown_text
from parsemend.names.graph import File, Import, Symbol
from parsemend.names.index import USED
from parsemend.names.namesakes import clash_of, same
from parsemend.names.occurrences import mention_of
from parsemend.names.resolver import EXTERNAL, Resolver, is_found
from parsemend.repair.problems import Problem


def unused_names(resolver: Resolver, file: File) -> list[Problem]:
    return list(islice(_Uses(resolver, file).problems(), limits.PROBLEMS))


class _Uses:
    def __init__(self, resolver: Resolver, file: File) -> None:
        self.resolver, self.index, self.file = resolver, resolver.index, file
        self.used: set[Symbol] = set()
        self.unsure: set[str] = set()  # names that could stand for anything
        for reference in file.references:
            symbol = resolver.resolve(reference)
            if not is_found(symbol):
                self.unsure.update([reference.key] * (symbol is not EXTERNAL))
            elif not (reference.start > symbol.low and reference.end <= symbol.high and symbol.file is file):
                self.used.add(symbol)  # a routine that only calls itself is unused
        self.files = {symbol.file.path for symbol in self.used if not symbol.is_package}

    def problems(self) -> Iterator[Problem]:
        file, passed = self.file, self.resolver.passed
        for symbol in [symbol for symbol in file.symbols if symbol.fades and symbol not in self.used]:
            if not (symbol.first or clash_of(self.resolver, symbol) or self._may_be_used(symbol)):
                yield _faded(symbol.start, symbol.end, f"{shown_text(symbol.name)} is never used")
        for symbol in (symbol for symbol in file.bindings if symbol.fades and symbol not in passed):
            yield _faded(symbol.start, symbol.end, f"{shown_text(symbol.name)} is imported, but never used")
        for statement in (s for s in file.imports if s.fades and not s.is_reexported and self._is_idle(s)):
            yield _faded(statement.low, statement.high, f"nothing from {shown_text(statement.text)} is used")

    def _is_idle(self, statement: Import) -> bool:
        if statement.edge:
            return statement.edge not in self.resolver.passed and EXTERNAL not in self.resolver.places(statement.module)
        files, lacking = self.resolver.closure([statement]) if statement.is_whole else ([], [statement])
        return not lacking and not any(file.path in self.files for file in files)

    def _may_be_used(self, symbol: Symbol) -> bool:
        resolver = self.resolver
        if (symbol.key in self.unsure and symbol.scope.has_members) or mention_of(
            resolver, symbol, symbol.key, [self.file]
        ):
            return True
        is_method = resolver.lines.kinds.looks[symbol.kind] == "method"
        if (same(resolver, symbol) is not symbol and symbol.scope.continues) or (is_method and symbol.scope.edges):
            return True
        is_outer = symbol.scope.home is not None or symbol.scope.has_members
        if not (self.index.search and symbol.is_exported and is_outer):
            return False
        if not self.index.fill():
            return True
        others = (
            self.index.files.get(path) for path in self.index.paths_with(USED, symbol.key) if path != self.file.path
        )
        targets = (resolver.resolve(r) for other in others if other for r in other.references if r.key == symbol.key)
        place = (symbol.file.path, symbol.key, symbol.kind)
        return any(
            (target.file.path, target.key, target.kind) == place if is_found(target) else symbol.scope.has_members
            for target in targets
        )


def _faded(start: int, end: int, message: str) -> Problem:
    return Problem(start, end, "unused", message, severity="hint")
