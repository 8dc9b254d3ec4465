"""What part each terminal plays, as far as its spelling and the shape of the rules tell."""

from __future__ import annotations

from parsemend.grammar.bnf import ILLEGAL, MIRRORS, Bnf

WORD = "word"  # a name, a number or a string: its text is the author's own
VALUE = "value"  # a keyword that can stand where a WORD can, such as true
OPENER = "opener"
CLOSER = "closer"
SEPARATOR = "separator"
JOINT = "joint"  # a keyword in the middle of a construct, such as then
KEYWORD = "keyword"
OPERATOR = "operator"
BLANK = "blank"  # a token that is white space within a line

_SEPARATORS = {",", ";", ":", "=", ":=", "←"}


def find_roles(bnf: Bnf, blank_tokens: dict[int, str]) -> list[str]:
    """`blank_tokens` has a text for each terminal that is white space."""
    symbols = bnf.symbols[: bnf.terminals]
    roles = [
        WORD if not s.text else KEYWORD if s.is_keyword else SEPARATOR if s.text in _SEPARATORS else OPERATOR
        for s in symbols
    ]
    for kind, text in blank_tokens.items():
        roles[kind] = SEPARATOR if "\n" in text else BLANK
    bodies = [production.body for production in bnf.productions[1:]]
    in_constructs = {symbol for body in bodies if len(body) > 1 for symbol in body}
    for head in range(bnf.terminals, len(bnf.symbols)):
        alone = [body[0] for body in bnf.bodies(head) if len(body) == 1 and body[0] < bnf.terminals]
        if any(roles[kind] == WORD for kind in alone):
            for kind in alone:
                roles[kind] = VALUE if roles[kind] == KEYWORD and kind not in in_constructs else roles[kind]
    for body in bodies:
        fixed = [s for s in body if s < bnf.terminals and symbols[s].text]
        for kind in fixed[1:]:
            roles[kind] = JOINT if roles[kind] == KEYWORD and symbols[fixed[0]].is_keyword else roles[kind]
    for kind in _closing_keywords(bnf):
        roles[kind] = CLOSER
    for body in bodies:
        fixed = [s for s in body if s < bnf.terminals and symbols[s].text]
        if len(fixed) == 2 and roles[fixed[0]] == KEYWORD and roles[fixed[1]] == CLOSER:
            roles[fixed[0]] = OPENER
    for opener in (kind for kind, symbol in enumerate(symbols) if symbol.text[:1] in MIRRORS):
        for closer in (kind for kind in range(bnf.terminals) if bnf.mirrors(opener, kind)):
            if symbols[opener].text[0] != "<" or all(closer in body for body in bodies if opener in body):
                roles[opener], roles[closer] = OPENER, CLOSER
    for kind in bnf.line_tokens:
        roles[kind] = SEPARATOR
    roles[ILLEGAL] = WORD
    return roles


def _closing_keywords(bnf: Bnf) -> set[int]:
    """Keywords that somewhere follow a rule, and that no rule ever follows."""
    after_rule, before_rule = set(), set()
    for head, body, *_ in bnf.productions[1:]:
        for index, symbol in enumerate(body):
            if symbol < bnf.terminals and bnf.symbols[symbol].is_keyword:
                if index and body[index - 1] >= bnf.terminals and body[:index] != (head,):
                    after_rule.add(symbol)
                if any(later >= bnf.terminals for later in body[index + 1 :]) or len(body) == 1:
                    before_rule.add(symbol)
    return after_rule - before_rule
