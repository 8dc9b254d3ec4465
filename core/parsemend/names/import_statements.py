"""Puts a text's imports together from their parts: sources, selected names and aliases."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from typing import TypeVar

from parsemend.grammar.name_kinds import EVERY
from parsemend.names.collector import Collector
from parsemend.names.graph import MEMBER, MODULE, TOKEN, Edge, Holder, Import, Reference, Scope, Symbol, chain
from parsemend.names.marks import Mark
from parsemend.parse.tree import Tree

T = TypeVar("T")
_QUOTES = {'"': '"', "'": "'", "`": "`", "<": ">"}


def within(by_token: Sequence[T], first: int, stop: int) -> Sequence[T]:
    return by_token[bisect_left(by_token, first, key=TOKEN) : bisect_left(by_token, stop, key=TOKEN)]


def stretches_round(tree: Tree, first: int, stop: int) -> Iterator[tuple[int, int]]:
    """Ever larger constructs that hold some tokens. In a list, their own item comes before the whole."""
    for node in (node for node in tree.around(first) if tree.stops[node] >= stop):
        earlier = next(iter(tree.children(node)), -1) if tree.is_hidden(node) else -1
        if earlier >= 0 and tree.head(earlier) == tree.head(node) and tree.stops[earlier] <= first:
            yield tree.stops[earlier], tree.stops[node]
        yield tree.extent(node)


class Item:
    """The source of an import, or a name that it selects."""

    def __init__(self, mark: Mark, scope: Scope, source: Reference | Import, statement: Import) -> None:
        self.token, self.mark, self.scope, self.source, self.statement = mark.first, mark, scope, source, statement
        self.alias: Mark | None = None
        self.is_selection, self.has_selections, self.is_opened, self.is_reexported = False, False, False, False


def _nearest(items: Sequence[Item], token: int) -> Item | None:
    """The last before a token; or else the first source after it; or else the first of all."""
    before = [item for item in items if item.token < token]
    sources = [item for item in items if not item.is_selection]
    return next(iter([*before[-1:], *sources, *items]), None)


class Statements:
    def __init__(self, collector: Collector) -> None:
        self.collector, self.file, self.tree = collector, collector.file, collector.tree
        self.lines = collector.plans.lines
        self.items: list[Item] = []  # in the order of the text

    def read(self) -> None:
        marked = self.collector.marked
        for mark, scope in marked("imports"):
            (self._file if mark.order.naming.imports == "file" else self._module)(mark, scope)
        sources = self.items[:]
        for mark, scope in marked("selects"):
            if source := self._source_of(mark, sources):
                self._selection(mark, scope, source)
            else:
                self._module(mark, scope)
        self.items.sort(key=TOKEN)
        for mark, _ in marked("alias"):
            near = (within(self.items, *stretch) for stretch in stretches_round(self.tree, mark.first, mark.stop))
            item = _nearest(next(filter(None, near), ()), mark.first)
            if item and not self.collector.is_missing(mark.first):
                item.alias = mark

    def open(self, mark: Mark) -> bool:
        """Whether the target of an `opens` is the source of an import, or a sign such as `*` beside it."""
        if item := _nearest(within(self.items, *self.tree.extent(mark.holder)), mark.stop):
            item.is_opened = True
        return item is not None

    def _statement(self, mark: Mark, text: str, start: int, end: int) -> Import:
        statement = Import(self.file, text, start, end)
        statement.low, statement.high = self.tree.span(mark.node)
        statement.is_rooted, statement.fades = mark.order.is_rooted, mark.order.fades
        self.file.imports.append(statement)
        return statement

    def _file(self, mark: Mark, scope: Scope) -> None:
        start, end = self.collector.stretch(mark)
        text = self.file.text[start:end]
        if len(text) > 1 and _QUOTES.get(text[0]) == text[-1]:
            text, start, end = text[1:-1], start + 1, end - 1
        if not self.collector.is_missing(mark.first):
            statement = self._statement(mark, text, start, end)
            self.items.append(Item(mark, scope, statement, statement))

    def _words(self, mark: Mark, scope: Scope) -> list[Reference]:
        """The references of a qualified name, whether or not a line says that it is a use."""
        collector = self.collector
        collector.path(mark, scope)
        names = [collector.found.at(token) for token in collector.words(mark.first, mark.stop)]
        words = [name for name in names if isinstance(name, Reference)]
        for word in words:
            word.is_imported, word.kinds = True, word.kinds if mark.order.naming.uses else EVERY
        return words if len(words) == len(names) else []

    def _module(self, mark: Mark, scope: Scope) -> None:
        if words := self._words(mark, scope):
            words[0].how = MODULE
            statement = self._statement(mark, ".".join(word.name for word in words), words[0].start, words[-1].end)
            statement.module = words[-1]
            self.items.append(Item(mark, scope, words[-1], statement))

    def _source_of(self, mark: Mark, sources: list[Item]) -> Item | None:
        rules = {spot.rule for spot, naming in self.lines.spots.items() if naming.imports}
        for node in self.tree.around(mark.first):
            near = _nearest(within(sources, *self.tree.extent(node)), mark.first)
            if near or self.tree.head(node) in rules:
                return near
        return None

    def _selection(self, mark: Mark, scope: Scope, source: Item) -> None:
        source.has_selections = True
        if words := self._words(mark, scope):
            words[0].how, words[0].qualifier = MEMBER, source.source
            self.items.append(item := Item(mark, scope, words[-1], source.statement))
            item.is_selection = True

    def bind(self) -> None:
        """Give each import its effect."""
        for item in self.items:
            statement, source = item.statement, item.source
            is_bare = not (item.alias or item.has_selections or item.is_opened)
            if item.alias:
                alias = self._binding(item, item.alias.first, source)
                alias.is_alias = True
                alias.fades |= item.alias.order.fades and not item.is_reexported
            if isinstance(source, Import):
                statement.is_whole, statement.is_reexported = is_bare or item.is_opened, item.is_reexported
            elif item.is_opened:
                statement.edge, statement.is_reexported = Edge(source, 0, item.is_reexported), item.is_reexported
                item.scope.edges += (statement.edge,)
            elif is_bare:
                self._bind_words(item, source)

    def _bind_words(self, item: Item, last: Reference) -> None:
        """`import a.b` defines b. Unless a is a package, which is seen anyway, it also defines that."""
        binding, (*_, first) = self._binding(item, last.token, last), chain(last)
        if first is not last and not item.is_selection and "package" not in self.lines.verbs:
            binding.fades = self._binding(item, first.token, first).fades = False  # either may be the one in use

    def _binding(self, item: Item, token: int, source: Holder) -> Symbol:
        symbol = self.stand_in(token, item.mark.node, item.scope, source)
        symbol.is_exported = item.is_reexported
        symbol.fades = not item.is_reexported and (item.statement.fades or item.mark.order.fades)
        self.file.bindings.append(symbol)
        return symbol

    def stand_in(self, token: int, node: int, scope: Scope, source: Holder) -> Symbol:
        """Define a name for something that is defined elsewhere. A definition in the same scope comes before it."""
        symbol = self.collector.symbol(token, "module", node, scope)
        symbol.bit, symbol.source, symbol.is_listed, symbol.is_exported = EVERY, source, False, False
        scope.table.setdefault(symbol.key, []).insert(0, symbol)
        if "along" in self.lines.verbs:
            scope.selections += (symbol,)
        return symbol
