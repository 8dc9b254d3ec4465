"""Parses a character-level language. The words of a correct text are read off its parse; no scanner has a say."""

from __future__ import annotations

from array import array
from bisect import bisect_right
from typing import Any

from parsemend.grammar.bnf import END
from parsemend.grammar.character_view import IS_COMMENT
from parsemend.parse.extents import measure
from parsemend.parse.noncanonical import parse_noncanonical
from parsemend.parse.recogniser import Program
from parsemend.scan.arrays import Ints
from parsemend.scan.matcher import Matcher
from parsemend.scan.scanner import Run, Scanner
from parsemend.scan.tokens import Tokens
from parsemend.tables.actions import Automaton


class CharacterParser:
    def __init__(self, tables: dict[str, Any], phrases: int) -> None:
        self.program = Program(Automaton(*tables["automaton"]), tables["terminals"], tables["productions"])
        self.bounds, self.kinds, self.phrases = tables["bounds"], tables["kinds"], phrases
        marks = dict(tables["marks"])
        self.marks = {number: marks[head] for number, (head, _) in enumerate(tables["productions"]) if head in marks}

    def scan(self, scanner: Scanner, text: str, fallback: Run) -> Tokens:
        """A text with an error is split into words by `fallback`, so that it can be repaired word by word."""
        reading: Ints | int = 0

        def run(matcher: Matcher, start: int, limit: int) -> tuple[Ints, Ints, Ints, Ints, Ints]:
            nonlocal reading
            classes = {character: self.kinds[bisect_right(self.bounds, ord(character)) - 1] for character in set(text)}
            kinds = array("i", map(classes.__getitem__, text[start:limit])) + array("i", [END])
            productions = parse_noncanonical(self.program, kinds)
            if isinstance(productions, int):
                reading = start + productions
                return fallback(matcher, start, limit)
            reading = array("i", [number for number in productions if number < self.phrases])
            return self._words(productions, kinds, start)

        tokens = scanner.scan(text, run)
        tokens.reading = reading
        return tokens

    def _words(self, productions: Ints, characters: Ints, offset: int) -> tuple[Ints, Ints, Ints, Ints, Ints]:
        firsts, stops, _, lows = measure(self.program, productions, characters)
        kinds, starts, ends, comment_starts, comment_ends = (array("i") for _ in range(5))
        node = len(productions) - 1
        while node >= 0:
            if (mark := self.marks.get(productions[node])) is None:
                node -= 1
                continue
            kinds.extend([mark] * (mark != IS_COMMENT))
            (comment_starts if mark == IS_COMMENT else starts).append(offset + firsts[node])
            (comment_ends if mark == IS_COMMENT else ends).append(offset + stops[node])
            node = lows[node] - 1
        return kinds[::-1], starts[::-1], ends[::-1], comment_starts[::-1], comment_ends[::-1]
