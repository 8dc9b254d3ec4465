"""The rules of a Flex file, with their patterns in the syntax of `re`."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import Place, Source, fault_at
from parsemend.grammar.regex import as_pattern
from parsemend.importers.c_text import ESCAPE, code_end, unescaped, without_comments
from parsemend.importers.imported import Imported
from parsemend.importers.regex_text import as_unit

INITIAL = "INITIAL"

_PART = rf'"(?:[^"\\\n]|\\.)*"|\[\^?\]?(?:\[:\w+:\]|[^\]\\\n]|\\.)*\]|\{{[A-Za-z_][\w-]*\}}|{ESCAPE}|[^\s"\[]'
_RULE = re.compile(rf"[ \t]*(?:<([\w*, ]+)>)?(<<EOF>>|(?:{_PART})+)[ \t]*")
_REPEATS = re.compile(r"[*+?]|\{\d")
_POSIX = {
    "alpha": "A-Za-z",
    "digit": "0-9",
    "alnum": "A-Za-z0-9",
    "upper": "A-Z",
    "lower": "a-z",
    "blank": r" \t",
    "space": r" \t-\r",
    "xdigit": "0-9A-Fa-f",
    "punct": r"!-/:-@\[-`{-~",
    "print": " -~",
    "graph": "!-~",
    "cntrl": r"\x00-\x1f\x7f",
}


class FlexRule(NamedTuple):
    at: Place
    conditions: tuple[str, ...]  # the start conditions that it names, or "*"
    regex: str  # empty for <<EOF>>
    action: str


class FlexFile(NamedTuple):
    conditions: dict[str, bool]  # for each start condition, whether it also has the rules that name none
    is_caseless: bool
    rules: list[FlexRule]


def _regex(pattern: str, definitions: dict[str, str]) -> str:
    def inside(part: re.Match[str]) -> str:
        return _POSIX.get(part[1], "") if part[1] else as_pattern(unescaped(part[0]))

    def converted(part: re.Match[str]) -> str:
        text = part[0]
        if text[0] == '"':
            return (as_unit if _REPEATS.match(pattern, part.end()) else str)(as_pattern(unescaped(text[1:-1])))
        if text[0] == "[":
            return "[" + re.sub(rf"\[:(\w+):\]|{ESCAPE}|[\[\]]", inside, text[1:-1]) + "]"
        if len(text) > 2 and text[0] == "{":
            return definitions.get(text[1:-1], r"\?undefined")
        return as_pattern(unescaped(text)) if text[0] == "\\" else "\0" if text == "/" else text

    body, _, ahead = re.sub(_PART, converted, pattern)[: limits.PATTERN_CHARACTERS].partition("\0")
    return f"({body})(?={ahead})" if ahead else body


def _names(listed: str | None) -> tuple[str, ...]:
    return tuple(re.findall(r"[\w*]+", listed or ""))


def _rules(source: Source, start: int, definitions: dict[str, str]) -> Iterator[FlexRule]:
    text, scopes, offset = source.text, list[tuple[str, ...]](), start
    skipped = re.compile(r"\s*\n|[ \t]*/\*.*?\*/|[ \t]*//[^\n]*|%\{.*?%\}", re.DOTALL)
    while offset < len(text) and not text.startswith("%%", offset):
        line_end = end if (end := text.find("\n", offset)) >= 0 else len(text)
        line = text[offset:line_end]
        opening = re.compile(r"[ \t]*<([\w*,\s]+)>\s*\{(?=\s)").match(text, offset)
        if blank := skipped.match(text, offset):
            offset = blank.end()
        elif opening:
            scopes.append(_names(opening[1]))
            offset = opening.end()
        elif line.strip()[:1] == "}" and scopes:
            scopes.pop()
            offset = line_end
        elif (rule := _RULE.match(text, offset)) and (scopes or not line[0].isspace()):
            end = code_end(source, rule.end()) if text.startswith("{", rule.end()) else line_end
            yield FlexRule(
                Place(source, offset, end),
                tuple(dict.fromkeys(name for scope in (*scopes, _names(rule[1])) for name in scope)),
                "" if rule[2] == "<<EOF>>" else _regex(rule[2], definitions),
                without_comments(text[rule.end() : end]).strip(),
            )
            offset = max(end, line_end)
        else:
            offset = line_end + 1


def read_flex_file(source: Source, result: Imported) -> FlexFile:
    """Its definitions become fragments of the result."""
    if not (divider := re.search(r"^%%[^\n]*\n", source.text, re.MULTILINE)):
        raise fault_at(Place(source, 0, 0), "found no '%%'; is this a Flex file?", "import")
    code = r"^%\{.*?^%\}|^%top\s*\{.*?^\}|^\s*/\*.*?\*/"
    head = re.sub(code, "", source.text[: divider.start()], flags=re.DOTALL | re.MULTILINE)
    definitions: dict[str, str] = {}
    for name, pattern in re.findall(rf"^([A-Za-z_][\w-]*)[ \t]+((?:{_PART})+)", head, re.MULTILINE):
        definitions[name] = result.fragment(name, _regex(pattern, definitions), Place(source, 0, 0))
    conditions = {INITIAL: True}
    for letter, names in re.findall(r"^%([sSxX])\w*[ \t]+(.*)", head, re.MULTILINE):
        conditions |= dict.fromkeys(_names(without_comments(names)), letter in "sS")
    rules = list(_rules(source, divider.end(), definitions))
    for index in range(len(rules) - 2, -1, -1):
        if rules[index].action == "|":
            rules[index] = rules[index]._replace(action=rules[index + 1].action)
    is_caseless = bool(re.search(r"^%option.*\b(case-insensitive|caseless)", head, re.MULTILINE))
    return FlexFile(conditions, is_caseless, rules)
