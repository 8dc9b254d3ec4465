"""Renames a name in all its files, and proves that every name then means what it did; or says why that fails."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import NamedTuple

from parsemend.analysis import Parse
from parsemend.errors import ParsemendError
from parsemend.grammar.phrases import shown_text
from parsemend.names.graph import File, Symbol
from parsemend.names.names import Names
from parsemend.names.namesakes import clash_of, same
from parsemend.names.occurrences import Name, family, files_for, identity, meaning, mention_of
from parsemend.names.refusals import Checks, check_word, symbol_at
from parsemend.names.resolver import Resolver
from parsemend.scan.edits import Edit, apply_edits


class Renaming(NamedTuple):
    edits: dict[File, list[Edit]]
    moves: dict[str, str]  # the paths of files that are named after their module


def rename(names: Names, offset: int, new: str, parsed: Callable[[str], Parse]) -> Renaming:
    checks = Checks(names, symbol_at(names, offset))
    checks.run()
    check_word(names, new)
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


def _clash(checks: Checks, key: str, after: Resolver) -> tuple[File, int] | None:
    """Where a name stands that would be confused with the renamed one. Tokens keep their numbers, so each use and
    definition of the old or the new name is compared with itself."""
    before, symbol = checks.resolver, checks.symbol
    if key == symbol.key:
        return None
    rivals = before.index.plans.rivals[symbol.kind]
    files = files_for(before, symbol, checks.names.file)
    imported = [own for file in files for own in file.bindings if own.key == symbol.key]
    for scope in [own.scope for own in (symbol, *imported) if identity(same(before, own)) == identity(symbol)]:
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


def _moves(checks: Checks, new: str) -> dict[str, str]:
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
