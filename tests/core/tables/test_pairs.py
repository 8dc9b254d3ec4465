"""The pair table of Concordia XPL, beside the one that Qureshi's analyzer printed."""

from parsemend.tables.grouping import find_groups
from tests.support import WORDS, bundled, from_text

OPERAND = "NAME STRING ( BUILTIN NUMBER"
EXPRESSION = f"{OPERAND} NOT + -"
STATEMENT = "; NAME EXIT IF OUTPUT FILE DO RETURN CALL GENERATE"
AFTER_OPERAND = "; , ) THEN = TO OR AND < > NE | + - * / MOD"
TYPE = "FIXED CHARACTER BIT"
# Where the scan is unreadable (`;` as `,` or `!`, `:` as `*`, a lost `,` or `-`), the grammar of his appendix decides.
PRINTED = {
    ";": f"{STATEMENT} DECLARE END_PROC ELSE END INLINE",
    "DECLARE": "NAME (",
    ",": f"{EXPRESSION} {TYPE}",
    "NAME": f"{AFTER_OPERAND} LITERALLY ( ENTRY {TYPE} :",
    "LITERALLY": "STRING",
    "STRING": AFTER_OPERAND,
    "(": f"{EXPRESSION} {TYPE}",
    ")": f"{AFTER_OPERAND} ( RETURNS {TYPE} INITIAL",
    "ENTRY": "( RETURNS",
    "RETURNS": "(",
    "FIXED": "; , ) INITIAL",
    "CHARACTER": "(",
    "BIT": "(",
    "INITIAL": "(",
    ":": "PROCEDURE RECURSIVE END INLINE",
    "PROCEDURE": f"; ( {TYPE}",
    "RECURSIVE": "PROCEDURE",
    "END_PROC": "; NAME",
    "EXIT": ";",
    "IF": EXPRESSION,
    "THEN": STATEMENT,
    "ELSE": STATEMENT,
    "=": f"{EXPRESSION} FILE",
    "OUTPUT": "( =",
    "FILE": "(",
    "DO": "; NAME WHILE CASE",
    "END": ";",
    "WHILE": EXPRESSION,
    "TO": EXPRESSION,
    "CASE": EXPRESSION,
    "RETURN": f"; {EXPRESSION}",
    "CALL": "NAME EXIT",
    "GENERATE": ";",
    "INLINE": "(",
    "OR": EXPRESSION,
    "AND": EXPRESSION,
    "NOT": f"{OPERAND} + -",
    "<": f"{OPERAND} = + -",
    ">": f"{OPERAND} = + -",
    "NE": f"{OPERAND} + -",
    "|": f"{OPERAND} | + -",
    **dict.fromkeys(["+", "-", "*", "/", "MOD"], OPERAND),
    "BUILTIN": f"{AFTER_OPERAND} (",
    "NUMBER": AFTER_OPERAND,
}


def names_of(language):
    symbols = language.bnf.symbols[: language.bnf.terminals]
    return {kind: s.name.strip('"') for kind, s in enumerate(symbols) if kind > 1 and s.name != '"EOF"'}


def test_the_generated_successors_are_the_printed_ones():
    language = bundled("xpl-concordia")
    names, legal = names_of(language), language.parser.is_legal_pair
    generated = {name: {names[b] for b in names if legal(a, b)} for a, name in names.items()}
    assert generated == {name: set(row.split()) for name, row in PRINTED.items()}


def test_groups_and_their_check_points_are_derived():
    language = from_text(WORDS + 's = stmt*\nstmt = NAME "=" e ";" | "do" stmt* "od"\ne = NAME | "(" e ")"\n')
    names = names_of(language)
    groups = {names[g.closer]: g for g in find_groups(language.sets)}
    assert [names[kind] for kind in groups["od"].openers] == ["do"]
    assert {";", "od", "="} <= {names.get(kind) for kind in groups[")"].checkpoints}
    assert ";" not in {names.get(kind) for kind in groups["od"].checkpoints}
