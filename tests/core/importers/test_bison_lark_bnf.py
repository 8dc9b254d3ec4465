import re
import subprocess
from itertools import product
from random import Random

import lark
import pytest

from parsemend.errors import ParsemendError
from parsemend.features.listing import tree_text
from parsemend.importers.convert import import_grammar
from tests.support import ROUNDS, accepts, bundled, cli, imported, shape_of, tool, words, write
from tests.texts import damaged

BISON = r"""
%{
#include <stdio.h> /* a } in a comment */
%}
%union { int number; }
%token <number> NUMBER
%token IF "if" THEN "then" ELSE "else" NAME
%left '+' '-'
%left '*'
%precedence NEGATIVE
%%
program: %empty | program statement ';' { puts("}"); } | program error ';' ;
statement: NAME { enter(); } '=' e | "if" e "then" statement | IF e THEN statement ELSE statement ;
e: e '+' e | e '-' e | e '*' e | '-' e %prec NEGATIVE | '(' e ')' | NUMBER ;
%%
int main(void) { return 0; }
"""
FLEX = r"""
DIGIT [0-9]
%%
"if"       { return IF; }
"then"     { return THEN; }
"else"     { return ELSE; }
{DIGIT}+   { yylval.number = atoi(yytext); return NUMBER; }
[a-z]+     return NAME;
[ \t\n]+   ;
.          { return yytext[0]; }
"""
LARK = r"""
?start: (pair | call)+
pair: NAME ":" value ["!"]
call: "do"i NAME ~ 1..2 "!"
?value: INT | NAME -> word | "[" _list{value}? "]"
_list{item}: item ("," item)*
NAME: ("a".."z")+
%import common.INT
%ignore " "
"""
BNF = """
<sum> ::= <term> | <sum> + <term>
<term> ::= <identifier>
  | "(" <sum> ")"
"""


def test_bison_with_flex():
    write("calc.l", FLEX)
    language, notes = imported("calc.y", BISON)
    assert accepts(language, "if 1 then if 2 then a = -1 * (2 + 3) else b = 4;")
    assert not accepts(language, "a = 1 +;")
    assert any("1 shift/reduce" in note for note in notes)
    assert any(note.startswith("12: ") and "error" in note for note in notes)


def test_the_states_and_conflicts_are_bisons():
    language, _ = imported("calc.y", BISON)
    subprocess.run([tool("bison"), "--report=state", "calc.y"], check=True, capture_output=True)
    with open("calc.output") as file:
        report = file.read()
    assert language.tables.report["states"] == len(re.findall(r"^State \d+$", report, re.MULTILINE))
    shifts = sum(map(int, re.findall(r"(\d+) shift/reduce", report)))
    assert language.tables.report["settled_by_prefer"] == {"shift/reduce": shifts, "reduce/reduce": 0}


def test_lark_accepts_the_same():
    (language, _), peer = imported("pairs.lark", LARK), lark.Lark(LARK, parser="lalr")

    def by_lark(text):
        try:
            return bool(peer.parse(text))
        except lark.UnexpectedInput:
            return False

    texts = [" ".join(parts) for n in range(5) for parts in product(["a", ":", "1", "!", "DO", "[", "]"], repeat=n)]
    texts += ["a : [1, [b]] ! do do !", "do a b c !"]
    assert [text for text in texts if accepts(language, text) != by_lark(text)] == []
    assert sum(map(by_lark, texts)) > 5


def test_start_conditions_become_modes():
    write(
        "a.l",
        "%x STR NOTE TAG\nWORD [a-z]+\n%%\n"
        '\\"  BEGIN(STR);\n<STR>[^"]*  append(yytext);\n<STR>\\"  { BEGIN(INITIAL); return TEXT; }\n'
        '"/*"  BEGIN(NOTE);\n<NOTE>{\n  "*/"  BEGIN(0);\n  .|\\n  ;\n}\n'
        "\"<\"  { yy_push_state(TAG); return '<'; }\n<TAG>\">\"  { yy_pop_state(); return '>'; }\n"
        "<TAG>{WORD}  return KEY;\n{WORD}  return NAME;\n<INITIAL,TAG>[ \\n]+  ;\n",
    )
    language, notes = imported("a.y", "%token TEXT KEY NAME\n%%\ns: %empty | s TEXT | s NAME | s '<' KEY KEY '>';")
    assert words(language, 'a "b /* c" /* "d */ <e f> g') == ["a", '"b /* c"', "<", "e", "f", ">", "g"]
    assert accepts(language, 'a "" <e f>')
    assert notes == []


