import re
import subprocess
from itertools import product
from random import Random

import lark
import pytest

from parsemend.errors import ParsemendError
from parsemend.importers.convert import import_grammar
from tests.support import ROUNDS, accepts, bundled, cli, from_text, tool, write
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


def imported(name, text):
    grammar, notes = import_grammar(str(write(name, text)))
    assert accepts(bundled("grammar"), grammar)
    return from_text(grammar), [f"{line}: {message}" for _, line, message in notes]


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
