"""The parameters of the call that the cursor is in."""

from __future__ import annotations

from bisect import bisect_left
from typing import NamedTuple

from parsemend.features.written_names import Written
from parsemend.names.documentation import Signature, documentation, signature_of
from parsemend.names.graph import Reference
from parsemend.names.marks import DIVIDER
from parsemend.names.names import Names
from parsemend.names.namesakes import same
from parsemend.names.resolver import is_found

_FARTHEST_TOKEN = 2000


class Help(NamedTuple):
    signature: Signature
    documentation: str
    argument: int  # counted from 0


def signature_help(names: Names, offset: int) -> Help | None:
    """A call is a name before a `(` that is still open. Commas part its arguments."""
    tokens = names.parse.written
    count = min(bisect_left(tokens.starts, offset), len(tokens) - 1)
    written, commas, token = Written(names, tokens, count, offset), 0, count - 1
    while token > max(0, count - _FARTHEST_TOKEN):
        text = tokens.spelling(token) if written.shape(token) == DIVIDER else ""
        if written.plans.openers[written.terminal(token)] and tokens.spelling(token) != ">":
            token = written.opener(token)
        elif text == ";":
            return None
        elif text == "(" and (found := _help(written, token, commas)):
            return found
        elif text and text != "<":
            commas = commas + 1 if text == "," else 0
        token -= 1
    return None


def _help(written: Written, opener: int, argument: int) -> Help | None:
    names, callee = written.names, written.value_before(opener)
    if not isinstance(callee, Reference) or written.plans.openers[written.terminal(opener - 1)]:
        return None
    start = written.tokens.starts[opener - 1]
    symbol = names.symbol_at(start) or names.resolver.resolve(callee)
    origin = names.resolver.origin(symbol)
    if not is_found(origin) or (origin.file is names.file and origin.start == start):
        return None
    signature = signature_of(origin, names.lines.kinds.looks)
    return (
        Help(signature, documentation(origin) or documentation(same(names.resolver, origin)), argument)
        if signature
        else None
    )
