"""Where a name may hold blanks, two names that lost the symbol between them have become one. Proposes that symbol."""

from __future__ import annotations

import re
from array import array
from collections.abc import Iterator
from itertools import islice

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.grammar.roles import OPENER
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.sites import all_sites
from parsemend.repair.token_gaps import TIGHT
from parsemend.scan.edits import Edit

_BLANKS = re.compile(r"\s+")
_MOST_PARTS = 8


def propose(draft: Draft) -> Iterator[Candidate]:
    for site in all_sites(draft):
        yield from _within(draft, site)


def _within(draft: Draft, site: int) -> Iterator[Candidate]:
    tokens, vocabulary, kind = draft.tokens, draft.vocabulary, draft.tokens.kinds[site]
    start, end = tokens.starts[site], tokens.ends[site]
    if not (vocabulary.wordy[kind] and kind > ILLEGAL and tokens.is_written(site) and draft.text[start].isalnum()):
        return
    for blanks in islice(_BLANKS.finditer(draft.text, start, end), _MOST_PARTS):
        for mark in vocabulary.structural + vocabulary.separators:
            if draft.judge.reach(site, array("i", [kind, mark, kind]), site + 1) > draft.error:
                text, opens = vocabulary.examples[mark], vocabulary.roles[mark] == OPENER
                text = " " * (vocabulary.usual_gap(kind, mark) != TIGHT) + text
                edit = Edit(blanks.start(), blanks.end() if opens and len(text) == 1 else blanks.start(), text)
                shown, before = shown_text(text.strip()), shown_text(draft.text[start : blanks.start()])
                message, traits = (
                    f"missing {shown} after {before}",
                    {f"insert {vocabulary.sorts[mark]}": 1, "in a name": 1},
                )
                yield from rescanned(draft, "missing", edit, message, f"Insert {shown}", traits)
