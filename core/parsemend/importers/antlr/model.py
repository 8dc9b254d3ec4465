"""An ANTLR file as its author wrote it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from parsemend.errors import Place, Source

DEFAULT_MODE = "DEFAULT_MODE"
EOF = "EOF"


class Reference(NamedTuple):
    name: str
    at: Place


class Text(NamedTuple):
    text: str
    at: Place


class Property(NamedTuple):
    name: str
    negated: bool


class Characters(NamedTuple):
    members: tuple[tuple[int, int] | Property, ...]
    at: Place


class Except(NamedTuple):
    """Any character or token but these. With no item it is the wildcard."""

    items: tuple[Element, ...]
    at: Place


class Command(NamedTuple):
    name: str
    argument: str


class Alternative(NamedTuple):
    items: tuple[Element, ...]
    at: Place
    label: str = ""
    groups_right: bool = False
    commands: tuple[Command, ...] = ()


class Block(NamedTuple):
    alternatives: tuple[Alternative, ...]
    at: Place


class Loop(NamedTuple):
    item: Element
    mark: str  # ?, * or +
    lazy: bool
    at: Place


class Labelled(NamedTuple):
    label: str
    item: Element
    at: Place


Element = Reference | Text | Characters | Except | Block | Loop | Labelled


class Definition(NamedTuple):
    """A rule of the parser or the lexer."""

    name: str
    alternatives: tuple[Alternative, ...]
    at: Place
    mode: str
    is_fragment: bool
    caseless: bool | None  # its own option

    @property
    def is_lexical(self) -> bool:
        return is_token_name(self.name)

    @property
    def body(self) -> Block:
        return Block(self.alternatives, self.at)


@dataclass
class File:
    source: Source
    kind: str = ""  # lexer, parser, or nothing for a combined grammar
    name: str = ""
    header: int = 0  # where its first statement starts
    options: dict[str, Reference] = field(default_factory=dict)
    imports: list[Reference] = field(default_factory=list)
    tokens: list[Reference] = field(default_factory=list)
    definitions: list[Definition] = field(default_factory=list)
    comments: list[Place] = field(default_factory=list)
    code: dict[str, list[Place]] = field(default_factory=dict)  # in the target language, by what it is


def is_token_name(name: str) -> bool:
    return name[:1].isupper()


def elements(element: Element) -> Iterator[Element]:
    """An element and all that it holds, from left to right."""
    pending = [element]
    while pending:
        yield (element := pending.pop())
        if isinstance(element, Block):
            pending += reversed([item for alternative in element.alternatives for item in alternative.items])
        elif isinstance(element, Except):
            pending += reversed(element.items)
        elif isinstance(element, Loop | Labelled):
            pending.append(element.item)


def references(element: Element) -> Iterator[Reference]:
    return (inner for inner in elements(element) if isinstance(inner, Reference))


def unlabelled(element: Element) -> Element:
    return element.item if isinstance(element, Labelled) else element
