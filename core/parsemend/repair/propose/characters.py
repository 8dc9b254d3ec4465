"""Proposes changes of characters: for open strings and comments, look-alikes, and the grammar's `write` lines."""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from contextlib import suppress

from parsemend.errors import LimitError
from parsemend.grammar.bnf import ILLEGAL, MIRRORS
from parsemend.grammar.expand import shown_text
from parsemend.grammar.matching import Match, Meter, matcher_for
from parsemend.grammar.model import Literal
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.propose.several_edits import finish_after_quote
from parsemend.repair.propose.single_edits import LONG_LINE, NEAR, is_illegal_pair
from parsemend.repair.rank import costs
from parsemend.scan.edits import Edit
from parsemend.tables.lexicon import COMMENT

_QUOTE_LIKE = "\"'`“”„‘’‚«»´″′"
_LOOKALIKES = dict(zip("−–—‐‑×÷≤≥…", [*"-----*/", "<=", ">=", "..."], strict=True))
_NOT_THE_SAME = ("<super>", "<sub>", "<fraction>", "<square>", "<circle>")
_ESCAPES = {"\t": "\\t", "\f": "\\f", "\b": "\\b"}
_LINE_REST = re.compile(r"[ \t]*(?:[\r\n]|\Z)")
_MOST_PLACES = 40
_RECENT_COMMENTS = 40
_PATTERN_STEP = 10
"""What one step of a pattern counts for in the budget."""


def propose(draft: Draft) -> Iterator[Candidate]:
    yield from _rewrites(draft)
    yield from _likely_quotes(draft, list(_open_strings(draft)))
    yield from _swallowing_comments(draft)
    if draft.tokens.kinds[draft.error] == ILLEGAL and draft.tokens.is_written(draft.error):
        start, end = draft.tokens.starts[draft.error], draft.tokens.ends[draft.error]
        yield from _lookalikes(draft, start)
        yield from _other_quotes(draft, start)
        yield from _bad_escapes(draft, start, end)
        yield from _closers(draft, start, len(draft.text))


def _rewrites(draft: Draft) -> Iterator[Candidate]:
    for age, rewrite in enumerate(reversed(draft.vocabulary.lines.rewrites)):
        for start, end, groups in matches_near_error(draft, rewrite.pattern):
            old = draft.text[start:end]
            new = rewrite.result((old, *groups))
            if old != new:
                message = rewrite.message or f"write {brief(new.strip())} for {brief(old)}"
                title = f"Replace {brief(old)} with {brief(new.strip())}" if new else f"Delete {brief(old)}"
                cost = costs.DECLARED_REWRITE + 0.01 * age  # of two lines that fit, the later wins
                for found in rescanned(draft, "foreign", cost, _fitted(draft, start, end, new), message, title):
                    found.cost += costs.REWRITTEN_TOKEN * (len(found.kinds) - (found.stop - found.first))
                    found.is_declared, found.asks = True, rewrite.asks
                    yield found


def matches_near_error(draft: Draft, pattern: str) -> list[Match]:
    """Those that start with a token, at the error or shortly before, until the pattern needs too many steps."""
    first = max(0, min(draft.error - NEAR, draft.line_start(draft.error, LONG_LINE)))
    starts = dict.fromkeys(draft.tokens.starts[first : draft.error + 1])
    matcher, meter, found = matcher_for(pattern), Meter(), []
    allowed = meter.left
    with suppress(LimitError):
        for start in starts if draft.judge.steps < draft.budget else ():
            found += [match] if (match := matcher.match(draft.text, start, meter)) else []
    draft.judge.steps += _PATTERN_STEP * (allowed - meter.left)
    return found


