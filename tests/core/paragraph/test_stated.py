"""What `layout` lines say of single gaps, under both kinds of breaks; and the lines that change nothing."""

import pytest

from tests.support import WORDS, bundled, faults_of, formatted, from_text

BASE = (
    WORDS
    + """comment "//"
left "<"
left "+"
left "*"
left "." "(" "["
program = statement*
statement = NAME "=" e ";" | block | label | record
block = "{" statements "}"
statements = statement*
label = NUMBER ":"
record = "record" NAME "{" field* "}"
field = NAME type:(NAME | record) tag:NUMBER? ";"
e = e ("<" | "+" | "*") e | e "." NAME | e "(" e ** "," ")" | e "[" e "]" | NAME | NUMBER
"""
)
BOTH = [
    (
        'layout "*" "+" => tight as operand',
        "a = b * c + d + e < f * g;\nh = i * j;\n",
        "a = b*c+d+e < f*g;\nh = i * j;\n",
    ),
    ('layout "+" => tight as argument', "a = f(b + c, g(d + e));\n", "a = f(b+c, g(d + e));\n"),
    ('layout "=" => tight in block', "a = 1;\n{\n  b = 2;\n}\n", "a = 1;\n{\n  b=2;\n}\n"),
    ('layout "(" => spaced to ")"', "a = f() + g(b);\n", "a = f( ) + g(b);\n"),
    ('layout "=" => tight\nlayout e => spaced before', "a = b;\n", "a= b;\n"),
    ('layout e => spaced before\nlayout "=" => tight', "a = b;\n", "a=b;\n"),
    ("layout e => spaced after", "a = b;\n", "a = b;\n"),
    ('layout ";" => spaced before', "a = b;\n", "a = b ;\n"),
    (
        "layout label => hang 0",
        "{\na = 1;\n1:\nb = 2;\n{\n2:\nc = 3;\n}\n}\n",
        "{\n  a = 1;\n1:\n  b = 2;\n  {\n  2:\n    c = 3;\n  }\n}\n",
    ),
    (
        "layout block.statements => hang 2",
        "{\na = 1;\nb = 2;\nc = 3;\n}\n",
        "{\n    a = 1;\n    b = 2;\n    c = 3;\n}\n",
    ),
    (
        "layout statement => hang 2",
        "a = 1;\nb = 2;\n{\nc = 3;\nd = 4;\n}\n",
        "a = 1;\nb = 2;\n{\n    c = 3;\n    d = 4;\n}\n",
    ),
    (
        "layout field.type field.tag => column\nlayout => comments column",
        "record r {\na b 1; // x\ncc ddd 2; // y\neeee f;\n// z\ng h;\n}\n",
        "record r {\n  a    b   1; // x\n  cc   ddd 2; // y\n  eeee f;\n  // z\n  g h;\n}\n",
    ),
    (
        "layout field.type => column single",
        "record r {\na b;\ncc d;\nlong record s {\ne f;\n};\n}\n",
        "record r {\n  a  b;\n  cc d;\n  long record s {\n    e f;\n  };\n}\n",
    ),
    (
        "layout => comments block",
        "a = 1; // x\nlong = 2;\n\nb = 3; // y\n",
        "a = 1;    // x\nlong = 2;\n\nb = 3; // y\n",
    ),
    (
        "layout record => apart 1 before",
        "a = 1;\n// r\nrecord r {}\n{\nrecord s {}\nb = 2;\n}\n",
        "a = 1;\n\n// r\nrecord r {}\n{\n  record s {}\n  b = 2;\n}\n",
    ),
]
KEPT = [
    ('layout "+" => wrap after', "a = b\n+ c;\n", "a = b +\n  c;\n"),
    ('layout "," => hang aligned after', "a = fun(b,\nc,\nd);\n", "a = fun(b,\n        c,\n        d);\n"),
    ('layout "." => hang 2', "a = b\n.c()\n.d();\n", "a = b\n    .c()\n    .d();\n"),
    ('layout record."{" => inline before', "record r\n{\na b;\n}\n", "record r {\n  a b;\n}\n"),
]
CASES = [
    (f"{mode}\n{lines}", *texts) for lines, *texts in BOTH for mode in ("", "layout => breaks keep, habits ignore")
]
CASES += [(f"layout => breaks keep, habits ignore\n{lines}", *texts) for lines, *texts in KEPT]


@pytest.mark.parametrize(("lines", "before", "after"), CASES)
def test_a_line_holds_and_is_stable(lines, before, after):
    language = from_text(BASE + lines)
    assert formatted(language, before) == after
    assert formatted(language, after) == after


def test_columns_keep_line_ends_count_wide_characters_and_leave_an_off_region_alone():
    language = from_text('token NAME = /\\w+/\ncomment "#"\np = s*\ns = NAME "=" NAME ";"\nlayout "=" => column')
    off = "# parsemend: off\r\nc = d;\r\nlong  = e;\r\n"
    assert formatted(language, f"表 = a;\r\nb = a;\r\n{off}") == f"表 = a;\r\nb  = a;\r\n{off}"


