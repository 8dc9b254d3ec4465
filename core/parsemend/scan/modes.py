"""The scanner's stack of modes, as one number: a *context*. Its lowest digit is the mode that is being read.

Mode 0 is the main one, and lies below all others without end. So context 0 is the start, and a pop there does nothing.
"""

from __future__ import annotations

from parsemend import limits
from parsemend.grammar.patterns import POP, PUSH
from parsemend.tables.lexicon import Lexicon


def mode_of(lexicon: Lexicon, context: int) -> int:
    return context % len(lexicon.has_blanks)


def moved(lexicon: Lexicon, context: int, moves: int) -> int:
    """The context after one of the lexicon's series of moves. Past the limit of depth, the oldest mode is forgotten."""
    base = len(lexicon.has_blanks)
    for verb, mode in lexicon.mode_moves[moves]:
        if verb == POP:
            context //= base
        elif verb == PUSH:
            context = context * base + mode
        else:
            context += mode - context % base
    return context if context.bit_length() < limits.MODE_DEPTH else context % base**limits.MODE_DEPTH


def is_verbatim(lexicon: Lexicon, context: int) -> bool:
    """Whether a context is, or lies within, a mode in which blanks are text. A string's interpolations do."""
    base = len(lexicon.has_blanks)
    while context >= base and lexicon.has_blanks[context % base]:
        context //= base
    return not lexicon.has_blanks[context % base]
