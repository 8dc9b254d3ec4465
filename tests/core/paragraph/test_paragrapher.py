from random import Random

import pytest

from parsemend.errors import ParsemendError
from parsemend.paragraph import safety
from parsemend.paragraph.options import Options
from parsemend.scan.edits import apply_edits
from tests.support import LANGUAGES, ROUNDS, WORDS, bundled, formatted, from_text, sample, words
from tests.texts import correct_texts, damaged


def comments(language, text):
    """Each comment's words, with the number of tokens before it."""
    tokens = language.parser.reader.scan(text)
    spans = zip(tokens.comment_starts, tokens.comment_ends, strict=True)
    return [(sum(at < start for at in tokens.starts), text[start:end].split()) for start, end in spans]


@pytest.mark.parametrize("name", LANGUAGES)
def test_any_sentence_keeps_its_symbols_and_comments_and_is_stable(name):
    language, random = bundled(name), Random(1)
    for text in correct_texts(language, random, 40 * ROUNDS):
        for width in (1, random.randint(2, 30), random.randint(31, 100)):
            once = formatted(language, text, width=width)
            assert words(language, once) == words(language, text)
            assert comments(language, once) == comments(language, text)
            assert formatted(language, once, width=width) == once, (width, text)


@pytest.mark.parametrize("name", LANGUAGES)
def test_a_broken_text_keeps_its_symbols_and_its_broken_lines(name):
    language, random = bundled(name), Random(1)
    for _ in range(30 * ROUNDS):
        text = damaged(language, sample(name), random)
        result = formatted(language, text, indent=3)
        assert words(language, result) == words(language, text)
        for problem in language.parse(text).problems:
            assert text.split("\n")[text.count("\n", 0, problem.start)].strip() in result, (text, problem)


@pytest.mark.parametrize("name", ["lua", "pascal", "xpl", "xpl-concordia", "modula2", "algol68", "mini-pascal"])
def test_a_program_on_one_line_gets_its_lines_back(name):
    language = bundled(name)
    lines = formatted(language, " ".join(words(language, sample(name)))).splitlines()
    assert len(lines) > 0.65 * len([line for line in sample(name).splitlines() if line.strip()])


def test_a_layout_is_derived_from_the_shape_of_the_rules():
    language = from_text(
        WORDS
        + """left "+" "-"
left "*"
program = statement*
statement = "var" NAME "=" e ";" | e ";" | block | "if" "(" e ")" block ("else" block)?
  | "fn" NAME "(" NAME ** "," ")" block
block = "{" statement* "}"
e = e ("+" | "-" | "*") e | "-" e @"*" | primary
primary = NAME | NUMBER | primary "(" e ** "," ")" | primary "." NAME | "[" e ** "," "]"
"""
    )
    text = "fn f(a,b){var c=-a*b-1;if(c){g(c,[1,2]).h;}else{}}f(1,2);"
    expected = "fn f(a, b) {\n  var c = -a * b - 1;\n  if (c) {\n    g(c, [1, 2]).h;\n  } else {}\n}\nf(1, 2);\n"
    assert formatted(language, text) == expected


def test_a_mark_that_stands_for_a_phrase_is_no_prefix():
    language = from_text(WORDS + 'query = "select" ("*" | NAME) "from" NAME')
    assert formatted(language, "select*from t") == "select * from t\n"


def test_a_separator_can_be_a_rule_of_its_own():
    language = from_text(WORDS + 'program = "(" NAME (mark NAME)* ")"\nmark = "," | ";"\n')
    assert formatted(language, "( a ,b ;c )") == "(a, b; c)\n"


def test_a_long_list_of_numbers_is_filled():
    assert (
        formatted(bundled("json"), str(list(range(12))), width=20)
        == "[\n  0, 1, 2, 3, 4, 5,\n  6, 7, 8, 9, 10, 11\n]\n"
    )


def test_only_the_lines_of_a_range_change():
    language, text = bundled("lua"), "a=1\nif a then\nb=2\nc=3\nend\n"
    edits = language.paragrapher.edits(language.parse(text), Options(), (text.index("b"), text.index("c")))
    assert apply_edits(text, edits) == "a=1\nif a then\n  b = 2\nc=3\nend\n"


def test_edits_are_small():
    language = bundled("lua")
    text = formatted(language, sample("lua")).replace(" = ", "  = ", 1)
    assert [(end - start, new) for start, end, new in language.paragrapher.edits(language.parse(text), Options())] == [
        (1, "")
    ]


@pytest.mark.parametrize(
    "damaged_text", ["a = --x -- c", "a = - -y -- c", "a = - -x", "a = - -x -- d", "a = - -- c\n-x"]
)
def test_the_safety_check_refuses_a_changed_symbol_or_comment(damaged_text):
    scan = bundled("lua").parser.reader.scan
    with pytest.raises(ParsemendError):
        safety.check(scan("a = - -x -- c"), scan(damaged_text))


@pytest.mark.parametrize(
    ("grammar", "before", "after"),
    [
        (WORDS + 'soft "let"\ns = "let" NAME', "let   let", "let let\n"),
        (WORDS + 'contextual\ntoken PATH = /[a-z\\/]+/\ns = "open" PATH NAME', "open   a   b", "open a b\n"),
        ('token N = /[a-z]/\ns = N r\nr = () | "or" N r', " a", "a\n"),
        ('token N = /[a-z]/\ns = N r\nr = () | "or" N r', "a   or b", "a or b\n"),
        (WORDS + 'contextual\ntoken REST = /[^\\n=]+/\ns = (NAME "=" REST)*', "a=b c\n\n\n\nd=e", None),
        (WORDS + 'skip / +/\ns = NAME "," NAME', "a  ,b", "a, b"),
        (WORDS + 'skip none\ns = NAME "=" NAME', "a=b", "a=b"),
    ],
)
def test_any_way_of_scanning_can_be_formatted(grammar, before, after):
    language = from_text(grammar)
    once = formatted(language, before)
    assert words(language, once) == words(language, before)
    assert formatted(language, once) == once == (after or once)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("jsonc", "{\n  // todo\n}\n"),
        ("jsonc", '{\n  "a": [\n    // todo\n  ],\n  "b": { /* none */ }\n}\n'),
        ("lua", "t = {\n  -- todo\n}\nf(\n  -- todo\n)\n"),
        ("jsonc", "[\n  1 // one\n  , 2 // two\n  // about three\n  , 3\n]\n"),
        ("lua", "f(\n  a -- one\n  , b -- two\n)\n"),
        ("pascal", "program p;\nbegin\n  a := 1 { one }\n  ; b := 2\nend.\n"),
    ],
)
def test_comments_in_an_empty_block_or_a_comma_first_list(name, text):
    assert formatted(bundled(name), text.replace("\n  ", "\n       ")) == text
