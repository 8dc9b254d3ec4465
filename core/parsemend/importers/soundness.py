"""Loads an imported grammar, and mends what its own tool put up with and Parsemend refuses."""

from __future__ import annotations

from bisect import bisect_right
from itertools import accumulate

from parsemend.errors import Fault, GrammarError, Place, Source, fault_at
from parsemend.grammar.checks import check
from parsemend.grammar.expand import expand
from parsemend.grammar.model import Literal, Name
from parsemend.grammar.notation import read_grammar
from parsemend.grammar.sets import Sets
from parsemend.importers.imported import Imported
from parsemend.importers.statements import Lexeme, Part, Rule
from parsemend.tables.lexicon import build_lexicon

_LITTLE_NESTING = 2


def _no_parent(named: Name | Literal) -> Source:
    raise fault_at(named.at, "an imported grammar extends nothing")


def loaded(imported: Imported) -> Sets:
    sets = Sets(expand(read_grammar(Source(imported.language, imported.text()), _no_parent)))
    if fatal := [fault for fault in check(sets) if fault.fatal]:
        raise GrammarError(fatal)
    return sets


def made_sound(imported: Imported) -> Sets:
    """A pattern that is malformed, or that another always beats, is kept only as a comment."""
    while True:
        try:
            sets = loaded(imported)
            build_lexicon(sets.bnf)
            return sets
        except GrammarError as error:
            parts, texts = zip(*imported.pieces(), strict=True)
            ends = list(accumulate(map(len, texts)))
            culprits = [(parts[bisect_right(ends, fault.at.start)], fault) for fault in error.faults]
            if not sum(_mend(imported, part, fault) for part, fault in culprits):
                raise


def _mend(imported: Imported, part: Part | None, fault: Fault) -> bool:
    """Whether anything could be done."""
    if part is None and fault.code == "limit":
        return _nest_less(imported)
    if isinstance(part, Rule) and fault.code == "non-terminating":
        return _give_way_out(imported, part)
    return isinstance(part, Lexeme) and _leave_out(imported, part, fault)


def _nest_less(imported: Imported) -> bool:
    """Each level of a fragment within itself can multiply the scanner's states."""
    recursive = [lexeme for lexeme in imported.lexemes if lexeme.is_recursive and lexeme.depth != 1]
    for lexeme in recursive:
        imported.notes = [note for note in imported.notes if not note.message.startswith(f"{lexeme.name} nests")]
        lexeme.depth = lexeme.depth - 1 if lexeme.depth else _LITTLE_NESTING
        imported.note_at(lexeme.at, f"{lexeme.name} nests only {lexeme.depth} deep, since the scanner cannot hold more")
    return bool(recursive)


def _give_way_out(imported: Imported, rule: Rule) -> bool:
    """No text can have a rule that never ends. So it may as well end in a token that no text has."""
    never = imported.name("NEVER_WRITTEN")
    if not any(lexeme.name == never for lexeme in imported.lexemes):
        imported.parts.append(Lexeme("token", never, [], Place(imported.source, 0, 0), above=[""]))
    rule.way_out = never
    imported.note(1, f"the rule {rule.name} never ends, so no text has it; {never} stands for what it lacks")
    return True


def _leave_out(imported: Imported, lexeme: Lexeme, fault: Fault) -> bool:
    is_hidden = fault.code == "hidden-token"
    affected = [own for own in imported.lexemes if own.name == lexeme.name and own.word == lexeme.word and is_hidden]
    affected = [own for own in affected or [lexeme] if own.patterns]
    for own in affected:
        own.remark = f"left out: {' | '.join(own.patterns)} {own.remark}".strip()
        own.patterns = []
    if affected:
        what = f"the pattern of {lexeme.name}" if lexeme.name else "a pattern"
        imported.note_at(lexeme.at, f"{what} is left out: {fault.message.partition('. ')[0]}")
    return bool(affected)
