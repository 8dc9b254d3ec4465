"""Finds all the places of a name, in its own file and in the others."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from parsemend.names.graph import File, Reference, Scope, Symbol
from parsemend.names.namesakes import same
from parsemend.names.resolver import Resolver, is_found

Name = Symbol | Reference


def is_local(symbol: Symbol) -> bool:
    """Whether no other file could reach a symbol."""
    scope = symbol.scope
    if symbol.file.module and scope is symbol.file.top:  # what implements a module sees all of it
        return False
    return not symbol.is_exported or not (scope.home is not None or scope.has_members or symbol.body is symbol.file.top)


def files_for(resolver: Resolver, symbol: Symbol, own: File) -> list[File]:
    """Those that a symbol could occur in. `own` stands for the index's file of that path."""
    if is_local(symbol) and symbol.file is own:
        return [own]
    resolver.index.fill()
    return [own, *(file for path, file in sorted(resolver.index.files.items()) if path != own.path)]


def meaning(resolver: Resolver, name: Name) -> Symbol:
    """What a use or a definition stands for; the same for all the occurrences of one thing."""
    return same(resolver, resolver.resolve(name) if isinstance(name, Reference) else name)


def occurrences(resolver: Resolver, symbol: Symbol, files: list[File]) -> Iterator[Name]:
    wanted = {identity(own) for own in family(resolver, same(resolver, symbol), files)}
    for file in files:
        yield from (name for name in file.named(symbol.key) if identity(meaning(resolver, name)) in wanted)


def family(resolver: Resolver, symbol: Symbol, files: list[File]) -> list[Symbol]:
    """A method with all that it overrides or that override it, and so on. Anything else stands alone."""
    found = [symbol]
    if not symbol.kind or resolver.lines.kinds.looks[symbol.kind] != "method":
        return found
    namesakes = (name for file in files for name in file.named(symbol.key) if isinstance(name, Symbol))
    lines = [_overridden(resolver, name) for name in namesakes if name.bit == symbol.bit and name.scope.has_members]
    for member in found:
        for line in [line for line in lines if identity(member) in map(identity, line)]:
            lines.remove(line)
            found += [other for other in line if identity(other) not in map(identity, found)]
    return found


def _overridden(resolver: Resolver, method: Symbol) -> list[Symbol]:
    """It is among them itself."""
    scopes = (place for place in resolver.places(method.scope) if isinstance(place, Scope))
    return [other for scope in scopes for other in scope.table.get(method.key, ()) if other.bit == method.bit]


def identity(symbol: Symbol) -> tuple[str, int, str]:
    """It stays the same when names are changed."""
    return symbol.file.path, symbol.token, "" if is_found(symbol) and symbol.token >= 0 else symbol.key


def mention_of(resolver: Resolver, symbol: Symbol, key: str, files: Iterable[File]) -> tuple[File, int] | None:
    """A place in reach of a symbol where a word stands that the grammar says may or may not be a name."""
    scope, fold = symbol.scope, resolver.lines.key
    for file in files:
        for token, start, end in file.mentions:
            if is_local(symbol) and not (file is symbol.file and scope.first <= token < scope.stop):
                continue
            text = file.text[start:end]
            if key == fold(text) or key in map(fold, re.findall(r"\w+", text)) or key in re.findall(r"\w+", fold(text)):
                return file, start
    return None
