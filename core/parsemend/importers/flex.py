"""Takes tokens from a Flex file, where a plain pattern in the initial state plainly returns one."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend import limits
from parsemend.errors import Place, Source, fault_at
from parsemend.grammar.model import quoted
from parsemend.grammar.regex import as_pattern
from parsemend.importers.c_text import ESCAPE, code_end, unescaped, without_comments
from parsemend.importers.imported import Imported, line_list, line_of

_PART = rf'"(?:[^"\\\n]|\\.)*"|\[\^?\]?(?:\[:\w+:\]|[^\]\\\n]|\\.)*\]|\{{[A-Za-z_][\w-]*\}}|{ESCAPE}|[^\s"\[]'
_RULE = re.compile(rf"[ \t]*(?:<([\w*, ]+)>)?(<<EOF>>|(?:{_PART})+)[ \t]*")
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


def _regex(pattern: str, definitions: dict[str, str]) -> str:
    def inside(part: re.Match[str]) -> str:
        return _POSIX.get(part[1], "") if part[1] else as_pattern(unescaped(part[0]))

    def converted(part: re.Match[str]) -> str:
        text = part[0]
        if text[0] == '"':
            return as_pattern(inner) if len(inner := unescaped(text[1:-1])) == 1 else f"(?:{as_pattern(inner)})"
        if text[0] == "[":
            return "[" + re.sub(rf"\[:(\w+):\]|{ESCAPE}|[\[\]]", inside, text[1:-1]) + "]"
        if len(text) > 2 and text[0] == "{":
            return f"(?:{definitions[text[1:-1]]})" if text[1:-1] in definitions else r"\?undefined"
        return as_pattern(unescaped(text)) if text[0] == "\\" else "\0" if text == "/" else text

    body, _, ahead = re.sub(_PART, converted, pattern)[: limits.PATTERN_CHARACTERS].partition("\0")
    return f"(?:{body})(?={ahead})" if ahead else body


def _rules(source: Source, start: int) -> Iterator[tuple[int, bool, str, str]]:
    """Each rule's offset, whether it holds in the initial state, its pattern and its action."""
    text, scopes, offset = source.text, list[bool](), start
    skipped = re.compile(r"\s*\n|[ \t]*/\*.*?\*/|[ \t]*//[^\n]*|%\{.*?%\}", re.DOTALL)
    while offset < len(text) and not text.startswith("%%", offset):
        line_end = end if (end := text.find("\n", offset)) >= 0 else len(text)
        line = text[offset:line_end]
        opening = re.compile(r"[ \t]*<([\w*,\s]+)>\s*\{(?=\s)").match(text, offset)
        if blank := skipped.match(text, offset):
            offset = blank.end()
        elif opening:
            scopes.append(bool(re.search(r"INITIAL|\*", opening[1])))
            offset = opening.end()
        elif line.strip()[:1] == "}" and scopes:
            scopes.pop()
            offset = line_end
        elif (rule := _RULE.match(text, offset)) and (scopes or not line[0].isspace()):
            end = code_end(source, rule.end()) if text.startswith("{", rule.end()) else line_end
            initial = bool(re.search(r"INITIAL|\*", rule[1])) if rule[1] else any(scopes) or not scopes
            yield offset, initial, rule[2], without_comments(text[rule.end() : end]).strip()
            offset = max(end, line_end)
        else:
            offset = line_end + 1


def read_flex(source: Source, tokens: list[str], result: Imported) -> dict[str, list[str]]:
    """The patterns of the tokens, in the order of the file. Comments and blanks become directives."""
    if not (divider := re.search(r"^%%[^\n]*\n", source.text, re.MULTILINE)):
        raise fault_at(Place(source, 0, 0), "found no '%%'; is this a Flex file?", "import")
    head = re.sub(
        r"^%\{.*?^%\}|^%top\s*\{.*?^\}|^\s*/\*.*?\*/",
        "",
        source.text[: divider.start()],
        flags=re.DOTALL | re.MULTILINE,
    )
    flags = "i" * bool(re.search(r"^%option.*\b(case-insensitive|caseless)", head, re.MULTILINE))
    definitions: dict[str, str] = {}
    for name, pattern in re.findall(rf"^([A-Za-z_][\w-]*)[ \t]+((?:{_PART})+)", head, re.MULTILINE):
        definitions[name] = _regex(pattern, definitions)
    found: dict[str, list[str]] = {}
    left: dict[str, list[int]] = {}
    sharing: list[tuple[int, str]] = []
    for offset, initial, pattern, action in _rules(source, divider.end()):
        sharing.append((line_of(source.text, offset), pattern))
        if action == "|":
            continue
        returned = set(re.findall(r"\breturn\b\s*\(?\s*([\w:]+|'[^']+')", action))
        named = [
            t for r in returned for t in sorted(tokens, key=len)[::-1] if re.search(rf"(^|[_:]){re.escape(t)}$", r)
        ]
        for line, shared in sharing:
            literal = re.fullmatch(r'"((?:[^"\\]|\\.)+)"|(\w+)', shared)
            if not initial or re.search(r"BEGIN|REJECT|yyless|yymore", action) or shared == "<<EOF>>":
                left.setdefault("rules that use start conditions or rescan", []).append(line)
            elif len(returned) == 1 and named and literal and not flags:
                found.setdefault(named[0], []).append(quoted(unescaped(literal[1] or literal[2])))
            elif len(returned) == 1 and named:
                patterns = result.pattern(_regex(shared, definitions), flags, line, named[0], source.path)
                found.setdefault(named[0], []).extend(patterns)
            elif _is_ignoring(shared, action):
                regex = _regex(shared, definitions)
                blank = not re.sub(r"\\[tnrfv]|\(\?:|[\[\]()|+*\s-]", "", regex)
                result.directives += [
                    f"comment {p}" for p in result.pattern(regex, flags, line, "a comment", source.path) if not blank
                ]
            elif not all(r.startswith("'") or "yytext" in r for r in returned or ["?"]):
                left.setdefault("rules that do not plainly return one of the grammar's tokens", []).append(line)
        sharing = []
    for what, lines in left.items():
        result.note(lines[0], f"{what} left out (lines {line_list(lines)})", source.path)
    return {name: patterns for name, patterns in found.items() if patterns}


def _is_ignoring(pattern: str, action: str) -> bool:
    """Whether an action does no more than count lines."""
    rest = re.sub(r"(?i)\w*(line|loc|step)\w*\s*(\([^()]*\))?|\bcontinue\b|[\s{};+]", "", action)
    return not rest and pattern not in (".", r".|\n")
