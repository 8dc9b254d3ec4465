"""Tells which of a file's scopes other files add to or import: its packages, and the file as a module."""

from __future__ import annotations

from parsemend.names.collector import Collector
from parsemend.names.graph import APART, LAST_TOKEN, MODULES, File, Scope, Symbol
from parsemend.names.marks import Mark


def give_homes(collector: Collector, module: tuple[str, ...]) -> None:
    """`module` is the name that the file has by its path. It counts if the file declares no other."""
    file, lines, top = collector.file, collector.plans.lines, collector.file.top
    if not lines.spans_files:
        return
    packages = [(mark, scope, _body_of(collector, mark, scope)) for mark, scope in collector.marked("package")]
    whole = next((mark for mark, _, body in packages if body is top), None)
    if whole and (words := _words(collector, whole)):
        file.add_part(root := Scope(0, LAST_TOKEN, None), "")
        _nest(collector, words, root, top)
        file.header_end = collector.tree.span(whole.node)[1]
    else:
        file.add_part(top, "" if lines.is_shared or lines.imports_files else APART)
    for mark, scope, body in packages:
        if body is not top:
            _nest(collector, _words(collector, mark), (scope.parent if body is scope else scope) or top, body)
    declared = collector.marked("module")
    if declared and (words := _words(collector, declared[0][0])):
        _name_module(file, words)
        # Its own text sees the name from a scope apart, since one of its routines may have the same.
        top.parent = Scope(0, LAST_TOKEN, top.parent)
        top.parent.enter(words[0])
        file.header_end = words[-1].end
    elif module and not lines.verbs & {"module", "package"}:
        words = [Symbol(file, top, key, -1) for key in module]
        for symbol in words:
            symbol.kind, symbol.bit = "module", lines.kinds.bits["module"]
        _name_module(file, words)


def _body_of(collector: Collector, mark: Mark, scope: Scope) -> Scope:
    """The members that go with a package's name. Where its rule has none, those are the whole file's."""
    if scope.has_members and scope.node == mark.node:
        return scope
    if collector.tree.head(mark.node) not in collector.plans.lines.rules_with_members:
        return collector.file.top
    bodies = (inner for inner in collector.file.scopes if inner.has_members and inner.holder == mark.node)
    return next(bodies, None) or Scope(mark.stop, mark.stop, scope)


def _words(collector: Collector, mark: Mark) -> list[Symbol]:
    """A definition for each word of a qualified name."""
    tokens = collector.words(mark.first, mark.stop)
    if any(map(collector.is_missing, tokens)):
        return []
    found = [collector.symbol(token, "module", mark.node, collector.file.top) for token in tokens]
    for symbol in found:
        symbol.is_listed = False
    collector.file.symbols += found
    if found:
        collector.list_only(mark, "module")
    return found


def _nest(collector: Collector, words: list[Symbol], scope: Scope, body: Scope) -> None:
    """Put a scope for each word of a package's name between another scope and the package's body."""
    if not collector.exports_all:
        for symbol in (symbol for symbols in body.table.values() for symbol in symbols):
            symbol.is_exported = False
    for symbol in words:
        inner = body if symbol is words[-1] else Scope(body.first, body.stop, None)
        symbol.scope, symbol.is_package, symbol.inner_home = scope, True, f"{scope.home or ''}.{symbol.key}"
        inner.parent, inner.owner = scope, symbol
        scope.enter(symbol)
        collector.file.add_part(inner, symbol.inner_home)
        scope = inner


def _name_module(file: File, words: list[Symbol]) -> None:
    home = MODULES
    for symbol in words:
        symbol.scope = Scope(0, LAST_TOKEN, None)
        symbol.is_package, symbol.inner_home = symbol is not words[-1], f"{home}{symbol.key}/"
        symbol.scope.enter(symbol)
        file.add_part(symbol.scope, home)
        home = symbol.inner_home
    words[-1].body = file.top
    file.module = tuple(symbol.key for symbol in words)
