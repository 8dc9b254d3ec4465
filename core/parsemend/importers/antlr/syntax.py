"""Reads one .g4 file."""

from __future__ import annotations

import re

from parsemend import limits
from parsemend.errors import GrammarError, Place, Source, fault_at
from parsemend.grammar.charsets import LAST
from parsemend.importers.antlr.model import (
    DEFAULT_MODE,
    Alternative,
    Block,
    Characters,
    Command,
    Definition,
    Element,
    Except,
    File,
    Labelled,
    Loop,
    Property,
    Reference,
    Text,
    is_token_name,
)
from parsemend.importers.c_text import code_end

_GAP = re.compile(r"[\s\ufeff]+|(//[^\n]*|/\*.*?\*/)", re.DOTALL)
_NAME = r"[^\W\d]\w*"
_STRING = r"'(?:[^'\\\n]|\\.)*'"
_ESCAPE = r"\\u\{[0-9a-fA-F]{1,6}\}|\\u[0-9a-fA-F]{4}|\\."
_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "b": "\b", "f": "\f"}
_DEEPEST = limits.GRAMMAR_NESTING - 4


def read_g4(source: Source) -> File:
    return _Parser(source).whole()


class _Parser:
    def __init__(self, source: Source) -> None:
        self.source, self.text, self.file = source, source.text, File(source)
        self.offset = self.done = 0  # of the next word, and of the end of the last
        self.is_lexical = False
        self.advance(0)

    def advance(self, end: int) -> None:
        self.offset = self.done = end
        while gap := _GAP.match(self.text, self.offset):
            self.file.comments += [Place(self.source, *gap.span())] if gap[1] else []
            self.offset = gap.end()

    def since(self, start: int) -> Place:
        return Place(self.source, start, max(start, self.done))

    def sees(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern).match(self.text, self.offset)

    def take(self, pattern: str) -> str:
        found = self.sees(pattern)
        if found:
            self.advance(found.end())
        return found[0] if found else ""

    def expect(self, pattern: str, what: str) -> str:
        if found := self.take(pattern):
            return found
        raise self.wanted(what)

    def wanted(self, what: str) -> GrammarError:
        word = self.sees(r"\w+|/\*|\S")
        at = Place(self.source, self.offset, word.end() if word else self.offset)
        if word and (unclosed := {"'": "string", "/*": "comment"}.get(word[0])) and not self.sees(_STRING):
            return fault_at(at, f"this {unclosed} is never closed", "import")
        return fault_at(at, f"expected {what} but found {repr(word[0]) if word else 'the end of the file'}", "import")

    def name(self, what: str = "a name") -> Reference:
        start = self.offset
        return Reference(self.expect(_NAME, what), self.since(start))

    def names(self) -> list[Reference]:
        """Of `alias = name`, the name."""
        found: list[Reference] = []
        while self.sees(_NAME):
            name = self.name()
            found.append(self.name() if self.take("=") else name)
            if not self.take(","):
                break
        return found

    def code(self, what: str) -> None:
        """Steps over code in braces, or arguments in brackets."""
        start = self.offset
        if not self.sees(r"[{\[]"):
            raise self.wanted("'{' or '['")
        self.advance(code_end(self.source, start))
        self.file.code.setdefault("predicates" if self.take(r"\?") else what, []).append(self.since(start))

    def options(self) -> dict[str, Reference]:
        """Those of an `options` block, and steps over any named actions beside it."""
        found: dict[str, Reference] = {}
        while self.sees(r"options\s*\{|@"):
            if self.take(r"@\s*\w+(\s*::\s*\w+)?"):
                self.code("actions")
                continue
            self.expect(r"options\s*\{", "a name after '@'")
            while not self.take(r"\}"):
                name = self.name("an option or '}'")
                self.expect("=", "'='")
                start = self.offset
                value = self.expect(rf"[\w.]+|{_STRING}|\{{[^{{}}]*\}}", "a value")
                found[name.name] = Reference(value.strip("'"), self.since(start))
                self.expect(";", "';'")
        return found

    def whole(self) -> File:
        file, mode = self.file, DEFAULT_MODE
        file.header, file.kind = self.offset, self.take(r"(lexer|parser)\b")
        self.expect(r"grammar\b", "'grammar', as an ANTLR file begins,")
        file.name = self.name("the grammar's name").name
        self.expect(";", "';'")
        while self.offset < len(self.text):
            if self.sees(r"options\s*\{|@"):
                file.options |= self.options()
            elif self.take(r"import\b"):
                file.imports += self.names()
                self.expect(";", "';'")
            elif word := self.take(r"(tokens|channels)\s*\{"):
                names = self.names()
                file.tokens += names if word.startswith("tokens") else []
                self.expect(r"\}", "',' or '}'")
            elif self.take(r"mode\b"):
                mode = self.name("the mode's name").name
                self.expect(";", "';'")
            else:
                file.definitions.append(self.definition(mode))
        return file

    def definition(self, mode: str) -> Definition:
        start = self.offset
        is_fragment = bool(self.take(r"fragment\b"))
        self.take(r"(public|private|protected)\b(?=\s+[^\W\d])")
        name = self.name("a rule").name
        self.is_lexical = is_token_name(name)
        while self.sees(r"\[") or self.take(r"(returns|locals)\b"):
            self.code("arguments and results of rules")
            if self.take(r"throws\b"):
                self.names()
        option = self.options().get("caseInsensitive")
        self.expect(":", f"':' after '{name}'")
        alternatives = self.alternatives(0)
        self.expect(";", f"';' at the end of '{name}'")
        while word := self.take(r"(catch|finally)\b"):
            for _ in range(2 if word == "catch" else 1):
                self.code("actions")
        caseless = option.name == "true" if option else None
        return Definition(name, alternatives, self.since(start), mode, is_fragment, caseless)

    def alternatives(self, depth: int) -> tuple[Alternative, ...]:
        if depth > _DEEPEST:
            raise fault_at(self.since(self.offset), f"brackets nest more than {_DEEPEST} deep", "limit")
        found = [self.alternative(depth)]
        while self.take(r"\|"):
            found.append(self.alternative(depth))
        return tuple(found)

    def element_options(self) -> str:
        return self.take(rf"<(?:[^<>']|{_STRING})*>")

    def alternative(self, depth: int) -> Alternative:
        start, items, commands = self.offset, list[Element](), list[Command]()
        groups_right = bool(re.search(r"assoc\s*=\s*right", self.element_options()))
        while self.sees(rf"[^\W\d]|{_STRING}|[(\[{{.~]"):
            if self.sees(r"\{"):
                self.code("actions")
                self.element_options()
            else:
                items.append(self.element(depth))
        while self.take("," if commands else "->"):
            name, argument = self.name("a lexer command").name, ""
            if self.take(r"\("):
                argument = self.expect(r"\w+", "a name")
                self.expect(r"\)", "')'")
            commands.append(Command(name, argument))
        label = self.name("a label").name if self.take("#") else ""
        return Alternative(tuple(items), self.since(start), label, groups_right, tuple(commands))

    def element(self, depth: int) -> Element:
        start = self.offset
        label = self.take(rf"{_NAME}(?=\s*\+?=)")
        self.take(r"\+?=" if label else "(?!)")
        item = self.atom(depth)
        if mark := self.take(r"[?*+]"):
            item = Loop(item, mark, bool(self.take(r"\?")), self.since(start))
        return Labelled(label, item, self.since(start)) if label and not self.is_lexical else item

    def atom(self, depth: int) -> Element:
        start = self.offset
        if self.take(r"\("):
            self.options()
            self.take(":")
            alternatives = self.alternatives(depth + 1)
            self.expect(r"\)", "')'")
            return Block(alternatives, self.since(start))
        if self.take("~"):
            if self.sees("~"):
                raise self.wanted("a set")
            return Except((self.atom(depth),), self.since(start))
        if self.is_lexical and self.sees(r"\["):
            return self.characters()
        item: Element
        if self.take(r"\."):
            item = Except((), self.since(start))
        elif self.sees(_STRING):
            item = self.string_or_range()
        else:
            item = self.name("a name, a string or '('")
            if not is_token_name(item.name) and self.sees(r"\["):
                self.code("arguments and results of rules")
        self.element_options()
        return item

    def string(self) -> Text:
        start, text = self.offset, self.expect(_STRING, "a string")
        at = self.since(start)
        return Text(re.sub(_ESCAPE, lambda escape: _character(escape[0], at), text[1:-1]), at)

    def string_or_range(self) -> Text | Characters:
        low = self.string()
        if not self.take(r"\.\."):
            return low
        high, at = self.string(), self.since(low.at.start)
        return Characters((_range(low.text, high.text, at),), at)

    def characters(self) -> Characters:
        start = self.offset
        if not (text := self.take(r"\[(?:[^\]\\\n]|\\.)+\]")):
            raise fault_at(Place(self.source, start, start + 1), "this set is empty, or is never closed", "import")
        at, members = self.since(start), list[tuple[int, int] | Property]()
        for part in re.finditer(rf"\\([pP])\{{([^}}]*)\}}|({_ESCAPE}|.)(?:-(?!\\[pP])({_ESCAPE}|.))?", text[1:-1]):
            if part[1]:
                members.append(Property(part[2], part[1] == "P"))
            else:
                members.append(_range(_character(part[3], at), _character(part[4] or part[3], at), at))
        return Characters(tuple(members), at)


def _character(written: str, at: Place) -> str:
    if len(written) <= 2:
        return _CONTROLS.get(written[1:], written[-1])
    if (code := int(written[2:].strip("{}"), 16)) > LAST:
        raise fault_at(at, f"there is no character {written}", "import")
    return chr(code)


def _range(low: str, high: str, at: Place) -> tuple[int, int]:
    if not len(low) == len(high) == 1 or high < low:
        raise fault_at(at, "a range runs from one character to a later one", "import")
    return ord(low), ord(high)
