"""Reads the statements of a grammar file into a Grammar. grammars/grammar describes the same notation."""

from __future__ import annotations

import os
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import Fault, GrammarError, Source, fault_at, unknown_word
from parsemend.grammar.expressions import read_options
from parsemend.grammar.fragments import Fragments
from parsemend.grammar.model import (
    MAIN,
    Grammar,
    Group,
    Level,
    Literal,
    Name,
    Pattern,
    Preference,
    Refinement,
    Restriction,
    Rule,
    Target,
    Token,
)
from parsemend.grammar.parameters import instantiate
from parsemend.grammar.patterns import modes_of, placed, read_patterns
from parsemend.grammar.statements import Statement, statements

FindParent = Callable[[Name | Literal], Source]
"""Gives the grammar that an `extends` line names, or raises GrammarError."""

METHODS = ("lalr", "glr", "slr", "lr1", "nslr", "precedence", "prefix")
EDITORS = ("vscode", "neovim", "helix", "emacs")
FOLDERS = "folders"

_HEADER_LINE = re.compile(r"(?<![^\r\n\ufeff])(?:language|files|extends|defers)\b[^\r\n]*(?:[\r\n]+[ \t][^\r\n]*)*")


def read_grammar(source: Source, find_parent: FindParent) -> Grammar:
    """The grammar in a file and those that it extends. Raises GrammarError with every faulty statement."""
    grammar = Grammar()
    for ancestor, found in reversed(_lineage(source, find_parent)):
        _Reader(grammar, ancestor, found).read()
    instantiate(grammar)
    return grammar


class Header(NamedTuple):
    name: str  # empty without a `language` line
    files: tuple[str, ...]
    extends: str
    defers: tuple[str, ...]


def read_header(source: Source) -> Header:
    """What a grammar's first lines say, as far as they can be read."""
    grammar, parent = Grammar(), ""
    reader = _Reader(grammar, source, [])
    grammar.name = ""
    for statement in statements(source._replace(text="\n".join(_HEADER_LINE.findall(source.text)))):
        with suppress(GrammarError):
            if statement.defines_rule:
                continue
            if statement.take("extends"):
                parent = os.path.basename(statement.symbol().text).removesuffix(".grammar")
            else:
                reader.statement(statement)
    return Header(grammar.name, tuple(grammar.files), parent, tuple(grammar.defers))


def _lineage(source: Source, find_parent: FindParent) -> list[tuple[Source, list[Statement]]]:
    lineage = [(source, statements(source))]
    while True:
        lines = [s for s in lineage[-1][1] if not s.defines_rule and s.take("extends")]
        if not lines:
            return lineage
        if len(lines) > 1:
            raise fault_at(lines[1].at, "a grammar can extend only one other")
        lineage[-1][1].remove(lines[0])
        named = lines[0].symbol()
        lines[0].finish()
        parent = find_parent(named)
        if any(parent.path == earlier.path for earlier, _ in lineage):
            circle = " extends ".join(os.path.basename(s.path) for s in [*(s for s, _ in lineage), parent])
            raise fault_at(named.at, f"grammars extend each other in a circle: {circle}")
        if len(lineage) > limits.EXTENDS_DEPTH:
            raise fault_at(named.at, f"more than {limits.EXTENDS_DEPTH} grammars extend one another")
        lineage.append((parent, statements(parent)))


