"""Proposes plain characters for look-alikes, plain quotes for others, and escapes."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterator

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import character_name
from parsemend.repair.rank import costs
from parsemend.scan.edits import Edit
from parsemend.scan.lines import has_line_end

_QUOTE_LIKE = "\"'`“”„‘’‚«»´″′"
_LOOKALIKES = dict(zip("−–—‐‑×÷≤≥…", [*"-----*/", "<=", ">=", "..."], strict=True))
_NOT_THE_SAME = ("<super>", "<sub>", "<fraction>", "<square>", "<circle>")
_ESCAPES = {"\t": "\\t", "\f": "\\f", "\b": "\\b"}


def propose(draft: Draft) -> Iterator[Candidate]:
    if draft.tokens.kinds[draft.error] == ILLEGAL and draft.tokens.is_written(draft.error):
        start, end = draft.tokens.starts[draft.error], draft.tokens.ends[draft.error]
        yield from _lookalikes(draft, start)
        yield from _other_quotes(draft, start)
        yield from _bad_escapes(draft, start, end)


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
        for found in rescanned(draft, "illegal-character", costs.LOOKALIKE, edit, message, title):
            found.asks = plain.isalnum() or unicodedata.decomposition(character).startswith(_NOT_THE_SAME)
            yield found


def _other_quotes(draft: Draft, start: int) -> Iterator[Candidate]:
    """A string between curly quotes, or between quotes that the language does not use."""
    text = draft.text
    if text[start] not in _QUOTE_LIKE:
        return
    line_end = min(draft.lines.end(draft.lines.line_of(start)), start + 2000)
    ends = [end for end in range(start + 1, line_end) if text[end] in _QUOTE_LIKE][:4]
    for rank, quote in enumerate(draft.vocabulary.quotes):
        for end in ends:
            pair = text[start] + text[end]
            if pair.isascii() and (pair[0] != pair[1] or pair[0] == quote or text.count(pair[0], start, line_end) % 2):
                continue
            for inner in dict.fromkeys(text[start + 1 : end].replace(quote, e) for e in ("\\" + quote, quote * 2)):
                if draft.reader.kind_of(quote + inner + quote):
                    message = f"a string is written between plain {shown_text(quote)} quotes"
                    title = f"Use {shown_text(quote)} quotes"
                    cost = costs.LOOKALIKE + 0.1 * rank + (text[start] in "‘‚’") * (quote != "'")
                    edit = Edit(start, end + 1, quote + inner + quote)
                    for found in rescanned(draft, "wrong-quotes", cost - 8.0, edit, message, title):
                        found.asks = end != ends[0] or text[start] in "`´″′" or "\\" in inner
                        yield found


def _bad_escapes(draft: Draft, start: int, end: int) -> Iterator[Candidate]:
    """Escape whatever stops a string from being scanned, such as the backslashes of a Windows path."""
    if draft.text[start] not in draft.vocabulary.quotes:
        return
    original = line = draft.text[start : min(draft.lines.end(draft.lines.line_of(start)), end + 2000)]
    message = ""
    for _ in range(20):
        matcher = draft.reader.scanner.matcher(line)
        if matcher.match(0, len(line)) != ILLEGAL:
            length = len(original) - (len(line) - matcher.end)
            edit = Edit(start, start + length, line[: matcher.end])
            yield from rescanned(draft, "bad-escape", costs.LOOKALIKE - 8.0, edit, message, "Escape it")
            # One bad escape suggests that none of the backslashes was meant as one.
            doubled = re.sub(r"\\\\?(?=[^\"'])", r"\\\\", edit.text)
            if "escape" in message and doubled != edit.text:
                every = edit._replace(text=doubled)
                yield from rescanned(
                    draft, "bad-escape", costs.LOOKALIKE - 9.0, every, message, "Escape each backslash"
                )
            return
        stuck = matcher.furthest
        if line[stuck : stuck + 1] in _ESCAPES:
            message = message or f"a string cannot hold the character {character_name(line[stuck])} as it is"
            line = line[:stuck] + _ESCAPES[line[stuck]] + line[stuck + 1 :]
        elif stuck < len(line) and (slash := line.rfind("\\", max(0, stuck - 10), stuck)) > 0:
            message = message or f"'{line[slash : stuck + 1]}' is not a valid escape"
            line = line[:slash] + "\\" + line[slash:]
        else:
            return
