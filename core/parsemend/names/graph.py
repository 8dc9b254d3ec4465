"""One file's part of the scope graph. It needs no other file. Only live_graph.py changes one once it is made.

A *home* is the name of a scope to which several files add: "" for the outermost, ".a.b" for the package a.b, and "/a/"
for the modules whose names begin with a.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Sequence
from operator import attrgetter
from typing import TYPE_CHECKING, TypeAlias

from parsemend.grammar.name_kinds import EVERY
from parsemend.scan.editions import Edition
from parsemend.scan.lines import Lines

if TYPE_CHECKING:
    from parsemend.repair.problems import Problem
    from parsemend.scan.arrays import Ints

MODULES = "/"
"""The home of the first word of each module's name."""
APART = "*"
"""The home of the outermost names of files that share none."""

LEXICAL, MEMBER, ROOTED, MODULE = 0, 1, 2, 3
"""Where a reference is looked for: in the scopes round it, in its qualifier, in the outermost scope, among modules."""
LAST_TOKEN = 2**31 - 1
TOKEN = attrgetter("token")

Holder: TypeAlias = "Symbol | Reference | Scope | Import | None"
"""Something with members. None is something of which nothing is known."""


class Scope:
    """It covers the tokens from `first` up to `stop`."""

    def __init__(self, first: int, stop: int, parent: Scope | None) -> None:
        self.first, self.stop, self.parent = first, stop, parent
        self.table: dict[str, list[Symbol]] = {}
        self.holds = EVERY  # a definition of another kind goes to the parent
        self.home: str | None = None
        self.edges: tuple[Edge, ...] = ()
        self.continues: Reference | None = None  # the module that it implements
        self.selections: tuple[Symbol, ...] = ()
        self.node, self.holder = -1, -1  # in the tree: its own, and the one that it is a part of
        self.owner: Symbol | None = None  # whose members it has
        self.has_members = False
        self.is_qualified = False  # its names are seen only through a qualifier
        self.is_structural = False  # any other with the same names is the same type
        self.is_open = False  # its names are also its parent's

    def find(self, key: str, kinds: int, token: int) -> Symbol | None:
        """The last definition of a name that a token can see."""
        symbols = self.table.get(key)
        if symbols is None:
            return None
        for index in range(len(symbols) - 1, -1, -1):
            symbol = symbols[index]
            if symbol.bit & kinds and symbol.seen_from <= token < symbol.seen_to:
                return symbol
        return None

    def enter(self, symbol: Symbol) -> None:
        symbols = self.table.get(symbol.key)
        if symbols is None:
            self.table[symbol.key] = [symbol]
        else:
            symbols.append(symbol)


class Edge:
    """From a token on, a scope also has the members of something else. With no target, those could be anything."""

    def __init__(self, target: Holder, start: int, is_passed_on: bool) -> None:
        self.target, self.start = target, start
        self.is_passed_on = is_passed_on  # those members are also seen from outside


class Symbol:
    """A definition, a name that is imported, or an entry of the outline that defines nothing."""

    def __init__(self, file: File, scope: Scope, key: str, token: int) -> None:
        self.file, self.scope, self.key, self.token = file, scope, key, token
        self.kind, self.bit = "", EVERY
        self.start, self.end = 0, 0  # where its name is written
        self.node, self.low, self.high = -1, 0, 0  # the construct that defines it, and that one's stretch of the text
        self.shown = -1  # the node that has that stretch: the construct, or the scope that it heads
        self.label: str | None = None  # in the outline, once that was asked for
        self.seen_from, self.seen_to = 0, LAST_TOKEN
        self.first: Symbol | None = None  # an earlier definition of the same thing
        self.clashes_with: Symbol | None = None
        self.body: Scope | None = None  # its own members
        self.type: Holder = None  # what gives it more
        self.inner_home: str | None = None  # of a package or a module
        self.source: Holder = None  # what an import gives this name to
        self.use: Reference | None = None  # that makes it a global
        self.companions: Scope | None = None  # the names that are imported along with it
        self.documentation: tuple[int, int] | None = None
        self.is_defined, self.is_listed, self.is_exported = True, False, True
        self.is_one_token = True  # or else it is a whole phrase in the outline
        self.is_alias = False  # it is a name of its own, though it has a source
        self.is_package, self.is_global, self.is_unique, self.fades = False, False, False, False

    @property
    def name(self) -> str:
        return self.file.text[self.start : self.end] or self.key


