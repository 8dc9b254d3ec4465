"""Builds all the tables of a grammar, or takes them from the cache."""

from __future__ import annotations

from array import array
from typing import Any, NamedTuple

from parsemend.grammar.sets import Sets
from parsemend.tables import cache
from parsemend.tables.actions import Automaton, pack
from parsemend.tables.lexicon import Entry, Lexicon


class Tables(NamedTuple):
    method: str
    lexicon: Lexicon
    automaton: Automaton
    pairs: array[int]
    special: dict[str, Any]  # what the method's own driver needs besides
    report: dict[str, Any]  # figures for `parsemend tables`


def tables_for(sets: Sets, method: str | None = None) -> Tables:
    """Raises GrammarError if the grammar does not suit the method, which is by default the grammar's own."""
    grammar = sets.bnf.grammar
    method = method or (grammar.method.text if grammar.method else "lalr")
    key = cache.key_for([method, *(source.text for source in grammar.sources)])
    if stored := cache.load(key):
        lexicon = Lexicon(*stored[1])
        entries = [[Entry(*entry) for entry in menu] for menu in lexicon.entries]
        return Tables(method, lexicon._replace(entries=entries), Automaton(*stored[2]), *stored[3:])

    from parsemend.tables.lexicon import build_lexicon
    from parsemend.tables.methods import build_parser
    from parsemend.tables.pairs import build_pairs

    lexicon = build_lexicon(sets.bnf)
    states, rows, special, report = build_parser(sets, method)
    automaton = pack(states, rows, lexicon.overlaps, method)
    tables = Tables(method, lexicon, automaton, build_pairs(sets, lexicon.overlaps), special, report)
    cache.store(key, tables)
    return tables
