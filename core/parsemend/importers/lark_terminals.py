"""Lark's terminals: their patterns, and the order in which its lexer tries them."""

from __future__ import annotations

import re
from math import inf

from parsemend import limits
from parsemend.errors import GrammarError, fault_at
from parsemend.grammar.model import Regex
from parsemend.grammar.regex import Chain, Chars, Either, Node, Times, as_pattern, branches
from parsemend.importers.imported import Imported
from parsemend.importers.lark_syntax import Definition, Item
from parsemend.importers.regex_text import alternatives, as_unit, with_looks_in_front

_EXPONENT = r"[eE][+-]?[0-9]+"
_DECIMAL = r"[0-9]+\.[0-9]*|\.[0-9]+"
_FLOAT = rf"[0-9]+{_EXPONENT}|(?:{_DECIMAL})(?:{_EXPONENT})?"
COMMON = {
    "DIGIT": "[0-9]",
    "HEXDIGIT": "[0-9a-fA-F]",
    "INT": "[0-9]+",
    "SIGNED_INT": "[+-]?[0-9]+",
    "DECIMAL": _DECIMAL,
    "FLOAT": _FLOAT,
    "SIGNED_FLOAT": f"[+-]?(?:{_FLOAT})",
    "NUMBER": f"{_FLOAT}|[0-9]+",
    "SIGNED_NUMBER": f"[+-]?(?:{_FLOAT}|[0-9]+)",
    "ESCAPED_STRING": r'"(?:[^"\\\n]|\\.)*"',
    "_EXP": _EXPONENT,
    "LCASE_LETTER": "[a-z]",
    "UCASE_LETTER": "[A-Z]",
    "LETTER": "[A-Za-z]",
    "WORD": "[A-Za-z]+",
    "CNAME": "[A-Za-z_][A-Za-z0-9_]*",
    "WS_INLINE": r"[ \t]+",
    "WS": r"[ \t\f\r\n]+",
    "CR": r"\r",
    "LF": r"\n",
    "NEWLINE": r"(?:\r?\n)+",
    "SH_COMMENT": r"#[^\n]*",
    "CPP_COMMENT": r"//[^\n]*",
    "SQL_COMMENT": r"--[^\n]*",
    "C_COMMENT": r"/\*(?s:.*?)\*/",
}
"""What the terminals of Lark's `common` match."""
_COMMON_LENGTHS = dict(
    zip(
        COMMON,
        (5, 21, 10, 24, 44, 126, 140, 141, 155, 20, 31, 5, 5, 15, 20, 53, 13, 12, 1, 1, 12, 6, 9, 7, 13),
        strict=True,
    )
)
"""How long Lark's own pattern is for each of those."""


def counts(item: Item) -> tuple[int, int]:
    least, _, most = item.text.partition("..")
    if not int(least) <= int(most or least) <= limits.GRAMMAR_NESTING - 4:
        raise fault_at(item.at, f"cannot repeat {item.text} times", "import")
    return int(least), int(most or least)


def flags_of(item: Item) -> str:
    return "".join(sorted(set(item.flags) & set("is")))


def regex_of(item: Item, result: Imported, is_inner: bool = False) -> str:
    """For an item in which each terminal that it names is there too. Those become fragments of the result."""
    if item.kind == "common":
        return COMMON[item.text]
    if item.kind == "range":
        return f"[{as_pattern(item.text[0])}-{as_pattern(item.text[-1])}]"
    if item.kind in ("string", "regex"):
        text = as_pattern(item.text) if item.kind == "string" else item.text
        text = re.sub(r"(\\.|\[(?:[^\]\\]|\\.)*\])|\s+|#[^\n]*", r"\1", text) if "x" in item.flags else text
        return f"(?{flags_of(item)}:{text})" if flags_of(item) and is_inner else text
    parts = [regex_of(part, result, True) for part in item.parts]
    if item.kind == "name":
        has_look = re.search(r"\(\?<?[=!]|\\b|[$^](?!\S*\])", parts[0])  # which may have to be at the very end
        return parts[0] if has_look else result.fragment(item.text, parts[0], item.at)
    if item.kind == "|":
        return "|".join(parts)
    joined = "".join(f"({part})" if len(alternatives(part)) > 1 and len(parts) > 1 else part for part in parts)
    if len(joined) > limits.PATTERN_CHARACTERS:
        raise fault_at(item.at, "this terminal's pattern grows too long", "limit")
    if item.kind == " ":
        return joined
    return as_unit(joined) + (item.kind if item.kind != "~" else "{{{},{}}}".format(*counts(item)))


def rank_of(definition: Definition, result: Imported) -> tuple[int, bool, float, int, str]:
    """Lark tries the higher priority first; then what can match more, the longer pattern, and the earlier name.

    A string takes over a pattern's match of the same text, so strings come first.
    """
    body = definition.body
    try:
        width = max(
            _width(branch.node)
            for branch in branches(Regex(with_looks_in_front(result.written_out(regex_of(body, result))), "", body.at))
        )
    except GrammarError:
        width = inf
    return -definition.priority, body.kind != "string", -width, -_length(body), definition.name


def _width(node: Node) -> float:
    if isinstance(node, Chain):
        return sum(map(_width, node.items))
    if isinstance(node, Either):
        return max(map(_width, node.options))
    if isinstance(node, Times):
        return inf if node.most is None else node.most and node.most * _width(node.item)
    return int(isinstance(node, Chars))


def _length(item: Item, is_inner: bool = False) -> int:
    """Of the pattern that Lark makes of an item. It puts a group round each choice, repetition and flag."""
    group = len("(?:)")
    if item.kind == "name":
        return _length(item.parts[0], is_inner)
    if item.kind == "common":
        return _COMMON_LENGTHS[item.text]
    if item.kind == "range":
        return len("[a-z]")
    if item.kind in ("string", "regex"):
        text = re.escape(item.text) if item.kind == "string" and is_inner else item.text
        return len(text) + (group + 1) * len(item.flags) * is_inner
    inner = sum(_length(part, True) for part in item.parts)
    if item.kind == " ":
        return inner
    marks = {"|": len(item.parts) - 1, "~": len(f"{{{item.text}}}".replace("..", ","))}
    return inner + group + marks.get(item.kind, 1)
