"""How a text is written as a string."""

from __future__ import annotations

import re

from parsemend.repair.draft import Draft

QUOTE_LIKE = "\"'`“”„‘’‚«»´″′"
_NEIGHBOURHOOD = 3000


def escapings(text: str, quote: str) -> list[str]:
    """A text with a backslash before each bare quote, and with each doubled."""
    pieces = re.split(rf"(\\.)|{quote}", text)
    return ["".join(escape if piece is None else piece for piece in pieces) for escape in (f"\\{quote}", quote * 2)]


def usual_quote(draft: Draft, offset: int) -> str:
    """Of the language's quotes, the one that the text has most of around an offset."""
    near = draft.text[max(0, offset - _NEIGHBOURHOOD) : offset + _NEIGHBOURHOOD]
    return max(draft.vocabulary.quotes, key=near.count)
