"""Proposes plain characters for look-alikes."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import character_name
from parsemend.scan.edits import Edit
from parsemend.scan.lines import has_line_end

_LOOKALIKES = dict(zip("−–—‐‑×÷≤≥…", [*"-----*/", "<=", ">=", "..."], strict=True))
_NOT_THE_SAME = ("<super>", "<sub>", "<fraction>", "<square>", "<circle>")


def propose(draft: Draft) -> Iterator[Candidate]:
    if draft.tokens.kinds[draft.error] == ILLEGAL and draft.tokens.is_written(draft.error):
        yield from _lookalikes(draft, draft.tokens.starts[draft.error])


def _plain(character: str) -> str:
    if character.isspace() and not has_line_end(character):
        return " "
    if unicodedata.category(character) == "Cf":
        return ""
    return _LOOKALIKES.get(character) or unicodedata.normalize("NFKC", character)


def _lookalikes(draft: Draft, start: int) -> Iterator[Candidate]:
    end, character = start + 1, draft.text[start]
    while draft.text[end : end + 1] == character:
        end += 1
    if (plain := _plain(character)) != character:
        meant = "a blank" if plain == " " else shown_text(plain)
        message = f"illegal character {character_name(character)}" + (f"; it only looks like {meant}" if plain else "")
        title = f"Replace it with {meant}" if plain else "Delete the invisible character"
        edit = Edit(start, end, plain * (end - start))
        for found in rescanned(draft, "illegal-character", edit, message, title):
            found.asks = plain.isalnum() or unicodedata.decomposition(character).startswith(_NOT_THE_SAME)
            yield found
