"""Proposes to drop what came along with pasted code: prompts, and the marks of Markdown."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.scan.edits import Edit

_LONGEST = 20_000
_MARKS = {
    "prompts": re.compile(
        r"^[ \t]*(?:>>> ?|\.\.\.(?: |$)|In \[\d+\]: ?| *\.\.\.: ?|\w{0,8}=?>{1,2} |\$ )", re.MULTILINE
    ),
    "code fences": re.compile(r"^[ \t]*(?:```|~~~)[\w+-]*[ \t]*(?:\r\n?|\n|\Z)", re.MULTILINE),
    "marks of emphasis": re.compile(r"(?<!\S)(\*\*|`)(?=\S)(?:[^\r\n]*?\S(\1)(?![\w*`]))"),
}


def propose(draft: Draft) -> Iterator[Candidate]:
    """From the line of the error on, and the one before it: a prompt can be correct code by itself."""
    text, lines = draft.text, draft.lines
    line = lines.line_of(draft.tokens.starts[draft.error])
    start = lines.starts[max(0, line - 1)]
    for what, pattern in _MARKS.items():
        if not pattern.search(text, start, lines.end(line) + 2):
            continue
        found = pattern.finditer(text, start, min(len(text), start + _LONGEST))
        spans = [own.span(group) for own in found for group in ((1, 2) if pattern.groups else (0,))]
        edits = [Edit(low, high, "") for low, high in spans if _is_code(draft, low, high)]
        message, title = f"{what} are no part of the text; they were pasted with it", f"Delete the {what}"
        for some in [edits, edits[:1]] if len(edits) > 1 and not pattern.groups else [edits] * bool(edits):
            traits = {what: 1, "leaves other pasted marks": len(some) < len(edits)}
            yield from rescanned(draft, "pasted", some, message, title, traits)


def _is_code(draft: Draft, start: int, end: int) -> bool:
    """Whether a mark is in no comment or string. A fence may itself have been read as a string's opener or closer."""
    tokens = draft.tokens
    index = draft.token_at(start)
    is_in_token = index > 0 and tokens.ends[index - 1] > start and draft.text[tokens.starts[index - 1]] != "`"
    return not is_in_token and (tokens.starts[index] < end or draft.text[start:end].strip()[:1] == "`")
