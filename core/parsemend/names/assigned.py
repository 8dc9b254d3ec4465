"""Where a grammar says `global`, a use that nothing defines is a definition for the whole file."""

from __future__ import annotations

from parsemend.names.graph import Reference, Scope, Symbol


def is_bound(use: Reference) -> bool:
    """By anything but such a definition."""
    scope: Scope | None = use.scope
    while scope is not None:
        symbol = scope.find(use.key, use.kinds, use.token)
        if symbol is not None and not symbol.is_global:
            return True
        scope = scope.parent
    return False


def define_globals(top: Scope, assignments: list[Symbol]) -> list[Symbol]:
    """Those that are definitions. The first of each name goes into the outermost scope, below all others."""
    found: list[Symbol] = []
    firsts: dict[str, Symbol] = {}
    for symbol in assignments:
        if symbol.use is not None and not is_bound(symbol.use):
            symbol.first = firsts.get(symbol.key)
            found.append(symbol)
            firsts.setdefault(symbol.key, symbol)
    for symbol in firsts.values():
        top.table.setdefault(symbol.key, []).insert(0, symbol)
    return found