def _fitted(draft: Draft, start: int, end: int, new: str) -> Edit:
    """An edit that doubles no blank, and leaves neither a blank at the end of a line nor an empty line."""
    text, line = draft.text, draft.lines.line_of(start)
    before, after = text[max(draft.lines.starts[line], start - 200) : start], text[end : end + 1]
    if new:
        new = new.lstrip(" ") if before[-1:] in " \t" else new
        return Edit(start, end, new.rstrip(" ") if after in " \t\r\n" else new)
    if after not in "\r\n":
        return Edit(start, end + (after == " " and before[-1:] in " \t"), "")
    whole_line, blanks = not before.strip(), len(before) - len(before.rstrip())
    if any(done.end == start - blanks for done in draft.edits):
        return Edit(start, end, "")
    return Edit(start - blanks, end + whole_line * (1 + text.startswith("\r\n", end)) * bool(after), "")


def brief(text: str) -> str:
    return shown_text(text if len(text) <= 24 else text[:21] + "...")


def character_name(character: str) -> str:
    name = unicodedata.name(character, "").lower()
    code = f"U+{ord(character):04X}" + (f", {name}" if name else "")
    return (
        shown_text(character)
        if "!" <= character <= "~"
        else f"'{character}' ({code})"
        if character.isprintable()
        else code
    )


def _plain(character: str) -> str:
    if character.isspace():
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
                if draft.parser.scanner.kind_of(quote + inner + quote):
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
        matcher = draft.parser.scanner.matcher(line)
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


def _suspect_lines(draft: Draft, quote: str) -> set[int]:
    """Lines near the error that have an odd number of quotes, or an illegal token that starts with one."""
    tokens, lines, found = draft.tokens, draft.lines, set()
    for index in range(max(0, draft.error - 2 * NEAR), draft.next_line(draft.error, LONG_LINE)):
        if tokens.is_written(index) and draft.text.startswith(quote, tokens.starts[index]):
            line = lines.line_of(tokens.starts[index])
            broken = tokens.kinds[index] == ILLEGAL or tokens.ends[index] > lines.end(line)
            short = lines.end(line) - lines.starts[line] < 1000
            if lines.starts[line] > tokens.starts[draft.error]:
                break
            if broken or (short and re.sub(r"\\.", "", lines.content(line)).count(quote) % 2):
                found.add(line)
            if broken:  # a string that is meant to run on to the next line may have lost its quote there
                found.update(range(line + 1, min(line + 3, lines.line_of(tokens.ends[index]))))
    return found


def _open_strings(draft: Draft) -> Iterator[Candidate]:
    """A quote is tried at each place on a suspect line where a string could have ended or begun."""
    text, error = draft.text, draft.tokens.starts[draft.error]
    for quote in draft.vocabulary.quotes:
        for line in sorted(_suspect_lines(draft, quote))[-6:]:
            start, end = draft.lines.starts[line], draft.lines.end(line)
            focus = min(max(error, start), end)
            start, end = max(start, focus - 300), min(end, focus + 300)
            for place, cost, side in _quote_places(text[start:end], quote, error - start):
                message, title = f"missing the {side} {shown_text(quote)} of a string", f"Insert {shown_text(quote)}"
                edit = Edit(start + place, start + place, quote)
                for found in rescanned(draft, "open-string", cost, edit, message, title):
                    found.asks = side == "opening" or f"\\{quote}" in text[start:end]
                    yield found


def _likely_quotes(draft: Draft, quotes: list[Candidate]) -> list[Candidate]:
    """A quote that leaves a string of several lines is the last resort, and a half-typed line the last but one."""
    rescans = {quote: quote.rescan for quote in quotes if quote.rescan}
    if all(quote.reach < len(draft.tokens) for quote in quotes):
        for quote in (q for q, rescan in rescans.items() if _LINE_REST.match(draft.text, rescan.edit.end)):
            finish_after_quote(draft, quote)
    tall = {quote for quote, rescan in rescans.items() if rescan.has_token_of_several_lines()}
    best = max((quote.reach for quote in quotes if quote not in tall and not quote.partial), default=0)
    return [quote for quote in quotes if quote not in tall or quote.reach > best]


