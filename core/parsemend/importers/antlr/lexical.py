"""What can be known of the texts that lexer rules match."""

from __future__ import annotations

from functools import cache

from parsemend import limits
from parsemend.errors import fault_at
from parsemend.grammar import charsets
from parsemend.grammar.charsets import CharSet
from parsemend.importers.antlr.model import (
    EOF,
    Alternative,
    Block,
    Characters,
    Definition,
    Element,
    Except,
    Loop,
    Property,
    Reference,
    Text,
    elements,
    references,
)

Members = tuple[tuple[int, int] | Property, ...]

_MOST_ITEMS = 1000
_DEEPEST_WORD = 4
_BEYOND = -1
"""Among the positions in a text: a match that has read all of it, and goes on."""


class Lexical:
    def __init__(self, definitions: dict[str, Definition], caseless: bool) -> None:
        self.definitions, self.caseless = definitions, caseless
        self.uses = cache(self._uses)

    def _uses(self, name: str) -> frozenset[str]:
        """The rules that one uses, however indirectly."""
        found, pending = set[str](), [name]
        while pending:
            fresh = {own.name for own in references(self.definitions[pending.pop()].body)} - found
            found |= fresh
            pending += fresh - {EOF}
        return frozenset(found)

    def is_recursive(self, name: str) -> bool:
        return name != EOF and name in self.uses(name)

    def all_within(self, element: Element) -> list[Element]:
        """The elements of an element and of the rules that it uses."""
        names = {own.name for own in references(element)} - {EOF}
        names = names.union(*map(self.uses, names)) - {EOF}
        return [
            own for outer in (element, *(self.definitions[n].body for n in sorted(names))) for own in elements(outer)
        ]

    def opened(self, element: Element) -> Block | None:
        """The alternatives that an element stands for, unless it is a rule that uses itself."""
        if isinstance(element, Reference) and element.name != EOF and not self.is_recursive(element.name):
            return self.definitions[element.name].body
        return element if isinstance(element, Block) else None

    def flat(self, items: tuple[Element, ...]) -> list[Element]:
        """A sequence with its plain groups and rules written out, and its neighbouring texts joined."""
        found, pending = list[Element](), list(reversed(items))
        for _ in range(_MOST_ITEMS):
            if not pending:
                break
            item = pending.pop()
            if (block := self.opened(item)) and len(block.alternatives) == 1:
                pending += reversed(block.alternatives[0].items)
            elif isinstance(item, Characters) and (only := _only_character(item)):
                pending.append(Text(only, item.at))
            elif isinstance(item, Text) and found and isinstance(last := found[-1], Text):
                found[-1] = last._replace(text=last.text + item.text)
            else:
                found.append(item)
        return found + pending[::-1]

    def members(self, element: Element, depth: int = 0) -> Members | None:
        """The characters of an element that is a set of them, and not a negated one."""
        if isinstance(element, Characters):
            return element.members
        if isinstance(element, Text):
            return ((ord(element.text), ord(element.text)),) if len(element.text) == 1 else None
        if not (block := self.opened(element)) or depth > limits.GRAMMAR_NESTING:
            return None
        found: Members = ()
        for alternative in block.alternatives:
            if len(alternative.items) != 1 or not (own := self.members(alternative.items[0], depth + 1)):
                return None
            found += own
        return found

    def excepted(self, element: Except) -> Members:
        if (found := self.members(element.items[0]) if element.items else ()) is None:
            raise fault_at(element.at, "only single characters, ranges and sets can follow a '~'", "import")
        return found

    def characters(self, element: Element) -> CharSet | None:
        """The characters of an element that reads just one."""
        members = self.excepted(element) if isinstance(element, Except) else self.members(element)
        if members is None:
            return None
        found = charsets.union(pair for member in members for pair in _ranges(member))
        return charsets.complement(found) if isinstance(element, Except) else found

    def alphabet(self, element: Element) -> CharSet:
        """All the characters that an element can read."""
        within = self.all_within(element)
        inside = {id(inner) for own in within if isinstance(own, Except) for inner in list(elements(own))[1:]}
        ranges: list[tuple[int, int]] = []
        for own in (own for own in within if id(own) not in inside):
            if isinstance(own, Text):
                ranges += charsets.of(own.text)
            elif isinstance(own, Characters | Except):
                ranges += self.characters(own) or ()
        return charsets.union(ranges)

    def word(self, alternative: Alternative) -> str:
        """The word of an alternative that spells it in either case, as S E L E C T does; or nothing."""
        letters = []
        for item in self.flat(alternative.items):
            chars = (self.characters(item) or ()) if not isinstance(item, Text | Except) else ()
            if isinstance(item, Text) and item.text.lower() == item.text.upper():
                letters.append(item.text)
            elif len(chars) == 2 and chars == charsets.in_any_case(charsets.of(chr(chars[0][0]))):
                letters.append(chr(chars[0][0]))
            else:
                return ""
        return word if len(word := "".join(letters)) > 1 and word.lower() != word.upper() else ""

    def texts(self, items: tuple[Element, ...], most: int, depth: int = 0) -> list[str]:
        """All that a sequence matches, if that is no more than so many texts; or else none."""
        found = [""]
        for item in items:
            endings = self._texts(item, most, depth + 1) if depth < _DEEPEST_WORD else []
            found = list(dict.fromkeys(text + ending for text in found for ending in endings))
            if not 0 < len(found) <= most:
                return []
        return found

    def _texts(self, element: Element, most: int, depth: int) -> list[str]:
        if isinstance(element, Text):
            return [element.text]
        if isinstance(element, Loop):
            once = self.texts((element.item,), most, depth) if element.mark == "?" and not element.lazy else []
            return ["", *once] if once else []
        if block := self.opened(element):
            ways = [self.texts(alternative.items, most, depth) for alternative in block.alternatives]
            return [text for way in ways for text in way] if all(ways) else []
        chars = (self.characters(element) or ()) if isinstance(element, Characters) else ()
        is_few = sum(last - first + 1 for first, last in chars) <= most
        return [chr(code) for first, last in chars for code in range(first, last + 1)] if is_few else []

    def matches(self, element: Element, text: str) -> bool:
        return len(text) in self._ends(element, text, {0}, 0)

    def can_exceed(self, element: Element, text: str) -> bool:
        """Whether an element can match something longer that begins with a text."""
        return _BEYOND in self._ends(element, text, {0}, 0)

    def _ends(self, element: Element, text: str, starts: set[int], depth: int) -> set[int]:
        """Where an element can end in a text."""
        beyond, starts = starts & {_BEYOND}, starts - {_BEYOND}
        if not starts or depth > limits.PATTERN_NESTING:
            return beyond
        match element:
            case Text(own):
                own, text = (own.lower(), text.lower()) if self.caseless else (own, text)
                fitting = (start + len(own) for start in starts if own.startswith(text[start : start + len(own)]))
                return beyond | {end if end <= len(text) else _BEYOND for end in fitting}
            case Reference(name):
                return beyond | (
                    self._ends(self.definitions[name].body, text, starts, depth + 1) if name != EOF else set()
                )
            case Block(alternatives):
                for alternative in alternatives:
                    ends = starts
                    for item in alternative.items:
                        ends = ends and self._ends(item, text, ends, depth + 1)
                    beyond |= ends
                return beyond
            case Loop(item, mark):
                found = fresh = self._ends(item, text, starts, depth + 1)
                while mark != "?" and (fresh := self._ends(item, text, fresh, depth + 1) - found):
                    found = found | fresh
                return beyond | found | (set() if mark == "+" else starts)
        chars = self.characters(element) or ()
        beyond |= {_BEYOND} if len(text) in starts else set()
        return beyond | {start + 1 for start in starts if start < len(text) and charsets.holds(chars, text[start])}


def _only_character(element: Characters) -> str:
    first = element.members[0]
    return (
        chr(first[0]) if len(element.members) == 1 and not isinstance(first, Property) and first[0] == first[1] else ""
    )


def _ranges(member: tuple[int, int] | Property) -> CharSet:
    if not isinstance(member, Property):
        return (member,)
    chars = charsets.named(member.name)
    return charsets.complement(chars) if member.negated else chars
