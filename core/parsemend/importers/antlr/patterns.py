"""Writes the elements of lexer rules as /patterns/."""

from __future__ import annotations

from parsemend import limits
from parsemend.errors import Place, fault_at
from parsemend.grammar import charsets
from parsemend.importers.antlr.lexical import Lexical, Members
from parsemend.importers.antlr.model import (
    EOF,
    Alternative,
    Block,
    Characters,
    Element,
    Except,
    Loop,
    Property,
    Reference,
    Text,
    elements,
    references,
)
from parsemend.importers.imported import Imported

_CONTROLS = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "\f": r"\f", "\v": r"\v"}
_NOTHING = r"[^\s\S]"

Items = tuple[Element, ...]


class Patterns:
    def __init__(self, lexical: Lexical, result: Imported) -> None:
        self.lexical, self.result = lexical, result
        self.used: set[str] = set()  # the rules that patterns name

    def of_token(self, alternatives: list[Alternative], caseless: bool) -> list[str]:
        """A token is never empty, and only its end can be at the end of the file."""
        branches = []
        for alternative in alternatives:
            for items, is_at_end in self.endings(alternative.items, 0):
                branches += [Alternative(own, alternative.at, r"\Z" * is_at_end) for own in self.nonempty(items, 0)]
        return [self.whole(Block(tuple(branches), alternatives[0].at), caseless)] if branches else []

    def whole(self, block: Block, caseless: bool) -> str:
        """Here an alternative's label is an anchor at its end."""
        is_anchored = any(alternative.label for alternative in block.alternatives)
        text = self.as_set(block) if not is_anchored else ""
        text = text or "|".join(self.sequence(own.items) + own.label for own in block.alternatives) or "()"
        within = list(elements(block))
        has_dot = any(isinstance(own, Except) and not own.items for own in within)
        has_letters = any(isinstance(own, Text | Characters) and self.minds_case(own) for own in within)
        return f"/{text}/{'i' * (caseless and has_letters)}{'s' * has_dot}"

    def minds_case(self, element: Text | Characters) -> bool:
        if isinstance(element, Text):
            return element.text.lower() != element.text.upper()
        chars = self.lexical.characters(element) or ()
        return charsets.in_any_case(chars) != chars

    def endings(self, items: Items, depth: int) -> list[tuple[Items, bool]]:
        """The ways to read a sequence, each with whether it must end the file."""
        last = items[-1] if items else None
        if isinstance(last, Reference) and last.name == EOF:
            return [(items[:-1], True)]
        block = self.lexical.opened(last) if last else None
        within = self.lexical.all_within(block) if block and depth < limits.GRAMMAR_NESTING else []
        if not block or not any(isinstance(own, Reference) and own.name == EOF for own in within):
            return [(items, False)]
        return [way for own in block.alternatives for way in self.endings(items[:-1] + own.items, depth + 1)]

    def nonempty(self, items: Items, depth: int) -> list[Items]:
        """Sequences that match what this one does, but for the empty text."""
        if not all(self.lexical.matches(item, "") for item in items):
            return [items]
        if items and depth > limits.GRAMMAR_NESTING:
            raise fault_at(items[0].at, "this rule begins with itself, which a lexer's cannot", "import")
        found: list[Items] = []
        for index, item in enumerate(items):
            found += [own + items[index + 1 :] for own in self.at_least_one(item, depth + 1)]
        return found

    def at_least_one(self, item: Element, depth: int) -> list[Items]:
        if isinstance(item, Loop):
            if item.mark == "*" and not self.lexical.matches(item.item, ""):
                return [(item._replace(mark="+"),)]
            rest = (item._replace(mark="*"),) * (item.mark != "?")
            return [own + rest for own in self.nonempty((item.item,), depth)]
        block = self.lexical.definitions[item.name].body if isinstance(item, Reference) else item
        alternatives = block.alternatives if isinstance(block, Block) else ()
        return [own for alternative in alternatives for own in self.nonempty(alternative.items, depth)]

    def as_set(self, block: Block) -> str:
        """A choice of characters is one set, unless that would lose the name of a rule."""
        members = None if len(block.alternatives) < 2 or any(references(block)) else self.lexical.members(block)
        return f"[{self.members(members, block.at)}]" if members else ""

    def sequence(self, items: Items) -> str:
        return "".join(map(self.element, items))

    def element(self, element: Element) -> str:
        match element:
            case Text(text):
                return "".join(_escaped(character, r"\.^$*+?()[]{}|/") for character in text)
            case Reference(name, at) if name == EOF:
                self.result.note_at(at, "EOF is left out, since it is not at the very end of this token")
                return _NOTHING
            case Reference(name):
                self.used.add(name)
                return f"{{{name}}}"
            case Characters(members, at):
                return f"[{self.members(members, at)}]"
            case Except(items, at):
                return f"[^{self.members(self.lexical.excepted(element), at)}]" if items else "."
            case Loop(item, mark, lazy):
                return self.unit(item) + mark + "?" * lazy
        assert isinstance(element, Block)
        if len(element.alternatives) == 1:
            return self.sequence(element.alternatives[0].items)
        return self.as_set(element) or f"({'|'.join(self.sequence(own.items) for own in element.alternatives)})"

    def unit(self, element: Element) -> str:
        """An element in a form that a repetition can follow."""
        if isinstance(element, Block) and len(element.alternatives) == 1:
            items = element.alternatives[0].items
            return self.unit(items[0]) if len(items) == 1 else f"({self.sequence(items)})"
        is_long = isinstance(element, Loop) or (isinstance(element, Text) and len(element.text) != 1)
        return f"({self.element(element)})" if is_long else self.element(element)

    def members(self, members: Members, at: Place) -> str:
        def character(code: int) -> str:
            return _escaped(chr(code), r"\[]^-") if code < 128 else _coded(code)

        parts = []
        for member in members:
            if isinstance(member, Property):
                parts.append(self.property(member, at))
            else:
                parts.append("-".join(map(character, dict.fromkeys(member))))
        return "".join(parts)

    def property(self, member: Property, at: Place) -> str:
        name = member.name
        if not charsets.named(name):
            name = "So" if "emoji" in name.lower() or "pictographic" in name.lower() else "L"
            self.result.note_at(
                at, f"the Unicode property {member.name} is not known; the category {name} stands for it"
            )
        return f"\\{'P' if member.negated else 'p'}{{{name}}}"


def _coded(code: int) -> str:
    return f"\\u{code:04X}" if code <= 0xFFFF else f"\\u{{{code:X}}}"


def _escaped(character: str, special: str) -> str:
    if character in special:
        return f"\\{character}"
    return _CONTROLS.get(character) or (character if character.isprintable() else _coded(ord(character)))
