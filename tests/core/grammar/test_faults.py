"""What is wrong with a grammar is explained at its place."""

from random import Random

import pytest

from parsemend.errors import ParsemendError
from tests.support import ROOT, ROUNDS, WORDS, bundled, faults_of, from_text, write
from tests.texts import damaged

LIST = WORDS + 'list = item ++ ","\nitem = NAME | "(" list ")"\n'


@pytest.mark.parametrize(
    ("grammar", "place", "message"),
    [
        ('s = itme\nitem = "x"', "itme", "did you mean 'item'?"),
        ('s = "x"\nlost = "y"', "lost", "cannot be reached"),
        ('s = "x" | loop\nloop = "y" loop', "loop", "never ends"),
        ('s = s | "x"', "s", "endlessly many readings"),
        ("token A = /a*/\ns = A", "/a*/", "empty"),
        ("token A = /[^\\s\\S]/\ns = A", "A", "matches no text"),
        ("token A = /[a-z]+/\ntoken B = /[a-c]+/\ns = A B", "B", "A"),
        ("token A = /(a/\ns = A", "/(a/", ")"),
        ("token A = /a{99999}{99999}/\ns = A", "", "200,000"),
        (LIST + 'repair NAME "," => skip', 'repair NAME "," => skip', "can never apply"),
        (LIST + 'layout list."(" => tight', 'list."("', "can never apply"),
        (LIST + "layout list => fil", "fil", "did you mean 'fill'?"),
        (LIST + "names item.NAME => defines thing", "thing", "variable, constant"),
        ('methd lalr\ns = "x"', "methd", "did you mean 'method'?"),
        ('extends jsno\ns = "x"', "jsno", "did you mean 'json'?"),
        ('s = "x"\ns = "y"', "s", "'+=' adds to it"),
        ('s = "x" |', "", "()"),
        ('s = "x', '"', "string"),
        ("s = " + "(" * 5000 + '"x"' + ")" * 5000, "(", "nest more than"),
        ("", "", "no rule"),
    ],
)
def test_a_fault(grammar, place, message):
    fault = faults_of(grammar)[0]
    assert message in fault.message
    assert place in grammar[fault.at.start : fault.at.end] or grammar[fault.at.start : fault.at.end] in place


def test_a_conflict_has_an_example_two_readings_and_advice():
    (fault,) = faults_of(WORDS + 'e = e "+" e | NUMBER')
    example, first, second, advice = fault.message.splitlines()[1:]
    assert example.endswith("NUMBER + NUMBER · +")
    assert "[ NUMBER + NUMBER ] +" in first
    assert "NUMBER + [ NUMBER + NUMBER ]" in second
    assert 'left "+"' in advice


def test_the_advice_for_a_dangling_else_works():
    grammar = WORDS + 's = "if" NAME "then" s ("else" s)? | NAME\n'
    (fault,) = faults_of(grammar)
    assert faults_of(grammar + fault.message.rpartition("write: ")[2]) == []


def test_grammars_that_extend_each_other():
    write("a.grammar", 'language a\nextends b\ns = "x"')
    write("b.grammar", 'language b\nextends a\ns = "y"')
    assert "in a circle" in faults_of("extends a")[0].message


def test_a_scanner_that_would_be_huge_is_refused():
    assert faults_of("token A = /[ab]*a[ab]{24}/\ns = A")[0].code == "limit"


@pytest.mark.parametrize("name", ["json", "mini-pascal", "xpl"])
@pytest.mark.slow
def test_no_damage_to_a_grammar_crashes_its_reader(name):
    text, random, usable = (ROOT / f"grammars/{name}/{name}.grammar").read_text("utf-8"), Random(1), 0
    for _ in range((150 if name == "json" else 25) * ROUNDS):
        try:
            language = from_text(damaged(bundled("grammar"), text, random, random.randint(1, 2)))
        except ParsemendError as error:
            assert str(error)
            continue
        assert language.parse("{ a := (1 ; ").problems
        usable += 1
    assert usable
