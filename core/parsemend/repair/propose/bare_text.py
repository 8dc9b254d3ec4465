"""Proposes quotes round text that was written bare, and to drop or move those that are out of place."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.roles import WORD
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import brief
from parsemend.repair.quoting import QUOTE_LIKE, usual_quote
from parsemend.repair.token_gaps import TIGHT
from parsemend.scan.edits import Edit

_TOKENS_BACK, _LONGEST, _MOST_ENDS = 10, 300, 5
_END = re.compile(r"(?<=\S)(?=\s*(?:[,;:=)\]}]|\Z)|\s+(?:#|//|--))")
_BEGINS_TEXT = ("(", "[", "{", ",", ":", "=", ":=", "==")


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens, vocabulary = draft.tokens, draft.vocabulary
    if not vocabulary.quotes:
        return
    last = min(draft.error, len(tokens) - 2)
    for site in range(draft.line_start(max(0, last - draft.is_past_line(last)), _TOKENS_BACK), last + 1):
        if not tokens.is_written(site) or draft.is_break(site):
            continue
        if tokens.spelling(site)[:1] in vocabulary.quotes:
            yield from _ended_sooner(draft, site)
            yield from _without_quotes(draft, site)
        elif _can_begin(draft, site):
            yield from _quoted(draft, site)


def _can_begin(draft: Draft, site: int) -> bool:
    tokens, vocabulary = draft.tokens, draft.vocabulary
    if tokens.spelling(site)[:1] in ",;:=()[]{}":
        return False
    if not site or draft.starts_line(site) or tokens.spelling(site - 1) in _BEGINS_TEXT:
        return True
    return vocabulary.is_keyword(tokens.kinds[site - 1]) and draft.leads[site] & 3 != TIGHT


def _quoted(draft: Draft, site: int) -> Iterator[Candidate]:
    tokens, start = draft.tokens, draft.tokens.starts[site]
    quote = usual_quote(draft, start)
    if not ((string := draft.reader.kind_of(f"{quote}1{quote}")) and draft.judge.stack_at(site).copy().feed(string)):
        return
    line = draft.text[start : min(draft.lines.end(draft.lines.line_of(start)), start + _LONGEST)]
    for count, end in enumerate([found.start() for found in _END.finditer(line)][:_MOST_ENDS]):
        text, is_key = line[:end], line[end:].lstrip()[:1] in ("=", ":")
        if quote in text or {text[0], text[-1]} <= set(QUOTE_LIKE) or not re.search(r"[^\W\d]|^\S*\d\S*$", text):
            continue
        inside = range(site, draft.token_at(start + end))
        kinds = [tokens.kinds[index] for index in inside]
        traits = {
            "separators within": count,
            "bare text of one token": len(kinds) == 1,
            "bare text with blanks": " " in text,
            "bare text with brackets": bool(re.search(r"[()\[\]{}]", text)),
            "bare text with unmatched brackets": len(re.findall(r"[(\[{]", text)) != len(re.findall(r"[)\]}]", text)),
            "bare text with another quote": "'" in text or '"' in text,
            "bare text that is illegal": ILLEGAL in kinds,
            "bare text of only words": all(draft.vocabulary.roles[kind] == WORD for kind in kinds),
            "bare text begins its line": draft.starts_line(site),
            "bare text begins with a keyword": draft.vocabulary.is_keyword(kinds[0]),
            "bare text before the error": inside.stop <= draft.error,
            "bare key": is_key,
            "bare text with a comma": "," in text,
            "bare text with a comma and no other blank": "," in text and " " not in text.replace(", ", ""),
            "bare text with a comma, in a list": "," in text and tokens.spelling(site - 1) in ("[", "(", ","),
            "bare text ends with a separator": text[-1] in ",;",
            "bare text that starts with a digit": text[0].isdigit(),
            "bare text with a string": any(draft.vocabulary.shapes[kind] == "string" for kind in kinds),
        }
        edits = [Edit(start, start, quote), Edit(start + end, start + end, quote)]
        message, title = f"{brief(text)} needs quotes", f"Put {brief(text)} in quotes"
        yield from rescanned(draft, "unquoted", edits, message, title, traits)


def _without_quotes(draft: Draft, site: int) -> Iterator[Candidate]:
    start, end, string = draft.tokens.starts[site], draft.tokens.ends[site], draft.tokens.spelling(site)
    if site + 1 >= draft.error and re.fullmatch(r"(\W)[\w.]+\1", string):
        edits = [Edit(start, start + 1, ""), Edit(end - 1, end, "")]
        message = f"{brief(string[1:-1])} is written without quotes here"
        yield from rescanned(draft, "needless-quotes", edits, message, "Delete the quotes")


def _ended_sooner(draft: Draft, site: int) -> Iterator[Candidate]:
    """The quote that should end a key stands after its value."""
    start, end, string = draft.tokens.starts[site], draft.tokens.ends[site], draft.tokens.spelling(site)
    separator = re.search(r"(?<=\w)\s*[:=,]", string)
    if separator and site + 1 == draft.error and string[-1] == string[0] != string[1] and len(string) < _LONGEST:
        edits = [Edit(start + separator.start(), start + separator.start(), string[0]), Edit(end - 1, end, "")]
        traits = {f"quote moved before {separator[0][-1]}": 1}
        traits["quote moved from after a blank"] = string[-2].isspace()
        yield from rescanned(draft, "moved-quote", edits, "this string ends too late", "Move the closing quote", traits)