def test_a_glr_grammar_keeps_its_method_and_its_priorities():
    rules = "%glr-parser\n%%\ns: p %dprec 1 | q %dprec 2;\n// The first\np: 'a';\nq: 'a';"
    language, _ = imported("a.y", rules)
    assert language.tables.method == "glr"
    assert tree_text(language.parse("a").tree, places=False).startswith("s > q")
    assert "# The first\np = " in language.grammar.sources[0].text


def test_larks_order_among_terminals():
    grammar = 'start: (WORD | INT | "if" | PLUS)+\nWORD: /[a-z0-9]+/\nINT: ["-"|"+"] /[0-9]+/\nPLUS: "+"\n%ignore " "\n'
    (language, _), peer = imported("a.lark", grammar), lark.Lark(grammar, parser="lalr", keep_all_tokens=True)
    for text in ["12", "12ab", "ab12", "+1 + if iffy 1if", "+a"]:
        tokens = language.parse(text).tree.tokens
        ours = [
            (language.bnf.symbols[kind].name.strip('"').upper(), tokens.spelling(i))
            for i, kind in enumerate(tokens.kinds)
        ]
        assert ours[:-1] == [(token.type, token.value) for token in peer.parse(text).children], text


def test_larks_indenter_becomes_indentation():
    grammar = (
        'start: _NL* tree\ntree: NAME ("(" NAME* ")")? _NL [_INDENT tree+ _DEDENT]\n%import common.CNAME -> NAME\n'
        "%import common.WS_INLINE\n%declare _INDENT _DEDENT\n%ignore WS_INLINE\n_NL: /(\\r?\\n[\\t ]*)+/\n"
    )
    language, notes = imported("a.lark", grammar)
    assert shape_of(language, "a\n  b (x\ny)\n    c\n  d\n") == "(a (b ( x y ) c) d)"
    assert not accepts(language, "a\n    b\n  c\n")
    assert "an Indenter's" in notes[0]


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [("(?P<a>x)(?P=a)", "back-reference"), ("(x)\\1", "back-reference"), ("x*+", "possessive"), ("(?>x)", "atomic")],
)
def test_what_a_pattern_cannot_have_is_named(pattern, cause):
    _, (note,) = imported("a.lark", f'start: A | "b"\nA: /{pattern}/\n')
    assert note.startswith("2: the pattern of A is left out")
    assert cause in note


def test_a_look_ahead_inside_a_pattern_moves_to_its_front():
    language, notes = imported("a.lark", 'start: (SHORT | LONG)+\nSHORT: /r?"(?!"")[^"]*"/\nLONG: /r?""".*?"""/\n')
    assert (words(language, '"a"r"""b"""""'), notes) == (['"a"', 'r"""b"""', '""'], [])


def test_what_is_not_lalr_gets_method_glr():
    language, _ = imported("a.lark", 'start: p "x" "y" | q "x" "z"\np: "a"\nq: "a"\n')
    assert [accepts(language, text) for text in ("axy", "axz", "ax")] == [True, True, False]


def test_bnf():
    language, _ = imported("sum.bnf", BNF)
    assert accepts(language, "a + (b + c)")
    assert not accepts(language, "a + + b")


def test_cards():
    language, notes = imported("sum.cards", "<SUM> <NUMBER>\n      <SUM> + <NUMBER>\n")
    assert accepts(language, "1 + 2")
    assert "its pattern is a guess" in notes[0]


def test_the_command_prints_the_grammar_and_lists_what_it_left():
    done = cli("import", write("calc.y", BISON))
    assert done.returncode == 0
    assert "prefer shift on" in done.stdout
    assert "calc.y:12: " in done.stderr


@pytest.mark.parametrize(("name", "text"), [("a.y", BISON), ("a.l", FLEX), ("a.lark", LARK), ("a.bnf", BNF)])
def test_no_damage_crashes_an_importer(name, text):
    random, done = Random(1), 0
    write("a.y", BISON)
    for _ in range(120 * ROUNDS):
        write(name, damaged(bundled("lua"), text, random, random.randint(1, 3)))
        try:
            done += bool(import_grammar("a.y" if name == "a.l" else name)[0])
        except ParsemendError as error:
            assert str(error)
    assert done
