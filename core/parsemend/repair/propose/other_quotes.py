"""Proposes the language's own quotes for curly ones, or for those of another language."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.quoting import QUOTE_LIKE, escapings
from parsemend.scan.edits import Edit

_LONGEST, _MOST_ENDS, _MOST_STRINGS = 2000, 4, 500


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens, text = draft.tokens, draft.text
    start = tokens.starts[draft.error]
    if tokens.kinds[draft.error] != ILLEGAL or not tokens.is_written(draft.error) or text[start] not in QUOTE_LIKE:
        return
    for rank, quote in enumerate(draft.vocabulary.quotes):
        message, title = (
            f"a string is written between plain {shown_text(quote)} quotes",
            f"Use {shown_text(quote)} quotes",
        )
        traits = {"a later quote of the language": rank, "double for single": text[start] in "‘‚’" and quote != "'"}
        for count, edit in enumerate(_strings(draft, start, quote)):
            later = _later_strings(draft, edit, quote) if not count else []
            for edits in [[edit], [edit, *later]] if later else [[edit]]:
                more = {
                    "holds a quote": count,
                    "quotes throughout": len(edits) > 1,
                    "leaves other strings": len(edits) <= len(later),
                }
                for found in rescanned(
                    draft, "wrong-quotes", edits, message, title + " throughout" * (len(edits) > 1), traits | more
                ):
                    inside = "".join(text[own.start : own.end] for own in edits)
                    found.asks = bool(count) or text[start] in "`´″′" or "\\" in inside
                    yield found


def _strings(draft: Draft, start: int, quote: str) -> Iterator[Edit]:
    """The string that begins at an offset, in other quotes. It ends at the first that is no apostrophe."""
    text, opener = draft.text, draft.text[start]
    limit = min(draft.lines.end(draft.lines.line_of(start)), start + _LONGEST)
    found = re.finditer(rf"\\.|[{QUOTE_LIKE}]", text[start + 1 : limit])
    marks = [start + 1 + mark.start() for mark in found if len(mark[0]) == 1]
    ends = [end for end in marks if not (opener + text[end]).isascii() or text[end] == opener != quote]
    if not ends and opener != quote:  # only the opening quote is wrong
        ends = [end for end in marks if text[end] == quote][:1]
    for end in ends[:_MOST_ENDS]:
        body = text[start + 1 : end].replace(f"\\{opener}", opener)
        escaped = escapings(body, quote)
        if string := next((whole for inner in escaped if draft.reader.kind_of(whole := quote + inner + quote)), ""):
            yield Edit(start, end + 1, string)
        if not text[end + 1 : end + 2].isalpha() and opener.isascii():
            return


def _later_strings(draft: Draft, first: Edit, quote: str) -> list[Edit]:
    """Those with the same opener, up to any other text that the scanner cannot read."""
    text, found, offset = draft.text, list[Edit](), first.end
    matcher = draft.reader.scanner.matcher(text)
    while offset < len(text) and len(found) < _MOST_STRINGS:
        if matcher.match(offset, len(text)) != ILLEGAL:
            offset = matcher.end
        elif text[offset] == text[first.start] and (edit := next(_strings(draft, offset, quote), None)):
            found.append(edit)
            offset = edit.end
        else:
            break
    draft.judge.steps += offset - first.end
    return found
