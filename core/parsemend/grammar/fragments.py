"""Writes out the uses of fragments in one file's patterns."""

from __future__ import annotations

import re
from contextlib import suppress

from parsemend import limits
from parsemend.errors import GrammarError, fault_at, unknown_word
from parsemend.grammar.model import Literal, Name, Regex
from parsemend.grammar.regex import as_pattern
from parsemend.grammar.statements import Statement

_USE = re.compile(r"\\[upP]\{|\\.|\[(?:[^\]\\]|\\.)*\]|\{([^\W\d]\w*)\}")
_NOTHING = r"[^\x00-\U0010ffff]"
_LONGEST_UNROLLED = 4000
_LAZY = re.compile(r"(?<!\\)[*+]\?")
_MOST_WORK = 200 * limits.PATTERN_CHARACTERS


class Fragments:
    """A use means the fragment as it was last defined. If it is not defined yet, it means the one that the file
    defines later, or else the file's token of that name."""

    def __init__(self, defined: dict[str, str], statements: list[Statement]) -> None:
        self.defined = defined
        self.ahead: dict[str, Statement] = {}
        for word in ("fragment", "token"):
            for statement in (s for s in statements if s.words[0].text == word and s.words[1].kind == "name"):
                self.ahead.setdefault(statement.words[1].text, statement)
        self.written_out: dict[str, str] = {}
        self.open: list[str] = []
        self.work = 0

    def define(self, name: Name, statement: Statement) -> None:
        """A fragment that is defined again uses the old one, and not itself."""
        statement.with_fragments = lambda pattern: pattern
        if not isinstance(pattern := statement.spelling(), Regex):
            raise fault_at(pattern.at, "a fragment is a /pattern/", "notation")
        depth = _stated_depth(statement)
        if name.text in self.defined:
            self.defined[name.text] = _grouped(self.filled(pattern))
        else:
            self.defined[name.text] = self._written_out(name.text, [pattern], depth)

    def filled(self, pattern: Regex) -> Regex:
        text = pattern.text
        if "{" in text:
            text = _USE.sub(lambda use: self._use(use[1], pattern) if use[1] else use[0], text)
            self.work += len(text)
        if len(text) > limits.PATTERN_CHARACTERS or self.work > _MOST_WORK:
            raise fault_at(pattern.at, f"the pattern is longer than {limits.PATTERN_CHARACTERS:,} characters", "limit")
        return pattern._replace(text=text)

    def _use(self, name: str, user: Regex) -> str:
        if name in self.open:
            return _mark(name)
        if text := self.defined.get(name) or self.written_out.get(name):
            return text
        spellings, depth = _spellings(self.ahead[name]) if name in self.ahead else ([], 0)
        if not spellings:
            fault = unknown_word(user.at, "fragment", name, {*self.defined, *self.ahead} - {name})
            raise GrammarError([fault._replace(replacement=None)])
        if len(self.open) > limits.PATTERN_NESTING:
            raise fault_at(user.at, f"fragments nest more than {limits.PATTERN_NESTING} deep", "limit")
        return self._written_out(name, spellings, depth)

    def _written_out(self, name: str, spellings: list[Regex], depth: int) -> str:
        self.open.append(name)
        try:
            options = [_grouped(self.filled(spelling)) for spelling in spellings]
        finally:
            self.open.pop()
        text = _unrolled(options[0] if len(options) == 1 else f"(?:{'|'.join(options)})", _mark(name), depth)
        if not any(_mark(outer) in text for outer in self.open):
            self.written_out[name] = text
        return text


def _spellings(definition: Statement) -> tuple[list[Regex], int]:
    """The patterns of a fragment or a token as they are written, unless they have closers; and its depth."""
    s = Statement(definition.words[:-1])
    s.index = 2 + (s.words[2].kind == "literal")
    found: list[Literal | Regex] = []
    with suppress(GrammarError):
        while s.take("|" if found else "="):
            found.append(s.spelling())
    patterns = [own if isinstance(own, Regex) else Regex(as_pattern(own.text), "", own.at) for own in found]
    return [] if s.next.text == "..." else patterns, _stated_depth(s)


def _stated_depth(s: Statement) -> int:
    """0 if none is stated."""
    if not s.take("depth"):
        return 0
    number = s.name()
    if number.text not in map(str, range(1, limits.FRAGMENT_NESTING + 1)):
        raise fault_at(number.at, f"'depth' takes a number from 1 to {limits.FRAGMENT_NESTING}", "notation")
    return int(number.text)


def _mark(name: str) -> str:
    """Stands for a fragment within itself."""
    return f"\0{name}\0"


def _grouped(pattern: Regex) -> str:
    return f"(?{pattern.flags}:{pattern.text})"


def _unrolled(whole: str, itself: str, depth: int) -> str:
    """A pattern within itself, as deep as the limits allow."""
    text = whole.replace(itself, _NOTHING)
    depth = depth or (limits.LAZY_FRAGMENT_NESTING if _LAZY.search(whole) else limits.FRAGMENT_NESTING)
    for _ in range(depth - 1 if itself in whole else 0):
        deeper = whole.replace(itself, text)
        if len(deeper) > _LONGEST_UNROLLED or _depth(deeper) > limits.PATTERN_NESTING - 16:
            break
        text = deeper
    return text


def _depth(pattern: str) -> int:
    depth = deepest = 0
    for mark in re.findall(r"\\.|\[(?:[^\]\\]|\\.)*\]|[()]", pattern):
        depth += (mark == "(") - (mark == ")")
        deepest = max(deepest, depth)
    return deepest
