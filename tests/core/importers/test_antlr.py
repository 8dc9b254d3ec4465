"""The grammars here are model-written. What is expected of them follows ANTLR 4's rules."""

from pathlib import Path
from random import Random

import pytest

from parsemend.errors import GrammarError, ParsemendError
from parsemend.features.profile import profile
from parsemend.importers.convert import import_grammar
from tests.colours import highlights
from tests.support import ROUNDS, accepts, bundled, cli, imported, shape_of, words, write
from tests.texts import damaged

CALC = r"""/* A calculator. */
grammar Calc;

// What a file is.
program : statement* EOF ;

statement
    : name=ID ASSIGN value=expr ';'  # assign
    // Prints
    | 'print' expr (',' expr)* ';'   # print
    ;

expr
    : expr '!'
    | <assoc=right> expr '^' expr
    | '-' expr
    | expr op=('*' | '/') expr
    | expr ('+' | '-') expr
    | expr ('<' '<' | '>' '>') expr
    | expr ('<' | '>') expr
    | <assoc=right> expr '?' expr ':' expr
    | '(' expr ')'
    | ID
    | INT
    ;

ASSIGN : '=' ;
ID : LETTER (LETTER | [0-9])* ; // a name
INT : '0'..'9'+ ;
fragment LETTER : [\p{L}_] ;
COMMENT : '/*' (COMMENT | .)*? '*/' -> channel(HIDDEN) ;
LINE : '//' ~[\r\n]* -> skip ;
WS : [ \t\r\n]+ -> skip ;
"""
NAMES = "ID : [a-z]+ ;\nWS : [ \\n]+ -> skip ;\n"


def grammar(text, **options):
    return imported("G.g4", f"grammar G;\n{text}", **options)


def test_the_result_keeps_names_order_comments_and_labels():
    text, notes = import_grammar(str(write("Calc.g4", CALC)))
    assert notes == []
    assert text.split("\n\n", 1)[1] == (
        '# A calculator.\n\nlanguage calc files "*.calc"\nmethod glr\nstart program\nordered\nlayout => breaks keep\n\n'
        "# What a file is.\nprogram = statement*\n\n"
        'statement = name:ID "=" value:expr ";"  # assign\n  # Prints\n  | "print" expr ++ "," ";"  # print\n\n'
        'ranked expr\nexpr = expr "!"\n  | expr "^" expr @right\n  | "-" expr\n  | expr op:("*" | "/") expr\n'
        '  | expr ("+" | "-") expr\n  | expr ("<" "<" | ">" ">") expr\n  | expr ("<" | ">") expr\n'
        '  | expr "?" expr ":" expr @right\n  | "(" expr ")"\n  | ID\n  | INT\n\n'
        'token ASSIGN = "="\ntoken ID = /{LETTER}({LETTER}|[0-9])*/  # a name\ntoken INT = /[0-9]+/\n'
        'fragment LETTER = /[\\p{L}_]/\ncomment "/*" "*/" nested\ncomment "//"\nskip /[ \\t\\r\\n]+/\n'
    )


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a - b - c", "((a - b) - c)"),
        ("a ^ b ^ c!", "(a ^ (b ^ (c !)))"),
        ("-a ^ b * é", "((- (a ^ b)) * é)"),
        ("a ^ -b + c", "((a ^ (- b)) + c)"),
        ("a < b << c > d >> e", "((a < (b < < c)) > (d > > e))"),
        ("a ? b : c ? d : e + 1", "(a ? b : (c ? d : (e + 1)))"),
    ],
)
def test_precedence_and_associativity(text, expected):
    language, _ = imported("Calc.g4", CALC)
    assert shape_of(language, f"print {text}; /* a /* b */ c */ // d") == f"(print {expected} ;)"


