"""Layout under `breaks keep`."""

import pytest

from parsemend.paragraph.on_type import Indenter
from parsemend.paragraph.options import Options
from parsemend.scan.edits import apply_edits
from parsemend.scan.lines import Lines
from tests.support import WORDS, formatted, from_text

KEEP = "method glr\nlayout => breaks keep\n"
CURLY = (
    KEEP
    + WORDS
    + """comment "//"
unit = item*
item = "static"* "int" "*"? NAME ("(" ")" block | ("=" e)? ";")
block = "{" (item | statement)* "}"
statement = block | "if" "(" e ")" statement ("else" statement)? | "case" e ":" statement | e ";"
ranked e
e = e "." NAME | e "(" e ** "," ")" | "-" e | e "*" e | e ("+" | "-") e | e ">" ">" e | "(" e ")" | NAME | NUMBER
"""
)
LISP = KEEP + WORDS + 'text = form*\nform = NAME | NUMBER | "(" form* ")"'
QUERY = KEEP + WORDS + 'text = query ++ ";"\nquery = "select" NAME ++ "," from ("where" NAME)?\nfrom = "from" NAME'
ASSEMBLER = KEEP + WORDS + 'token NL = /\\n/\ntext = (line? NL)*\nline = NAME ":" | NAME NAME ++ ","'


@pytest.mark.parametrize(
    ("grammar", "before", "after"),
    [
        (
            CURLY,
            "static int *p=-a+b>>2;int f(){if(a)g(1,2);a.b;}",
            "static int *p = -a + b >> 2;\nint f() {\n  if (a) g(1, 2);\n  a.b;\n}\n",
        ),
        (
            CURLY,
            "int f()\n{\nif (a)\nb;\nelse\n       c;\n// d\n}\n",
            "int f()\n{\n  if (a)\n    b;\n  else\n    c;\n  // d\n}\n",
        ),
        (
            CURLY,
            "int f() {\ncase 1:\ncase 2:\na;\nb;\ncase 3:\nc +\nd;\n}\n",
            "int f() {\n  case 1:\n  case 2:\n    a;\n    b;\n  case 3:\n    c +\n      d;\n}\n",
        ),
        (CURLY, "int *a; int *b; int *c; int *d; int* e;", "int *a;\nint *b;\nint *c;\nint *d;\nint *e;\n"),
        (CURLY, "int *a;\nint* b;\n", "int *a;\nint* b;\n"),
        (CURLY + 'layout item."*" => spaced', "int *a;\n", "int * a;\n"),
        (CURLY + "layout item.block => flush before", "int f() {a;}\n", "int f()\n{\n  a;\n}\n"),
        (
            LISP,
            "( define ( f x )\n    (if (g x)\n        1\n        2 ) )",
            "(define (f x)\n  (if (g x)\n    1\n    2))\n",
        ),
        (LISP, "(\n  a (cond (b 1)\n          (c 2)))", "(\n  a (cond (b 1)\n          (c 2)))\n"),
        (
            QUERY,
            "select a,b\nfrom c\n    where d;select e from f",
            "select a, b\nfrom c\n  where d;\nselect e from f\n",
        ),
        (
            ASSEMBLER,
            "top:\n    mov  a,b\n    add a,c\nend:\n    ret a\nx:\n",
            "top:\n    mov a, b\n    add a, c\nend:\n    ret a\nx:\n",
        ),
        (KEEP + 'skip none\ntext = (/[a-z]/ | ",")*', "a,b", "a,b"),
        (KEEP + "text = /[a-z]/*", "ab cd ef gh ij kl mn", "ab cd ef gh ij kl mn\n"),
        (CURLY + "comment /#.*\\n/", "# a\n\n  int b; # c\n int d;\n", "# a\n\nint b; # c\nint d;\n"),
    ],
)
def test_layout(grammar, before, after):
    language = from_text(grammar)
    assert formatted(language, before) == after
    assert formatted(language, after) == after


def test_a_long_list_is_wrapped():
    names = ["abcdefghijklmnopqrstuvwxyz"] * 3
    wrapped = formatted(from_text(CURLY), f"int a = f({', '.join(names)});", width=60)
    assert wrapped == "int a = f(\n  " + ",\n  ".join(names) + "\n);\n"


@pytest.mark.parametrize(
    ("text", "margin"),
    [
        ("int f() {\n", "  "),
        ("int f() {\n  a;\n", "  "),
        ("int f() {\n  if (a) {\n", "    "),
        ("int f() {\n  a;\n  }", ""),
    ],
)
def test_the_margin_of_a_new_line(text, margin):
    language = from_text(CURLY)
    edits = Indenter(language.paragrapher, Options()).after_line_end(
        language.parse(text), Lines(text), text.count("\n"), False
    )
    line = apply_edits(text, edits).split("\n")[-1]
    assert line == margin + line.strip()
