"""A grammar as its author wrote it. docs/notation.md describes each statement."""

from __future__ import annotations

import os
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import Place, Source


class Name(NamedTuple):
    text: str
    at: Place


class Literal(NamedTuple):
    text: str
    at: Place


class Regex(NamedTuple):
    text: str
    flags: str
    at: Place


class Sequence(NamedTuple):
    items: tuple[Expression, ...]
    precedence: Name | Literal | None
    at: Place


class Choice(NamedTuple):
    options: tuple[Sequence, ...]
    at: Place


class Option(NamedTuple):
    item: Expression
    at: Place
    lazy: bool = False  # where a text can be read both ways, it is left out


class Repeat(NamedTuple):
    """One or more of `item`. `x*` is read as an Option of this."""

    item: Expression
    separator: Expression | None
    at: Place
    lazy: bool = False  # where a text can be read both ways, it ends


class AnyToken(NamedTuple):
    but: tuple[Name | Literal, ...]
    at: Place


class Field(NamedTuple):
    name: str
    item: Expression
    at: Place


class Call(NamedTuple):
    """A use of a rule with parameters. None is left in a grammar that has been read."""

    name: Name
    arguments: tuple[Expression, ...]
    at: Place


Atom = Name | Literal | Regex
Expression = Name | Literal | Regex | Sequence | Choice | Option | Repeat | AnyToken | Field | Call

MAIN = "main"
"""The scanner's mode at the start of a text."""


class Rule(NamedTuple):
    name: Name
    options: tuple[Sequence, ...]
    parameters: tuple[Name, ...] = ()


class Pattern(NamedTuple):
    """One way to write a token or a comment. With a closer, it runs from `opener` to the closer."""

    opener: Literal | Regex
    closer: Literal | Regex | None = None
    nested: bool = False
    modes: tuple[Name, ...] = ()  # in which it is read; none for MAIN
    moves: tuple[Action, ...] = ()  # what a match does to the stack of modes


class Token(NamedTuple):
    name: Name
    shown: str | None
    patterns: tuple[Pattern, ...]


class Level(NamedTuple):
    """One line of precedence. Later lines bind more tightly."""

    associativity: str
    symbols: tuple[Name | Literal, ...]


class Preference(NamedTuple):
    """Settles conflicts on some tokens: for shifting, or (with a rule) for reducing to that rule."""

    rule: Name | None
    tokens: tuple[Name | Literal, ...]


class Group(NamedTuple):
    openers: tuple[Name | Literal, ...]
    closer: Name | Literal
    checkpoints: tuple[Name | Literal, ...]


class Restriction(NamedTuple):
    """`subject` never is, or never stands directly before, any of `others`."""

    subject: Name
    relation: str
    others: tuple[Atom, ...]


class Target(NamedTuple):
    """What a repair, layout or names line speaks of: a symbol anywhere, or a part of one rule."""

    rule: Name | None
    part: Atom

    @property
    def at(self) -> Place:
        return self.part.at._replace(start=self.rule.at.start) if self.rule else self.part.at


class Action(NamedTuple):
    verb: Name
    arguments: tuple[Name | Literal, ...]


class Refinement(NamedTuple):
    """A repair, layout or names line."""

    targets: tuple[Target, ...]
    actions: tuple[Action, ...]
    at: Place


