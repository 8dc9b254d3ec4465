"""Definitions that have one name: which are the same thing, and which clash. namesakes.pxd has the C types."""

from __future__ import annotations

from parsemend.names.graph import APART, MODULES, File, Symbol
from parsemend.names.resolver import LAST_PLACE, Resolver, is_found


def same(resolver: Resolver, symbol: Symbol) -> Symbol:
    """Of all the definitions of one thing, always the same."""
    if not symbol.is_alias:
        symbol = resolver.origin(symbol.first or symbol)
    scope = symbol.scope
    if symbol.is_alias or symbol.clashes_with is not None or not is_found(symbol):
        return symbol
    interface = resolver.interface(scope)
    if interface is not None:
        declared = interface.find(symbol.key, resolver.index.plans.rivals[symbol.kind], LAST_PLACE)
        return declared if declared is not None and declared.source is None else symbol
    is_common = resolver.is_shared and symbol.is_exported and not symbol.is_unique and symbol.seen_from == 0
    if scope.home is None or not (symbol.is_package or (is_common and not scope.home.startswith(MODULES))):
        return symbol
    return _first_of_all(resolver, scope.home, symbol)


def _first_of_all(resolver: Resolver, home: str, symbol: Symbol) -> Symbol:
    index, asked = resolver.index, (home, f"{symbol.key} {symbol.kind}")
    if asked not in resolver.firsts:
        index.fill()
        files = [file for file in map(index.files.get, index.paths_with(home, symbol.key)) if file]
        rivals = index.plans.rivals[symbol.kind]
        namesakes = [
            other
            for file in files
            for scope in file.parts.get(home, ())
            for other in scope.table.get(symbol.key, ())
            if other.is_package == symbol.is_package and other.bit & rivals and other.is_exported
        ]
        resolver.firsts[asked] = namesakes[0] if namesakes else symbol
    return resolver.firsts[asked]


def clashes(resolver: Resolver, file: File) -> list[tuple[Symbol, Symbol]]:
    """The definitions of a file that repeat another, each with that one."""
    found = []
    for symbol in file.symbols:
        first = clash_of(resolver, symbol)
        if first is not None:
            found.append((symbol, first))
    return found


def clash_of(resolver: Resolver, symbol: Symbol) -> Symbol | None:
    """The definition that a unique one repeats, in its own file or in another that it sees."""
    home = symbol.scope.home
    if symbol.clashes_with is not None or not symbol.is_unique:
        return symbol.clashes_with
    if home is None or home == APART or home.startswith(MODULES):
        return None
    rivals = resolver.index.plans.rivals[symbol.kind]
    for file in resolver.files_with(home, symbol.key, symbol.file):
        for scope in file.parts.get(home, ()):
            for other in scope.table.get(symbol.key, ()):
                if other is symbol or not other.bit & rivals or other.source is not None:
                    continue
                if other.token < symbol.token if file is symbol.file else _comes_before(resolver, other, symbol):
                    return other
    return None


def _comes_before(resolver: Resolver, other: Symbol, symbol: Symbol) -> bool:
    """An imported file comes before the importer, and files that share a scope come in the order of their paths."""
    return other.is_exported and symbol.is_exported and (not resolver.is_shared or other.file.path < symbol.file.path)
