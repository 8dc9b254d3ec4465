"""Why a name cannot safely be given any other."""

from __future__ import annotations

import os
from collections.abc import Iterator
from fnmatch import fnmatchcase
from itertools import chain

from parsemend.errors import ParsemendError
from parsemend.grammar.phrases import shown_text
from parsemend.names.graph import MEMBER, File, Reference, Symbol
from parsemend.names.names import Names
from parsemend.names.namesakes import same
from parsemend.names.occurrences import files_for, identity, is_local, meaning, mention_of
from parsemend.names.problems import where
from parsemend.names.resolver import MISSING, UNKNOWN
from parsemend.names.search_path import is_under
from parsemend.repair.problems import are_sure


def renamable(names: Names, offset: int) -> Symbol:
    """The symbol at an offset. Raises ParsemendError if no new name for it is safe."""
    symbol = symbol_at(names, offset)
    Checks(names, symbol).run()
    return symbol


def symbol_at(names: Names, offset: int) -> Symbol:
    token, symbol = names.token_at(offset), names.symbol_at(offset)
    if symbol is not None:
        return symbol
    if token is None or (name := names.at(token)) is None:
        raise ParsemendError("there is no name here that the grammar's `names` lines cover")
    shown = shown_text(names.written(token))
    if isinstance(name, Symbol) or (name.how == MEMBER and not name.is_imported):
        raise ParsemendError(
            f"{shown} is a member of a value, and the grammar cannot tell which other uses are the same"
        )
    raise ParsemendError(f"{shown} is not defined in this {'project' if names.index.search else 'file'}")


class Checks:
    """What stands in the way of any new name."""

    def __init__(self, names: Names, symbol: Symbol) -> None:
        self.names, self.resolver, self.symbol = names, names.resolver, same(names.resolver, symbol)
        self.name, self.files = shown_text(symbol.name), files_for(names.resolver, symbol, names.file)
        self.places = names.places(symbol)

    def run(self) -> None:
        check_word(self.names, self.symbol.name)
        for reason in chain(self._origin(), self._doubts(), self._errors()):
            raise ParsemendError(reason)

    def _origin(self) -> Iterator[str]:
        symbol, name, index = self.symbol, self.name, self.names.index
        if symbol.is_global:
            yield f"{name} is global, so other files may use it"
        if symbol.token < 0:
            yield f"{name} is the name of a file or a folder; rename that instead"
        if not is_local(symbol) and index.lines.spans_files and not (index.search and index.is_whole):
            yield f"other files may use {name}, and they are not known; save this file in its project first"
        if not is_local(symbol) and index.excess:
            yield f"other files may use {name}, but {index.excess}"
        if symbol.scope.continues and not self.resolver.interface(symbol.scope):
            yield f"{name} may be declared in the module {shown_text(symbol.scope.continues.name)}, which was not found"
        for path in sorted({file.path for file, _, _ in self.places}) if index.search else ():
            if index.search and path != self.names.file.path and not is_under(path, index.search.root):
                yield f"{name} stands in {path}, which is outside the project"
            if any(fnmatchcase(path.replace(os.sep, "/"), f"*/{fixed}") for fixed in index.lines.words["fixed"]):
                yield f"{name} stands in {os.path.basename(path)}, whose names the language itself relies on"
        for path, cause in sorted(index.unreadable.items()) if not is_local(symbol) else ():
            if "binary" not in cause:
                yield f"{path} may use {name}, but is not known: {cause}"

    def _doubts(self) -> Iterator[str]:
        resolver, symbol = self.resolver, self.symbol
        owner = symbol.scope.owner
        is_member = symbol.scope.has_members and not (owner and owner.kind == "module")
        is_member |= any(scope.is_open and symbol in scope.table.get(symbol.key, ()) for scope in symbol.file.scopes)
        for use in (use for file in self.files for use in file.named(symbol.key) if isinstance(use, Reference)):
            target = meaning(resolver, use)
            if use in resolver.doubted and identity(target) == identity(symbol):
                place = self.line(use.file, use.start)
                yield f"on {place}, {self.name} could also be a member of a value, and the grammar cannot tell"
            is_open = use in resolver.doubted or target is UNKNOWN or (target is MISSING and use.how == MEMBER)
            if is_member and is_open and use.kinds & symbol.bit:
                yield self._unclear(use.file, use.start)
        if symbol.scope.is_structural and (twin := self._same_record()):
            yield f"{self.name} is part of what makes this type the same as {twin}"
        if mention := mention_of(resolver, symbol, symbol.key, self.files):
            yield self._unclear(*mention)

    def _same_record(self) -> str:
        own = self.symbol.scope
        scopes = ((file, scope) for file in self.files for scope in file.scopes if scope.is_structural)
        for file, scope in scopes:
            if scope is not own and scope.table.keys() == own.table.keys():
                return f"the one on {self.line(file, scope.table[self.symbol.key][0].start)}"
        return "one of the language's own" if own.table.keys() <= self.names.lines.predefined.keys() else ""

    def _unclear(self, file: File, offset: int) -> str:
        return f"the {self.name} on {self.line(file, offset)} may or may not be the same, and the grammar cannot tell"

    def line(self, file: File, offset: int) -> str:
        return where(self.resolver, file, offset, self.names.file)

    def _errors(self) -> Iterator[str]:
        """An error counts in the symbol's scope; and in another file, if the name is written there at all."""
        symbol, fold = self.symbol, self.names.lines.key
        low, high = 0, len(self.names.file.text)
        if is_local(symbol) and symbol.file is self.names.file:
            starts = self.names.tokens.starts
            low, high = starts[symbol.scope.first], starts[min(symbol.scope.stop, len(starts) - 1)]
        for file in (file for file in self.files if file.errors and symbol.key in fold(file.text)):
            for problem in file.errors:
                is_near = file is not self.names.file or low <= problem.start <= high
                if is_near and not are_sure([problem]):
                    place = self.line(file, problem.start)
                    yield f"the error on {place} leaves it unclear where {self.name} is used; mend that first"


def check_word(names: Names, word: str) -> None:
    fold, macros = names.lines.key, names.parse.parser.reader.macros
    if fold(word) in map(fold, names.lines.words["reserved"]):
        raise ParsemendError(f"{shown_text(word)} has a meaning of its own in this language")
    if macros:
        tokens = names.tokens
        texts = (macros.body(tokens, i + 1) for i, k in enumerate(tokens.kinds) if k == macros.keyword)
        if any(fold(origin.text) == fold(word) for body in texts for _, origin in body):
            raise ParsemendError(
                f"{shown_text(word)} stands in the text of a macro, which may mean another thing at each use"
            )
