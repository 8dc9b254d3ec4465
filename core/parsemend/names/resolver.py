"""Follows a name through the scope graph to its definition."""

from __future__ import annotations

from array import array
from fnmatch import fnmatchcase
from functools import partial
from typing import TypeAlias

from parsemend import limits
from parsemend.grammar.name_kinds import EVERY
from parsemend.names.graph import (
    APART,
    LAST_TOKEN,
    LEXICAL,
    MEMBER,
    MODULES,
    ROOTED,
    Edge,
    File,
    Holder,
    Import,
    Reference,
    Scope,
    Symbol,
)
from parsemend.names.index import Index
from parsemend.names.search_path import distance
from parsemend.scan.editions import Edition

_NOWHERE = File("", Edition(""), array("i"), array("i"))
MISSING = Symbol(_NOWHERE, _NOWHERE.top, "missing", -1)
"""Nothing defines the name."""
EXTERNAL = Symbol(_NOWHERE, _NOWHERE.top, "external", -1)
"""It is defined where the project cannot see: by the language, or in an import that was not found."""
UNKNOWN = Symbol(_NOWHERE, _NOWHERE.top, "unknown", -1)
"""It may be a member of anything."""
MOST_SCOPES, MOST_LINKS = limits.SCOPE_DEPTH, limits.NAME_LINKS
LAST_PLACE = LAST_TOKEN - 1

Place: TypeAlias = "Scope | str | Symbol"
"""Where members are: a scope, a home, or else EXTERNAL or UNKNOWN."""


def is_found(symbol: Symbol) -> bool:
    return symbol.file is not _NOWHERE


