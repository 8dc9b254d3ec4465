"""Sets of characters, as sorted tuples of disjoint (first, last) code point ranges."""

from __future__ import annotations

import re
import sys
import unicodedata
from array import array
from collections.abc import Callable, Iterable
from functools import cache
from itertools import groupby

CharSet = tuple[tuple[int, int], ...]

LAST = 0x10FFFF
ANY: CharSet = ((0, LAST),)

_LONG_NAMES = """
    letter:L lc:Lu+Ll+Lt casedletter:Lu+Ll+Lt uppercaseletter:Lu lowercaseletter:Ll titlecaseletter:Lt
    modifierletter:Lm otherletter:Lo mark:M nonspacingmark:Mn spacingmark:Mc enclosingmark:Me number:N decimalnumber:Nd
    digit:Nd letternumber:Nl othernumber:No punctuation:P punct:P connectorpunctuation:Pc dashpunctuation:Pd
    openpunctuation:Ps closepunctuation:Pe initialpunctuation:Pi finalpunctuation:Pf otherpunctuation:Po symbol:S
    mathsymbol:Sm currencysymbol:Sc modifiersymbol:Sk othersymbol:So separator:Z spaceseparator:Zs lineseparator:Zl
    paragraphseparator:Zp other:C control:Cc format:Cf surrogate:Cs privateuse:Co unassigned:Cn alpha:L+Nl
    alphabetic:L+Nl alnum:L+Nl+Nd
"""
_CATEGORIES = {name: tuple(codes.split("+")) for name, codes in re.findall(r"(\w+):(\S+)", _LONG_NAMES)}
_PROPERTIES: dict[str, Callable[[str], bool]] = {
    **dict.fromkeys(("idstart", "xidstart", "ids", "xids"), lambda c: c.isidentifier() and c != "_"),
    **dict.fromkeys(("idcontinue", "xidcontinue", "idc", "xidc"), lambda c: f"a{c}".isidentifier()),
    **dict.fromkeys(("whitespace", "wspace", "space"), lambda c: c.isspace() and not "\x1c" <= c <= "\x1f"),
    **dict.fromkeys(("uppercase", "upper"), str.isupper),
    **dict.fromkeys(("lowercase", "lower"), str.islower),
    "ascii": str.isascii,
}
_SCRIPT_NAMES = "latin greek cyrillic armenian hebrew arabic devanagari thai georgian hangul hiragana katakana"
_SCRIPTS = {"han": "CJK "} | {name: f"{name.upper()} " for name in _SCRIPT_NAMES.split()}
"""Python has no table of scripts, so these are told by how their letters' names begin."""


def union(ranges: Iterable[tuple[int, int]]) -> CharSet:
    merged: list[tuple[int, int]] = []
    for first, last in sorted(ranges):
        if merged and first <= merged[-1][1] + 1:
            merged[-1] = (merged[-1][0], max(last, merged[-1][1]))
        else:
            merged.append((first, last))
    return tuple(merged)


def of(characters: Iterable[str]) -> CharSet:
    return union((ord(c), ord(c)) for c in characters)


def complement(chars: CharSet) -> CharSet:
    edges = [-1, *(edge for pair in chars for edge in pair), LAST + 1]
    return tuple((a + 1, b - 1) for a, b in zip(edges[::2], edges[1::2], strict=True) if b - a > 1)


def in_any_case(chars: CharSet) -> CharSet:
    """The set with each letter's other case. Ranges of many thousands are taken to hold both already."""
    others = (
        other
        for first, last in chars
        if last - first < 2000
        for code in range(first, last + 1)
        for other in (chr(code).lower(), chr(code).upper())
        if len(other) == 1
    )
    return union([*chars, *of(others)])


def partition(sets: Iterable[CharSet]) -> tuple[array[int], array[int], list[list[int]]]:
    """Group the characters that no set tells apart. Also gives the classes that make up each set."""
    toggles, parts = {0: 0}, []
    for number, chars in enumerate(sets):
        parts.append(list[int]())
        for first, last in chars:
            toggles[first] = toggles.get(first, 0) ^ 1 << number
            toggles[last + 1] = toggles.get(last + 1, 0) ^ 1 << number
    bounds, classes = array("i"), array("i")
    numbers: dict[int, int] = {}
    inside = 0
    for bound in sorted(toggles):
        inside ^= toggles[bound]
        if bound <= LAST:
            bounds.append(bound)
            classes.append(numbers.setdefault(inside, len(numbers)))
    for inside, number in numbers.items():
        for member in (member for member in range(len(parts)) if inside >> member & 1):
            parts[member].append(number)
    return bounds, classes, parts


def _every_character() -> str:
    return array("I", range(LAST + 1)).tobytes().decode(f"utf-32-{sys.byteorder[0]}e", "surrogatepass")


@cache
def shorthand(letter: str, ascii_only: bool) -> CharSet:
    """The set for \\d, \\w or \\s, or its complement for the capital letter. Digits are always ASCII."""
    if letter.isupper():
        return complement(shorthand(letter.lower(), ascii_only))
    narrow = ascii_only or letter == "d"
    text = "".join(map(chr, range(128))) if narrow else _every_character()
    runs = re.finditer(f"\\{letter}+", text, re.ASCII if narrow else 0)
    return tuple((run.start(), run.end() - 1) for run in runs)


@cache
def _categories() -> list[tuple[str, int, int]]:
    found, first = [], 0
    for name, run in groupby(map(unicodedata.category, _every_character())):
        length = sum(1 for _ in run)
        found.append((name, first, first + length - 1))
        first += length
    return found


@cache
def named(name: str) -> CharSet:
    """A Unicode category, property or script, however its name is spelt; empty where there is none of that name."""
    key = re.sub(r"[\s_-]", "", name.rpartition("=")[2]).lower()
    codes = _CATEGORIES.get(key, (key.capitalize(),))
    if chars := union((first, last) for own, first, last in _categories() if key and own.startswith(codes)):
        return chars
    if test := _PROPERTIES.get(key):
        return of(filter(test, _every_character()))
    if key in _SCRIPTS:
        letters = (chr(code) for first, last in named("Alphabetic") + named("M") for code in range(first, last + 1))
        return of(c for c in letters if unicodedata.name(c, "").startswith(_SCRIPTS[key]))
    return ()


def holds(chars: CharSet, character: str) -> bool:
    return any(first <= ord(character) <= last for first, last in chars)
