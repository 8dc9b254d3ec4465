"""The names that can stand at the cursor: of the right kinds, in reach or one import away."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from parsemend.features.written_names import Written
from parsemend.grammar.name_kinds import EVERY
from parsemend.names.candidates import keys_near, like
from parsemend.names.documentation import documentation, heading
from parsemend.names.expected import Expected
from parsemend.names.graph import LEXICAL, MEMBER, MODULE, Reference, Symbol
from parsemend.names.names import Names
from parsemend.names.new_imports import Importer
from parsemend.names.resolver import UNKNOWN, is_found
from parsemend.scan.edits import Edit

_MOST_NAMES = 1000
_MOST_IMPORTS = 100


class Completion(NamedTuple):
    label: str
    kind: str  # "keyword", "symbol", "snippet", "file", or a kind of name
    text: str  # for a snippet, in the syntax of LSP
    word: str  # what the typed letters are matched with
    detail: str = ""
    documentation: str = ""
    also: Edit | None = None  # the import that it needs


class NameCompletions:
    """`is_partial` tells that other letters would bring other names."""

    def __init__(self, names: Names, written: Written, typed: str, reread: Callable[[], Names]) -> None:
        self.names, self.resolver, self.written, self.typed, self.reread = names, names.resolver, written, typed, reread
        self.looks = names.lines.kinds.looks
        self.is_partial = False

    def of(self, expected: Expected) -> list[Completion]:
        found: dict[str, Completion] = {}
        for reference in self._references(expected):
            for completion in self._for(reference):
                found.setdefault(f"{completion.text} {completion.also}", completion)
        return list(found.values())

    def _references(self, expected: Expected) -> Iterator[Reference]:
        """A nameless one for each way in which a name could be looked for here."""
        written = self.written
        if expected.needs_tree and (reference := self._from_tree()):
            yield reference
        elif expected.needs_tree and not expected.kinds:
            return
        if written.follows_separator or (expected.is_member and not expected.needs_tree):
            yield written.member(expected.kinds | expected.members or EVERY, expected.is_module)
        elif expected.is_module or expected.kinds:
            reference = written.reference("", expected.kinds or EVERY)
            reference.how, reference.is_imported = (MODULE, True) if expected.is_module else (LEXICAL, False)
            yield reference

    def _from_tree(self) -> Reference | None:
        """The use that a name at the cursor would be."""
        start, names = (
            self.written.offset,
            self.names if self.typed and not self.names.parse.problems else self.reread(),
        )
        token = names.token_at(start + 1)
        use = None if token is None else names.at(token)
        return like(use, "") if isinstance(use, Reference) and use.start == start and use.how != LEXICAL else None

    def _wanted(self, keys: list[str], most: int) -> list[str]:
        if len(keys) <= most:
            return keys
        self.is_partial = True
        return self._matching(keys)[:most]

    def _matching(self, keys: list[str]) -> list[str]:
        """Those that start with the typed letters, and then those that have them in order."""
        typed = self.names.lines.key(self.typed).lower()
        scattered = re.compile("".join(f"[^{re.escape(c)}]*{re.escape(c)}" for c in typed[1:]), re.IGNORECASE).match
        found = [key for key in keys if key[:1].lower() == typed[:1] and scattered(key, 1)] if typed else keys
        return sorted(found, key=lambda key: not key.lower().startswith(typed))

    def _for(self, reference: Reference) -> Iterator[Completion]:
        resolver, seen = self.resolver, set()
        for key in self._wanted(keys_near(resolver, reference), _MOST_NAMES):
            symbol = resolver.resolve(like(reference, key))
            if not is_found(symbol):  # it may still be imported, from a module that is not at hand
                symbol = next((own for own in reference.file.bindings if own.key == key), symbol)
                symbol = symbol if reference.how == LEXICAL and not is_found(resolver.origin(symbol)) else UNKNOWN
            is_typed = symbol.file is self.names.file and symbol.start == self.written.offset
            if is_found(symbol) and not is_typed:
                seen.add(key)
                yield self._of_symbol(symbol, symbol.name)
        if reference.how == LEXICAL:
            yield from self._predefined(reference, seen)
            yield from self._importable(reference, seen)
        elif reference.how == MEMBER and UNKNOWN in resolver.places(reference.qualifier):
            yield from self._members_in_file()

    def _of_symbol(self, symbol: Symbol, text: str) -> Completion:
        origin = self.names.origin_of(symbol)
        detail = heading(origin) if origin.token >= 0 else ""
        return Completion(symbol.name, self.looks[origin.kind], text, symbol.name, detail, documentation(origin))

    def _predefined(self, reference: Reference, seen: set[str]) -> Iterator[Completion]:
        lines = self.names.lines
        for name, kinds in lines.known.items():
            if kinds & reference.kinds and lines.key(name) not in seen:
                yield Completion(name, self.looks[lines.kinds.listed(kinds)[0]], name, name)

    def _importable(self, reference: Reference, seen: set[str]) -> Iterator[Completion]:
        importer = Importer(self.resolver, self.names.parse.parser, self.names.file)
        self.is_partial |= bool(importer.templates)
        keys = [key for key in self._matching(importer.keys()) if key not in seen] if self.typed else []
        separator, visible = self.names.lines.separators[0], self.resolver.view(self.names.file)
        for new in (new for key in keys[:_MOST_IMPORTS] for new in importer.of(key, reference.kinds)):
            completion = self._of_symbol(new.symbol, separator.join(new.shortest))
            if new.symbol.file in visible:
                yield completion
            elif (edit := importer.edit(new.statement)) and edit.start < self.written.offset:
                yield completion._replace(detail=new.statement, also=edit)

    def _members_in_file(self) -> Iterator[Completion]:
        """Of a value whose type is not known, the best guess is a member that the text has elsewhere."""
        for name in self._wanted(self.names.file.members(self.written.offset), _MOST_NAMES):
            yield Completion(name, "property", name, name)


def path_completions(names: Names, offset: int) -> tuple[int, list[Completion]] | None:
    """Within the path of an import: where that starts, and the paths of the other files."""
    imports = names.file.imports
    statement = next((s for s in imports if s.module is None and s.start <= offset <= s.end), None)
    if statement is None:
        return None
    names.index.fill()
    importer, typed = (
        Importer(names.resolver, names.parse.parser, names.file),
        names.file.text[statement.start : offset],
    )
    stem = os.path.basename(typed).lower()
    files = [file for path, file in sorted(names.index.files.items()) if path != names.file.path]
    if len(files) > _MOST_NAMES:
        files = [file for file in files if stem in file.path.lower()][:_MOST_NAMES]
    return statement.start, [Completion(path, "file", path, path) for path in map(importer.path_to, files) if path]
