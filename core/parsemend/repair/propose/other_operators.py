"""Proposes an operator for its mirror image, or for what other languages write in its place."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.propose.rewrites import fitted

_ALIKE = (
    "== === eq",
    "!= <> ~= /= !== ne",
    "&& and",
    "|| or",
    "! not",
    "% mod",
    "** ^",
    "= := <-",
    "-> =>",
    "= == ===",
)
_OPERATOR = re.compile(r"[=<>!~&|*/%^:+-]+|[A-Za-z]+\b")
_TOKENS_BACK = 2


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens = draft.tokens
    for site in range(max(0, draft.error - _TOKENS_BACK), draft.error + 1):
        start = tokens.starts[site]
        if not tokens.is_written(site) or not (found := _OPERATOR.match(draft.text, start)):
            continue
        if found.end() == tokens.ends[site] and draft.vocabulary.symbols[tokens.kinds[site]].text and len(found[0]) < 2:
            continue  # one mark for another is a plain replacement
        for new, trait in _meanings(found[0]).items():
            kind = draft.reader.kind_of(new)
            if kind and draft.vocabulary.symbols[kind].text and new != found[0]:
                old, meant = shown_text(found[0]), shown_text(new)
                edit = fitted(draft, start, found.end(), f" {new} " if new.isalpha() else new)
                message, title = f"write {meant} for {old}", f"Replace {old} with {meant}"
                yield from rescanned(draft, "operator", edit, message, title, {trait: 1})


def _meanings(written: str) -> dict[str, str]:
    alike = (other for group in _ALIKE if written.lower() in group.split() for other in group.split())
    found = dict.fromkeys(alike, "operator of another language")
    return found | ({written[::-1]: "operator reversed"} if len(written) == 2 and not written.isalpha() else {})
