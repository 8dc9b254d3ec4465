"""Help in writing a grammar. In a text here, ‸ marks the cursor."""

import pytest

from parsemend.errors import Source
from parsemend.features import notation_words
from parsemend.grammar import layout_lines, names_lines, naming, notation
from parsemend.grammar.model import Grammar
from tests.client import Client, applied, position, span
from tests.support import faults_of, write

GRAMMAR = 'language g\ntoken NAME = /a/\nmode text\nloop = "do" body:step* "end"\nstep = NAME\nnames => kind state\n'


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with Client(rootUri=tmp_path_factory.mktemp("notation").as_uri()) as client:
        yield client


def at_cursor(client, marked, method):
    text = marked.replace("‸", "")
    return client.about(client.open("g.grammar", text), method, position=position(text, marked.index("‸")))


@pytest.mark.parametrize(
    ("line", "some", "none"),
    [
        ("x = first:‸", "loop step NAME", "tight"),
        ("x = first:st‸", "step", "names"),
        ("names ‸", "loop NAME", "scope"),
        ("layout loop lo‸", "loop", "tight"),
        ("layout loop.‸", 'body step "do"', "loop NAME"),
        ("layout loop.body => ‸", "tight indent", "width loop scope"),
        ("layout => ‸", "width breaks", "tight"),
        ("layout loop => tight ‸", "before after", "tight"),
        ("names step.NAME => uses,\n  ‸", "defines imports", "shared"),
        ("names step.NAME => defines ‸", "variable state", "scope"),
        ("names step.NAME => defines state, type ‸", "body", "variable"),
        ('repair "!" => ‸', "write say", "tight"),
        ('token B = "b" => push ‸', "text main", "pop"),
        ("method ‸", "lalr glr", "loop"),
        ("‸", "token names", "loop"),
        ("x = step # a ‸", "", "step"),
        ('x = "a‸"', "", "step"),
    ],
)
def test_completion(client, line, some, none):
    labels = {item["label"] for item in at_cursor(client, GRAMMAR + line, "completion")}
    assert set(some.split()) <= labels
    assert not labels & set(none.split())


def test_the_rules_of_the_grammar_that_is_extended_are_offered(client):
    assert "key" in [item["label"] for item in at_cursor(client, "extends json\nnames member.‸", "completion")]


@pytest.mark.parametrize(
    ("line", "expected"),
    [
        ("ca‸seless", "any letter case"),
        ("method g‸lr", "conflicts"),
        ("layout loop => in‸dent", "one level deeper"),
        ("layout => in‸dent 4", "blanks for each level"),
        ('x = step +‸+ ","', "with a separator"),
        ("le‸ft = step", "defined on line 7"),
    ],
)
def test_hover(client, line, expected):
    assert expected in at_cursor(client, GRAMMAR + line, "hover")["contents"]["value"]


def test_each_word_is_explained():
    directives = notation._Reader(Grammar(), Source("", ""), []).directives
    settings = {*names_lines.SWITCHES, *names_lines.WORD_LISTS, *names_lines.OTHER_SETTINGS}
    assert set(notation_words.STATEMENTS) == {*directives, "extends"}
    assert set(notation_words.METHODS) == set(notation.METHODS)
    assert set(notation_words.LAYOUTS) == {*layout_lines.SIDED, *layout_lines.STYLES, *layout_lines.FLAGS}
    assert set(notation_words.NAMES) == set(naming.ACTIONS)
    assert set(notation_words.NAMES_SETTINGS) == settings


@pytest.mark.parametrize(
    ("rules", "cure"),
    [
        ('e = e ("*" | "+" | "-") e | NAME', 'left "+" "-"\nleft "*"'),
        ('s = "if" NAME "then" s ("else" s)? | NAME', 'prefer shift on "else"'),
        ('method lalr\ns = a "x" "y" | b "x" "z"\na = NAME\nb = NAME', "method glr"),
    ],
)
def test_a_conflicts_cure_is_a_quick_fix(rules, cure):
    text = f"language c\ntoken NAME = /[a-w]+/  # a word\n\n{rules}\n"
    with Client() as client:
        client.diagnostics(uri := client.open(str(write("c.grammar", text)), text), bool)
        (fix,) = client.about(uri, "codeAction", range=span(text, 0, len(text)), context={"diagnostics": []})
    cured = applied(text, fix["edit"]["changes"][uri])
    assert f"\n{cure}\n" in cured
    assert "/  # a word\n" in cured
    assert faults_of(cured) == []
