"""A text for each terminal, to write where a token of that kind is missing."""

from __future__ import annotations

from string import ascii_letters, digits, punctuation

from parsemend.grammar.bnf import ILLEGAL
from parsemend.parse.parser import Parser

_PLACEHOLDERS = ("MISSING", "missing", '"MISSING"', "'MISSING'", "0", "0.0", "Missing")


def example_texts(parser: Parser) -> dict[int, str]:
    """A keyword or a mark as it is spelt; a name or a literal as a plain placeholder, if its pattern allows."""
    bnf = parser.bnf
    found = {kind: symbol.text for kind, symbol in enumerate(bnf.symbols[: bnf.terminals]) if symbol.text}
    wanted = {kind for kind in range(bnf.terminals) if bnf.symbols[kind].patterns} - found.keys()

    def offer(text: str) -> None:
        for kind in wanted.intersection(parser.terminals_of(parser.scanner.kind_of(text) or ILLEGAL)):
            found[kind] = text
            wanted.remove(kind)

    for text in _PLACEHOLDERS:
        offer(text)
    if wanted:
        for text in _shortest_matches(parser):
            offer(text)
    return dict(sorted(found.items()))


def _shortest_matches(parser: Parser) -> list[str]:
    """A shortest text that leads to each state of the scanner, in the plainest characters."""
    lexicon = parser.tables.lexicon
    width = len(lexicon.moves) // len(lexicon.results)
    characters: dict[int, str] = {}
    for character in [*ascii_letters, *digits, *punctuation, *map(chr, lexicon.bounds[::-1])]:
        characters.setdefault(parser.scanner.class_of(character), character)
    texts = {1: ""}
    for state in (reached := [1]):
        for part, character in characters.items():
            target = lexicon.moves[state * width + part]
            if target and target not in texts:
                texts[target] = texts[state] + character
                reached.append(target)
    return list(texts.values())
