"""Writes the scanner's patterns for Oniguruma, the engine of TextMate grammars."""

from __future__ import annotations

import re

from parsemend.grammar import charsets
from parsemend.grammar.charsets import CharSet
from parsemend.grammar.regex import Chain, Chars, Either, Look, Node, Times

_MOST_RANGES = 40
_ASCII = 0x7F
_ESCAPES = {r"\Z": r"\z"}


def from_re(pattern: str) -> str:
    """Of a pattern for Python's `re`. Of the flags, Oniguruma has only `i` under that name."""
    pattern = re.sub(r"\(\?([ais]*):", lambda group: f"(?{'i' * ('i' in group[1])}:", pattern).replace("(?P<", "(?<")
    return re.sub(r"\\U([0-9a-fA-F]{8})|\\.", lambda m: f"\\x{{{m[1]}}}" if m[1] else _ESCAPES.get(m[0], m[0]), pattern)


def from_tree(node: Node) -> str:
    match node:
        case Chars(chars):
            return from_chars(chars)
        case Look(chars, ahead):
            return f"(?{'' if ahead else '<'}={from_chars(chars)}).{{0}}"  # alone, it could not be repeated
        case Chain(items):
            return "".join(map(from_tree, items))
        case Either(options):
            return f"(?:{'|'.join(map(from_tree, sorted(options, key=_least_length, reverse=True)))})"
        case Times(item, least, most, lazy):
            times = {(0, None): "*", (1, None): "+", (0, 1): "?"}.get((least, most), f"{{{least},{most or ''}}}")
            inner = from_tree(item)
            return (inner if isinstance(item, Chars | Either) else f"(?:{inner})") + times + "?" * lazy


def from_chars(chars: CharSet) -> str:
    """A large set of Unicode's is taken for the letters and digits outside ASCII, or for all but those."""
    if len(chars) == 1 and chars[0][0] == chars[0][1]:
        return _character(chars[0][0])
    is_negated = charsets.holds(chars, chr(charsets.LAST))
    listed = charsets.complement(chars) if is_negated else chars
    wide = ""
    if len(listed) > _MOST_RANGES:
        wide = r"[^\W\x00-\x7f]" if charsets.holds(listed, "é") else ""
        listed = tuple((low, min(high, _ASCII)) for low, high in listed if low <= _ASCII)
    body = "".join(_character(low) + f"-{_character(high)}" * (high > low) for low, high in listed) + wide
    return f"[{'^' * is_negated}{body}]" if body else r"[\s\S]" if is_negated else r"[^\s\S]"


def _character(code: int) -> str:
    character = chr(min(code, 0xD7FF) if 0xD800 <= code <= 0xDFFF else code)
    if not "!" <= character <= "~":
        return {"\n": r"\n", "\r": r"\r", "\t": r"\t"}.get(character) or f"\\x{{{ord(character):x}}}"
    return "\\" * (character in r"\^$.|?*+()[]{}-&") + character


def can_hold_line_end(node: Node) -> bool:
    match node:
        case Chars(chars):
            return charsets.holds(chars, "\n")
        case Chain(items) | Either(items):
            return any(map(can_hold_line_end, items))
        case Times(item):
            return can_hold_line_end(item)
    return False


def flattened(node: Node) -> list[Node]:
    """The items of a chain, with those of the chains in it."""
    return [item for inner in node.items for item in flattened(inner)] if isinstance(node, Chain) else [node]


def _least_length(node: Node) -> int:
    match node:
        case Chain(items):
            return sum(map(_least_length, items))
        case Either(options):
            return min(map(_least_length, options))
        case Times(item, least):
            return least * _least_length(item)
    return isinstance(node, Chars)


def first_characters(node: Node) -> CharSet:
    match node:
        case Chars(chars):
            return chars
        case Chain(items):
            count = next((index + 1 for index, item in enumerate(items) if _least_length(item)), len(items))
            return first_characters(Either(items[:count]))
        case Either(options):
            return charsets.union(pair for option in options for pair in first_characters(option))
        case Times(item):
            return first_characters(item)
    return ()


def overlap(one: CharSet, other: CharSet) -> bool:
    def size(chars: CharSet) -> int:
        return sum(high - low + 1 for low, high in chars)

    return size(charsets.union([*one, *other])) < size(one) + size(other)


def unless_longer(pattern: str, rivals: list[str]) -> str:
    """It notes what each rival would leave of the line, and fails if it leaves more than that itself."""
    noted = "".join(rf"(?=(?:{rival})(?<r{number}>[\s\S]*)|)" for number, rival in enumerate(rivals))
    shorter = "".join(rf"(?![\s\S]+\k<r{number}>(?![\s\S]))" for number in range(len(rivals)))
    return f"(?={pattern}){noted}(?>{pattern}){shorter}" if rivals else pattern


def forms(node: Node) -> list[Node]:
    """A pattern that ends in a choice between things of several lines, written out for each of those."""
    *before, last = flattened(node) or [node]
    if not (isinstance(last, Either) and can_hold_line_end(last)):
        return [node]
    return [form for option in last.options for form in forms(Chain((*before, option)))]
