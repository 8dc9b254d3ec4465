"""Renames a name, or says why that might change what the program means."""

from __future__ import annotations

from parsemend.errors import ParsemendError
from parsemend.grammar.phrases import shown_text
from parsemend.names.scopes import Names, Scope, Symbol
from parsemend.scan.edits import Edit, apply_edits


def renamable(names: Names, offset: int) -> Symbol:
    """The symbol at an offset. Raises ParsemendError if no new name for it is safe."""
    token, symbol = names.token_at(offset), names.symbol_at(offset)
    if token is None or (symbol is None and token not in names.members and token not in names.undefined):
        raise ParsemendError("there is no name here that the grammar's `names` lines cover")
    name = shown_text(names.written(token))
    if symbol is None and token in names.members:
        raise ParsemendError(
            f"{name} is a member of a value, and the grammar cannot tell which other uses are the same"
        )
    if symbol is None:
        raise ParsemendError(f"{name} is not defined in this file")
    if symbol.is_global:
        raise ParsemendError(f"{name} is global, so other files may use it")
    _check_word(names, names.tokens.spelling(symbol.token))
    if any(token in region for token in symbol.occurrences for region in names.opaque):
        raise ParsemendError(f"{name} is used where it could also be a member of a value, and the grammar cannot tell")
    if (mention := next((t for t in names.mentions if names.key(t) == names.key(symbol.token)), None)) is not None:
        line = names.tree.lines.line_of(names.tokens.starts[mention]) + 1
        raise ParsemendError(f"the {name} on line {line} may or may not be the same, and the grammar cannot tell")
    start, end = (
        names.tokens.starts[symbol.scope.first],
        names.tokens.starts[min(symbol.scope.stop, len(names.tokens) - 1)],
    )
    for problem in names.parse.problems:
        if start <= problem.start <= end and not (problem.fixes and problem.fixes[0].sure):
            line = names.tree.lines.line_of(problem.start) + 1
            raise ParsemendError(f"the error on line {line} leaves it unclear where {name} is used; mend that first")
    return symbol


def _check_word(names: Names, word: str) -> None:
    fold, macros = names.tree.bnf.fold, names.parse.parser.reader.macros
    if fold(word) in map(fold, names.lines.words["reserved"]):
        raise ParsemendError(f"{shown_text(word)} has a meaning of its own in this language")
    if macros:
        tokens = names.tokens
        texts = (macros.body(tokens, i + 1) for i, k in enumerate(tokens.kinds) if k == macros.keyword)
        if any(fold(origin.text) == fold(word) for body in texts for _, origin in body):
            raise ParsemendError(
                f"{shown_text(word)} stands in the text of a macro, which may mean another thing at each use"
            )


def _is_inside(scope: Scope | None, outer: Scope) -> bool:
    while scope and scope.table is not outer.table:
        scope = scope.parent
    return scope is not None


def _clash(names: Names, symbol: Symbol, key: str) -> int | None:
    """A token with the new name that would be confused with the symbol."""
    if namesakes := [other for other in symbol.scope.table.get(key, ()) if other is not symbol]:
        return namesakes[0].token
    for token in [*names.bound, *names.undefined]:
        other = names.bound.get(token)
        if names.key(token) != key or other is symbol:
            continue
        inner = other is not None and _is_inside(other.scope, symbol.scope)
        if other and "macro" in (other.kind, symbol.kind):
            return token
        if other and inner and any(_is_inside(names.scope_at(use), other.scope) for use in symbol.occurrences):
            return other.token  # it would hide the symbol from one of its uses
        if not inner and (symbol.kind == "macro" or _is_inside(names.scope_at(token), symbol.scope)):
            return token  # the symbol would hide from it what it means now
    return None


def rename(names: Names, offset: int, new: str) -> list[Edit]:
    symbol, parser = renamable(names, offset), names.parse.parser
    kind, wanted = parser.reader.kind_of(new), names.tokens.kinds[symbol.token]
    if parser.bnf.fold(new) in parser.bnf.spelt and (kind is None or wanted not in parser.reader.terminals_of(kind)):
        raise ParsemendError(f"{shown_text(new)} is a keyword")
    _check_word(names, new)
    if (token := _clash(names, symbol, parser.bnf.fold(new))) is not None:
        line = names.tree.lines.line_of(names.tokens.starts[token]) + 1
        raise ParsemendError(
            f"{shown_text(new)} would clash with the {shown_text(names.tokens.spelling(token))} on line {line}"
        )
    edits = [Edit(start, end, new) for start, end in names.places(symbol)]
    before, after = names.parse.written, parser.reader.scan(apply_edits(names.parse.text, edits))
    alike = (
        a == b or set(parser.reader.terminals_of(a)) & set(parser.reader.terminals_of(b))
        for a, b in zip(before.kinds, after.kinds, strict=True)
    )
    if len(before) != len(after) or not all(alike):
        raise ParsemendError(f"{shown_text(new)} is not a valid name")
    if before.kinds != after.kinds and not names.parse.problems:
        derived = parser.derive(parser.terminals(after))
        if derived != names.tree.productions:
            raise ParsemendError(f"{shown_text(new)} would be read as a keyword")
    return edits
