"""Finds the lexer rules that run from an opener to a closer or to the end of the line, as comments mostly do.

The notation says those more plainly than a pattern does, and knows more about them.
"""

from __future__ import annotations

from typing import NamedTuple

from parsemend.grammar import charsets
from parsemend.grammar.model import quoted
from parsemend.importers.antlr.lexical import Lexical
from parsemend.importers.antlr.model import EOF, Alternative, Block, Element, Loop, Reference, Text
from parsemend.importers.antlr.patterns import Patterns

_DEEPEST = 8
_LINE_ENDS = charsets.of("\r\n")
_WITHIN_LINE = (charsets.complement(_LINE_ENDS), charsets.complement(charsets.of("\n")))


class Delimited(NamedTuple):
    opener: str
    closer: str = ""  # in the notation; nothing for the end of the line
    nested: bool = False
    takes_line_end: bool = False

    def written(self, joint: str) -> str:
        return joint.join(filter(None, [quoted(self.opener), self.closer])) + " nested" * self.nested


def delimited(patterns: Patterns, alternative: Alternative) -> Delimited | None:
    lexical = patterns.lexical
    items = lexical.flat(alternative.items)
    if len(items) < 2 or not isinstance(opener := items[0], Text):
        return None
    body, rest = items[1], items[2:]
    closers = patterns.endings((items[-1],), 0)
    marks = [text for own, is_at_end in closers if not is_at_end for text in lexical.flat(own)]
    mark = marks[0].text if len(marks) == 1 and isinstance(marks[0], Text) else ""
    may_end_file = any(is_at_end for _, is_at_end in closers)
    ways = (patterns.sequence(own) + r"\Z" * is_at_end for own, is_at_end in closers)
    closer = f"/{'|'.join(ways)}/" if may_end_file else mark and quoted(mark)
    if mark and _nests(lexical, opener.text, items[1:-1], mark):
        return Delimited(opener.text, closer, nested=True)
    if not isinstance(body, Loop) or body.mark != "*":
        return None
    chars = _characters(lexical, body.item)
    is_anything = body.lazy and chars == charsets.ANY
    if all(_is_line_end(lexical, item) for item in rest) and ((is_anything and rest) or chars in _WITHIN_LINE):
        return Delimited(opener.text, takes_line_end=bool(rest))
    return Delimited(opener.text, closer) if is_anything and len(rest) == 1 and closer else None


def ways_of(lexical: Lexical, alternative: Alternative, depth: int = 0) -> list[Alternative]:
    """An alternative that is just a choice or another rule, as the alternatives of that."""
    only = alternative.items[0] if len(alternative.items) == 1 and depth < _DEEPEST else None
    if isinstance(only, Reference) and only.name != EOF:
        only = lexical.definitions[only.name].body
    if not isinstance(only, Block):
        return [alternative]
    return [way for own in only.alternatives for way in ways_of(lexical, own, depth + 1)]


def _characters(lexical: Lexical, element: Element) -> charsets.CharSet | None:
    items = lexical.flat((element,))
    return lexical.characters(items[0]) if len(items) == 1 else None


def _is_line_end(lexical: Lexical, element: Element) -> bool:
    return charsets.union(lexical.alphabet(element) + _LINE_ENDS) == _LINE_ENDS


def _nests(lexical: Lexical, opener: str, body: list[Element], closer: str) -> bool:
    """Whether a body is any text, in which the same opener and closer can stand again."""
    if not body:
        return False
    whole = Block((Alternative(tuple(body), body[0].at),), body[0].at)
    within = lexical.all_within(whole)
    is_recursive = any(isinstance(own, Reference) and lexical.is_recursive(own.name) for own in within)
    return is_recursive and opener != closer and lexical.matches(whole, f"a, {opener} 1{closer}%")
