"""Loads an imported grammar, and takes out of it the patterns that the scanner refuses."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from parsemend.errors import Fault, GrammarError, Source, fault_at
from parsemend.grammar.checks import check
from parsemend.grammar.expand import expand
from parsemend.grammar.model import Literal, Name
from parsemend.grammar.notation import read_grammar
from parsemend.grammar.sets import Sets
from parsemend.importers.imported import Imported
from parsemend.importers.statements import Lexeme
from parsemend.tables.lexicon import build_lexicon


def _no_parent(named: Name | Literal) -> Source:
    raise fault_at(named.at, "an imported grammar extends nothing")


def loaded(imported: Imported) -> Sets:
    sets = Sets(expand(read_grammar(Source(imported.language, imported.text()), _no_parent)))
    if fatal := [fault for fault in check(sets) if fault.fatal]:
        raise GrammarError(fatal)
    return sets


def with_sound_tokens(imported: Imported) -> Sets:
    """Such a pattern is malformed, or another always beats it. It is kept as a comment."""
    while True:
        try:
            sets = loaded(imported)
            build_lexicon(sets.bnf)
            return sets
        except GrammarError as error:
            parts, texts = zip(*imported.pieces(), strict=True)
            ends = list(accumulate(map(len, texts)))
            culprits = [(parts[bisect_right(ends, fault.at.start)], fault) for fault in error.faults]
            if not sum(_leave_out(imported, part, fault) for part, fault in culprits if isinstance(part, Lexeme)):
                raise


def _leave_out(imported: Imported, lexeme: Lexeme, fault: Fault) -> bool:
    """Whether there was anything to leave out."""
    is_hidden = fault.code == "hidden-token"
    affected = [own for own in imported.lexemes if own.name == lexeme.name and own.word == lexeme.word and is_hidden]
    affected = [own for own in affected or [lexeme] if own.patterns]
    for own in affected:
        own.remark = f"left out: {' | '.join(own.patterns)} {own.remark}".strip()
        own.patterns = []
    if affected:
        what = f"the pattern of {lexeme.name or 'a ' + lexeme.word}"
        imported.note_at(lexeme.at, f"{what} is left out: {fault.message.partition('. ')[0]}")
    return bool(affected)
