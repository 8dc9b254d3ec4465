"""Proposes the language's own comment for one that is marked as in another language."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.propose.rewrites import fitted
from parsemend.repair.sites import LONG_LINE
from parsemend.repair.vocabulary import BLOCK_MARKS, LINE_MARKS
from parsemend.scan.edits import Edit
from parsemend.scan.lines import has_line_end

_LONGEST, _MOST_LINES = 5000, 100


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens, text = draft.tokens, draft.text
    last = min(draft.error, len(tokens) - 2)
    first = draft.line_start(max(0, last - draft.is_past_line(last)), LONG_LINE)
    for site in (site for site in range(first, last + 1) if tokens.is_written(site)):
        start = tokens.starts[site]
        if start and not text[start - 1].isspace() and text[start - 1] not in ",;{":
            continue
        for opener, closer in (*BLOCK_MARKS, *((mark, "") for mark in LINE_MARKS)):
            if text.startswith(opener, start) and (opener, closer) not in draft.vocabulary.comment_marks:
                yield from _converted(draft, site, opener, closer)


def _converted(draft: Draft, site: int, opener: str, closer: str) -> Iterator[Candidate]:
    text, start, lines = draft.text, draft.tokens.starts[site], draft.lines
    if closer:
        end = text.find(closer, start + len(opener), start + _LONGEST)
        spans = [(start, end + len(closer))] if end >= 0 else []
    else:
        spans = [(start, lines.end(line := lines.line_of(start)))]
        for later in range(line + 1, min(len(lines), line + _MOST_LINES)) if draft.starts_line(site) else ():
            if not lines.content(later).lstrip().startswith(opener):
                break
            spans.append((lines.starts[later] + len(lines.indentation(lines.starts[later])), lines.end(later)))
    if not spans:
        return
    body = text[start + len(opener) : spans[0][1]]
    traits = {
        f"comment marked {opener}": 1,
        "comment on its own line": draft.starts_line(site),
        "blank after the comment's mark": body[:1] == " ",
        "comment of several words": bool(re.search(r"\w \w", body)),
        "comment like code": bool(re.search(r"[;{}(]\s*$", body)),
    }
    marks = [own for own in draft.vocabulary.comment_marks if own[1] or not _is_inline(draft, spans[0], closer)]
    own = next((own for own in marks if bool(own[1]) == bool(closer)), next(iter(marks), None))
    if own:
        edits = [edit for span in spans for edit in _remarked(draft, span, (opener, closer), own)]
        message, title = f"a comment starts with {shown_text(own[0])}", f"Mark the comment with {shown_text(own[0])}"
        yield from rescanned(draft, "foreign-comment", edits, message, title, traits)
    elif not draft.vocabulary.comment_marks:
        edit, name = fitted(draft, start, spans[-1][1], ""), draft.vocabulary.bnf.grammar.name
        yield from rescanned(draft, "foreign-comment", edit, f"{name} has no comments", "Delete the comment", traits)


def _is_inline(draft: Draft, span: tuple[int, int], closer: str) -> bool:
    """Whether code follows a comment on its line."""
    return bool(closer and draft.text[span[1] : draft.lines.end(draft.lines.line_of(span[1]))].strip())


def _remarked(draft: Draft, span: tuple[int, int], old: tuple[str, str], new: tuple[str, str]) -> Iterator[Edit]:
    start, end = span
    inner, close = start + len(old[0]), end - len(old[1])
    yield Edit(start, inner, new[0])
    if new[1]:
        yield Edit(close, end, " " * (not old[1] and draft.text[inner : inner + 1] == " ") + new[1])
        return
    body = draft.text[inner:close].rstrip()
    for later in re.finditer(r"(?:\r\n?|\n)[ \t]*?(?=( ?\*)?( ?[^\s*]|\r|\n))", body) if has_line_end(body) else ():
        yield Edit(inner + later.end(), inner + later.end() + len(later[1] or ""), new[0])
    if old[1]:
        yield Edit(inner + len(body), end, "")
