"""Reads the patterns of a statement, with the modes that they are read in."""

from __future__ import annotations

from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.model import MAIN, Action, Pattern
from parsemend.grammar.statements import Statement

PUSH, POP, SWITCH = "push", "pop", "switch"


def modes_of(pattern: Pattern) -> list[str]:
    return [mode.text for mode in pattern.modes] or [MAIN]


def read_patterns(s: Statement) -> tuple[Pattern, ...]:
    found: list[Pattern] = []
    while not found or s.take("|"):
        opener = s.spelling()
        found.append(Pattern(opener, s.spelling(), s.take("nested")) if s.take("...") else Pattern(opener))
    return placed(s, found)


def placed(s: Statement, patterns: list[Pattern]) -> tuple[Pattern, ...]:
    """The patterns with what the rest of the statement says: `in MODE…`, and the moves after a `=>`."""
    modes = tuple(s.names()) if s.take("in") else ()
    moves = tuple(map(_checked, s.actions())) if s.take("=>") else ()
    return tuple(pattern._replace(modes=modes, moves=moves) for pattern in patterns)


def _checked(move: Action) -> Action:
    verb = move.verb
    if verb.text not in (PUSH, POP, SWITCH):
        raise GrammarError([unknown_word(verb.at, "move", verb.text, (PUSH, POP, SWITCH))])
    if len(move.arguments) != (verb.text != POP):
        raise fault_at(verb.at, "write one of: push MODE, switch MODE, pop")
    return move
