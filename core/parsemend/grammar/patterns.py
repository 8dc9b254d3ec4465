"""Reads the patterns of a statement, with the modes that they are read in."""

from __future__ import annotations

import re

from parsemend import limits
from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.model import MAIN, Action, Name, Pattern, Regex
from parsemend.grammar.statements import SELF, Statement

PUSH, POP, SWITCH = "push", "pop", "switch"

_NOTHING = r"[^\x00-\U0010ffff]"
_LONGEST_UNROLLED = 20_000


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


def read_fragment(s: Statement, name: Name) -> str:
    """A fragment that uses itself is written out, as deep as the limits allow. One that is redefined uses the old."""
    if s.next.kind != "regex":
        raise s.wanted("a /pattern/")
    pattern = s.spelling("" if name.text in s.fragments else name.text)
    assert isinstance(pattern, Regex)
    whole = f"(?{pattern.flags}:{pattern.text})"
    text = whole.replace(SELF, _NOTHING)
    for _ in range(limits.FRAGMENT_NESTING - 1 if SELF in whole else 0):
        deeper = whole.replace(SELF, text)
        if len(deeper) > _LONGEST_UNROLLED or _depth(deeper) > limits.PATTERN_NESTING - 16:
            break
        text = deeper
    return text


def _depth(pattern: str) -> int:
    depth = deepest = 0
    for mark in re.findall(r"\\.|\[(?:[^\]\\]|\\.)*\]|[()]", pattern):
        depth += (mark == "(") - (mark == ")")
        deepest = max(deepest, depth)
    return deepest
