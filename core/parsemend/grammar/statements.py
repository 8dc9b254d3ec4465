"""Splits a grammar file into statements, and each statement into words."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

from parsemend.errors import GrammarError, Place, Source, fault_at
from parsemend.grammar.model import Action, Atom, Literal, Name, Regex

_WORD = re.compile(
    r"""(?P<blank>[ \t\r\n\f\v]+|\#[^\r\n]*|\A\ufeff|\x1a\s*\Z)
    |(?P<field>[^\W\d]\w*:)
    |(?P<name>\w+)
    |(?P<literal>"(?:[^"\\\r\n]|\\[^\r\n])*"|'(?:[^'\\\r\n]|\\[^\r\n])*')
    |(?P<regex>/(?:[^/\\\[\r\n]|\\[^\r\n]|\[(?:[^\]\\\r\n]|\\[^\r\n])*\])+/[a-z]*)
    |(?P<mark>=>|\+=|\+\+|\*\*|\.\.\.|[=|()?*+@.,<>~])
    |(?P<stray>["'/][^\r\n]*|.)""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "\\": "\\", '"': '"', "'": "'"}


class Word(NamedTuple):
    kind: str
    text: str
    at: Place


def statements(source: Source) -> list[Statement]:
    """A statement begins with each word that stands in the first column."""
    found: list[list[Word]] = []
    for match in _WORD.finditer(source.text):
        if match.lastgroup != "blank":
            if not found or _starts_line(source.text, match.start()):
                found.append([])
            found[-1].append(Word(match.lastgroup or "", match.group(), Place(source, *match.span())))
    return [Statement(words) for words in found]


def _starts_line(text: str, offset: int) -> bool:
    return offset == 0 or text[offset - 1] in "\r\n\f\ufeff"


def _unescape(word: Word) -> str:
    def character(match: re.Match[str]) -> str:
        if not match[1]:
            return _ESCAPES.get(match[2], match[0])  # others stay as they are: \1 in a template
        if int(match[1], 16) > 0x10FFFF:
            raise fault_at(word.at, f"there is no character {match[0]}", "notation")
        return chr(int(match[1], 16))

    return re.sub(r"\\(?:u\{([0-9a-fA-F]{1,6})\}|(.))", character, word.text[1:-1])


class Statement:
    """A cursor over the words of one statement."""

    def __init__(self, words: list[Word]) -> None:
        self.at = words[0].at._replace(end=words[-1].at.end)
        self.words = [*words, Word("end", "", words[-1].at)]
        self.index = 0
        self.with_fragments: Callable[[Regex], Regex] = lambda pattern: pattern

    @property
    def defines_rule(self) -> bool:
        return self.words[0].kind == "name" and self.words[1].text in ("=", "+=", "<")

    @property
    def indented(self) -> bool:
        return not _starts_line(self.at.source.text, self.at.start)

    @property
    def next(self) -> Word:
        return self.words[self.index]

    def since(self, word: Word) -> Place:
        """From `word` to the last word taken."""
        return word.at._replace(end=max(word.at.start, self.words[self.index - 1].at.end))

    def take(self, text: str) -> bool:
        """Step over the next word if it is this mark or name."""
        found = self.next.text == text
        self.index += found
        return found

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.wanted(f"'{text}'")

    def wanted(self, what: str) -> GrammarError:
        word = self.next
        if word.kind == "stray" and word.text[0] in "\"'/":
            kind = "pattern" if word.text[0] == "/" else "string"
            return fault_at(word.at, f"this {kind} is not closed on its line", "notation")
        found = f"after '{self.words[-2].text}'" if word.kind == "end" else f"but found '{word.text}'"
        return fault_at(word.at, f"expected {what} {found}", "notation")

    def _word(self, kind: str, what: str) -> Word:
        if self.next.kind != kind:
            raise self.wanted(what)
        self.index += 1
        return self.words[self.index - 1]

    def name(self) -> Name:
        word = self._word("name", "a name")
        return Name(word.text, word.at)

    def literal(self) -> Literal:
        word = self._word("literal", "a string in quotes")
        return Literal(_unescape(word), word.at)

    def spelling(self) -> Literal | Regex:
        if self.next.kind == "literal":
            return self.literal()
        word = self._word("regex", "a string or a /pattern/")
        text, _, flags = word.text[1:].rpartition("/")
        return self.with_fragments(Regex(text, flags, word.at))

    def symbol(self) -> Name | Literal:
        if self.next.kind not in ("name", "literal"):
            raise self.wanted("a name or a string")
        return self.name() if self.next.kind == "name" else self.literal()

    def literals(self) -> list[Literal]:
        found = [self.literal()]
        while self.next.kind == "literal":
            found.append(self.literal())
        return found

    def names(self) -> list[Name]:
        found = [self.name()]
        while self.next.kind == "name":
            found.append(self.name())
        return found

    def actions(self) -> tuple[Action, ...]:
        """What follows a `=>`."""
        found: list[Action] = []
        while not found or self.take(","):
            found.append(Action(self.name(), self.symbols() if self.at_atom else ()))
        return tuple(found)

    def atom(self) -> Atom:
        return self.spelling() if self.next.kind == "regex" else self.symbol()

    def symbols(self, before: str = "") -> tuple[Name | Literal, ...]:
        """One or more names and strings, up to the word `before`."""
        found = [self.symbol()]
        while self.next.kind in ("name", "literal") and self.next.text != before:
            found.append(self.symbol())
        return tuple(found)

    @property
    def at_atom(self) -> bool:
        return self.next.kind in ("name", "literal", "regex")

    @property
    def at_spelling(self) -> bool:
        return self.next.kind in ("literal", "regex")

    def finish(self) -> None:
        if self.next.kind != "end":
            raise self.wanted("the end of the statement")
