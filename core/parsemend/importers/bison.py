"""Reads a Bison or Yacc grammar. To keep its LALR(1) states, an action in mid-rule leaves an empty rule."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import GrammarError, Place, Source, fault_at
from parsemend.grammar.model import quoted
from parsemend.importers.c_text import code_end, unescaped
from parsemend.importers.flex import read_flex
from parsemend.importers.imported import Imported, line_list, wrapped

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
    line: int
    at: Place


def _words(source: Source) -> Iterator[_Word]:
    text, offset, line, sections = source.text, 0, 1, 0
    while offset < len(text) and sections < 2:
        if not (match := _WORD.match(text, offset)):
            raise fault_at(
                Place(source, offset, offset + 1), f"unexpected {text[offset]!r} in a Bison grammar", "import"
            )
        kind = match.lastgroup or ""
        end = code_end(source, match.end() - 1) if kind == "code" else match.end()
        sections += kind == "section"
        if kind != "blank":
            word = match[0][2:-1] if kind == "string" and match[0][0] == "_" else match[0]
            yield _Word(kind, word, line, Place(source, offset, end))
        offset, line = end, line + text.count("\n", offset, end)
    if text[offset:].strip():
        yield _Word("prologue", "", line, Place(source, offset, offset))


def read_bison(source: Source, flex: Source | None) -> Imported:
    return _Reader(source).read(flex)


class _Reader:
    def __init__(self, source: Source) -> None:
        self.result = Imported(source)
        self.words = [*_words(source), _Word("end", "", 0, Place(source, len(source.text), len(source.text)))]
        self.index = 0
        self.aliases: dict[str, str] = {}  # a string -> the token that it stands for
        self.declared: dict[str, int] = {"error": 1}  # each token's line
        self.ends: set[str] = set()  # names for the end of the file
        self.levels: list[tuple[str, list[_Word]]] = []
        self.rules: dict[str, list[tuple[list[_Word], _Word | None]]] = {}
        self.start: _Word | None = None
        self.dropped: dict[str, list[int]] = {}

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
        self.dropped.setdefault(what, []).append(word.line)

    def read(self, flex: Source | None) -> Imported:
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
            self.declared |= {s.text: s.line for s in symbols if s.kind == "name" and s.text not in self.declared}
        elif word.text in ("%token", "%term"):
            name = ""
            for argument in arguments:
                if argument.kind in ("name", "char"):
                    self.declared[name := argument.text] = argument.line
                elif argument.kind == "string" and name:
                    self.aliases[argument.text] = name
                elif argument.text == "0":
                    self.ends.add(name)
        elif word.text == "%start" and symbols:
            self.start = symbols[0]
        else:
            self.drop(word.text, word)

    def rule(self) -> None:
        head = self.take()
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

    def alternative(self) -> tuple[list[_Word], _Word | None]:
        symbols: list[_Word] = []
        precedence = action = None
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
                self.rules[symbols[-1].text], action = [([], None)], None
            if word.kind in _SYMBOLS:
                symbols.append(word)
            elif word.kind == "code":
                self.drop("actions", action := word)
            elif word.text == "%prec":
                precedence = self.take()
            elif word.kind == "directive" and word.text != "%empty":
                self.drop(word.text, self.take())
        return symbols, precedence

    def symbol(self, word: _Word) -> str:
        name = self.aliases.get(word.text, word.text)
        return quoted(unescaped(name[1:-1]) or "\0") if name[0] in "\"'" else self.result.name(name)

    def write(self, flex: Source | None) -> None:
        result = self.result
        used = {self.aliases.get(w.text, w.text): w for a in self.rules.values() for symbols, _ in a for w in symbols}
        undefined = [
            w for name, w in used.items() if w.kind == "name" and name not in self.rules and name not in self.declared
        ]
        if undefined:
            raise GrammarError(
                fault_at(w.at, f"'{w.text}' is neither a token nor a rule", "import").faults[0] for w in undefined
            )
        for head, alternatives in self.rules.items():
            result.rules[result.name(head)] = [
                (" ".join(map(self.symbol, symbols)) or "()") + (f" @{self.symbol(precedence)}" if precedence else "")
                for symbols, precedence in alternatives
            ]
        tokens = [name for name in self.declared if name in used and name[0] != "'"]
        self.write_tokens(tokens, read_flex(flex, [name for name in tokens if name != "error"], result) if flex else {})
        leveled = {self.symbol(word) for _, words in self.levels for word in words}
        for word in (p for a in self.rules.values() for _, p in a if p and p.kind == "name" and p.text not in used):
            if self.symbol(word) not in leveled:
                result.tokens[self.symbol(word)] = ("", [])
        result.directives += [
            wrapped(kind, [self.symbol(word) for word in words]) for kind, words in self.levels if words
        ]
        result.directives += [f"start {self.symbol(self.start)}"] if self.start else []
        for what, lines in self.dropped.items():
            more = f" (lines {line_list(lines)})" * (len(set(lines)) > 1)
            result.note(lines[0], f"{what} dropped{more}")

    def write_tokens(self, tokens: list[str], patterns: dict[str, list[str]]) -> None:
        result = self.result
        shown = {name: unescaped(alias[1:-1]) for alias, name in self.aliases.items()}
        for name in dict.fromkeys([*patterns, *tokens]):
            alias, line = shown.get(name, ""), self.declared[name]
            is_spelling = re.fullmatch(r"(?!.+\.\.\.)[^\w\s]+|%[\w-]+", alias)
            own = patterns.get(name) or [quoted(alias)] * bool(is_spelling)
            result.tokens[result.name(name)] = ("" if own[:1] == [quoted(alias)] else alias, own)
            result.token_lines[result.name(name)] = line
            if name == "error":
                first = next(
                    w.line for a in self.rules.values() for symbols, _ in a for w in symbols if w.text == "error"
                )
                result.note(
                    first, "'error' is kept as a token that no text has; Parsemend's own repair takes its place"
                )
            elif name in self.ends:
                result.note(line, f"{name} stands for the end of the file, which no rule can name here; remove it")
            elif not own:
                result.note(line, f"the token {name} has no pattern; give it one")
