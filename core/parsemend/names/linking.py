"""Makes a file's graph: what the collector finds, and then what ties scopes and definitions to each other."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cached_property

from parsemend.analysis import Parse
from parsemend.grammar.name_kinds import EVERY
from parsemend.grammar.naming import LINKS, MODIFIERS
from parsemend.names.assigned import define_globals
from parsemend.names.collector import Collector
from parsemend.names.graph import MODULE, TOKEN, Edge, File, Import, Reference, Scope, Symbol, chain
from parsemend.names.import_statements import Item, Statements, stretches_round, within
from parsemend.names.marks import Mark, Plans
from parsemend.names.packages import give_homes
from parsemend.repair.problems import without_alternatives


def graph_of(plans: Plans, parse: Parse, path: str = "", module: tuple[str, ...] = ()) -> File:
    """`module` is the name that the file has by its path."""
    return collected(plans, parse, path, module)[0]


def collected(plans: Plans, parse: Parse, path: str, module: tuple[str, ...] = ()) -> tuple[File, Collector | None]:
    """The graph, and its collector if the grammar has `names` lines."""
    written = parse.written
    file = File(path, written.edition, written.comment_starts, written.comment_ends)
    take_text(file, parse)
    if not plans.lines.spots:
        return file, None
    collector = Collector(plans, parse.tree, file, range(len(parse.tokens)), file.top)
    collector.collect()
    file.symbols += define_globals(file.top, file.assignments)
    _Linker(collector).link(module)
    return file, collector


def take_text(file: File, parse: Parse) -> None:
    """All that a file has of a parse but for its names."""
    written = parse.written
    file.edition, file.text = written.edition, written.text
    file.comment_starts, file.comment_ends = written.comment_starts, written.comment_ends
    file.errors, file.is_foreign = list(map(without_alternatives, parse.problems)), parse.is_foreign


class _Linker:
    def __init__(self, collector: Collector) -> None:
        self.collector, self.file, self.tree = collector, collector.file, collector.tree
        self.statements = Statements(collector)

    def link(self, module: tuple[str, ...]) -> None:
        marked, statements = self.collector.marked, self.statements
        give_homes(self.collector, module)
        self.file.symbols.sort(key=TOKEN)
        statements.read()
        steps = {
            "opens": self._open,
            "inherits": self._inherit,
            "documents": self._document,
            "along": self._accompany,
            "outside": self._pass_out,
        }
        for verb, step in steps.items():
            for mark, scope in marked(verb):
                step(mark, scope)
        for verb in sorted(MODIFIERS):
            for mark, scope in marked(verb):
                self._modify(mark, scope, verb)
        statements.bind()
        if any(map(marked, LINKS)):  # those add their references last
            self.file.references.sort(key=TOKEN)

    @cached_property
    def _defined_by(self) -> dict[int, Symbol]:
        return {symbol.node: symbol for symbol in reversed(self.file.symbols) if symbol.is_defined}

    def _owners(self, token: int) -> Iterator[Symbol]:
        """The definitions whose constructs hold a token, the innermost first."""
        return (self._defined_by[node] for node in self.tree.around(token) if node in self._defined_by)

    def _open(self, mark: Mark, scope: Scope) -> None:
        if not self.statements.open(mark):
            self.collector.path(mark, scope)  # it is a use, whether or not a line says so
            opened = self.collector.members.head(mark.first, mark.stop, True, mark.first)
            scope.edges += (Edge(opened, mark.stop, "reexported" in mark.order.verbs),)

    def _inherit(self, mark: Mark, scope: Scope) -> None:
        collector, owner = self.collector, next(self._owners(mark.first), None)
        collector.path(mark, scope)
        members = collector.members
        bases = [members.head(*item, True, mark.first) for item in members.items(mark.first, mark.stop)]
        edges = tuple(Edge(base, 0, True) for base in bases)
        if scope.has_members and scope.parent and not (owner and owner.scope is scope):
            scope.edges += edges
            for reference in (reference for base in bases for reference in chain(base)):
                reference.scope = scope.parent
        elif owner:
            owner.body = owner.body or Scope(mark.stop, mark.stop, scope)
            owner.body.edges += edges

    def _document(self, mark: Mark, _: Scope) -> None:
        if owner := next(self._owners(mark.first), None):
            owner.documentation = owner.documentation or self.collector.stretch(mark)

    def _accompany(self, mark: Mark, _: Scope) -> None:
        symbol = self.collector.found.at(mark.first)
        if not isinstance(symbol, Symbol):
            return
        if owner := next((owner for owner in self._owners(mark.first) if owner.kind != symbol.kind), None):
            owner.companions = owner.companions or Scope(0, 0, None)
            owner.companions.enter(symbol)

    def _pass_out(self, mark: Mark, scope: Scope) -> None:
        use = self.collector.found.at(mark.first)
        if isinstance(use, Reference) and scope is not self.file.top and scope.parent:
            self.statements.stand_in(use.token, mark.node, scope.parent, use)

    def _modified(self, mark: Mark, scope: Scope) -> tuple[Sequence[Symbol], Sequence[Item]]:
        """A name speaks for itself. A keyword or a phrase speaks for the outermost definitions and the imports in the
        smallest construct round it that has any."""
        name = self.collector.found.at(mark.first) if mark.stop - mark.first == 1 else None
        if isinstance(name, Symbol):
            return [name], ()
        if isinstance(name, Reference) and not name.is_imported:
            return scope.table.get(name.key, ()), ()
        for extent in stretches_round(self.tree, mark.first, mark.stop):
            symbols, items = within(self.file.symbols, *extent), within(self.statements.items, *extent)
            if symbols or items:
                return [symbol for symbol in symbols if symbol.scope is symbols[0].scope], items
        return (), ()

    def _modify(self, mark: Mark, scope: Scope, verb: str) -> None:
        symbols, items = self._modified(mark, scope)
        if verb == "reexported":
            for item in items:
                item.is_reexported = True
        elif verb == "implements":
            for symbol in symbols[:1]:
                self._implement(symbol)
        else:
            for symbol in symbols:
                (symbol.first or symbol).is_exported = verb == "exported"

    def _implement(self, symbol: Symbol) -> None:
        module = self.collector.reference(symbol.token, EVERY, self.file.top)
        module.how, module.is_imported = MODULE, True
        statement = Import(self.file, module.name, module.start, module.end)
        statement.module = symbol.source = (symbol.body or self.file.top).continues = module
        self.file.imports.insert(0, statement)
        self.file.header_end = symbol.end
