"""A text for each terminal, to write where a token of that kind is missing."""

from __future__ import annotations

from collections.abc import Iterable
from string import ascii_letters, digits, punctuation

from parsemend.grammar.bnf import ILLEGAL
from parsemend.parse.parser import Parser

_PLACEHOLDERS = ("MISSING", "missing", '"MISSING"', "'MISSING'", "0", "0.0", "Missing")


def example_texts(parser: Parser) -> dict[int, str]:
    """A keyword or a mark as it is spelt; a name or a literal as a plain placeholder, if its pattern allows."""
    bnf, reader = parser.bnf, parser.reader
    found = {kind: symbol.text for kind, symbol in enumerate(bnf.symbols[: bnf.terminals]) if symbol.text}
    found = reader.blank_tokens | found
    wanted = {kind for kind in range(bnf.terminals) if bnf.symbols[kind].patterns} - found.keys()

    def offer(text: str) -> None:
        kinds = (reader.kind_of(text, mode) or ILLEGAL for mode in range(len(reader.lexicon.has_blanks)))
        for kind in wanted.intersection(terminal for own in kinds for terminal in reader.terminals_of(own)):
            found[kind] = text
            wanted.remove(kind)

    for text in _PLACEHOLDERS:
        offer(text)
    if wanted:
        for text in shortest_matches(parser, range(len(reader.lexicon.has_blanks))):
            offer(text)
    return dict(sorted(found.items()))


def shortest_matches(parser: Parser, modes: Iterable[int]) -> list[str]:
    """A shortest text that leads to each state of the scanner, in the plainest characters."""
    lexicon = parser.tables.lexicon
    width = len(lexicon.moves) // len(lexicon.results)
    characters: dict[int, str] = {}
    for character in [*ascii_letters, *digits, *punctuation, *map(chr, lexicon.bounds[::-1])]:
        characters.setdefault(parser.reader.scanner.class_of(character), character)
    texts = {1 + mode: "" for mode in modes}
    for state in (reached := list(texts)):
        for part, character in characters.items():
            target = lexicon.moves[state * width + part]
            if target and target not in texts:
                texts[target] = texts[state] + character
                reached.append(target)
    return list(texts.values())
