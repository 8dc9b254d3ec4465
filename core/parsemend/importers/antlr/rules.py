"""Writes parser rules in the notation."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.errors import fault_at
from parsemend.grammar.bnf import END_NAME
from parsemend.grammar.model import quoted
from parsemend.importers.antlr.model import (
    EOF,
    Alternative,
    Block,
    Definition,
    Element,
    Except,
    Labelled,
    Loop,
    Reference,
    Text,
    is_token_name,
    unlabelled,
)


class Rules:
    def __init__(self, definitions: dict[str, Definition], aliases: dict[str, str]) -> None:
        self.definitions = definitions
        self.aliases = aliases  # for a string, the token that it stands for
        self.spellings: dict[str, str] = {}  # for a token, the string to write in its place

    def is_ranked(self, rule: Definition) -> bool:
        """Whether a rule can both begin and end with itself, so that the order of its alternatives groups a text."""
        firsts = (unlabelled(own.items[0]) for own in rule.alternatives if own.items)
        if not any(isinstance(first, Reference) and first.name == rule.name for first in firsts):
            return False
        found, pending = set[str](), [rule.name]
        while pending:
            fresh = set(_last_rules(self.definitions[pending.pop()].body)) - found
            found |= fresh
            pending += fresh
        return rule.name in found

    def alternatives(self, rule: Definition, ends_text: bool) -> list[str]:
        """With `ends_text`, an EOF at the end goes without saying."""
        found, is_ranked = [], self.is_ranked(rule)
        for alternative in rule.alternatives:
            items = alternative.items
            if ends_text and items and _is_eof(items[-1]):
                items = items[:-1]
            found.append(self.sequence(items) + " @right" * (is_ranked and alternative.groups_right))
        return found

    def sequence(self, items: tuple[Element, ...]) -> str:
        return " ".join(self.words(items)) or "()"

    def words(self, items: tuple[Element, ...]) -> list[str]:
        """One for each element, but one for both of `x ("," x)*`."""
        found: list[str] = []
        for index, item in enumerate(items):
            separator = self.separator(items[index - 1], item) if index and " ++ " not in found[-1] else ""
            if separator:
                found[-1] += f" ++ {separator}"
            else:
                found.append(self.element(item))
        return found

    def separator(self, first: Element, rest: Element) -> str:
        if not (isinstance(rest, Loop) and rest.mark == "*" and not rest.lazy and isinstance(rest.item, Block)):
            return ""
        step = rest.item.alternatives[0].items
        if len(rest.item.alternatives) > 1 or len(step) != 2 or not isinstance(unlabelled(first), Reference):
            return ""
        mark = self.element(step[0])
        return mark if mark in ('","', '";"') and self.element(first) == self.element(step[1]) else ""

    def element(self, element: Element) -> str:
        match element:
            case Reference(name):
                return END_NAME if name == EOF else self.spellings.get(name, name)
            case Text(text, at):
                if not text:
                    raise fault_at(at, "a string cannot be empty", "import")
                return self.element(Reference(self.aliases[text], at)) if text in self.aliases else quoted(text)
            case Labelled(label, item):
                return f"{label}:{self.element(item)}"
            case Except(items):
                return self.any_token(items)
            case Loop(item, mark, lazy):
                return self.loop(item, mark + "?" * lazy)
            case Block(alternatives):
                return f"({' | '.join(self.sequence(own.items) for own in alternatives)})"
        raise fault_at(element.at, "only a lexer rule can have a range of characters", "import")

    def loop(self, item: Element, mark: str) -> str:
        inner = item.alternatives[0].items if isinstance(item, Block) and len(item.alternatives) == 1 else ()
        if mark == "?" and len(inner) == 2 and (separator := self.separator(*inner)):
            return f"{self.element(inner[0])} ** {separator}"
        return self.element(item) + mark

    def any_token(self, items: tuple[Element, ...]) -> str:
        but = list(items)
        if but and isinstance(block := but[0], Block):
            but = [own.items[0] if len(own.items) == 1 else block for own in block.alternatives]
        for item in but:
            if not (isinstance(item, Text) or (isinstance(item, Reference) and is_token_name(item.name))):
                raise fault_at(item.at, "only tokens can follow a '~' in a parser rule", "import")
        words = [self.element(item) for item in but if not _is_eof(item)]
        return "." if not words else f"~{words[0]}" if len(words) == 1 else f"~({' | '.join(words)})"


def _is_eof(element: Element) -> bool:
    return isinstance(element, Reference) and element.name == EOF


def ends_in_eof(alternative: Alternative) -> bool:
    return bool(alternative.items) and _is_eof(alternative.items[-1])


def _last_rules(element: Element) -> Iterator[str]:
    """The rules that an element can end with."""
    if isinstance(element, Reference) and not is_token_name(element.name):
        yield element.name
    elif isinstance(element, Loop | Labelled):
        yield from _last_rules(element.item)
    elif isinstance(element, Block):
        for alternative in element.alternatives:
            for item in map(unlabelled, reversed(alternative.items)):
                yield from _last_rules(item)
                if not (isinstance(item, Loop) and item.mark != "+"):
                    break
