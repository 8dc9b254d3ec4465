"""Reads a /pattern/ into a tree that a finite automaton can be made from.

Anchors and look-arounds are no part of that tree. They may stand at either end of a pattern, where they are
kept as text: the scanner tests them once the automaton has matched.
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


Node = Chars | Chain | Either | Times


class Branch(NamedTuple):
    """One top-level alternative of a pattern. `before` and `after` are in the syntax of `re`."""

    node: Node
    before: str = ""
    after: str = ""
    lazy: bool = False  # it has a lazy quantifier, so it matches what a backtracking matcher would


_CONTROLS = {"n": "\n", "r": "\r", "t": "\t", "f": "\f", "v": "\v", "a": "\a", "0": "\0"}
_ANCHORS = {"^": r"(?<![^\r\n\f\ufeff])", "$": r"(?![^\r\n])", r"\b": r"\b", r"\A": r"\A", r"\Z": r"\Z"}
_ASSERTION = r"\^|\$|\\[bAZ]|\(\?<?[=!]"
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
    text = re.sub(
        r"\\u\{([0-9a-fA-F]{1,6})\}|\\.", lambda m: f"\\U{m[1]:0>8}" if m[1] else m[0], pattern.text
    )
    return f"(?{pattern.flags}:{text})"


def fixed_text(pattern: Literal | Regex) -> str | None:
    """The one text that a pattern matches, if it is a literal or a plain word between anchors."""
    if isinstance(pattern, Literal):
        return pattern.text
    plain = re.fullmatch(r"(?:\^|\\b)?(\w+)(?:\\b|\$)?", pattern.text)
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
            found.append(Branch(node, before, after, self.lazy))
        if self.peek(r"\)"):
            raise self.error("a ')' has no '('")
        if self.index < len(self.text):
            raise self.misplaced()
        return found

    def misplaced(self) -> GrammarError:
        return self.error("an anchor or a look-around can stand only at either end, outside brackets; a look at the next character, also before more text")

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
        items = []
        while not self.peek(rf"[|)]|\Z|{_ASSERTION}"):
            items.append(self.repeated(self.atom(depth, flags)))
        if ahead := self.peek(rf"\(\?([=!])(?:[^\\\[()|]|\\.|\[(?:[^\]\\]|\\.)*\])\)(?![|)]|\Z|{_ASSERTION})"):
            items.append(self.after_lookahead(ahead[1] == "=", depth, flags))
        return items[0] if len(items) == 1 else Chain(tuple(items))

    def after_lookahead(self, positive: bool, depth: int, flags: str) -> Node:
        """A look at one character, in the middle of a pattern, narrows the first character of what follows."""
        self.index += 3
        tested = self.atom(depth, flags)
        self.index += 1
        if depth > limits.GRAMMAR_NESTING or not isinstance(tested, Chars):
            raise self.misplaced()
        rest = self.chain(depth + 1, flags)
        if _can_be_empty(rest):
            raise self.misplaced()
        return _starting(rest, charsets.complement(tested.chars) if positive else tested.chars)

    def repeated(self, item: Node) -> Node:
        match = self.take(r"[*+?]|\{(\d{1,6})\}|\{(\d{0,6}),(\d{0,6})\}")
        if not match:
            return item
        lazy = bool(self.take(r"\?"))
        self.lazy |= lazy
        if match[0] in "*+?":
            return Times(item, int(match[0] == "+"), 1 if match[0] == "?" else None, lazy)
        least, most = int(match[1] or match[2] or 0), match[1] or match[3]
        if most and int(most) < least:
            raise self.error(f"{match[0]} counts backwards")
        return Times(item, least, int(most) if most else None, lazy)

    def atom(self, depth: int, flags: str) -> Node:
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
        if depth > limits.GRAMMAR_NESTING:
            raise self.error(f"brackets nest more than {limits.GRAMMAR_NESTING} deep")
        options = [self.chain(depth, flags)]
        while self.take(r"\|"):
            options.append(self.chain(depth, flags))
        if not self.take(r"\)"):
            raise self.misplaced() if self.peek(_ASSERTION) else self.error("a '(' has no ')'")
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
        if named := self.take(r"\\([pP])\{(\w+)\}"):
            if not (chars := charsets.category(named[2])):
                raise self.error(f"there is no Unicode category '{named[2]}'")
            return chars if named[1] == "p" else charsets.complement(chars)
        if coded := self.take(rf"\\(?:{_CODE})"):
            if (code := int(coded[coded.lastindex or 0], 16)) > charsets.LAST:
                raise self.error(f"there is no character {coded[0]}")
            return ((code, code),)
        escaped = self.take(r"\\(.)")
        if not escaped:
            raise self.error("it ends too soon")
        if escaped[1].isalnum() and escaped[1] not in _CONTROLS:
            hint = "; to repeat a group, write opener ... closer" if escaped[1].isdigit() else ""
            raise self.error(f"'{escaped[0]}' has no meaning here{hint}")
        return charsets.of(_CONTROLS.get(escaped[1], escaped[1]))


def _can_be_empty(node: Node) -> bool:
    if isinstance(node, Times):
        return not node.least or _can_be_empty(node.item)
    if isinstance(node, Either):
        return any(map(_can_be_empty, node.options))
    return isinstance(node, Chain) and all(map(_can_be_empty, node.items))


def _starting(node: Node, excluded: CharSet) -> Node:
    """What a node matches that is not empty, and starts with none of the excluded characters."""
    if isinstance(node, Chars):
        return Chars(charsets.complement(charsets.union([*charsets.complement(node.chars), *excluded])))
    if isinstance(node, Either):
        return Either(tuple(_starting(option, excluded) for option in node.options))
    if isinstance(node, Times):
        rest = node._replace(least=max(0, node.least - 1), most=node.most and node.most - 1)
        return Chain((_starting(node.item, excluded), rest)) if node.most != 0 else Either(())
    options: list[Node] = []
    for index, item in enumerate(node.items):
        options.append(Chain((_starting(item, excluded), *node.items[index + 1 :])))
        if not _can_be_empty(item):
            break
    lazy = isinstance(first := next(iter(node.items), None), Times) and first.lazy
    return Either(tuple(options[::-1] if lazy else options))


def _is_single(chars: CharSet) -> bool:
    return len(chars) == 1 and chars[0][0] == chars[0][1]
