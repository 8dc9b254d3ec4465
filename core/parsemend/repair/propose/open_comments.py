"""Proposes the closer that a comment or a long string lacks."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterator

from parsemend.grammar.bnf import ILLEGAL, MIRRORS
from parsemend.grammar.model import Literal
from parsemend.grammar.phrases import shown_text
from parsemend.repair.candidates import Candidate
from parsemend.repair.character_edits import rescanned
from parsemend.repair.draft import Draft
from parsemend.repair.sites import is_illegal_pair
from parsemend.scan.edits import Edit
from parsemend.tables.lexicon import COMMENT

_RECENT_COMMENTS = 40


def propose(draft: Draft) -> Iterator[Candidate]:
    yield from _swallowing_comments(draft)
    if draft.tokens.kinds[draft.error] == ILLEGAL and draft.tokens.is_written(draft.error):
        yield from _closers(draft, draft.tokens.starts[draft.error], len(draft.text))


def _swallowing_comments(draft: Draft) -> Iterator[Candidate]:
    """A comment that holds its own opener has perhaps lost its closer, and run on to the end of the next."""
    tokens = draft.tokens
    stop = bisect_right(tokens.comment_starts, tokens.starts[draft.error])
    if not stop or not any(pattern.closer for pattern in draft.vocabulary.bnf.grammar.comments):
        return
    if is_illegal_pair(draft) and tokens.comment_ends[stop - 1] <= tokens.starts[max(0, draft.error - 1)]:
        return  # no comment is to blame for a pair that comes wholly after it
    matcher = draft.reader.scanner.matcher(draft.text)
    for index in range(max(0, stop - _RECENT_COMMENTS), stop):
        start, end = tokens.comment_starts[index], tokens.comment_ends[index]
        matcher.longest(start, end)
        opener = draft.text[start : matcher.end]
        if (inner := draft.text.find(opener, matcher.end, end - 1)) > 0:
            yield from _closers(draft, start, inner)


def _closers(draft: Draft, start: int, limit: int) -> Iterator[Candidate]:
    """Close the long token or comment that is opened at `start`, at the end of one of its first lines."""
    scanner, text, lines = draft.reader.scanner, draft.text, draft.lines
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
            traits = {"lines of an open comment": line - first}
            for found in rescanned(draft, f"open-{what}", Edit(end, end, padded), message, title, traits):
                yield found
                if found.reach == len(draft.tokens):
                    return
