"""Renames a name in all its files, and proves that every name then means what it did; or says why that fails."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from itertools import chain
from typing import NamedTuple

from parsemend.analysis import Parse
from parsemend.errors import ParsemendError
from parsemend.grammar.phrases import shown_text
from parsemend.names.graph import MEMBER, File, Reference, Symbol
from parsemend.names.names import Names
from parsemend.names.occurrences import Name, family, files_for, identity, is_local, meaning, mention_of
from parsemend.names.problems import clash_of, where
from parsemend.names.resolver import MISSING, UNKNOWN, Resolver
from parsemend.names.search_path import is_under
from parsemend.repair.problems import are_sure
from parsemend.scan.edits import Edit, apply_edits


class Renaming(NamedTuple):
    edits: dict[File, list[Edit]]
    moves: dict[str, str]  # the paths of files that are named after their module


def renamable(names: Names, offset: int) -> Symbol:
    """The symbol at an offset. Raises ParsemendError if no new name for it is safe."""
    symbol = _symbol_at(names, offset)
    _Checks(names, symbol).run()
    return symbol


def _symbol_at(names: Names, offset: int) -> Symbol:
    token, symbol = names.token_at(offset), names.symbol_at(offset)
    if symbol is not None:
        return symbol
    if token is None or (name := names.at.get(token)) is None:
        raise ParsemendError("there is no name here that the grammar's `names` lines cover")
    shown = shown_text(names.written(token))
    if isinstance(name, Symbol) or (name.how == MEMBER and not name.is_imported):
        raise ParsemendError(
            f"{shown} is a member of a value, and the grammar cannot tell which other uses are the same"
        )
    raise ParsemendError(f"{shown} is not defined in this {'project' if names.index.search else 'file'}")


class _Checks:
    """What stands in the way of any new name."""

    def __init__(self, names: Names, symbol: Symbol) -> None:
        self.names, self.resolver, self.symbol = names, names.resolver, names.resolver.same(symbol)
        self.name, self.files = shown_text(symbol.name), files_for(names.resolver, symbol, names.file)
        self.places = names.places(symbol)

    def run(self) -> None:
        _check_word(self.names, self.symbol.name)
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


def _check_word(names: Names, word: str) -> None:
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


def rename(names: Names, offset: int, new: str, parsed: Callable[[str], Parse]) -> Renaming:
    checks = _Checks(names, _symbol_at(names, offset))
    checks.run()
    _check_word(names, new)
    edits: dict[File, list[Edit]] = {}
    for file, start, end in checks.places:
        edits.setdefault(file, []).append(Edit(start, end, new))
    index = names.index
    changed = [index.graph(file.path, _reread(names, file, own, new, parsed)) for file, own in edits.items()]
    after = Resolver(index.with_files(changed))
    if culprit := _clash(checks, names.lines.key(new), after):
        place = checks.line(*culprit)
        raise ParsemendError(f"{shown_text(new)} would clash with the {shown_text(new)} on {place}")
    return Renaming(edits, _moves(checks, new))


def _reread(names: Names, file: File, edits: list[Edit], new: str, parsed: Callable[[str], Parse]) -> Parse:
    """A file with the new name in it, which must have the same tree as before."""
    before = names.parse if file is names.file else parsed(file.text)
    parser, text = before.parser, apply_edits(file.text, edits)
    terminals_of, old, tokens = parser.reader.terminals_of, before.written, parser.reader.scan(text)
    pairs = zip(old.kinds, tokens.kinds, strict=False)
    if len(old) != len(tokens) or not all(a == b or set(terminals_of(a)) & set(terminals_of(b)) for a, b in pairs):
        is_keyword = parser.bnf.fold(new) in parser.bnf.spelt
        raise ParsemendError(f"{shown_text(new)} is {'a keyword' if is_keyword else 'not a valid name'}")
    if parser.reader.kind_of(new) is None and parser.reader.kind_of(file.text[edits[0].start : edits[0].end]):
        raise ParsemendError(f"{shown_text(new)} is not a valid name")
    after = parsed(text)
    if after.tree.productions != before.tree.productions or len(after.problems) > len(before.problems):
        cause = "be read as a keyword" if parser.bnf.fold(new) in parser.bnf.spelt else "change how the text is read"
        raise ParsemendError(f"{shown_text(new)} would {cause}")
    return after


def _clash(checks: _Checks, key: str, after: Resolver) -> tuple[File, int] | None:
    """Where a name stands that would be confused with the renamed one. Tokens keep their numbers, so each use and
    definition of the old or the new name is compared with itself."""
    before, symbol = checks.resolver, checks.symbol
    if key == symbol.key:
        return None
    rivals = before.index.plans.rivals[symbol.kind]
    files = files_for(before, symbol, checks.names.file)
    imported = [own for file in files for own in file.bindings if own.key == symbol.key]
    for scope in [own.scope for own in (symbol, *imported) if identity(before.same(own)) == identity(symbol)]:
        for other in (other for other in scope.table.get(key, ()) if other.bit & rivals):
            return other.file, other.start
    namesakes = [name for file in files for name in file.named(key)]
    for name in namesakes:
        if "macro" in (symbol.kind, meaning(before, name).kind):
            return name.file, name.start
    for file in files:
        twin = after.index.files.get(file.path, file)
        twins = {(type(name), name.token): name for wanted in (symbol.key, key) for name in twin.named(wanted)}
        for name in (*file.named(key), *file.named(symbol.key)):
            new = twins.get((type(name), name.token))
            if new is None or _facts(before, name) != _facts(after, new):
                culprit = _original(namesakes, after, new) if name.key != key else name
                return (culprit or name).file, (culprit or name).start
    twins_of_files = [after.index.files.get(file.path, file) for file in files]
    renamed = (name for file in twins_of_files for name in file.named(key) if isinstance(name, Symbol))
    for new in (name for name in renamed if identity(name) == identity(symbol)):
        if len(family(after, new, twins_of_files)) != len(family(before, symbol, files)):  # it would override
            return namesakes[0].file, namesakes[0].start
    return mention_of(before, symbol, key, [file for file in files if file is symbol.file])


def _facts(resolver: Resolver, name: Name) -> object:
    clash = clash_of(resolver, name) if isinstance(name, Symbol) else None
    return identity(meaning(resolver, name)), clash is not None


def _original(namesakes: list[Name], after: Resolver, new: Name | None) -> Name | None:
    """The definition with the new name that would capture a renamed one."""
    target = new and ((isinstance(new, Symbol) and clash_of(after, new)) or meaning(after, new))
    places = [name for name in namesakes if target and (name.file.path, name.token) == (target.file.path, target.token)]
    return next(iter(places + namesakes), None)


def _moves(checks: _Checks, new: str) -> dict[str, str]:
    """A compiler finds a module by the name of its file, so the files that are named after one move with it."""
    symbol, fold = checks.symbol, checks.names.lines.key
    if symbol.body is not symbol.file.top and symbol.scope is not symbol.file.top:
        return {}
    moves = {}
    for file in dict.fromkeys(file for file, _, _ in checks.places) if symbol.kind == "module" else ():
        folder, (stem, suffix) = os.path.dirname(file.path), os.path.splitext(os.path.basename(file.path))
        if fold(stem) == symbol.key and checks.names.index.search and stem != new:
            moves[file.path] = os.path.join(folder, new + suffix)
            if os.path.lexists(moves[file.path]) or os.sep in new:
                raise ParsemendError(f"{stem + suffix} would have to become {new + suffix}, which is there already")
    return moves