class Resolver:
    """For one task on one thread. It remembers what it has found, so it outlives no change of the index."""

    def __init__(self, index: Index) -> None:
        self.index, self.lines = index, index.lines
        self.is_shared, self.predefined = index.lines.is_shared, index.lines.predefined
        self.doubted: set[Reference] = set()  # they are resolved, but could also be members of something unknown
        self.passed: set[Symbol | Edge] = set()  # the imports by which names were found
        self.read: set[str] = set()  # the other files that were looked into
        self.asked: set[str] = set()  # the names that were looked for among all files
        self.firsts: dict[tuple[str, str], Symbol] = {}  # see namesakes.py
        self._found: dict[Reference, Symbol] = {}
        self._places: dict[Holder, list[Place]] = {}
        self._views: dict[File, list[File]] = {}
        self._lacking: dict[File, list[Import]] = {}
        self._in_homes: dict[tuple[File, str, str, int], Symbol] = {}
        self._depth = 0

    def resolve(self, reference: Reference) -> Symbol:
        """The definition, which may be an alias; or MISSING, EXTERNAL or UNKNOWN."""
        found = self._found.get(reference)
        if found is not None:
            return found
        if self._depth > MOST_LINKS:
            return UNKNOWN
        self._found[reference] = UNKNOWN  # should it depend on itself
        self._depth += 1
        found = self._search(reference)
        if found.source is not None:
            self.passed.add(found)
            found = found if found.is_alias else self.origin(found)
        self._depth -= 1
        self._found[reference] = found
        return found

    def meaning_of(self, name: Symbol | Reference) -> Symbol | None:
        """The first definition of what a name is or stands for."""
        symbol = self.resolve(name) if isinstance(name, Reference) else name
        if not symbol.is_defined or symbol.file is _NOWHERE:
            return None
        return symbol if symbol.first is None else symbol.first

    def resolve_all(self, references: list[Reference]) -> list[Reference]:
        """Those that nothing defines."""
        return [reference for reference in references if self.resolve(reference) is MISSING]

    def origin(self, symbol: Symbol) -> Symbol:
        """What an imported name or an alias stands for. For the alias of a file, that is the alias itself."""
        for _ in range(MOST_LINKS):
            if not isinstance(symbol.source, Reference):
                return symbol
            is_alias, symbol = symbol.is_alias, self.resolve(symbol.source)
            if not is_alias or not is_found(symbol):
                return EXTERNAL if symbol is MISSING else symbol
        return UNKNOWN

    def _search(self, reference: Reference) -> Symbol:
        if reference.how == LEXICAL:
            found = self._outward(reference, reference.scope)
        elif reference.how == MEMBER:
            found = self._among(self.places(reference.qualifier), reference)
        elif reference.how == ROOTED:
            found = self._rooted(reference)
        else:
            return self._module(reference)
        return self._excused(reference) if found is MISSING else found

    def _excused(self, reference: Reference) -> Symbol:
        """EXTERNAL, if the language or a file that is not at hand could define a name; or else MISSING."""
        if reference.key in self.predefined and self.predefined[reference.key][1] & reference.kinds:
            return EXTERNAL
        holder = reference.qualifier
        is_in_package = isinstance(holder, Reference) and self.resolve(holder).is_package
        if reference.how == MEMBER and not is_in_package:
            return MISSING
        if (self.is_shared or reference.is_imported) and not self.index.fill():
            return EXTERNAL
        for statement in self.lacking(reference.file):
            if is_in_package or reference.is_continued or not self.is_provided(statement):
                return EXTERNAL
        return MISSING

    def is_provided(self, statement: Import) -> bool:
        return any(fnmatchcase(statement.text, pattern) for pattern in self.lines.words["provided"])

    def _outward(self, reference: Reference, scope: Scope | None) -> Symbol:
        unsure, steps = MISSING, 0
        while scope is not None:
            found = self._seen_in(scope, reference) if not scope.is_qualified else MISSING
            if found.file is not _NOWHERE:
                if unsure is not MISSING:
                    self.doubted.add(reference)
                return found
            unsure = unsure if found is MISSING or unsure is UNKNOWN else found
            scope, steps = scope.parent, steps + 1
            if steps > MOST_SCOPES:
                return UNKNOWN
        return unsure

    def _seen_in(self, scope: Scope, reference: Reference) -> Symbol:
        """What a name means to the text inside one scope."""
        found = scope.find(reference.key, reference.kinds, reference.token)
        if found is not None and self._fits(found, reference):
            return found
        found = MISSING
        if scope.continues is not None:
            interface = self.interface(scope)
            found = EXTERNAL if interface is None else self._seen_in_interface(interface, reference)
        elif scope.home is not None and scope.home != APART:
            found = self._in_home(scope.home, reference)
        if scope.selections and found.file is _NOWHERE:
            found = self._companion(scope, reference) or found
        for edge in scope.edges:
            if found.file is _NOWHERE and edge.start <= reference.token:
                other = self._among(self.places(edge.target), reference)
                found = found if other is MISSING or (found is UNKNOWN and other is EXTERNAL) else other
                if other.file is not _NOWHERE:
                    self.passed.add(edge)
        return found

    def _seen_in_interface(self, interface: Scope, reference: Reference) -> Symbol:
        found = interface.find(reference.key, reference.kinds, LAST_PLACE)
        return found or self._companion(interface, reference) or MISSING

    def interface(self, scope: Scope) -> Scope | None:
        """The scope that another one implements."""
        return self.resolve(scope.continues).body if scope.continues is not None else None

    def companions(self, scope: Scope) -> list[tuple[Symbol, Scope]]:
        """A scope's imported names that bring others along, each with those."""
        origins = [(selection, self.origin(selection)) for selection in scope.selections]
        return [(selection, origin.companions) for selection, origin in origins if origin.companions is not None]

    def _companion(self, scope: Scope, reference: Reference) -> Symbol | None:
        if not reference.is_imported:
            for selection, companions in self.companions(scope):
                if found := companions.find(reference.key, reference.kinds, LAST_PLACE):
                    self.passed.add(selection)
                    return found
        return None

    def _fits(self, symbol: Symbol, reference: Reference) -> bool:
        """An imported name has the kind of what it stands for."""
        if symbol.source is None:
            return True
        if symbol.source is reference:
            return False
        return reference.kinds == EVERY or self.bit_of(symbol) & reference.kinds != 0

    def bit_of(self, symbol: Symbol) -> int:
        origin = self.origin(symbol)
        return self.lines.kinds.bits[origin.kind] if origin.kind else EVERY

    def _rooted(self, reference: Reference) -> Symbol:
        if "" in reference.file.parts:
            return self._in_home("", reference)
        return reference.file.top.find(reference.key, reference.kinds, LAST_PLACE) or MISSING

    # Members

    def places(self, holder: Holder) -> list[Place]:
        """Where the members of something are, in the order in which they hide each other."""
        found = self._places.get(holder)
        if found is None:
            if self._depth > MOST_LINKS:
                return [UNKNOWN]
            self._places[holder] = []  # should it inherit from itself
            self._depth += 1
            found = self._places[holder] = self._places_of(holder)
            self._depth -= 1
        return found

    def _places_of(self, holder: Holder) -> list[Place]:
        if isinstance(holder, Reference):
            target = self.resolve(holder)
            if target.file is not _NOWHERE:
                return self.places(target)
            return [EXTERNAL if self._names_import(holder) else UNKNOWN]
        if isinstance(holder, Symbol):
            return self._places_of_symbol(holder)
        if isinstance(holder, Scope):
            further = [place for edge in holder.edges if edge.is_passed_on for place in self.places(edge.target)]
            return list(dict.fromkeys([holder, *further]))
        if isinstance(holder, Import):
            files, lacking = self.closure([holder])
            return [place for file in files for place in self.places(file.top)] + [EXTERNAL] * bool(lacking)
        return [UNKNOWN]

    def _names_import(self, reference: Reference) -> bool:
        """Whether a name that was not found is a module's. The members of a value could be those of any type."""
        if reference.is_imported or reference.is_continued:
            return reference.is_imported or reference.kinds != self.lines.any_kind
        for statement in reference.file.imports:
            if statement.module is not None and statement.module.key == reference.key and reference.how == LEXICAL:
                return True
        return False

    def _places_of_symbol(self, symbol: Symbol) -> list[Place]:
        if symbol.source is not None:
            return self.places(symbol.source)
        found: list[Place] = []
        if symbol.body is not None:
            found += self.places(symbol.body)
            found += [EXTERNAL] * symbol.file.is_foreign
        if symbol.inner_home is not None:
            found.append(symbol.inner_home)
        if symbol.type is not None:
            found += self.places(symbol.type)
        return found or [UNKNOWN]

    def _among(self, places: list[Place], reference: Reference) -> Symbol:
        unsure = MISSING
        for place in places:
            if isinstance(place, Scope):
                found = self._offered(place, reference)
            elif isinstance(place, str):
                found = self._in_home(place, reference)
            else:
                found = place
            if found.file is not _NOWHERE:
                return found
            unsure = unsure if found is MISSING or unsure is UNKNOWN else found
        return unsure

    def _offered(self, scope: Scope, reference: Reference) -> Symbol:
        """What a name means to a text outside a scope."""
        symbols = scope.table.get(reference.key)
        if symbols is not None:
            for index in range(len(symbols) - 1, -1, -1):
                symbol = symbols[index]
                is_seen = symbol.is_exported or symbol.file is reference.file
                if is_seen and symbol.bit & reference.kinds and self._fits(symbol, reference):
                    return symbol
        return MISSING

    # Other files

    def closure(self, statements: list[Import]) -> tuple[list[File], list[Import]]:
        """The files that some imports give, with all that those pass on; and the imports on the way that give none."""
        files: dict[str, File] = {}
        lacking = []
        pending = statements[::-1]
        while pending:
            statement = pending.pop()
            file = self.index.imported(statement)
            if file is None or file.is_foreign:
                lacking.append(statement)
            elif file.path not in files:
                files[file.path] = file
                pending += [further for further in file.imports[::-1] if further.is_whole and further.is_reexported]
        self.read.update(files)
        return list(files.values()), lacking

    def view(self, file: File) -> list[File]:
        """The files whose names a file sees as its own; itself first."""
        if file not in self._views:
            files, self._lacking[file] = self.closure([statement for statement in file.imports if statement.is_whole])
            self._views[file] = [file, *[other for other in files if other.path != file.path]]
        return self._views[file]

    def lacking(self, file: File) -> list[Import]:
        self.view(file)
        return self._lacking[file]

    def files_with(self, home: str, key: str, viewer: File) -> list[File]:
        """Those that a file can see, and that may have a name in a home."""
        if not (self.is_shared or home.startswith(MODULES)):
            return self.view(viewer)
        self.index.fill()
        self.asked.add(key)
        paths = [path for path in self.index.paths_with(home, key) if path != viewer.path]
        if home.startswith(MODULES):
            paths.sort(key=partial(distance, viewer.path, key))
        return [viewer, *[file for file in map(self.index.files.get, paths) if file is not None]]

    def _in_home(self, home: str, reference: Reference) -> Symbol:
        asked = (reference.file, home, reference.key, reference.kinds)
        found = self._in_homes.get(asked)
        if found is None:
            found = self._in_homes[asked] = self._first_in_home(home, reference)
        return found

    def _first_in_home(self, home: str, reference: Reference) -> Symbol:
        package = MISSING
        for file in self.files_with(home, reference.key, reference.file):
            scopes = file.parts.get(home)
            if scopes is None:
                continue
            for scope in scopes:
                found = self._offered(scope, reference)
                if found is MISSING or (file is reference.file and found.seen_from > 0):
                    continue
                self.read.add(file.path)
                if not (found.is_package and home.startswith(MODULES)):
                    return found
                package = found  # a file of that name comes before a folder
        return package

    def module_homes(self, file: File) -> list[str]:
        """Where the first word of a module's name is looked for: beside the file, in the folders above it, anywhere."""
        words = file.module[:-1] if "module" not in self.lines.verbs else ()
        return [MODULES + "".join([f"{word}/" for word in words[:count]]) for count in range(len(words), -1, -1)]

    def _module(self, reference: Reference) -> Symbol:
        """An import in an inner scope may also name what is round that. Packages are last looked for from within."""
        near = self._outward(reference, reference.scope.parent)
        if is_found(near) and near.scope.home is None and reference.scope is not reference.file.top:
            return near
        for home in [*self.module_homes(reference.file), *([""] if self.is_shared else [])]:
            found = self._in_home(home, reference)
            if found is not MISSING:
                return found
        if self.is_shared and is_found(near := self._outward(reference, reference.scope)):
            return near
        return MISSING if self.index.search is not None and self.index.fill() else EXTERNAL
