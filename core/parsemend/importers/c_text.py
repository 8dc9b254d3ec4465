"""The little of C that reading the code in other grammars needs."""

from __future__ import annotations

import re

from parsemend.errors import Place, Source, fault_at
from parsemend.grammar.bnf import MIRRORS

_PIECE = re.compile(r""""(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*'|//[^\n]*|/\*.*?\*/|[{}\[\]]""", re.DOTALL)
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v", strict=True))

ESCAPE = r"\\(?:[0-7]{1,3}|x[0-9a-fA-F]{1,2}|.)"


def code_end(source: Source, start: int) -> int:
    """The end of the code in the braces or brackets that begin at `start`."""
    depth, opener = 0, source.text[start]
    for piece in _PIECE.finditer(source.text, start):
        depth += (piece[0] == opener) - (piece[0] == MIRRORS[opener])
        if not depth:
            return piece.end()
    raise fault_at(Place(source, start, start + 1), f"this '{opener}' is never closed", "import")


def without_comments(code: str) -> str:
    return _PIECE.sub(lambda piece: " " if piece[0][0] == "/" else piece[0], code)


def unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        body = escape[0][1:]
        if body[0] in "01234567":
            return chr(int(body, 8))
        return chr(int(body[1:], 16)) if len(body) > 1 else _CONTROLS.get(body, body)

    return re.sub(ESCAPE, character, text, flags=re.DOTALL)
