"""What can be typed next: exactly the keywords and marks that the parser would take, and the names in scope."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable, Iterator
from typing import NamedTuple

from parsemend.analysis import Parse
from parsemend.features.highlight import colour_of
from parsemend.features.snippets import snippets
from parsemend.names.scopes import Names
from parsemend.paragraph.shapes import Shapes
from parsemend.repair.draft import in_case_of
from parsemend.repair.vocabulary import QUOTES, Vocabulary
from parsemend.scan.lines import has_line_end
from parsemend.scan.tokens import Tokens


class Completion(NamedTuple):
    label: str
    kind: str  # "keyword", "symbol", "snippet", or a kind of name
    text: str  # for a snippet, in the syntax of LSP
    word: str  # what the typed letters are matched with


def completions(
    vocabulary: Vocabulary, shapes: Shapes, parse: Parse, names: Callable[[], Names], offset: int
) -> tuple[int, list[Completion]]:
    """Where the word being typed starts, and what could replace it."""
    start = _word_start(vocabulary, parse.written, offset)
    if start is None or parse.parser.reader.is_verbatim(parse.written, offset):
        return offset, []
    if not (before := parse.stack_before(start)):
        return start, []
    tokens, count, stack = before
    acceptable = [kind for kind in parse.parser.acceptable(stack) if kind in vocabulary.examples]
    keywords = (
        tokens.spelling(i) for i in range(count - 1, max(-1, count - 200), -1) if vocabulary.is_keyword(tokens.kinds[i])
    )
    model = next(keywords, parse.text[start:offset]) if vocabulary.bnf.caseless else ""

    def spelt(kind: int) -> str:
        return in_case_of(model, vocabulary.examples[kind])

    found = list(_names(vocabulary, acceptable, names, start))
    for kind in (kind for kind in acceptable if vocabulary.symbols[kind].text.strip()):
        found.append(
            Completion(spelt(kind), "keyword" if vocabulary.is_keyword(kind) else "symbol", spelt(kind), spelt(kind))
        )
        after = stack.copy()
        after.feed(kind)
        whole = snippets(vocabulary, shapes, after.states[after.top], spelt)
        found += (Completion(label, "snippet", text, spelt(kind)) for label, text in whole)
    return start, found


def _word_start(vocabulary: Vocabulary, tokens: Tokens, offset: int) -> int | None:
    """None inside a comment, a string or a number."""
    text, comment = tokens.text, bisect_left(tokens.comment_starts, offset) - 1
    if comment >= 0 and offset <= (end := tokens.comment_ends[comment]):
        to_line_end = not any(p.closer for p in vocabulary.bnf.grammar.comments) or has_line_end(
            text[end : end + 1] or "\n"
        )
        if offset < end or to_line_end:
            return None
    token = bisect_left(tokens.starts, offset) - 1
    if token < 0 or offset > tokens.ends[token]:
        return offset
    start, kind = tokens.starts[token], tokens.kinds[token]
    typed = text[start:offset]
    if typed[0] in QUOTES or typed[0].isdigit() or (vocabulary.wordy[kind] and not re.search(r"\w\Z", typed)):
        return offset if offset == tokens.ends[token] and kind > 1 and not typed[-1].isalnum() else None
    return start if re.search(r"\w\Z", typed) else offset


def _names(
    vocabulary: Vocabulary, acceptable: list[int], names: Callable[[], Names], start: int
) -> Iterator[Completion]:
    kinds = [kind for kind in acceptable if colour_of(vocabulary, kind) == "variable"]
    if not kinds or not vocabulary.bnf.grammar.refinements["names"]:
        return
    index = names()
    token = bisect_left(index.tokens.starts, start)
    if token in index.members or (token and index.tokens.spelling(token - 1) == "."):
        members = (index.written(other) for other in index.members if other != token and index.tokens.is_written(other))
        yield from (Completion(name, "property", name, name) for name in dict.fromkeys(members))
        return
    visible = index.in_scope(token)
    for symbol in visible.values():
        if symbol.token != token and index.tokens.is_written(symbol.token):
            name = index.written(symbol.token)
            yield Completion(name, symbol.kind, name, name)
    for name in index.lines.words["known"]:
        if vocabulary.bnf.fold(name) not in visible:
            yield Completion(name, "variable", name, name)
