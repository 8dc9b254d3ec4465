"""Proposes the quote that a string lacks."""

from __future__ import annotations

import re
from collections.abc import Iterator
from itertools import islice

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate, Features
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.quoting import QUOTE_LIKE
from parsemend.repair.sites import LONG_LINE, NEAR
from parsemend.scan.edits import Edit

_LINE_REST = re.compile(r"[ \t]*(?:[\r\n]|\Z)")
_MOST_PLACES = 40
_MOST_AFTER_QUOTE = 6


def propose(draft: Draft) -> Iterator[Candidate]:
    yield from _likely_quotes(draft, list(_open_strings(draft)))


def _suspect_lines(draft: Draft, quote: str) -> set[int]:
    """Lines near the error that have an odd number of quotes, or an illegal token that has one."""
    tokens, lines, found = draft.tokens, draft.lines, set()
    for index in range(max(0, draft.error - 2 * NEAR), draft.next_line(draft.error, LONG_LINE)):
        holds_quote = tokens.kinds[index] == ILLEGAL and quote in tokens.spelling(index)
        if tokens.is_written(index) and (holds_quote or draft.text.startswith(quote, tokens.starts[index])):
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
            for place, traits, side in _quote_places(text[start:end], quote, error - start):
                message, title = f"missing the {side} {shown_text(quote)} of a string", f"Insert {shown_text(quote)}"
                edit = Edit(start + place, start + place, quote)
                for found in rescanned(draft, "open-string", edit, message, title, traits):
                    is_after_quote = text[edit.start - 1] in QUOTE_LIKE
                    found.asks = side == "opening" or is_after_quote or f"\\{quote}" in text[start:end]
                    yield found
                other = text[edit.start - 1]
                if side == "closing" and other in QUOTE_LIKE.replace(quote, "") and text.count(other, start, end) % 2:
                    yield from _in_place_of_other(draft, edit.start - 1, quote, traits)


def _in_place_of_other(draft: Draft, place: int, quote: str, traits: Features) -> Iterator[Candidate]:
    old, new = shown_text(draft.text[place]), shown_text(quote)
    message, title = f"a string that begins with {new} cannot end with {old}", f"Replace {old} with {new}"
    traits = traits | {"quote in place of another": 1.0}
    for found in rescanned(draft, "open-string", Edit(place, place + 1, quote), message, title, traits):
        found.asks = True
        yield found


def _likely_quotes(draft: Draft, quotes: list[Candidate]) -> list[Candidate]:
    """A quote that leaves a string of several lines is the last resort, and a half-typed line the last but one."""
    rescans = {quote: quote.rescan for quote in quotes if quote.rescan}
    if all(quote.reach < len(draft.tokens) for quote in quotes):
        for quote in (q for q, rescan in rescans.items() if _LINE_REST.match(draft.text, rescan.edit.end)):
            _finish_after_quote(draft, quote)
    tall = {quote for quote, rescan in rescans.items() if rescan.has_token_of_several_lines()}
    best = max((quote.reach for quote in quotes if quote not in tall and not quote.partial), default=0)
    return [quote for quote in quotes if quote not in tall or quote.reach > best]


def _finish_after_quote(draft: Draft, quote: Candidate) -> None:
    """A line that ends in an open string may be half typed. Then the quote gets as far as the finished line does."""
    end, judge, tail = len(draft.tokens), draft.judge, quote.rescan.tail if quote.rescan else None
    base = judge.stack_at(quote.first).copy()
    base.run(quote.kinds, 0, len(quote.kinds))
    stack = base.copy()
    for kind in islice(draft.vocabulary.completer.terminals(base), _MOST_AFTER_QUOTE):
        stack.feed(kind)
        for more in ((), *((mark,) for mark in draft.vocabulary.separators)):
            trial = stack.copy()
            if not all(map(trial.feed, more)):
                continue
            if tail:
                judge.steps += (taken := trial.run(tail.tokens.kinds, 0, len(tail.tokens)))
            if taken == len(tail.tokens) if tail else judge.reach_from(trial, quote.stop) == end:
                quote.reach, quote.partial = end, True
                return


def _quote_places(line: str, quote: str, error: int) -> Iterator[tuple[int, Features, str]]:
    """The places nearest the error come first, and of those the ones that no word follows."""
    if len(line) - len(line.rstrip()) > 1:  # a padded line's blanks tell nothing
        line = line.rstrip()
    first, has_apostrophe = line.find(quote), quote == "'" and bool(re.search(r"[^\W\d]'[^\W\d]", line))
    closing = [m.start() for m in re.finditer(r"(?!\w)(?:(?<!\s)|(?!\s\s))", line) if m.start() > first]
    closing.sort(key=lambda place: (line[place:].lstrip()[:1].isalnum(), abs(place - error)))
    for place in closing[:_MOST_PLACES]:
        before, after = (_shape(character) for character in (line[place - 1 : place], line[place : place + 1]))
        traits = {f"quote after {before}": 1.0, f"quote before {after}": 1.0}
        traits["quote leaves odd blanks"] = line[place : place + 2] in ("  ", " ")
        traits["quote within a path"] = bool(re.match(r"\w[./-]\w", line[place - 1 : place + 2]))
        traits["quote in a line with an apostrophe"] = has_apostrophe
        yield place, traits, "closing"
    opening = [
        m.start() for m in re.finditer(r"(?<!\w)(?=\w)", line) if m.start() <= error and quote in line[m.start() :]
    ]
    for place in opening[-_MOST_PLACES // 4 :]:
        yield place, {"opening quote": 1.0, f"opening quote after {_shape(line[place - 1 : place])}": 1.0}, "opening"


def _shape(character: str) -> str:
    if character and character in QUOTE_LIKE:
        return "a quote"
    return "a letter" if character.isalnum() else repr(character) if character in " ,;:.()[]{}=" else "a mark"
