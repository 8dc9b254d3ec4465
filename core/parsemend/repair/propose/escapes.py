"""Proposes to add or drop escapes in a string: of what stops the scanner, and of quotes that end it too soon."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import takewhile

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.messages import character_name
from parsemend.repair.quoting import escapings
from parsemend.scan.edits import Edit
from parsemend.scan.lines import LINE_END

_ESCAPES = {"\t": "\\t", "\f": "\\f", "\b": "\\b"}
_LONGEST, _MOST_ESCAPES, _STRINGS_BACK, _MOST_ENDS = 2000, 20, 6, 8


def propose(draft: Draft) -> Iterator[Candidate]:
    tokens, error = draft.tokens, draft.error
    yield from _escaped_throughout(draft, tokens.starts[error])
    for index in range(draft.line_start(error, _STRINGS_BACK), error + 1):
        start = tokens.starts[index]
        if tokens.is_written(index) and (
            opening := re.match(r"\w{0,2}(['\"`])", draft.text[start : tokens.ends[index]])
        ):
            line = draft.text[start : min(draft.lines.end(draft.lines.line_of(start)), tokens.ends[index] + _LONGEST)]
            if opening[1] in draft.vocabulary.quotes and tokens.kinds[index] == ILLEGAL:
                yield from _bad_escapes(draft, start, line)
                yield from _over_lines(draft, start + opening.end(), opening[1])
            elif opening[1] in draft.vocabulary.quotes:
                yield from _inner_quotes(draft, index, line, opening.end())


def _escaped_throughout(draft: Draft, start: int) -> Iterator[Candidate]:
    """Text that was copied out of a string has a backslash before each quote."""
    quote = draft.text[start + 1 : start + 2]
    if draft.text[start : start + 1] == "\\" and quote in draft.vocabulary.quotes:
        marks = re.compile(rf"\\?{quote}").finditer(draft.text, start, start + _LONGEST)
        edits = [Edit(mark.start(), mark.start() + 1, "") for mark in takewhile(lambda mark: mark[0] != quote, marks)]
        message, title = "outside a string, a quote has no backslash", "Delete the backslashes before the quotes"
        yield from rescanned(draft, "bad-escape", edits, message, title, {"escaped throughout": 1})


def _over_lines(draft: Draft, start: int, quote: str) -> Iterator[Candidate]:
    """`start` is just inside a string that was meant to go on to a quote on a later line."""
    text = draft.text
    marks = re.compile(rf"\\.|{quote}").finditer(text, start, start + _LONGEST)
    end = next((mark.start() for mark in marks if mark[0] == quote), start)
    edits = [Edit(*found.span(), "\\n") for found in LINE_END.finditer(text, start, end)]
    if 0 < len(edits) <= _MOST_ESCAPES and draft.vocabulary.has_backslash_escapes:
        traits = {"line ends in a string": 1, "a word follows the string": text[end + 1 : end + 2].isalnum()}
        message, title = "a string cannot hold a line end as it is", "Write '\\n' for the line end"
        yield from rescanned(draft, "bad-escape", edits, message, title, traits)


def _bad_escapes(draft: Draft, start: int, line: str) -> Iterator[Candidate]:
    """The backslashes of a Windows path are doubled, and one before a mark that needs none is dropped."""
    for title, mend in (("Escape it", "\\\\"), ("Delete the backslash", "")):
        if not (mended := _scannable(draft, line, mend)):
            continue
        length, string, faults = mended
        escaped = "".join(fault[1] for fault in faults if len(fault) > 1)
        sort = "a character" if not escaped else "a letter" if any(map(str.isalnum, escaped)) else "a mark"
        message = _complaint(faults[0])
        if mend or escaped:
            edit = Edit(start, start + length, string)
            yield from rescanned(draft, "bad-escape", edit, message, title, {f"{title.lower()}: {sort}": 1})
        doubled = re.sub(r"\\\\?(?=[^\"'])", r"\\\\", string)
        if mend and escaped and doubled != string:
            edit, traits = Edit(start, start + length, doubled), {f"escape each backslash: {sort}": 1}
            yield from rescanned(draft, "bad-escape", edit, message, "Escape each backslash", traits)


def _complaint(fault: str) -> str:
    if len(fault) > 1:
        return f"'{fault}' is not a valid escape"
    return f"a string cannot hold the character {character_name(fault)} as it is"


def _scannable(draft: Draft, line: str, backslash: str) -> tuple[int, str, list[str]] | None:
    """With another text for each backslash that stops the scanner: a string's old length, new text and faults."""
    original, faults = line, list[str]()
    for _ in range(_MOST_ESCAPES):
        matcher = draft.reader.scanner.matcher(line)
        if matcher.match(0, len(line)) != ILLEGAL:
            return (len(original) - (len(line) - matcher.end), line[: matcher.end], faults) if faults else None
        stuck = matcher.furthest
        if line[stuck : stuck + 1] in _ESCAPES:
            faults.append(line[stuck])
            line = line[:stuck] + _ESCAPES[line[stuck]] + line[stuck + 1 :]
        elif stuck < len(line) and (slash := line.rfind("\\", max(0, stuck - 10), stuck)) > 0:
            faults.append(line[slash : stuck + 1])
            line = line[:slash] + backslash + line[slash + 1 :]
        else:
            break
    return None


def _inner_quotes(draft: Draft, index: int, line: str, opened: int) -> Iterator[Candidate]:
    """A string that something follows closely was meant to go on to a later quote."""
    tokens, quote, start = draft.tokens, line[opened - 1], draft.tokens.starts[index]
    length = tokens.ends[index] - start
    if not re.match(r"[^\s,;:)\]}]| \w", line[length : length + 2]) and draft.error != index + 1:
        return
    ends = [found.end() for found in re.finditer(rf"\\.|{quote}", line) if found[0] == quote and found.end() > length]
    ends = [end for end in ends if not line[end : end + 1].isalnum()]
    for end in ends[:_MOST_ENDS]:
        body = line[opened : end - 1]
        traits = {"inner quotes": min(6, body.count(quote)), "an odd number of inner quotes": body.count(quote) % 2}
        traits["an apostrophe"] = bool(re.search(r"\w'\w", body)) and quote == "'"
        if re.fullmatch(f"{quote}[^{quote}]+{quote}", body):
            edits = [Edit(start + opened, start + opened + 1, ""), Edit(start + end - 1, start + end, "")]
            yield from rescanned(
                draft,
                "inner-quotes",
                edits,
                "this string's quotes are doubled",
                "Drop the second pair",
                {"doubled quotes": 1},
            )
            traits["inner quotes at both ends"] = 1
        strings = (line[:opened] + inner + quote for inner in escapings(body, quote))
        if string := next(filter(draft.reader.kind_of, strings), ""):
            message = f"a {shown_text(quote)} inside a string ends it"
            edit = Edit(start, start + end, string)
            yield from rescanned(draft, "inner-quotes", edit, message, "Escape the inner quotes", traits)