class Grammar:
    """The statements of a grammar file, laid over those of the grammars that it extends."""

    def __init__(self) -> None:
        self.sources: list[Source] = []  # the oldest ancestor first
        self.name = ""
        self.files: list[str] = []
        self.defers: list[str] = []  # where the language has tools of its own
        self.method: Name | None = None
        self.start: Name | None = None
        self.may_be_empty = False  # whatever the start rule says
        self.switches: set[str] = set()
        self.rules: dict[str, Rule] = {}
        self.templates: dict[str, Rule] = {}  # the rules with parameters
        self.tokens: dict[str, Token] = {}
        self.fragments: dict[str, str] = {}
        self.comments: list[Pattern] = []
        self.first_line = "#!"  # a first line that starts so is a comment, unless this is empty
        self.skips: list[Pattern] = []
        self.pieces: list[Pattern] = []  # of `more` lines
        self.literals: list[Pattern] = []  # further ways to read a string that the rules use
        self.modes: dict[str, Name | None] = {MAIN: None}  # each with the mode that it extends
        self.order: list[Name | Literal] = []
        self.line_end: Name | Literal | None = None
        self.line_clauses: tuple[Action, ...] = ()
        self.indentation: tuple[Name, ...] = ()
        self.soft: list[Literal] = []
        self.macro: tuple[Name | Literal, ...] = ()
        self.levels: list[Level] = []
        self.ranked: list[Name] = []  # rules whose earlier alternatives bind more tightly
        self.preferences: list[Preference] = []
        self.groups: list[Group] = []
        self.in_characters: Grammar | None = None  # for a view in words, the grammar that it is a view of
        self.words: list[Name] = []
        self.between: dict[str, list[Name]] = {"skip": [], "comment": []}  # rules for what stands between words
        self.restrictions: list[Restriction] = []
        self.inserts: list[Name | Literal] = []
        self.variants: list[
            tuple[Name | Literal, ...]
        ] = []  # a token that is written, and those that a hook may make of it
        self.python: dict[str, list[Literal]] = {"hook": [], "actions": []}  # files beside the grammar
        self.refinements: dict[str, list[Refinement]] = {"repair": [], "layout": [], "names": []}

    @property
    def top(self) -> Place:
        """Where to show a fault that belongs to no statement."""
        return Place(self.sources[-1], 0, 0)

    @property
    def has_free_lines(self) -> bool:
        """Whether there are brackets within which a line may end anywhere, though lines are syntax."""
        return any(clause.verb.text == "outside" for clause in self.line_clauses)

    def file_patterns(self) -> list[str]:
        return self.files or [f"*.{self.name}"]

    def python_files(self) -> list[str]:
        return [beside(named) for files in self.python.values() for named in files]

    def is_own(self, at: Place) -> bool:
        """Whether a place is in the grammar's own file, and not in one that it extends."""
        return at.source is self.sources[-1]


def beside(named: Literal) -> str:
    """The path of a file that a grammar names."""
    return os.path.join(os.path.dirname(named.at.source.path), named.text)


def atoms(expression: Expression) -> Iterator[Atom]:
    """The names, literals and patterns in an expression, from left to right."""
    if isinstance(expression, Name | Literal | Regex):
        yield expression
    elif isinstance(expression, Sequence):
        for item in expression.items:
            yield from atoms(item)
    elif isinstance(expression, Choice):
        for option in expression.options:
            yield from atoms(option)
    elif isinstance(expression, AnyToken):
        yield from expression.but
    elif isinstance(expression, Call):
        for argument in expression.arguments:
            yield from atoms(argument)
    else:
        yield from atoms(expression.item)
        if isinstance(expression, Repeat) and expression.separator:
            yield from atoms(expression.separator)


def quoted(text: str) -> str:
    """A text as the notation writes it."""
    escapes = {"\\": "\\\\", '"': '\\"', "\n": "\\n", "\r": "\\r", "\t": "\\t"}
    body = "".join(escapes.get(c) or (c if c.isprintable() else f"\\u{{{ord(c):x}}}") for c in text)
    return f'"{body}"'


def written(expression: Expression) -> str:
    """An expression as the notation writes it."""
    match expression:
        case Name(text):
            return text
        case Literal(text):
            return quoted(text)
        case Regex(text, flags):
            return f"/{text}/{flags}"
        case Sequence(items, precedence):
            marked = f" @{written(precedence)}" if precedence else ""
            return (" ".join(map(written, items)) or "()") + marked
        case Choice(options):
            return f"({' | '.join(map(written, options))})"
        case Option(Repeat(item, separator), _, lazy):
            return f"{written(item)} ** {written(separator)}" if separator else f"{written(item)}*{'?' * lazy}"
        case Option(item, _, lazy):
            return f"{written(item)}?{'?' * lazy}"
        case Repeat(item, separator, _, lazy):
            return f"{written(item)} ++ {written(separator)}" if separator else f"{written(item)}+{'?' * lazy}"
        case AnyToken(but):
            return f"~({' | '.join(map(written, but))})" if but else "."
        case Field(name, item):
            return f"{name}:{written(item)}"
        case Call(name, arguments):
            return f"{name.text}<{', '.join(map(written, arguments))}>"
