"""Reads a /pattern/ into a tree that a finite automaton can be made from.

Anchors and look-arounds at either end of a pattern are no part of that tree. They are kept as text, and the
scanner tests them once the automaton has matched.
"""

from __future__ import annotations

import re
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import GrammarError, fault_at
from parsemend.grammar import charsets
from parsemend.grammar.charsets import CharSet
from parsemend.grammar.model import Literal, Regex


class Chars(NamedTuple):
    chars: CharSet


class Chain(NamedTuple):
    items: tuple[Node, ...]


class Either(NamedTuple):
    options: tuple[Node, ...]


class Times(NamedTuple):
    item: Node
    least: int
    most: int | None
    lazy: bool = False


class Look(NamedTuple):
    """Reads nothing, but the next character (or else the last) must be one of these."""

    chars: CharSet
    ahead: bool


Node = Chars | Chain | Either | Times | Look


class Branch(NamedTuple):
    """One top-level alternative of a pattern. `before` and `after` are in the syntax of `re`."""

    node: Node
    before: str = ""
    after: str = ""
    lazy: bool = False  # it has a lazy quantifier, so it matches what a backtracking matcher would


_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "v": "\v", "a": "\a", "0": "\0"}
_ANCHORS = {"^": r"(?<![^\r\n\f\ufeff])", "$": r"(?![^\r\n])", r"\b": r"\b", r"\A": r"\A", r"\Z": r"\Z"}
_ASSERTION = r"\^|\$|\\[bAZ]|\(\?<?[=!]"
_LOOK = r"\(\?(<?)([=!])(?:[^\\\[()|^$*+?]|\\[^bAZ]|\[(?:[^\]\\]|\\.)*\])\)"
_UNSUPPORTED = {
    r"\(\?P=": "a back-reference cannot be part of an automaton; to repeat a group, write opener ... closer",
    r"\(\?\(": "a conditional group cannot be part of an automaton",
    r"\(\?>": "an atomic group cannot be part of an automaton",
    r"\(\?#": "a pattern cannot hold a comment",
    r"\(\?[a-zA-Z]+\)": "flags for the whole pattern stand after its closing '/'",
    r"\(\?(?![isa]*:|P<\w+>)": "a group can only begin with '(', '(?:', '(?P<name>', or '(?' and the flags i, s and a",
}
_CODE = r"x([0-9a-fA-F]{2})|u\{([0-9a-fA-F]{1,6})\}|u([0-9a-fA-F]{4})|U([0-9a-fA-F]{8})"


def branches(pattern: Literal | Regex, caseless: bool = False) -> list[Branch]:
    """The alternatives of a pattern. `caseless` applies to a literal; a regex has its own flags."""
    if isinstance(pattern, Regex):
        return _Parser(pattern).branches()
    sets = (charsets.of(c) for c in pattern.text)
    return [Branch(Chain(tuple(Chars(charsets.in_any_case(s) if caseless else s) for s in sets)))]


def for_re(pattern: Literal | Regex, caseless: bool = False) -> str:
    """A pattern in the syntax of Python's `re`, for the places that need groups or searching."""
    if isinstance(pattern, Literal):
        return f"(?i:{re.escape(pattern.text)})" if caseless else re.escape(pattern.text)
    text = re.sub(r"\\u\{([0-9a-fA-F]{1,6})\}|\\.", lambda m: f"\\U{m[1]:0>8}" if m[1] else m[0], pattern.text)
    return f"(?{pattern.flags}:{text})"


def as_pattern(text: str) -> str:
    """A pattern that matches just this text, in brackets or outside them."""
    controls = {"\t": r"\t", "\n": r"\n", "\r": r"\r", "\f": r"\f", "\v": r"\v"}
    return "".join(
        controls.get(c) or ("\\" * (c in r"\.^$*+?()[]{}|-") + c if c.isprintable() else f"\\u{{{ord(c):x}}}")
        for c in text
    )


def fixed_text(pattern: Literal | Regex) -> str | None:
    """The one text that a pattern matches, if it is a literal or a plain word between anchors."""
    if isinstance(pattern, Literal):
        return pattern.text
    plain = re.fullmatch(r"(?:\^|\\b)?(\w[\w-]*)(?:\\b|\$)?", pattern.text)
    return plain[1] if plain else None