SKIPPING = (
    WORDS
    + 'skip /[\\s,]+/\ncomment "#"\nquery = "{" field+ "}"\nfield = NAME ("(" pair+ ")")?\npair = NAME ":" NUMBER\n'
)


@pytest.mark.parametrize(
    ("line", "after"),
    [
        ("", "{\n  a(b: 1, c: 2 d: 3),\n  e, # f\n  g\n}\n"),
        ('layout pair field => skipped ","', "{\n  a(b: 1, c: 2, d: 3)\n  e, # f\n  g\n}\n"),
        ("layout pair => skipped none", "{\n  a(b: 1 c: 2 d: 3),\n  e, # f\n  g\n}\n"),
        ('layout pair => skipped ";"', "{\n  a(b: 1, c: 2 d: 3),\n  e, # f\n  g\n}\n"),
    ],
)
def test_commas_that_the_scanner_skips(line, after):
    language = from_text(SKIPPING + line)
    assert formatted(language, "{a(b:1 ,c:2 d:3),\n      e, # f\ng}") == after
    assert formatted(language, after) == after


SCHEMA = (
    WORDS
    + """soft "map" "optional" "returns"
file = item*
item = "optional"? type NAME "=" NUMBER ("[" NAME "]")? ";" | "rpc" NAME "(" type ")" "returns" "(" type ")" ";"
  | "option" (NAME | "(" type ")") ++ "." "=" shift ";"
type = "."? NAME ++ "." | "map" "<" NAME "," NAME ">"
shift = NUMBER ">" ">" NUMBER
"""
)


def test_the_guesses_where_the_rules_give_no_reason():
    tidy = "map<k, v> a = 1 [b];\noptional .c.d e = 2;\nrpc f(g) returns (h);\noption (i.j).k = 8 >> 1;\n"
    untidy = "map <k,v>a=1[b];optional.c.d e=2;rpc f (g)returns(h);option(i.j) .k=8> >1;"
    assert formatted(from_text(SCHEMA), untidy) == tidy


def test_a_habit_of_the_text_beats_a_guess_unless_the_text_is_untidy():
    language, habit = from_text(SCHEMA), "rpc f (g) returns(h);\n"
    assert formatted(language, habit * 4 + "rpc f(g) returns (h);\n") == habit * 5
    assert formatted(language, "rpc f ( g ) returns( h ) ;\n" * 5) == "rpc f(g) returns (h);\n" * 5


def test_pascals_nested_routines_are_indented():
    text = "program p;\nprocedure a;\n  procedure b;\n  begin\n    c\n  end;\nbegin\n  b\nend;\nbegin\n  a\nend.\n"
    assert formatted(bundled("pascal"), " ".join(text.split())) == text


LINES = (
    WORDS + 'token NL = /\\n/\np = (s? NL)*\ns = NAME | block\nblock = "{" statements "}"\nstatements = s? (NL s?)*\n'
)


@pytest.mark.parametrize(
    ("grammar", "reason"),
    [
        (BASE + "layout block.statements => indent", "begins a line there already"),
        (LINES + "layout block.statements => indent", "begins a line there already"),
        (LINES + 'layout "{" => inline', "lines are syntax"),
        (BASE + 'layout "," => tight before', "tight already"),
        (BASE + 'layout "+" => spaced', "spaced already"),
        (BASE + "layout field => break before", "a line ends there already"),
        (BASE + "layout label => fill", "no list"),
        (BASE + "layout statements => lines", "laid out so already"),
        (BASE + 'layout "*" => tight\nlayout "*" => spaced', "a later line"),
        (BASE + 'layout field => skipped ","', "does not skip"),
        (BASE + "layout program => apart 1", "never follow each other"),
    ],
)
def test_a_line_that_changes_nothing_gets_a_warning(grammar, reason):
    (fault,) = faults_of(grammar)
    assert (fault.code, fault.fatal) == ("changes-nothing", False)
    assert reason in fault.message


@pytest.mark.parametrize(("lines", "before", "after"), [case for case in CASES if case[1] != case[2]])
def test_a_line_that_changes_something_gets_none(lines, before, after):
    assert faults_of(BASE + lines) == []


@pytest.mark.parametrize(
    ("action", "cause"),
    [
        ("hang", "a number from 0 to 9"),
        ("hang 10", "a number from 0 to 9"),
        ("apart 0", "a number from 1 to 9"),
        ("skipped comma", "a string or 'none'"),
        ("column wide", "'single'"),
        ("tight in NAME", "'in' takes a rule"),
        ("tight to block", "'to' takes a token"),
        ("tight in blok", "did you mean"),
        ("tight as item", "'as operand'"),
    ],
)
def test_a_malformed_action_gets_its_cause(action, cause):
    (fault,) = faults_of(f"{BASE}layout field => {action}")
    assert fault.fatal
    assert cause in fault.message