def test_a_split_grammar_with_an_import_and_modes():
    write("Letters.g4", "lexer grammar Letters;\nID : [a-z]+ ;\nWS : '_' -> skip ;\n")
    write(
        "TagLexer.g4",
        "lexer grammar TagLexer;\nimport Letters;\ntokens { TEXT }\nchannels { NOTES }\n"
        "OPEN : '<' -> pushMode(Inside) ;\nQUOTE : '\"' -> more, mode(Quoted) ;\nWS : ' ' -> channel(NOTES) ;\n"
        "mode Inside;\nCLOSE : '>' -> popMode ;\nKEY : [0-9]+ -> type(ID) ;\n"
        "mode Quoted;\nEND : '\"' -> type(TEXT), mode(DEFAULT_MODE) ;\nANY : . -> more ;\n",
    )
    parser = "parser grammar TagParser;\noptions { tokenVocab = TagLexer; }\ns : (ID | TEXT | '<' ID '>')* EOF ;\n"
    language, notes = imported("TagParser.g4", parser)
    assert (language.name, notes) == ("tag", [])
    assert words(language, 'a "b <c" <12>') == ["a", '"b <c"', "<", "12", ">"]
    assert [accepts(language, text) for text in ('a "" <1>', "<a>", "12", "a_b")] == [True, False, False, False]
    assert import_grammar("TagLexer.g4")[0].split("\n", 1)[1] == import_grammar("TagParser.g4")[0].split("\n", 1)[1]


@pytest.mark.parametrize(
    ("rules", "right", "wrong"),
    [
        ("s : (ID (';' | EOF))+ ;" + NAMES, ["a; b", "a;"], ["a b"]),
        ("s : '{' .*? '}' ~('{' | ID) EOF ;" + NAMES, ["{ a { } }", "{}}"], ["{} a", "{} {"]),
        (
            "options { caseInsensitive = true; }\ns : 'go' X ;\nX : 'x' [a-c] ;\nWS : ' ' -> skip ;",
            ["GO xB"],
            ["go xd"],
        ),
        ("s : GO 'x' ;\nGO : G O ;\nfragment G : [gG] ;\nfragment O : 'o' | 'O' ;", ["gOx"], ["goX"]),
        ("s : A+ ;\nA : 'a' ~[ab]* ('b' | EOF) ;", ["acbac", "ab"], ["aca"]),
        ("s : T+ ;\nT : [a]* [b]? ;", ["aabba"], ["c", ""]),
        ("s : B ;\nB : '(' (B | ~[()])* ')' ;", ["(a(b)())"], ["(()"]),
        ("s : G+ ;\nG : [\\p{Script=Greek}\\u{1F600}] | '\\u0041' ;", ["αA😀"], ["a"]),
        ("s : BANG ID ;\nBANG : '#!' ;" + NAMES, ["#! a"], ["a"]),
        ("s : X | ID ID ;\nunused : 'end' ;\nX : 'x' ;" + NAMES, ["a b"], ["a end"]),
    ],
)
def test_what_is_accepted(rules, right, wrong):
    language, _ = grammar(rules)
    assert [accepts(language, text) for text in right + wrong] == [True] * len(right) + [False] * len(wrong)


def test_the_earlier_lexer_rule_wins_a_tie():
    language, notes = grammar(
        "s : (KEY | ID | ANY | 'if' '!')+ ;\nWS : ' ' -> skip ;\nID : [a-z]+ ;\nKEY : 'key' ;\nANY : . ;"
    )
    tokens = language.parse("key ? if!").tree.tokens
    assert [language.bnf.symbols[kind].name for kind in tokens.kinds[:-1]] == ["ID", "ANY", '"if"', '"!"']
    assert notes == [
        "5: the pattern of KEY is left out: the token KEY is hidden: the token ID matches its text and wins"
    ]


def test_a_loop_is_greedy_unless_it_says_otherwise():
    for loop, expected in (("*", "((a b) c)"), ("*?", "(a (b c))")):
        language, _ = grammar(f"s : p q ;\np : ID ID{loop} ;\nq : ID+ ;" + NAMES)
        assert shape_of(language, "a b c") == expected


def test_code_is_listed_and_the_rest_loads():
    language, notes = grammar(
        "@members { int n = '}'; }\ns[int a] returns [int b]\n: {ok()}? ID { n++; }\n| { no(); } s[1] ID ;\n" + NAMES
    )
    assert accepts(language, "a b")
    assert notes == [
        "2: actions are not carried over (lines 2, 4-5)",
        "3: arguments and results of rules are not carried over (lines 3, 5)",
        "4: predicates are not carried over; they count as true",
    ]


def test_a_rule_that_never_ends_does_not_keep_the_rest_from_loading():
    language, (note,) = grammar("s : ID | endless ;\nendless : '(' endless ')' ;" + NAMES)
    assert accepts(language, "a")
    assert "endless never ends" in note


