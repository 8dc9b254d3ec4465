"""Imports a grammar, and makes explicit what its own tool settled silently."""

from __future__ import annotations

import os

from parsemend.errors import GrammarError, ParsemendError, Source
from parsemend.grammar.bnf import END, END_NAME
from parsemend.grammar.checks import hidden_left_recursion
from parsemend.grammar.sets import Sets
from parsemend.importers.antlr.reader import read_antlr
from parsemend.importers.backus import read_bnf
from parsemend.importers.bison import read_bison
from parsemend.importers.imported import GLR, Imported, Note
from parsemend.importers.lark import read_lark
from parsemend.importers.soundness import loaded, made_sound
from parsemend.importers.statements import wrapped
from parsemend.project.files import read_file
from parsemend.tables.actions import fill_rows
from parsemend.tables.lalr import build_lalr

_SUFFIXES = {"antlr": ".g4", "bison": ".y .yy .ypp", "lark": ".lark", "bnf": ".bnf .cards .txt"}


def _read(path: str) -> Source:
    try:
        return Source(path, read_file(path).text.replace("\r\n", "\n").replace("\r", "\n"))
    except ParsemendError as error:
        raise ParsemendError(f"{path}: {error}") from None


def import_grammar(
    path: str, form: str | None = None, flex: str | None = None, start: str | None = None
) -> tuple[str, list[Note]]:
    """The grammar in the notation, and what did not carry over."""
    result = imported(path, form, flex, start)
    return result.text(), sorted(set(result.notes))


def imported(path: str, form: str | None, flex: str | None, start: str | None) -> Imported:
    source, suffix = _read(path), os.path.splitext(path)[1].lower()
    form = form or next((form for form, suffixes in _SUFFIXES.items() if suffix in suffixes.split()), None)
    if form is None:
        raise ParsemendError(f"{path}: the suffix does not tell what this is; say which: {', '.join(_SUFFIXES)}")
    try:
        result = _converted(source, form, flex, start)
    except RecursionError:
        raise ParsemendError(f"{path}: its definitions nest too deeply") from None
    try:
        sets = loaded(result) if form == "antlr" else made_sound(result)
        if GLR not in result.directives:
            _declare_defaults(result, sets, form)
        elif faults := list(hidden_left_recursion(sets)):
            raise GrammarError(faults)
    except GrammarError as error:
        result.note(1, f"the result needs work: {error.faults[0].message}")
    return result


def _converted(source: Source, form: str, flex: str | None, start: str | None) -> Imported:
    """A Flex file of a Bison grammar's name is used unasked."""
    if form == "antlr":
        return read_antlr(source, _read, start)
    if form == "bison":
        beside = f"{os.path.splitext(source.path)[0]}.l"
        flex = flex or (beside if os.path.isfile(beside) else None)
        result = read_bison(source, _read(flex) if flex else None)
    else:
        result = read_lark(source, _read) if form == "lark" else read_bnf(source)
    if start:
        result.start_at(start)
    return result


def _declare_defaults(imported: Imported, sets: Sets, form: str) -> None:
    """Bison and Lark shift where they could also reduce; of two reductions, Bison takes the earlier.

    BNF settles nothing, and Lark has a general parser for what is not LALR(1).
    """
    bnf = sets.bnf
    conflicts = fill_rows(*build_lalr(sets)).conflicts
    reductions = sum(len(conflict.reductions) - 1 for conflict in conflicts)
    if (conflicts and form == "bnf") or (reductions and form == "lark"):
        imported.directives.append(GLR)
        imported.note(1, f"it is not LALR(1), so it gets `{GLR}`")
        if faults := list(hidden_left_recursion(sets)):
            raise GrammarError(faults)
        return
    winners: dict[int, dict[str, None]] = {}
    for conflict in conflicts:
        name = END_NAME if conflict.symbol == END else bnf.symbols[conflict.symbol].name
        winners.setdefault(0 if conflict.shift else conflict.reductions[0], {})[name] = None
    for number, tokens in sorted(winners.items()):
        choice = f"reduce {bnf.symbols[bnf.productions[number].head].name}" if number else "shift"
        line = wrapped(f"prefer {choice} on", list(tokens))
        imported.directives += [line] * (line not in imported.directives)
    if winners:
        counts = f"{sum(conflict.shift for conflict in conflicts)} shift/reduce and {reductions} reduce/reduce"
        imported.note(1, f"the source settles {counts} conflicts by default; the `prefer` lines say how")
