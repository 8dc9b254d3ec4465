"""Splits a text into tokens. Any text can be scanned: what matches nothing becomes an ILLEGAL token."""

from __future__ import annotations

import re
from array import array
from bisect import bisect_right
from collections.abc import Callable

from parsemend.grammar.bnf import END, ILLEGAL
from parsemend.scan.arrays import Ints
from parsemend.scan.editions import Edition
from parsemend.scan.matcher import Matcher, no_verdicts
from parsemend.scan.tokens import Tokens
from parsemend.tables.lexicon import BLANKS, Entry, Lexicon

Run = Callable[[Matcher, int, int], tuple[Ints, Ints, Ints, Ints, Ints]]

_ONE_CHARACTER = re.compile(r"\(\?[ais]*:\(\?[!=](?:\[(?:[^\]\\]|\\.)+\]|\\[^bBAZ\d]|[^\\^$])\)\)|")
_ESCAPES_AND_CLASSES = re.compile(r"\\.|\[\^?\]?(?:[^\]\\]|\\.)*\]", re.DOTALL)


def _repeats(pattern: str) -> bool:
    return any(mark in _ESCAPES_AND_CLASSES.sub("", pattern) for mark in "*+{")


def _needs_one_character(entry: Entry) -> bool:
    return not (entry.before or entry.closer or entry.moves) and bool(_ONE_CHARACTER.fullmatch(entry.after))


def _conditions(entry: Entry) -> list[str]:
    return [entry.before, entry.after, entry.closer * ("(?=" in entry.closer or "(?!" in entry.closer)]


class Scanner:
    def __init__(self, lexicon: Lexicon, first_line: str) -> None:
        self.lexicon = lexicon
        self._script_line = re.compile(re.escape(first_line) + r"[^\r\n]*" if first_line else "(?!)")
        self._direct = array("i", (self.class_of(chr(code)) for code in range(256)))
        # For each menu of entries and each of the first 256 characters after a match: its result, once it is known.
        self._verdicts = array("i")
        for menu in lexicon.entries:
            self._verdicts += no_verdicts(all(map(_needs_one_character, menu)))
        conditions = [text for menu in lexicon.entries for entry in menu for text in _conditions(entry)]
        self.sight = -1 if any(map(_repeats, conditions)) else max(map(len, conditions), default=0) + 2
        """How many characters around a match its conditions can look at; -1 if there is no bound."""

    def class_of(self, character: str) -> int:
        return self.lexicon.classes[bisect_right(self.lexicon.bounds, ord(character)) - 1]

    def matcher(self, text: str, context: int = 0) -> Matcher:
        matcher = Matcher(self.lexicon, self._direct, self._verdicts, text)
        if context:
            matcher.enter(context)
        return matcher

    def entries(self, state: int) -> list[Entry]:
        return self.lexicon.entries[self.lexicon.menus[state]]

    def scan(self, text: str, run: Run = Matcher.run) -> Tokens:
        """A whole file. A byte-order mark and a final Ctrl-Z are blanks, and a `#!` line is a comment."""
        limit = len(text)
        if "\x1a" in text[-8:]:
            limit = len(text.rstrip(BLANKS + "\x1a"))
            limit = text.find("\x1a", limit) if "\x1a" in text[limit:] else len(text)
        start, script = self.beginning(text, limit)
        tokens = self.scan_part(text[:limit], start, run)
        tokens.text, tokens.edition = text, Edition(text)
        if script:
            tokens.comment_starts.insert(0, script[0])
            tokens.comment_ends.insert(0, script[1])
        return tokens

    def beginning(self, text: str, limit: int) -> tuple[int, list[int]]:
        """Where the automaton starts in a file, and the start and the end of its `#!` line if it has one."""
        start = int(text.startswith("\ufeff"))
        script = self._script_line.match(text, start, limit)
        return (script.end(), [start, script.end()]) if script else (start, [])

    def scan_part(self, text: str, start: int = 0, run: Run = Matcher.run, context: int = 0) -> Tokens:
        matcher = self.matcher(text, context)
        kinds, starts, ends, comment_starts, comment_ends = run(matcher, start, len(text))
        kinds.append(END)
        starts.append(len(text))
        ends.append(len(text))
        tokens = Tokens(text, kinds, starts, ends, comment_starts, comment_ends)
        tokens.overruns = matcher.overruns
        tokens.context_starts, tokens.contexts = matcher.context_starts, matcher.contexts
        return tokens

    def kind_of(self, text: str, context: int = 0) -> int | None:
        """The kind of a text that is one legal token, and no more."""
        matcher = self.matcher(text, context)
        kind = matcher.match(0, len(text)) if text else ILLEGAL
        return kind if kind > ILLEGAL and matcher.end == len(text) else None

    def would_merge(self, left: str, right: str, context: int = 0) -> bool:
        """Whether the token `left` is no longer itself with `right` directly after it."""
        text = left + right
        matcher = self.matcher(text, context)
        return bool(left and right) and (matcher.match(0, len(text)) == ILLEGAL or matcher.end != len(left))
