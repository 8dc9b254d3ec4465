# cython: wraparound=False
"""What comes before each token, packed into one integer, its lead: 4 * margin + gap.

The margin is the indentation of the token's line, in columns. token_gaps.pxd has the C types.
"""

from __future__ import annotations

from parsemend.scan.arrays import Ints, zeros
from parsemend.scan.likeness import same_tokens
from parsemend.scan.revisions import revised
from parsemend.scan.tokens import Tokens

TIGHT = 0
NEW_LINE = 1  # the only odd gap
SPACED = 2


def lead(margin: int, gap: int) -> int:
    return 4 * margin + gap


def columns(text: str, start: int, stop: int) -> int:
    """The width of the blanks at `start`, with tab stops eight apart."""
    width = 0
    while start < stop:
        character = text[start]
        if character == " ":
            width += 1
        elif character == "\t":
            width += 8 - width % 8
        else:
            break
        start += 1
    return width


def line_before(leads: Ints, token: int, margin: int, most: int) -> int:
    """The last of so many tokens before one that starts a line at no more than a margin; -1 if none does."""
    for index in range(token - 1, max(-1, token - most), -1):
        if leads[index] & 1 and leads[index] >> 2 <= margin:
            return index
    return -1


def find_leads(text: str, starts: Ints, ends: Ints, done: int, margin: int) -> Ints:
    """The leads of tokens that follow one which ends at `done`; at the start of a text, `done` is -1.

    The end of the text counts as a token on a line of its own.
    """
    found = zeros(len(starts))
    leads = found
    for index in range(len(starts)):
        start = position = starts[index]
        while position > max(done, 0):
            character = text[position - 1]
            if character == "\n" or character == "\r":
                break
            position -= 1
        if position > done:
            margin = columns(text, position, start)
            leads[index] = 4 * margin + 1
        else:
            leads[index] = 4 * margin + (0 if start == done else 2)
        done = ends[index]
    leads[len(starts) - 1] = NEW_LINE
    return found


def leads_of(tokens: Tokens, like: tuple[Tokens, Ints] | None = None) -> Ints:
    """Those of a whole text. `like` has the tokens and the leads of a similar one."""
    if like is None:
        return find_leads(tokens.text, tokens.starts, tokens.ends, -1, 0)
    (old, leads), count = like, len(tokens)
    head, tail = same_tokens(old, tokens)
    stop = len(old) - tail
    while stop < len(old) and not leads[stop] & 1:  # the rest of the line may have another margin
        stop += 1
    done, margin = (tokens.ends[head - 1], leads[head - 1] >> 2) if head else (-1, 0)
    new_stop = stop + count - len(old)
    new = find_leads(tokens.text, tokens.starts[head : new_stop + 1], tokens.ends[head : new_stop + 1], done, margin)
    return revised(leads, head, stop, new[: new_stop - head])