def _quote_places(line: str, quote: str, error: int) -> Iterator[tuple[int, float, str]]:
    """The places nearest the error come first, and of those the ones that no word follows."""
    if len(line) - len(line.rstrip()) > 1:  # a padded line's blanks tell nothing
        line = line.rstrip()
    first = line.find(quote)
    closing = [m.start() for m in re.finditer(r"(?!\w)(?:(?<!\s)|(?!\s\s))", line) if m.start() > first]
    closing.sort(key=lambda place: (line[place:].lstrip()[:1].isalnum(), abs(place - error)))
    for place in closing[:_MOST_PLACES]:
        odd_blanks, in_path = (
            line[place : place + 2] in ("  ", " "),
            re.match(r"\w[./-]\w", line[place - 1 : place + 2]),
        )
        yield place, costs.NO_QUOTE + costs.ODD_BLANKS * odd_blanks + costs.IN_PATH * bool(in_path), "closing"
    opening = [
        m.start() for m in re.finditer(r"(?<!\w)(?=\w)", line) if m.start() <= error and quote in line[m.start() :]
    ]
    for place in opening[-_MOST_PLACES // 4 :]:
        yield place, costs.NO_OPENING_QUOTE, "opening"


def _swallowing_comments(draft: Draft) -> Iterator[Candidate]:
    """A comment that holds its own opener has perhaps lost its closer, and run on to the end of the next."""
    tokens = draft.tokens
    stop = bisect_right(tokens.comment_starts, tokens.starts[draft.error])
    if not stop or not any(pattern.closer for pattern in draft.vocabulary.bnf.grammar.comments):
        return
    if is_illegal_pair(draft) and tokens.comment_ends[stop - 1] <= tokens.starts[max(0, draft.error - 1)]:
        return  # no comment is to blame for a pair that comes wholly after it
    matcher = draft.parser.scanner.matcher(draft.text)
    for index in range(max(0, stop - _RECENT_COMMENTS), stop):
        start, end = tokens.comment_starts[index], tokens.comment_ends[index]
        matcher.longest(start, end)
        opener = draft.text[start : matcher.end]
        if (inner := draft.text.find(opener, matcher.end, end - 1)) > 0:
            yield from _closers(draft, start, inner)


def _closers(draft: Draft, start: int, limit: int) -> Iterator[Candidate]:
    """Close the long token or comment that is opened at `start`, at the end of one of its first lines."""
    scanner, text, lines = draft.parser.scanner, draft.text, draft.lines
    matcher = scanner.matcher(text)
    entries = [entry for entry in scanner.entries(matcher.longest(start, len(text))) if entry.closer]
    if not entries:
        return
    opener, grammar = text[start : matcher.end], draft.vocabulary.bnf.grammar
    mirrored = "".join(MIRRORS.get(character, character) for character in reversed(opener))
    patterns = [*grammar.comments, *(pattern for token in grammar.tokens.values() for pattern in token.patterns)]
    guesses = [p.closer.text for p in patterns if isinstance(p.closer, Literal)]
    guesses += [opener, *(mirrored[:length] for length in range(1, len(mirrored) + 1))]

    def closes(guess: str) -> bool:
        whole = f"{opener} {guess}"
        return scanner.matcher(whole).conditions.closed_at(entries[0], 0, len(opener)) == len(whole)

    if (closer := next(filter(closes, guesses), None)) is None:
        return
    what = "comment" if entries[0].result == COMMENT else "string"
    message, title = f"missing {shown_text(closer)} to close this {what}", f"Insert {shown_text(closer)}"
    padded = " " * (text[matcher.end : matcher.end + 1] == " " or closer[0].isalpha()) + closer
    first = lines.line_of(start)
    for line in range(first, min(first + 12, len(lines))):
        end = max(matcher.end, lines.starts[line] + len(lines.content(line).rstrip()))
        if end <= limit and lines.content(line).strip():
            for found in rescanned(
                draft, f"open-{what}", costs.NO_QUOTE + line - first, Edit(end, end, padded), message, title
            ):
                yield found
                if found.reach == len(draft.tokens):
                    return
