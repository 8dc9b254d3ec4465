"""Imports a grammar, and makes explicit what its own tool settled silently."""

from __future__ import annotations

import os
import re

from parsemend.errors import GrammarError, ParsemendError, Source, fault_at
from parsemend.grammar.bnf import END, END_NAME
from parsemend.grammar.checks import check
from parsemend.grammar.expand import expand
from parsemend.grammar.model import Literal, Name
from parsemend.grammar.notation import read_grammar
from parsemend.grammar.sets import Sets
from parsemend.importers.backus import read_bnf
from parsemend.importers.bison import read_bison
from parsemend.importers.imported import Imported, Note, wrapped
from parsemend.importers.lark import read_lark
from parsemend.project.files import read_file
from parsemend.tables.actions import fill_rows
from parsemend.tables.lalr import build_lalr
from parsemend.tables.lexicon import build_lexicon

_FORMS = {
    ".y": "bison",
    ".yy": "bison",
    ".ypp": "bison",
    ".lark": "lark",
    ".bnf": "bnf",
    ".cards": "bnf",
    ".txt": "bnf",
}


def _read(path: str) -> Source:
    try:
        return Source(path, read_file(path).text.replace("\r\n", "\n").replace("\r", "\n"))
    except ParsemendError as error:
        raise ParsemendError(f"{path}: {error}") from None


def import_grammar(path: str, form: str | None = None, flex: str | None = None) -> tuple[str, list[Note]]:
    """The grammar in the notation, and what did not carry over. A Flex file of the same name is used unasked."""
    stem, suffix = os.path.splitext(path)
    source, form = _read(path), form or _FORMS.get(suffix.lower())
    if form is None:
        raise ParsemendError(f"{path}: the suffix does not tell what this is; give --from bison, lark or bnf")
    flex = flex or (f"{stem}.l" if form == "bison" and os.path.isfile(f"{stem}.l") else None)
    if form == "bison":
        imported = read_bison(source, _read(flex) if flex else None)
    else:
        imported = read_lark(source, _read) if form == "lark" else read_bnf(source)
    language = re.sub(r"\W+", "_", os.path.basename(stem)).lower() or "imported"
    try:
        sets = _with_sound_tokens(imported, language)
        if form != "bnf":
            _declare_defaults(imported, sets, reduce_too=form == "bison")
    except GrammarError as error:
        imported.note(1, f"the result needs work: {error.faults[0].message}")
    return imported.text(language), sorted(set(imported.notes))


def _no_parent(named: Name | Literal) -> Source:
    raise fault_at(named.at, "an imported grammar extends nothing")


def _with_sound_tokens(imported: Imported, language: str) -> Sets:
    """Take away the patterns that the scanner refuses, such as one that another always beats."""
    while True:
        text = imported.text(language)
        sets = Sets(expand(read_grammar(Source(language, text), _no_parent)))
        if fatal := [fault for fault in check(sets) if fault.fatal]:
            raise GrammarError(fatal)
        try:
            build_lexicon(sets.bnf)
            return sets
        except GrammarError as error:
            lines = {text[text.rfind("\n", 0, f.at.start) + 1 :].partition("\n")[0]: f.message for f in error.faults}
            for line, message in lines.items():
                name = line.split()[1] if line.startswith("token ") else ""
                if imported.tokens.get(name, ("", []))[1]:
                    imported.tokens[name] = (imported.tokens[name][0], [])
                elif line in imported.directives:
                    imported.directives.remove(line)
                else:
                    raise
                imported.note(imported.token_lines.get(name, 1), f"left out: {line}: {message.partition('. ')[0]}")


def _declare_defaults(imported: Imported, sets: Sets, reduce_too: bool) -> None:
    """Both Bison and Lark shift where they could also reduce; of two reductions, Bison takes the earlier."""
    bnf = sets.bnf
    conflicts = fill_rows(*build_lalr(sets)).conflicts
    winners: dict[int, dict[str, None]] = {}
    for conflict in (conflict for conflict in conflicts if conflict.shift or reduce_too):
        name = END_NAME if conflict.symbol == END else bnf.symbols[conflict.symbol].name
        winners.setdefault(0 if conflict.shift else conflict.reductions[0], {})[name] = None
    for number, tokens in sorted(winners.items()):
        choice = f"reduce {bnf.symbols[bnf.productions[number].head].name}" if number else "shift"
        line = wrapped(f"prefer {choice} on", list(tokens))
        imported.directives += [line] * (line not in imported.directives)
    shifts = sum(conflict.shift for conflict in conflicts)
    reductions = sum(len(conflict.reductions) - 1 for conflict in conflicts)
    if winners:
        counts = f"{shifts} shift/reduce" + f" and {reductions} reduce/reduce" * reduce_too
        imported.note(1, f"the source settles {counts} conflicts by default; the `prefer` lines say how")
    if reductions and not reduce_too:
        imported.note(
            1, f"it is not LALR(1): {reductions} reduce/reduce conflicts are left, which `parsemend tables` explains"
        )
