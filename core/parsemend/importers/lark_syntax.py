"""The statements of a Lark file, as trees."""

from __future__ import annotations

import re
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import GrammarError, Place, Source, fault_at

_WORD = re.compile(
    r"""(?P<blank>[ \t\r\f\ufeff]+|(?://|\#)[^\n]*|\\[ \t\r]*\n|\n(?=(?:\s|(?://|\#)[^\n]*\n)*\|))|(?P<end>\n)
    |(?P<string>"(?:[^"\\\n]|\\.)*"i?)|(?P<regex>/(?:[^/\\]|\\.)+/[imslux]*)|(?P<number>[+-]?\d{1,6})
    |(?P<name>\w+)|(?P<mark>%\w+|->|\.\.|[:|()\[\]{},?*+~.!])|(?P<stray>.)""",
    re.VERBOSE | re.DOTALL,
)
_ESCAPES = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "\\": "\\", '"': '"'}


class Item(NamedTuple):
    """`kind` is name, string, regex, range or common; "|" for a choice, " " for a sequence, or one of ? * + ~."""

    kind: str
    text: str  # for a sequence, its alias; for ~, its counts
    parts: tuple[Item, ...]
    at: Place
    flags: str = ""


class Definition(NamedTuple):
    name: str
    parameters: tuple[str, ...]
    priority: int
    body: Item
    at: Place


class Statement(NamedTuple):
    directive: str
    at: Place
    definitions: tuple[Definition, ...] = ()
    path: str = ""
    names: tuple[tuple[str, str], ...] = ()  # each with its alias


def _unescaped(text: str) -> str:
    def character(escape: re.Match[str]) -> str:
        return chr(min(0x10FFFF, int(escape[1][1:], 16))) if len(escape[1]) > 1 else _ESCAPES.get(escape[1], escape[0])

    return re.sub(r"\\(x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8}|.)", character, text)


def comments_in(source: Source) -> list[Place]:
    blanks = (match for match in _WORD.finditer(source.text) if match.lastgroup == "blank")
    return [Place(source, *match.span()) for match in blanks if match[0][0] in "/#"]


def read_statements(source: Source) -> list[Statement]:
    parser, found = _Parser(source), []
    while parser.index < len(parser.words) - 1:
        if not parser.take("\n"):
            found.append(parser.statement())
            parser.expect("\n")
    return found


class _Parser:
    def __init__(self, source: Source) -> None:
        matches = (match for match in _WORD.finditer(source.text + "\n") if match.lastgroup != "blank")
        self.words = [(m.lastgroup or "", m[0], Place(source, *m.span())) for m in matches]
        self.words.append(("stray", "the end", Place(source, len(source.text), len(source.text))))
        self.index = 0

    @property
    def at(self) -> Place:
        return self.words[self.index][2]

    def error(self) -> GrammarError:
        return fault_at(self.at, f"unexpected {self.words[self.index][1]!r} in a Lark grammar", "import")

    def take(self, text: str) -> bool:
        found = self.words[self.index][1] == text
        self.index += found
        return found

    def expect(self, text: str) -> None:
        if not self.take(text):
            raise self.error()

    def sees(self, kind: str) -> bool:
        return self.words[self.index][0] == kind

    def word(self, kind: str) -> str:
        if not self.sees(kind):
            raise self.error()
        self.index += 1
        return self.words[self.index - 1][1]

    def names(self, closer: str) -> list[str]:
        found = [self.word("name")]
        while self.take(","):
            found.append(self.word("name"))
        self.expect(closer)
        return found

    def statement(self) -> Statement:
        at = self.at
        if self.take("%ignore"):
            return Statement("%ignore", at, (Definition("", (), 0, self.choice(0), at),))
        if self.take("%import"):
            return self.importing(at)
        if self.take("%declare"):
            declared = []
            while self.sees("name"):
                declared.append(Definition(self.word("name"), (), 0, Item(" ", "", (), at), at))
            return Statement("%declare", at, tuple(declared))
        directive = next((word for word in ("%override", "%extend") if self.take(word)), "")
        while self.take("!") or self.take("?"):
            pass
        name = self.word("name")
        parameters = self.names("}") if self.take("{") else []
        priority = int(self.word("number")) if self.take(".") else 0
        self.expect(":")
        return Statement(directive, at, (Definition(name, tuple(parameters), priority, self.choice(0), at),))

    def importing(self, at: Place) -> Statement:
        self.take(".")
        path = [self.word("name")]
        while self.take("."):
            path.append(self.word("name"))
        if self.take("("):
            return Statement("%import", at, (), ".".join(path), tuple((name, name) for name in self.names(")")))
        return Statement(
            "%import", at, (), ".".join(path[:-1]), ((path[-1], self.word("name") if self.take("->") else path[-1]),)
        )

    def choice(self, depth: int) -> Item:
        at, options = self.at, list[Item]()
        if depth > limits.GRAMMAR_NESTING // 4:
            raise fault_at(at, "brackets nest too deeply", "limit")
        while not options or self.take("|"):
            start, items = self.at, []
            while self.words[self.index][0] in ("name", "string", "regex") or self.words[self.index][1] in ("(", "["):
                items.append(self.repeated(self.atom(depth)))
            alias = self.word("name") if self.take("->") else ""
            options.append(items[0] if len(items) == 1 and not alias else Item(" ", alias, tuple(items), start))
        return options[0] if len(options) == 1 else Item("|", "", tuple(options), at)

    def repeated(self, item: Item) -> Item:
        if self.take("~"):
            counts = self.word("number") + (f"..{self.word('number')}" if self.take("..") else "")
            return Item("~", counts, (item,), item.at)
        mark = next((mark for mark in "?*+" if self.take(mark)), "")
        return Item(mark, "", (item,), item.at) if mark else item

    def atom(self, depth: int) -> Item:
        at = self.at
        for opener, closer in ("()", "[]"):
            if self.take(opener):
                inner = self.choice(depth + 1)
                self.expect(closer)
                return inner if opener == "(" else Item("?", "", (inner,), at)
        if self.sees("name"):
            name, arguments = self.word("name"), list[Item]()
            while depth < limits.GRAMMAR_NESTING and self.take("," if arguments else "{"):
                arguments.append(self.atom(depth + 1))
            if arguments:
                self.expect("}")
            return Item("name", name, tuple(arguments), at)
        if self.sees("regex"):
            text, _, flags = self.word("regex")[1:].rpartition("/")
            return Item("regex", text, (), at, flags)
        text, _, flags = self.word("string")[1:].rpartition('"')
        if not self.take(".."):
            return Item("string", _unescaped(text), (), at, flags)
        ends = _unescaped(text) + _unescaped(self.word("string")[1:-1])
        if len(ends) != 2:
            raise fault_at(at, "a range runs from one character to another", "import")
        return Item("range", ends, (), at)
