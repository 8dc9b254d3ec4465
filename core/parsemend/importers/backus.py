"""Reads plain BNF, and the cards of Qureshi's analyzer (appendix A), in their standard and augmented forms."""

from __future__ import annotations

import re
from collections.abc import Iterator

from parsemend.errors import Place, Source, fault_at
from parsemend.grammar.model import quoted
from parsemend.importers.imported import Imported, line_list
from parsemend.importers.statements import Lexeme, Rule

_ARROW = r"::=|→"
_CARD_WORD = r"<[^\s<>=][^<>]*>|\S+"
_BNF_WORD = r"""<[^\s<>=][^<>]*>|"[^"]*"|'[^']*'|(?:(?!<[^\s<>=][^<>]*>)\S)+"""
_EMPTY = ('""', "''", "ε", "<empty>", "<EMPTY>")
_USUAL = {
    "identifier": r"/[A-Za-z_][A-Za-z0-9_]*/",
    "name": r"/[A-Za-z_][A-Za-z0-9_]*/",
    "number": r"/\d+/",
    "integer": r"/\d+/",
    "string": r"/'([^'\r\n]|'')*'/",
}

_Production = tuple[int, str, list[str]]


def _from_bnf(lines: list[str], result: Imported) -> Iterator[_Production]:
    rules: list[tuple[int, str, list[str]]] = []
    for number, line in enumerate(lines, 1):
        if rule := re.match(rf"\s*(?:\d+\s+)?(<[^<>]+>|[\w-]+)\s*(?:{_ARROW})(.*)", line):
            rules.append((number, rule[1], re.findall(_BNF_WORD, rule[2])))
        elif rules and (more := re.match(r"\s*(?:\d+\s+)?(\|.*)|\s+(\S.*)", line)):
            rules[-1][2].extend(re.findall(_BNF_WORD, more[1] or more[2]))
        elif line.strip():
            result.note(number, "this line is no rule, and is left out")
    for number, head, words in rules:
        body: list[str] = []
        for word in [*words, "|"]:
            if word == "|":
                yield number, head, body
                body = []
            elif word not in _EMPTY:
                body.append(word)


def _from_cards(lines: list[str], result: Imported) -> Iterator[_Production]:
    """A card's first word is its left part if it starts in the first column; else the last card's holds."""
    cards = [(number, line) for number, line in enumerate(lines, 1) if line.strip() and line[0] != "_"]
    if all(re.match(r"[PDRSE]( |$)", line) for _, line in cards) and any(
        line[0] in "PS" or line[:3] == "R <" for _, line in cards
    ):
        if code := [number for number, line in cards if line[0] != "R"]:
            result.note(code[0], f"semantic cards dropped (lines {line_list(code)})")
        cards = [(number, line[2:]) for number, line in cards if line[0] == "R" and line[2:].strip()]
    head = ""
    for number, line in cards:
        words = re.findall(_CARD_WORD, line)
        head = head if line[0].isspace() else words.pop(0)
        if not head:
            result.note(number, "this card has no left part, and is left out")
        else:
            yield number, head, words


def read_bnf(source: Source) -> Imported:
    result, lines = Imported(source), re.split(r"\r\n|\r|\n", source.text)
    is_bnf = bool(re.search(_ARROW, source.text))
    productions = list((_from_bnf if is_bnf else _from_cards)(lines, result))
    if not productions:
        raise fault_at(Place(source, 0, 0), "found no rule; is this BNF?", "import")
    heads = dict.fromkeys(head for _, head, _ in productions)

    def symbol(word: str, line: int) -> str:
        if word in heads:
            return result.name(word)
        if not re.fullmatch(r"<[^\s<>=][^<>]*>", word):
            return quoted(word[1:-1] if is_bnf and re.fullmatch(r"""(["']).+\1""", word) else word)
        if (name := result.name(word.upper())) not in (lexeme.name for lexeme in result.lexemes):
            guess = _USUAL.get(word[1:-1].lower())
            result.parts.append(Lexeme("token", name, [guess] if guess else [], Place(source, 0, 0)))
            result.note(
                line,
                f"{word} has no rule, so it is a token; "
                + ("its pattern is a guess" if guess else "give it a pattern"),
            )
        return name

    rules: dict[str, list[str]] = {}
    for line, head, body in productions:
        rules.setdefault(result.name(head), []).append(" ".join(symbol(word, line) for word in body) or "()")
    result.add_rules([Rule(name, alternatives) for name, alternatives in rules.items()])
    used = {word for _, head, body in productions for word in body if word != head}
    if (goal := next((head for head in heads if head not in used), None)) and goal != productions[0][1]:
        result.directives.append(f"start {result.name(goal)}")
    return result
