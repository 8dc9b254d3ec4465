import pytest

from parsemend.features.listing import tree_text
from tests.support import WORDS, accepts, faults_of, from_text


def tree(grammar, text):
    return tree_text(from_text(WORDS + grammar).parse(text).tree)


def test_a_use_stands_for_the_rules_alternatives():
    written_out = 's = "(" items:(NAME | NUMBER) ++ "," ","? ")" "[" (NAME ":" NUMBER) ++ ";" ";"? "]"'
    with_parameters = 's = "(" list<items:(NAME | NUMBER), ","> ")" "[" list<pair<NAME, NUMBER>, ";"> "]"\n'
    with_parameters += 'list<item, mark> = item ++ mark mark?\npair<a, b> = a ":" b'
    assert tree(with_parameters, "(a, 1,) [b: 2; c: 3]") == tree(written_out, "(a, 1,) [b: 2; c: 3]")


def test_such_a_rule_can_use_itself():
    language = from_text(WORDS + 's = nest<NAME> nest<NUMBER>\nnest<x> = x | "(" nest<x> ")"')
    assert (accepts(language, "((a)) (1)"), accepts(language, "(1) (1)"), language.warnings) == (True, False, [])


@pytest.mark.parametrize(
    ("rules", "said"),
    [
        ("s = lst<NAME>\nlist<x> = x+", "did you mean 'list'"),
        ("s = list<NAME, NUMBER>\nlist<x> = x+", "the rule is list<x>"),
        ("s = list\nlist<x> = x+", "the rule is list<x>"),
        ('s = grow<NAME>\ngrow<x> = x | "(" grow<x x> ")"', "grow without end"),
        ("s = list<NAME\nlist<x> = x+", "expected '>'"),
        ("s = list<NAME>\nlist<x> = y+", "no rule or token 'y'"),
    ],
)
def test_a_fault_is_named(rules, said):
    assert said in faults_of(WORDS + rules)[0].message