def test_the_start_rule():
    rules = "part : ID ;\nwhole : part part EOF ;\n" + NAMES
    assert accepts(grammar(rules)[0], "a b")
    assert accepts(grammar(rules, start="part")[0], "a")
    with pytest.raises(ParsemendError, match="did you mean 'whole'"):
        grammar(rules, start="hole")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("s : 'a' ;", "G.g4:1:1: expected 'grammar'"),
        ("grammar G;\ns : 'a'\nt : 'b' ;", "G.g4:3:3: expected ';' at the end of 's'"),
        ("grammar G;\ns : 'a ;", "G.g4:2:5: this string is never closed"),
        ("grammar G;\ns : { a ;", "G.g4:2:5: this '{' is never closed"),
        ("grammar G;\ns : tail ;\ntall : 'a' ;", "G.g4:2:5: there is no rule 'tail'; did you mean 'tall'?"),
        ("grammar G;\ns : A ;\nA : [z-a] ;", "G.g4:3:5: a range runs from one character to a later one"),
        ("grammar G;\ns : A ;\nA : 'a' -> pushMode(M) ;", "G.g4:3:1: there is no mode 'M'"),
        ("grammar G;\ns : 'a' ;\ns : 'b' ;", "G.g4:3:1: 's' is defined twice"),
        ("parser grammar G;\noptions { tokenVocab = L; }\ns : A ;", "G.g4:2:24: there is no L.g4 beside this file"),
    ],
)
def test_a_malformed_grammar_gets_an_error_with_its_place(text, message):
    with pytest.raises(GrammarError) as caught:
        import_grammar(str(write("G.g4", text)))
    assert str(caught.value).startswith(message)


def test_no_damage_crashes_the_importer():
    random, done = Random(1), 0
    for _ in range(150 * ROUNDS):
        write("Calc.g4", damaged(bundled("lua"), CALC, random, random.randint(1, 3)))
        try:
            done += bool(import_grammar("Calc.g4")[0])
        except ParsemendError as error:
            assert str(error)
    assert done


def test_tokens_tell_colours_comments_and_the_words_of_messages():
    language, _ = grammar(
        "file_ : (htmlElement | NL)+ EOF ;\nhtmlElement : KW_DAY STRINGLITERAL INT_ NL | COMMENT ;\n"
        "KW_DAY : 'day' 's'? ;\nSTRINGLITERAL : '\"' .*? '\"' ;\nINT_ : [0-9]+ ;\nNL : '\\r'? '\\n' ;\n"
        "COMMENT : '#' ~[\\n]* ;\nWS : ' ' -> skip ;"
    )
    text = 'days "a" 1\n# b'
    found = highlights(language.vocabulary, language.names_in(language.parse(text)))
    assert [highlight.colour for highlight in found] == ["keyword", "string", "number", "comment"]
    assert profile(language.vocabulary, language.layout).line_comment == "#"
    messages = [language.parse(text).problems[0].message for text in ("day 1\n", 'day "a" 1', "")]
    assert messages[:2] == ["missing a string literal after 'day'", "missing a line end after '1'"]
    assert "a file" not in messages[2]
    assert language.bnf.symbols[language.bnf.numbers["htmlElement"]].shown == "an HTML element"


def test_init_makes_a_working_folder():
    write("Calc.g4", CALC)
    write("a.sum", "x = 1;\n")
    write("b.sum", "print 2, x;\n")
    assert cli("init", "sums", "a.sum", "--from", "Calc.g4", "b.sum").returncode == 0
    assert Path("sums/samples/b.sum").read_text() == "print 2, x;\n"
    assert cli("test", cwd="sums").returncode == 0
    write("sums/c.sum", "print 1")
    assert "missing ';' after '1'" in cli("check", "c.sum", cwd="sums").stdout
    assert cli("init", "sums", "--from", "Calc.g4").returncode == 2


def test_init_names_a_sample_that_the_grammar_rejects():
    done = cli("init", "sums", "--from", write("Calc.g4", CALC), write("a.sum", "x = 1\n"))
    assert done.returncode == 1
    assert "a.sum:1:5: this sample is not correct by the grammar: missing ';'" in done.stderr
