"""The parts of a token's pattern that the automaton cannot judge: anchors, look-arounds and closers."""

from __future__ import annotations

import re
from functools import lru_cache

from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.matching import Meter, PatternMatcher, matcher_for
from parsemend.tables.lexicon import NOTHING, Entry, Lexicon


@lru_cache(256)
def _uses_groups(closer: str) -> bool:
    return bool(re.search(r"\\[1-9]", closer))


@lru_cache(256)
def _closer(entry: Entry, groups: tuple[str | None, ...]) -> PatternMatcher:
    """Its first group is the closer. Where tokens nest, it also finds another opener."""

    def filled(escape: re.Match[str]) -> str:
        if not escape[1]:
            return escape[0]
        number = int(escape[1])
        return re.escape(groups[number - 1] or "") if number <= len(groups) else ""

    closer = re.sub(r"\\([1-9])|\\.", filled, entry.closer)
    return matcher_for(f"({closer})|{entry.opener}" if entry.nested else closer)


class Conditions:
    """Judges matches in one text. Raises LimitError if the patterns need too many steps for that."""

    def __init__(self, lexicon: Lexicon, text: str) -> None:
        self.lexicon, self.text, self.meter = lexicon, text, Meter(len(text))

    def hold(self, entry: Entry, start: int, end: int) -> bool:
        if entry.before and not matcher_for(entry.before).match(self.text, start, self.meter):
            return False
        return not entry.after or bool(matcher_for(entry.after).match(self.text, end, self.meter))

    def closed_at(self, entry: Entry, start: int, end: int) -> int | None:
        """The end of the token or comment whose opener is text[start:end]; None if it is never closed."""
        if not entry.closer:
            return end
        opening = _uses_groups(entry.closer) and matcher_for(entry.opener).fullmatch(self.text, start, end, self.meter)
        closer, depth = _closer(entry, opening.groups if opening else ()), 1
        while end <= len(self.text) and (found := closer.search(self.text, end, self.meter)):
            depth += 1 if entry.nested and found.groups[0] is None else -1
            if not depth:
                return found.end
            end = max(found.end, found.start + 1)
        return None

    def verdict(self, state: int, start: int, end: int) -> tuple[int, int, int]:
        """For a match that ends in a CHECKED state: its result, its true end, and its moves."""
        for entry in self.lexicon.entries[self.lexicon.menus[state]]:
            if self.hold(entry, start, end):
                closed = self.closed_at(entry, start, end)
                return (ILLEGAL, len(self.text), 0) if closed is None else (entry.result, closed, entry.moves)
        return NOTHING, end, 0
