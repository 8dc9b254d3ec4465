"""What can be typed next: exactly the keywords and marks that the parser would take, and the names in scope."""

from __future__ import annotations

import re
from bisect import bisect_left
from collections.abc import Callable
from typing import NamedTuple, Protocol

from parsemend.analysis import Parse
from parsemend.features.highlight import colour_of
from parsemend.features.name_completion import Completion, NameCompletions, path_completions
from parsemend.features.snippets import snippets
from parsemend.features.stand_in import with_stand_in
from parsemend.features.written_names import Written
from parsemend.grammar.names_lines import NamesLines
from parsemend.names.expected import expected_name
from parsemend.names.names import Names
from parsemend.paragraph.shapes import Shapes
from parsemend.parse.recogniser import Stack
from parsemend.repair.draft import in_case_of
from parsemend.repair.vocabulary import QUOTES, Vocabulary
from parsemend.scan.lines import has_line_end
from parsemend.scan.tokens import Tokens


class Language(Protocol):
    """What completion needs of one."""

    names: NamesLines

    @property
    def vocabulary(self) -> Vocabulary: ...

    @property
    def shapes(self) -> Shapes: ...

    def parse(self, text: str, earlier: Parse | None = None) -> Parse: ...


class Completions(NamedTuple):
    start: int  # of the word that is being typed
    found: list[Completion]
    is_partial: bool = False  # other letters would bring others


def completions(language: Language, parse: Parse, names: Callable[[Parse], Names], offset: int) -> Completions:
    """`names` gives those of this text, or of another in its place."""
    vocabulary, shapes, lines = language.vocabulary, language.shapes, language.names
    start = _word_start(vocabulary, parse.written, offset)
    if start is None or parse.parser.reader.is_verbatim(parse.written, offset):
        paths = path_completions(names(parse), offset) if lines.imports_files else None
        return Completions(*paths) if paths else Completions(offset, [])
    if not (before := parse.stack_before(start)):
        return Completions(start, [])
    tokens, count, stack = before
    acceptable = [kind for kind in parse.parser.acceptable(stack) if kind in vocabulary.examples]
    keywords = (
        tokens.spelling(i) for i in range(count - 1, max(-1, count - 200), -1) if vocabulary.is_keyword(tokens.kinds[i])
    )
    begun = parse.text[start:offset]
    model = (begun if len(begun) > 1 else next(keywords, begun)) if vocabulary.bnf.caseless else ""

    def spelt(kind: int) -> str:
        return in_case_of(model, vocabulary.examples[kind])

    found, is_partial = list[Completion](), False
    if lines.spots and (words := [kind for kind in acceptable if colour_of(vocabulary, kind) == "variable"]):
        own = names(parse)
        written, typed = Written(own, tokens, count, start), parse.text[start:offset]

        def reread() -> Names:
            end = start + len(typed) + len(re.split(r"\W", parse.text[offset : offset + 200])[0])
            return names(language.parse(with_stand_in(vocabulary, tokens, stack, words[0], start, end), parse))

        offers = NameCompletions(own, written, typed, reread)
        found, is_partial = offers.of(expected_name(lines, parse.parser, stack, words)), offers.is_partial
    for kind in (kind for kind in acceptable if vocabulary.symbols[kind].text.strip()):
        found.append(
            Completion(spelt(kind), "keyword" if vocabulary.is_keyword(kind) else "symbol", spelt(kind), spelt(kind))
        )
        after = stack.copy()
        after.feed(kind)
        whole = snippets(vocabulary, shapes, after, spelt)
        found += (Completion(spelt(kind), "snippet", text, spelt(kind), outline) for outline, text in whole)
        if vocabulary.is_keyword(kind) and vocabulary.bnf.fold(parse.text[start:offset]) == vocabulary.bnf.fold(
            spelt(kind)
        ):
            found += _marks_after(vocabulary, after, parse.text[start:offset])
    return Completions(start, found, is_partial)


def _marks_after(vocabulary: Vocabulary, stack: Stack, keyword: str) -> list[Completion]:
    """A keyword that is typed out, and that only a mark can follow, is offered with that."""
    symbols = [vocabulary.symbols[kind] for kind in vocabulary.parser.acceptable(stack)]
    if not all(symbol.text.strip() and not symbol.is_keyword for symbol in symbols):
        return []
    return [Completion(symbol.text, "symbol", keyword + symbol.text, keyword + symbol.text) for symbol in symbols]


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
