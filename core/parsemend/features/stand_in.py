"""Makes a text in which a name stands at the cursor, with what it takes for the rest to follow."""

from __future__ import annotations

from bisect import bisect_left
from itertools import islice

from parsemend.parse.recogniser import Stack
from parsemend.repair.vocabulary import Vocabulary
from parsemend.scan.tokens import Tokens

_MOST_ADDED = 12
_TOKENS_AFTER = 3


def with_stand_in(vocabulary: Vocabulary, tokens: Tokens, stack: Stack, kind: int, start: int, end: int) -> str:
    """The stack stands at `start`, and a name of some kind replaces the text from there to `end`.

    A repair would as soon take such a name away as finish its phrase.
    """
    following = min(bisect_left(tokens.starts, end), len(tokens) - 1)
    stop = min(following + _TOKENS_AFTER, len(tokens))
    named, added = stack.copy(), [kind]
    named.feed(kind)
    finished = named.copy()
    for more in islice(vocabulary.completer.terminals(named), _MOST_ADDED):
        if finished.copy().run(tokens.kinds, following, stop) == stop or not finished.feed(more):
            break
        added.append(more)
    words = " ".join(vocabulary.examples.get(own, "") for own in added)
    return f"{tokens.text[:start]}{words} {tokens.text[end:]}"