class _Reader:
    def __init__(self, grammar: Grammar, source: Source, found: list[Statement]) -> None:
        self.grammar, self.found = grammar, found
        self.fragments = Fragments(grammar.fragments, found)
        self.defined: dict[str, Name] = {}
        grammar.sources.append(source)
        grammar.name = os.path.splitext(os.path.basename(source.path))[0]
        grammar.files, grammar.defers = [], []
        self.directives: dict[str, Callable[[str, Statement], None]] = {
            "language": self.language,
            "files": self.files,
            "defers": self.defers,
            "method": self.method,
            "start": self.start,
            "token": self.token,
            "fragment": self.fragment,
            "comment": self.comment,
            "skip": self.skip,
            "mode": self.mode,
            "more": self.more,
            "order": self.order,
            "lines": self.lines,
            "indentation": self.indentation,
            "soft": self.soft,
            "macro": self.macro,
            "ranked": self.ranked,
            "prefer": self.prefer,
            "group": self.group,
            "word": self.word,
            "never": self.never,
            **dict.fromkeys(("inserts", "variant"), self.hooked),
            **dict.fromkeys(("caseless", "contextual", "characters", "ordered"), self.switch),
            **dict.fromkeys(("left", "right", "nonassoc", "precedence"), self.level),
            **dict.fromkeys(("hook", "actions"), self.python),
            **dict.fromkeys(grammar.refinements, self.refinement),
        }

    def read(self) -> None:
        faults: list[Fault] = []
        for statement in self.found:
            statement.with_fragments = self.fragments.filled
            try:
                self.statement(statement)
                statement.finish()
            except GrammarError as error:
                faults += error.faults
        if faults:
            raise GrammarError(dict.fromkeys(faults))

    def statement(self, s: Statement) -> None:
        if s.indented:
            raise fault_at(s.next.at, "a statement starts in the first column", "notation")
        if s.next.kind != "name":
            raise s.wanted("a rule or a directive (a line that continues a statement is indented)")
        if s.defines_rule:
            return self.rule(s)
        word = s.name()
        if word.text not in self.directives:
            fault = unknown_word(word.at, "directive", word.text, [*self.directives, "extends"])
            if fault.replacement is None:
                fault = fault._replace(message=f"expected '=' after the rule's name '{word.text}'")
            raise GrammarError([fault])
        return self.directives[word.text](word.text, s)

    def define(self, name: Name) -> None:
        """A definition replaces an inherited one, of either sort, but not one in the same file."""
        if name.text[0].isdigit():
            raise fault_at(name.at, "a name cannot start with a digit", "notation")
        if name.text in self.defined:
            earlier = self.defined[name.text].at
            raise fault_at(name.at, f"'{name.text}' is already defined at {earlier}; '+=' adds to it")
        self.defined[name.text] = name

    def rule(self, s: Statement) -> None:
        name, grammar, parameters = s.name(), self.grammar, list[Name]()
        while s.take("," if parameters else "<"):
            parameters.append(s.name())
        if parameters:
            s.expect(">")
        rules = grammar.templates if parameters else grammar.rules
        if not parameters and s.take("+="):
            if name.text not in rules:
                raise GrammarError([unknown_word(name.at, "rule", name.text, rules)])
            rules[name.text] = Rule(rules[name.text].name, rules[name.text].options + read_options(s))
            return
        s.expect("=")
        self.define(name)
        grammar.tokens.pop(name.text, None)
        rules[name.text] = Rule(name, read_options(s), tuple(parameters))

    def token(self, _: str, s: Statement) -> None:
        if s.next.kind == "literal":
            self.grammar.literals += placed(s, [Pattern(literal) for literal in s.literals()])
            return
        name, tokens = s.name(), self.grammar.tokens
        shown = s.literal().text if s.next.kind == "literal" else None
        if s.take("+="):
            if name.text not in tokens:
                raise GrammarError([unknown_word(name.at, "token", name.text, tokens)])
            old = tokens[name.text]
            tokens[name.text] = Token(old.name, shown or old.shown, old.patterns + read_patterns(s))
            return
        self.define(name)
        self.grammar.rules.pop(name.text, None)
        tokens[name.text] = Token(name, shown, read_patterns(s) if s.take("=") else ())

    def declare(self, token: Name | Literal, shown: str | None = None) -> None:
        """Some lines also declare their tokens, which no pattern matches."""
        if isinstance(token, Name) and token.text not in self.grammar.tokens:
            self.define(token)
            self.grammar.tokens[token.text] = Token(token, shown, ())

    def fragment(self, _: str, s: Statement) -> None:
        name = s.name()
        s.expect("=")
        self.fragments.define(name, s)

    def mode(self, _: str, s: Statement) -> None:
        name, modes = s.name(), self.grammar.modes
        parent = s.name() if s.take("extends") else None
        if name.text in modes:
            raise fault_at(name.at, f"there is a mode '{name.text}' already")
        if parent and parent.text not in modes:
            raise GrammarError([unknown_word(parent.at, "earlier mode", parent.text, modes)])
        modes[name.text] = parent

    def more(self, _: str, s: Statement) -> None:
        self.grammar.pieces += read_patterns(s)

    def order(self, _: str, s: Statement) -> None:
        self.grammar.order += s.symbols()

    def lines(self, _: str, s: Statement) -> None:
        self.grammar.line_end = s.symbol()
        self.declare(self.grammar.line_end, "a line end")
        self.grammar.line_clauses = s.actions() if s.take("=>") else ()

    def indentation(self, _: str, s: Statement) -> None:
        indent, outdent = self.grammar.indentation = (s.name(), s.name())
        self.declare(indent, "an indented block")
        self.declare(outdent, "the end of the block")

    def language(self, _: str, s: Statement) -> None:
        self.grammar.name = s.symbol().text
        if s.take("files"):
            self.files("files", s)

    def files(self, _: str, s: Statement) -> None:
        self.grammar.files += [literal.text for literal in s.literals()]

    def defers(self, _: str, s: Statement) -> None:
        known = ("editors", *EDITORS, FOLDERS)
        for place in s.symbols():
            if place.text not in known:
                fault = unknown_word(place.at, "place", place.text, known)
                raise GrammarError([fault._replace(message=f"{fault.message} ({', '.join(known)})")])
            self.grammar.defers += EDITORS if place.text == "editors" else [place.text]

    def method(self, _: str, s: Statement) -> None:
        method = self.grammar.method = s.name()
        if method.text not in METHODS:
            fault = unknown_word(method.at, "method", method.text, METHODS)
            raise GrammarError([fault._replace(message=f"{fault.message} ({', '.join(METHODS)})")])

    def start(self, _: str, s: Statement) -> None:
        self.grammar.start = s.name()
        self.grammar.may_be_empty = s.take("?")

    def switch(self, word: str, s: Statement) -> None:
        self.grammar.switches.add(word)
        if word == "contextual" and s.take("first"):
            self.grammar.switches.add("first")

    def comment(self, _: str, s: Statement) -> None:
        if s.next.kind == "name":
            name = s.name()
            if name.text == "first" and s.next.kind == "literal":
                self.grammar.first_line = s.literal().text or self.grammar.first_line
            elif name.text == "first" and s.take("none"):
                self.grammar.first_line = ""
            else:
                self.grammar.between["comment"].append(name)
            return
        opener = s.spelling()
        pattern = Pattern(opener, s.spelling(), s.take("nested")) if s.at_spelling else Pattern(opener)
        self.grammar.comments += placed(s, [pattern])

    def skip(self, _: str, s: Statement) -> None:
        patterns = read_patterns(s) if s.next.kind != "name" else ()
        if not patterns or MAIN in modes_of(patterns[0]):
            self.grammar.switches.add("skip")
        if patterns:
            self.grammar.skips += patterns
        elif not s.take("none"):
            self.grammar.between["skip"].append(s.name())

    def soft(self, _: str, s: Statement) -> None:
        self.grammar.soft += s.literals()

    def macro(self, _: str, s: Statement) -> None:
        self.grammar.macro = (s.symbol(), s.symbol(), s.symbol())

    def level(self, word: str, s: Statement) -> None:
        self.grammar.levels.append(Level(word, s.symbols()))

    def ranked(self, _: str, s: Statement) -> None:
        self.grammar.ranked += s.names()

    def prefer(self, _: str, s: Statement) -> None:
        if s.next.text not in ("shift", "reduce"):
            raise s.wanted("'shift' or 'reduce'")
        rule = s.name() if s.name().text == "reduce" else None
        s.expect("on")
        self.grammar.preferences.append(Preference(rule, s.symbols()))

    def group(self, _: str, s: Statement) -> None:
        *openers, closer = s.symbol(), *s.symbols(before="check")
        self.grammar.groups.append(Group(tuple(openers), closer, s.symbols() if s.take("check") else ()))

    def word(self, _: str, s: Statement) -> None:
        self.grammar.words += s.names()

    def never(self, _: str, s: Statement) -> None:
        subject = s.name()
        if s.next.text not in ("is", "before"):
            raise s.wanted("'is' or 'before'")
        relation, others = s.name().text, [s.atom()]
        while s.at_atom:
            others.append(s.atom())
        self.grammar.restrictions.append(Restriction(subject, relation, tuple(others)))

    def hooked(self, word: str, s: Statement) -> None:
        written, named = [s.symbol()] if word == "variant" else [], s.symbols()
        for token in named:
            self.declare(token)
        if written:
            self.grammar.variants.append((*written, *named))
        else:
            self.grammar.inserts += named

    def python(self, word: str, s: Statement) -> None:
        self.grammar.python[word].append(s.literal())

    def refinement(self, word: str, s: Statement) -> None:
        targets = []
        while s.at_atom:
            part = s.atom()
            dotted = isinstance(part, Name) and s.take(".")
            targets.append(Target(part, s.symbol()) if dotted and isinstance(part, Name) else Target(None, part))
        s.expect("=>")
        self.grammar.refinements[word].append(Refinement(tuple(targets), s.actions(), s.at))