class Reference:
    """A use of a name."""

    def __init__(self, file: File, scope: Scope, key: str, token: int) -> None:
        self.file, self.scope, self.key, self.token = file, scope, key, token
        self.kinds, self.how = EVERY, LEXICAL
        self.qualifier: Holder = None
        self.start, self.end = 0, 0
        self.is_imported = False  # it stands in an import
        self.is_plain = True  # it is no keyword, and comes from no macro or repair
        self.is_continued = False  # a member follows it in the same qualified name

    @property
    def name(self) -> str:
        return self.file.text[self.start : self.end]


class Import:
    """The part of an import that says from where: a path, or the name of a module."""

    def __init__(self, file: File, text: str, start: int, end: int) -> None:
        self.file, self.text, self.start, self.end = file, text, start, end
        self.low, self.high = start, end  # the whole statement
        self.module: Reference | None = None
        self.edge: Edge | None = None  # if it opens the module
        self.is_whole = False  # the file's names are seen as if they were written here
        self.is_rooted, self.is_reexported, self.fades = False, False, False


class File:
    def __init__(self, path: str, edition: Edition, comment_starts: Ints, comment_ends: Ints) -> None:
        self.path, self.edition, self.text = path, edition, edition.text
        self.comment_starts, self.comment_ends = comment_starts, comment_ends
        self.top = Scope(0, LAST_TOKEN, None)
        self.scopes = [self.top]  # in the order of the text
        self.symbols: list[Symbol] = []  # the same; not the imported ones
        self.references: list[Reference] = []  # the same
        self.assignments: list[Symbol] = []  # what each `global` use would define, if nothing else does
        self.imports: list[Import] = []
        self.bindings: list[Symbol] = []  # the names that its imports define
        self.parts: dict[str, list[Scope]] = {}  # by their homes
        self.mentions: list[tuple[int, int, int]] = []  # each a token, and where it is written
        self.module: tuple[str, ...] = ()  # the name by which it is imported
        self.colours: dict[int, str] = {}  # of the tokens that a line gives one
        self.header_end = 0  # of the line that names its package or its module
        self.errors: list[Problem] = []  # of syntax
        self.is_foreign = False

    @property
    def lines(self) -> Lines:
        return self.edition.lines

    def line_of(self, offset: int) -> int:
        """Counted from 1."""
        return self.lines.line_of(offset) + 1

    def named(self, key: str) -> list[Symbol | Reference]:
        """The definitions and the uses of a name."""
        found: list[Symbol | Reference] = []
        for symbol in self.symbols:
            if symbol.key == key and symbol.is_defined:
                found.append(symbol)
        for symbol in self.bindings:
            if symbol.key == key and symbol.is_alias:
                found.append(symbol)
        for reference in self.references:
            if reference.key == key:
                found.append(reference)
        return found

    def names_between(self, first: int, stop: int, ends: Ints) -> list[Symbol | Reference | None]:
        """One for each of some tokens. A definition comes before a use, and that before a mere entry of the outline."""
        found: list[Symbol | Reference | None] = [None] * (stop - first)
        symbols = self.symbols[before(self.symbols, first) : before(self.symbols, stop)]
        for symbol in symbols:
            if not symbol.is_defined and symbol.end == ends[symbol.token]:
                found[symbol.token - first] = symbol
        for index in range(before(self.references, first), before(self.references, stop)):
            reference = self.references[index]
            found[reference.token - first] = reference
        for symbol in self.bindings + symbols:
            if symbol.is_defined and first <= symbol.token < stop and (symbol.source is None or symbol.is_alias):
                found[symbol.token - first] = symbol
        return found

    def members(self, but_at: int) -> list[str]:
        """The names that it has as members of anything, each once, and not for the one at an offset."""
        found: dict[str, str] = {}
        for symbol in self.symbols:
            is_member = not symbol.is_defined or (symbol.scope.has_members and symbol.scope.continues is None)
            is_word = symbol.is_defined or symbol.is_one_token
            if is_member and is_word and symbol.key not in found and but_at != symbol.start < symbol.end:
                found[symbol.key] = symbol.name
        for reference in self.references:
            if reference.how == MEMBER and reference.key not in found and but_at != reference.start < reference.end:
                found[reference.key] = reference.name
        return list(found.values())

    def add_part(self, scope: Scope, home: str) -> None:
        scope.home = home
        self.parts.setdefault(home, []).append(scope)


def before(names: Sequence[Symbol | Reference], token: int) -> int:
    """How many of a file's symbols, or of its references, come before a token."""
    return bisect_left(names, token, key=TOKEN)


def chain(holder: Holder) -> list[Reference]:
    """A reference and its qualifiers, from the right."""
    found = []
    while isinstance(holder, Reference):
        found.append(holder)
        holder = holder.qualifier
    return found
