"""The names that could stand where a reference does."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from parsemend import limits
from parsemend.names.graph import APART, LEXICAL, MEMBER, MODULE, MODULES, File, Reference, Scope, Symbol
from parsemend.names.resolver import Place, Resolver, is_found


def like(reference: Reference, key: str, kinds: int | None = None) -> Reference:
    """Another name in the same place."""
    trial = Reference(reference.file, reference.scope, key, reference.token)
    trial.how, trial.qualifier, trial.is_imported = reference.how, reference.qualifier, reference.is_imported
    trial.kinds = reference.kinds if kinds is None else kinds
    return trial


def keys_near(resolver: Resolver, reference: Reference) -> list[str]:
    """The keys of all that a reference would be looked for among, the innermost first. Not all of them can be seen."""
    tables = (table for place in _places(resolver, reference) for table in _tables(resolver, place, reference.file))
    return list(dict.fromkeys(key for table in tables for key in list(table)))


def fitting(resolver: Resolver, reference: Reference, keys: Iterable[str]) -> Iterator[Symbol]:
    """What each key would stand for, of those that would stand for something."""
    found = (resolver.resolve(like(reference, key)) for key in keys)
    return (symbol for symbol in found if is_found(symbol))


def _places(resolver: Resolver, reference: Reference) -> Iterator[Place]:
    if reference.how == MEMBER:
        yield from resolver.places(reference.qualifier)
    elif reference.how == LEXICAL:
        yield from _outward(resolver, reference.scope)
    elif reference.how == MODULE:
        yield from (*resolver.module_homes(reference.file), "")
        yield from _outward(resolver, reference.scope.parent)
    else:
        yield from ("", reference.file.top)


def _outward(resolver: Resolver, scope: Scope | None) -> Iterator[Place]:
    for _ in range(limits.SCOPE_DEPTH):
        if scope is None:
            return
        for own in filter(None, (scope, resolver.interface(scope))):
            yield own
            yield from (companions for _, companions in resolver.companions(own))
        if scope.home not in (None, APART):
            yield scope.home or ""
        yield from (place for edge in scope.edges for place in resolver.places(edge.target))
        scope = scope.parent


def _tables(resolver: Resolver, place: Place, viewer: File) -> Iterator[Collection[str]]:
    if isinstance(place, Scope):
        yield place.table
    elif isinstance(place, str):
        yield from (scope.table for file in resolver.view(viewer) for scope in file.parts.get(place, ()))
        if resolver.is_shared or place.startswith(MODULES):
            resolver.index.fill()
            yield resolver.index.homes.get(place, {})
