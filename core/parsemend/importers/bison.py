"""Reads a Bison or Yacc grammar. To keep its LALR(1) states, an action in mid-rule leaves an empty rule."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import GrammarError, Place, Source, fault_at
from parsemend.grammar.bnf import END_NAME
from parsemend.grammar.model import quoted
from parsemend.importers.c_text import code_end, unescaped
from parsemend.importers.comments import Comments
from parsemend.importers.flex import read_flex
from parsemend.importers.imported import GLR, Imported
from parsemend.importers.statements import Lexeme, Rule, spellings, wrapped

_WORD = re.compile(
    r"""(?P<blank>\s+|//[^\n]*|/\*.*?\*/|^\#line[^\n]*|,)
    |(?P<section>%%)|(?P<prologue>%\{.*?%\})|(?P<code>(?:%\?\s*)?\{)|(?P<directive>%[\w-]+)
    |(?P<string>"(?:[^"\\\n]|\\.)*"|_\("(?:[^"\\\n]|\\.)*"\))|(?P<char>'(?:[^'\\\n]|\\.[^'\n]*)')
    |(?P<tag><(?:[^<>\n]|->|<(?:[^<>\n]|<[^<>\n]*>)*>)*>)|(?P<label>\[\s*[\w.-]+\s*\])
    |(?P<number>\d\w*)|(?P<name>[A-Za-z_.][\w.-]*)|(?P<mark>[:;|=])""",
    re.VERBOSE | re.DOTALL | re.MULTILINE,
)
_LEVELS = {
    "%left": "left",
    "%right": "right",
    "%nonassoc": "nonassoc",
    "%binary": "nonassoc",
    "%precedence": "precedence",
}
_SYMBOLS = ("name", "string", "char")


class _Word(NamedTuple):
    kind: str
    text: str
    at: Place


class _Alternative(NamedTuple):
    symbols: list[_Word]
    precedence: _Word | None = None
    priority: int = 0  # by %dprec


def _words(source: Source) -> Iterator[_Word]:
    text, offset, sections = source.text, 0, 0
    while offset < len(text) and sections < 2:
        if not (match := _WORD.match(text, offset)):
            raise fault_at(
                Place(source, offset, offset + 1), f"unexpected {text[offset]!r} in a Bison grammar", "import"
            )
        kind = match.lastgroup or ""
        end = code_end(source, match.end() - 1) if kind == "code" else match.end()
        sections += kind == "section"
        if kind == "blank" and match[0].startswith("/"):
            yield _Word("comment", "", Place(source, offset, end))
        elif kind != "blank":
            word = match[0][2:-1] if kind == "string" and match[0][0] == "_" else match[0]
            yield _Word(kind, word, Place(source, offset, end))
        offset = end
    if text[offset:].strip():
        yield _Word("prologue", "", Place(source, offset, offset))


def read_bison(source: Source, flex: Source | None) -> Imported:
    return _Reader(source).read(flex)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.result = Imported(source)
        words = [*_words(source), _Word("end", "", Place(source, len(source.text), len(source.text)))]
        self.words = [word for word in words if word.kind != "comment"]
        self.comments = Comments(source, [word.at for word in words if word.kind == "comment"])
        self.above: dict[str, list[str]] = {}  # the comments before each rule
        self.spellings: dict[str, str] = {}  # for a token, the string to write in its place
        self.index = 0
        self.aliases: dict[str, str] = {}  # a string -> the token that it stands for
        self.declared = {"error": Place(source, 0, 0)}  # the tokens
        self.ends: set[str] = set()  # names for the end of the file
        self.levels: list[tuple[str, list[_Word]]] = []
        self.rules: dict[str, list[_Alternative]] = {}
        self.start: _Word | None = None
        self.dropped: dict[str, list[Place]] = {}

    @property
    def next(self) -> _Word:
        return self.words[self.index]

    def take(self) -> _Word:
        self.index += self.next.kind != "end"
        return self.words[self.index - 1]

    def at_rule(self) -> bool:
        following = [word.text for word in self.words[self.index + 1 : self.index + 3] if word.kind != "label"]
        return self.next.kind == "name" and following[:1] == [":"]

    def drop(self, what: str, word: _Word) -> None:
        self.dropped.setdefault(what, []).append(word.at)

    def read(self, flex: Source | None) -> Imported:
        self.result.preface = self.comments.above(self.next.at.start)
        while self.next.kind != "end":
            if self.at_rule():
                self.rule()
            elif (word := self.take()).kind == "directive":
                self.directive(word)
            elif word.kind == "prologue":
                self.drop("code", word)
            elif word.kind != "section" and word.text != ";":
                raise fault_at(word.at, f"unexpected '{word.text}' in a Bison grammar", "import")
        if not self.rules:
            raise fault_at(self.next.at, "found no rule; is this a Bison grammar?", "import")
        self.write(flex)
        return self.result

    def directive(self, word: _Word) -> None:
        arguments = []
        while (
            self.next.kind not in ("directive", "section", "prologue", "end")
            and self.next.text != ";"
            and not self.at_rule()
        ):
            arguments.append(self.take())
        symbols = [argument for argument in arguments if argument.kind in _SYMBOLS]
        if word.text in _LEVELS:
            self.levels.append((_LEVELS[word.text], symbols))
            self.declared |= {s.text: s.at for s in symbols if s.kind == "name" and s.text not in self.declared}
        elif word.text in ("%token", "%term"):
            name = ""
            for argument in arguments:
                if argument.kind in ("name", "char"):
                    self.declared[name := argument.text] = argument.at
                elif argument.kind == "string" and name:
                    self.aliases[argument.text] = name
                elif argument.text == "0":
                    self.ends.add(name)
        elif word.text == "%start" and symbols:
            self.start = symbols[0]
        elif word.text == "%glr-parser" or (word.text == "%skeleton" and any("glr" in own.text for own in symbols)):
            self.result.directives += [GLR] * (GLR not in self.result.directives)
        else:
            self.drop(word.text, word)

    def rule(self) -> None:
        previous, head = self.words[self.index - 1], self.take()
        self.comments.take(previous.at.end)
        self.above.setdefault(head.text, []).extend(self.comments.above(head.at.start))
        alternatives = self.rules.setdefault(head.text, [])
        while self.take().text != ":":
            pass
        while True:
            alternatives.append(self.alternative())
            while self.next.text == ";":
                self.take()
            if self.next.text != "|":
                return
            self.take()

    def alternative(self) -> _Alternative:
        symbols: list[_Word] = []
        precedence = action = None
        priority = 0
        while self.next.kind not in ("mark", "section", "prologue", "end") and not self.at_rule():
            word = self.next
            if word.kind == "directive" and word.text not in (
                "%prec",
                "%empty",
                "%dprec",
                "%merge",
                "%expect",
                "%expect-rr",
            ):
                break
            self.take()
            if action and word.kind in (*_SYMBOLS, "code"):
                symbols.append(action._replace(kind="name", text=f"action {len(self.rules)}"))
                self.rules[symbols[-1].text], action = [_Alternative([])], None
            if word.kind in _SYMBOLS:
                symbols.append(word)
            elif word.kind == "code":
                self.drop("actions", action := word)
            elif word.text == "%prec":
                precedence = self.take()
            elif word.text == "%dprec" and self.next.text.isdecimal():
                priority = int(self.take().text)
            elif word.kind == "directive" and word.text != "%empty":
                self.drop(word.text, self.take())
        return _Alternative(symbols, precedence, priority)

    def symbol(self, word: _Word) -> str:
        name = self.aliases.get(word.text, word.text)
        if name in self.ends:
            return END_NAME
        if name[0] in "\"'":
            return quoted(unescaped(name[1:-1]) or "\0")
        return self.spellings.get(self.result.name(name), self.result.name(name))

    def write(self, flex: Source | None) -> None:
        result = self.result
        used = {self.aliases.get(w.text, w.text): w for a in self.rules.values() for own in a for w in own.symbols}
        undefined = [
            w for name, w in used.items() if w.kind == "name" and name not in self.rules and name not in self.declared
        ]
        if undefined:
            raise GrammarError(
                fault_at(w.at, f"'{w.text}' is neither a token nor a rule", "import").faults[0] for w in undefined
            )
        for name in (
            *self.rules,
            *(name for name, word in used.items() if word.kind == "name"),
        ):  # these have the first claim to their names
            result.name(name)
        tokens = [name for name in self.declared if name in used and name[0] != "'" and name not in self.ends]
        if flex:
            strings = {self.symbol(word) for word in used.values() if word.kind != "name"}
            read_flex(flex, [name for name in tokens if name != "error"], strings, result)
        self.write_tokens(tokens, used)
        self.spellings = spellings(result.lexemes, {self.symbol(word) for word in used.values()}, str)
        leveled = {self.symbol(word) for _, words in self.levels for word in words}
        for word in (own.precedence for alternatives in self.rules.values() for own in alternatives if own.precedence):
            if word.kind == "name" and word.text not in used and self.symbol(word) not in leveled:
                result.parts.append(Lexeme("token", self.symbol(word), [], word.at))
        result.add_rules(
            [Rule(result.name(h), self.written(own), above=self.above.get(h, [])) for h, own in self.rules.items()]
        )
        result.directives += [
            wrapped(kind, [self.symbol(word) for word in words]) for kind, words in self.levels if words
        ]
        result.directives += [f"start {self.symbol(self.start)}"] if self.start else []
        for what, places in self.dropped.items():
            result.note_all(f"{what} dropped", places)

    def written(self, alternatives: list[_Alternative]) -> list[str]:
        """Of two readings `method glr` takes the earlier alternative, so a higher %dprec comes first."""
        return [
            (" ".join(map(self.symbol, symbols)) or "()") + (f" @{self.symbol(precedence)}" if precedence else "")
            for symbols, precedence, _ in sorted(alternatives, key=lambda own: -own.priority)
        ]

    def write_tokens(self, tokens: list[str], used: dict[str, _Word]) -> None:
        result, scanned = (
            self.result,
            {own.name: own for own in self.result.lexemes[::-1] if own.patterns and own.word == "token"},
        )
        shown = {name: unescaped(alias[1:-1]) for alias, name in self.aliases.items()}
        for name in tokens:
            alias, at = shown.get(name, ""), self.declared[name]
            if not (lexeme := scanned.get(result.name(name))):
                is_spelling = re.fullmatch(r"(?!.+\.\.\.)[^\w\s]+|%[\w-]+", alias)
                lexeme = Lexeme("token", result.name(name), [quoted(alias)] * bool(is_spelling), at)
                result.parts.append(lexeme)
            lexeme.shown = "" if lexeme.patterns[:1] == [quoted(alias)] else alias
            if name == "error":
                message = "'error' is kept as a token that no text has; Parsemend's own repair takes its place"
                result.note_at(used[name].at, message)
            elif not lexeme.patterns:
                result.note_at(at, f"the token {name} has no pattern; give it one")
