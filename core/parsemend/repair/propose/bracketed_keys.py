"""Proposes `["key"] =` for a key that cannot stand as it is, where the language has that form."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import brief
from parsemend.repair.quoting import usual_quote
from parsemend.scan.edits import Edit

_KEY = re.compile(r"""(?P<key>(?P<whole>"[^"\r\n]*"|'[^'\r\n]*'|\d+)|[^\s"'=:,;()\[\]{}]+)[ \t]*(?P<mark>[:=])(?!=)""")
_TOKENS_BACK, _LONGEST = 12, 200


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens, bracket = draft.tokens, draft.reader.kind_of("[")
    if not (bracket and draft.vocabulary.quotes):
        return
    for site in range(max(1, draft.line_start(draft.error, _TOKENS_BACK)), draft.error + 1):
        start = tokens.starts[site]
        begins_item = tokens.is_written(site) and tokens.spelling(site - 1) in ("{", ",", ";")
        found = _KEY.match(draft.text, start, start + _LONGEST) if begins_item else None
        is_name = (
            found and found.end("key") == tokens.ends[site] and draft.vocabulary.shapes[tokens.kinds[site]] == "name"
        )
        if found and not is_name and draft.judge.stack_at(site).copy().feed(bracket):
            yield from _bracketed(draft, found)


def _bracketed(draft: Draft, found: re.Match[str]) -> Iterator[Candidate]:
    (start, end), key = found.span("key"), found["key"]
    quote, has_colon = "" if found["whole"] else usual_quote(draft, start), found["mark"] == ":"
    closing = Edit(end, found.end(), f"{quote}] =") if has_colon else Edit(end, end, f"{quote}]")
    new = brief(f"[{quote}{key}{quote}]" + " =" * has_colon)
    sort = "a literal" if found["whole"] else "a word" if key.isidentifier() else "with marks"
    traits = {f"key in brackets: {sort}": 1, f"key in brackets, before a colon: {sort}": has_colon}
    edits = [Edit(start, start, f"[{quote}"), closing]
    yield from rescanned(draft, "bare-key", edits, f"this key is written {new}", f"Write {new}", traits)
