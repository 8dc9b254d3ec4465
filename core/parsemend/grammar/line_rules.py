"""The meaning of a grammar's `lines` and `indentation` statements."""

from __future__ import annotations

from typing import NamedTuple

from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import Grammar, Literal
from parsemend.grammar.repair_lines import terminal

_CLAUSES = ("outside", "after", "joined")


class LineRules(NamedTuple):
    """A terminal that the grammar does not ask for is 0."""

    line_end: int
    indent: int
    outdent: int
    openers: list[int]  # between these and their closers, lines mean nothing
    closers: list[int]
    after: list[int]  # the only tokens that a line end counts after; empty for any
    joiners: list[str]


def joiners_of(grammar: Grammar) -> list[Literal]:
    """The marks that join a line to the next."""
    marks = [mark for clause in grammar.line_clauses if clause.verb.text == "joined" for mark in clause.arguments]
    if wrong := next((mark for mark in marks if not isinstance(mark, Literal) or not mark.text), None):
        raise fault_at(wrong.at, "'joined' takes the string that ends a line which goes on")
    return [mark for mark in marks if isinstance(mark, Literal)]


def line_rules(bnf: Bnf) -> LineRules | None:
    grammar = bnf.grammar
    if not (grammar.line_end or grammar.indentation):
        return None
    listed: dict[str, list[int]] = {"outside": [], "after": []}
    for verb, arguments in grammar.line_clauses:
        if verb.text not in _CLAUSES:
            raise GrammarError([unknown_word(verb.at, "clause", verb.text, _CLAUSES)])
        if not arguments or (verb.text == "outside" and len(arguments) % 2):
            raise fault_at(verb.at, 'write, for example: outside "(" ")", after NAME ")", joined "\\\\"')
        if verb.text in listed:
            listed[verb.text] += (terminal(bnf, argument) for argument in arguments)
    for name in grammar.indentation:
        if bnf.symbols[terminal(bnf, name)].patterns:
            raise fault_at(name.at, f"{name.text} comes from the indentation, so it can have no pattern")
    indent, outdent = [terminal(bnf, name) for name in grammar.indentation] or (0, 0)
    line_end = terminal(bnf, grammar.line_end) if grammar.line_end else 0
    brackets, joiners = listed["outside"], [mark.text for mark in joiners_of(grammar)]
    return LineRules(line_end, indent, outdent, brackets[::2], brackets[1::2], listed["after"], joiners)