def checked_for_re(pattern: Literal | Regex, text: str) -> re.Pattern[str]:
    """Compile part of a pattern with `re`, and report its complaint as a fault of the grammar."""
    try:
        return re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise fault_at(pattern.at, f"bad pattern: {getattr(error, 'msg', error)}", "pattern") from None


class _Parser:
    def __init__(self, regex: Regex) -> None:
        self.regex = regex
        self.text = regex.text
        self.index = 0
        self.lazy = False
        if unknown := set(regex.flags) - set("isa"):
            raise self.error(f"there is no flag '{min(unknown)}' (i: any case; s: '.' takes line ends; a: ASCII)")

    def error(self, message: str) -> GrammarError:
        return fault_at(self.regex.at, f"bad pattern: {message}", "pattern")

    def peek(self, pattern: str) -> re.Match[str] | None:
        return re.compile(pattern, re.DOTALL).match(self.text, self.index)

    def take(self, pattern: str) -> re.Match[str] | None:
        if match := self.peek(pattern):
            self.index = match.end()
        return match

    def branches(self) -> list[Branch]:
        found: list[Branch] = []
        while not found or self.take(r"\|"):
            self.lazy = False
            before, node, after = self.assertions(), self.chain(0, self.regex.flags), self.assertions()
            if _outer_look(node, ahead=True)[0] or _outer_look(node, ahead=False)[0]:
                raise self.error("a look-around inside brackets can see only the token's own characters")
            found.append(Branch(node, before, after, self.lazy))
        if self.peek(r"\)"):
            raise self.error("a ')' has no '('")
        if self.index < len(self.text):
            raise self.misplaced()
        return found

    def misplaced(self) -> GrammarError:
        return self.error(
            "only at either end, outside brackets, can there be an anchor or a look at more than one character"
        )

    def assertions(self) -> str:
        text = ""
        while match := self.take(_ASSERTION):
            if match[0] in _ANCHORS:
                text += _ANCHORS[match[0]]
                continue
            depth = 1
            while depth and (step := self.take(r"\\.|\[(?:[^\]\\]|\\.)*\]|.")):
                depth += (step[0] == "(") - (step[0] == ")")
            text += self.text[match.start() : self.index]
        return text and checked_for_re(self.regex, for_re(self.regex._replace(text=text))).pattern

    def chain(self, depth: int, flags: str) -> Node:
        items: list[Node] = []
        while not self.peek(r"[|)]|\Z"):
            if not self.peek(_ASSERTION):
                items.append(self.repeated(self.atom(depth, flags)))
            elif (look := self.peek(_LOOK)) and (depth or not self.peek(rf"(?:{_LOOK})+(?:\||\Z)")):
                self.take(r"\(\?<?[=!]")
                tested = self.atom(depth, flags)
                self.index = look.end()
                assert isinstance(tested, Chars)
                items.append(Look(tested.chars if look[2] == "=" else charsets.complement(tested.chars), not look[1]))
            else:
                break
        return items[0] if len(items) == 1 else Chain(tuple(items))

    def repeated(self, item: Node) -> Node:
        match = self.take(r"[*+?]|\{(\d{1,6})\}|\{(\d{0,6}),(\d{0,6})\}")
        if not match:
            return item
        lazy = bool(self.take(r"\?"))
        if self.peek(r"\+"):
            raise self.error(f"a possessive repetition ({match[0]}+) cannot be part of an automaton")
        self.lazy |= lazy
        if match[0] in "*+?":
            return Times(item, int(match[0] == "+"), 1 if match[0] == "?" else None, lazy)
        least, most = int(match[1] or match[2] or 0), match[1] or match[3]
        if most and int(most) < least:
            raise self.error(f"{match[0]} counts backwards")
        return Times(item, least, int(most) if most else None, lazy)

    def atom(self, depth: int, flags: str) -> Node:
        for start, feature in _UNSUPPORTED.items() if self.text.startswith("(?", self.index) else ():
            if self.peek(start):
                raise self.error(feature)
        if opening := self.take(r"\((?:\?([isa]*):|\?P<\w+>)?"):
            return self.group(depth + 1, flags + (opening[1] or ""))
        if stray := self.peek(r"[*+?]"):
            raise self.error(f"'{stray[0]}' has nothing to repeat")
        if self.take(r"\."):
            return Chars(charsets.ANY if "s" in flags else charsets.complement(charsets.of("\r\n")))
        if self.take(r"\["):
            return Chars(self.bracketed(flags))
        chars = self.character(flags)
        return Chars(charsets.in_any_case(chars) if "i" in flags and len(chars) == 1 else chars)

    def group(self, depth: int, flags: str) -> Node:
        if depth > limits.PATTERN_NESTING:
            raise self.error(f"brackets nest more than {limits.PATTERN_NESTING} deep")
        options = [self.chain(depth, flags)]
        while self.take(r"\|"):
            options.append(self.chain(depth, flags))
        if not self.take(r"\)"):
            raise self.misplaced() if self.peek(_ASSERTION) else self.error("a '(' has no ')'")
        if len(options) > 1 and all(isinstance(option, Chars) for option in options):
            return Chars(charsets.union(pair for own in options if isinstance(own, Chars) for pair in own.chars))
        return options[0] if len(options) == 1 else Either(tuple(options))

    def bracketed(self, flags: str) -> CharSet:
        negated = self.take(r"\^")
        ranges: list[tuple[int, int]] = []
        while not (ranges and self.take(r"\]")):
            low = self.character(flags)
            if _is_single(low) and self.take(r"-(?!\])"):
                high = self.character(flags)
                if not _is_single(high) or high < low:
                    raise self.error("a range in [ ] must run from a character to a later one")
                low = ((low[0][0], high[0][0]),)
            ranges += charsets.in_any_case(low) if "i" in flags and len(low) == 1 else low
        chars = charsets.union(ranges)
        return charsets.complement(chars) if negated else chars

    def character(self, flags: str) -> CharSet:
        if plain := self.take(r"[^\\]"):
            return charsets.of(plain[0])
        if short := self.take(r"\\([dwsDWS])"):
            return charsets.shorthand(short[1], "a" in flags)
        if named := self.take(r"\\([pP])\{([\w= -]+)\}"):
            if not (chars := charsets.named(named[2])):
                raise self.error(f"there is no Unicode category or property '{named[2]}'")
            return chars if named[1] == "p" else charsets.complement(chars)
        if coded := self.take(rf"\\(?:{_CODE})"):
            if (code := int(coded[coded.lastindex or 0], 16)) > charsets.LAST:
                raise self.error(f"there is no character {coded[0]}")
            return ((code, code),)
        escaped = self.take(r"\\(.)")
        if not escaped:
            raise self.error("it ends too soon")
        if escaped[1].isalnum() and escaped[1] not in _CONTROLS:
            hint = "; to repeat a group, write opener ... closer"
            cause = (
                f"is a back-reference, which has no meaning here{hint}"
                if escaped[1].isdigit()
                else "has no meaning here"
            )
            raise self.error(f"'{escaped[0]}' {cause}")
        return charsets.of(_CONTROLS.get(escaped[1], escaped[1]))


def _outer_look(node: Node, ahead: bool) -> tuple[bool, bool]:
    """Whether a node can look past its own end (or start), and whether it can be empty."""
    if isinstance(node, Chars | Look):
        return isinstance(node, Look) and node.ahead == ahead, isinstance(node, Look)
    if isinstance(node, Times):
        looks, empty = _outer_look(node.item, ahead)
        return looks, empty or not node.least
    if isinstance(node, Either):
        found = [_outer_look(option, ahead) for option in node.options]
        return any(looks for looks, _ in found), any(empty for _, empty in found)
    looks = False
    for own, empty in (_outer_look(item, ahead) for item in node.items[:: -1 if ahead else 1]):
        looks |= own
        if not empty:
            return looks, False
    return looks, True


def _is_single(chars: CharSet) -> bool:
    return len(chars) == 1 and chars[0][0] == chars[0][1]
