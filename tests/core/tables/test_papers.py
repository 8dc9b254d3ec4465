"""The figures and claims of the papers. docs/methods.md explains where ours differ."""

from random import Random

import pytest

from parsemend.tables.precedence import Analysis
from tests.support import ROUNDS, WORDS, accepts, bundled, example, faults_of, from_text, sample
from tests.texts import correct_texts


def test_g1_shrinks_as_in_the_thesis():
    report = example("noncanonical/g1.grammar").tables.report
    removed = {
        step: [counts[key] for key in ("shifts", "reduces", "states")] for step, counts in report["removed"].items()
    }
    assert report["states_before_shrinking"] == 15 - 1  # the thesis has a state for its mark at the start of a text
    assert (removed["dula1"], removed["dula2"]) == ([0, 0, 0], [2, 4, 2])


@pytest.mark.parametrize(
    ("name", "good", "bad"),
    [
        ("g1", ["c a", "c c c c b"], ["a", "c c"]),
        ("g2", ["c a d e", "d a d e", "a f g", "a f h"], ["a f", "c a f g"]),
        ("g3", ["d a a b b", "d a a a b"], ["d a b b"]),
        ("g4", ["b b", "b b b", "b b b b b b b"], ["b"]),
    ],
)
def test_noncanonical_grammars(name, good, bad):
    language = example(f"noncanonical/{name}.grammar")
    assert [accepts(language, text) for text in good + bad] == [True] * len(good) + [False] * len(bad)


def test_the_triple_functions_of_mckeemans_example():
    analysis = Analysis(example("symbol-pairs/thirteen.grammar").bnf)
    assert any(function.clashes for function in analysis.pair_functions())
    ends, begins = analysis.triple_functions()
    assert not ends.clashes and not begins.clashes
    assert (len(ends.values), len(begins.values)) == (278, 352)


def test_triples_work_at_the_size_of_a_real_grammar():
    assert not any(function.clashes for function in Analysis(bundled("kernel").bnf).triple_functions())


def test_triples_are_used_where_pairs_do_not_suffice():
    language = from_text('s = "a" x "c" | "b" "x" "c"\nx = "x"', "precedence")
    assert language.tables.report["functions"] == "(2,1)(1,2)"
    assert [accepts(language, text) for text in ("a x c", "b x c", "x c")] == [True, True, False]


def test_the_kernel_language_needs_only_dummies_and_f_and_g():
    report = bundled("kernel").tables.report
    assert (report["functions"], report["P1_as_f_and_g"], report["P2_as_f_and_g"]) == ("(1,1)(1,1)", "yes", "yes")
    assert report["dummy_productions"] > 0


def test_the_cycle_is_named_where_there_is_no_f_and_g():
    language = from_text('s = x "c" | "a" "d" | y "d" | "b" "c"\nx = "a"\ny = "b"', "precedence")
    assert all(name in language.tables.report["P1_as_f_and_g"] for name in ('f("a")', 'f("b")', 'g("c")', 'g("d")'))
    assert accepts(language, "a c")


def test_right_parts_must_be_distinct():
    assert "distinct right parts" in faults_of('s = x "a" | y "b"\nx = "c"\ny = "c"', "precedence")[0].message


def test_prefix_clashes_are_explained():
    for grammar, words in [
        ('e = e "+" e | NUMBER', "precedence clash"),
        ("e = a a\na = NUMBER", "needs a token between a and a"),
        ('e = "(" e ")" | e "(" NUMBER | NUMBER', '"("'),
    ]:
        assert words in faults_of(WORDS + grammar, "prefix")[0].message


def skeleton(random, classes, depth=0):
    """Operators and operands in any order, within brackets that match."""
    found = []
    for _ in range(random.randint(0, 7 - depth)):
        if depth < 4 and random.random() < 0.3:
            for symbol in (pair := random.choice(classes["brackets"]))[:-1]:
                found += [symbol, *skeleton(random, classes, depth + 1)]
            found.append(pair[-1])
        else:
            found.append(random.choice(classes["operators"]))
    return found


@pytest.mark.parametrize("name", ["units", "algol68"])
def test_any_text_with_a_sound_skeleton_parses_to_its_end(name):
    language = example("prefix-units/units.grammar") if name == "units" else bundled(name)
    prefix, random = language.parser.prefix, Random(1)
    sigmas = sorted({tuple(sigma) for _, sigma, _ in prefix.tables["shapes"] if sigma})
    classes = {"brackets": [s for s in sigmas if len(s) > 1], "operators": [s[0] for s in sigmas if len(s) == 1]}
    flawed = 0
    for _ in range(300 * ROUNDS):
        symbols = skeleton(random, classes)
        outcome = prefix.parse(symbols)
        marks = [mark for _, _, mark in outcome.nodes if mark]
        assert outcome.synchros == sum(len(mark.sigma) for mark in marks) >= len(symbols)
        assert all(0 <= flaw.position <= flaw.stop <= len(symbols) for flaw in outcome.flaws)
        flawed += bool(outcome.flaws)
    assert flawed > 150


@pytest.mark.parametrize("name", ["units", "algol68"])
def test_the_prefix_parser_gives_the_lalr_parsers_tree(name):
    units = name == "units"
    own, lalr = (
        example("prefix-units/units.grammar" if units else "../grammars/algol68/algol68.grammar", method)
        for method in ("prefix", "lalr")
    )
    compared = 0
    for text in [*correct_texts(lalr, Random(1), 100 * ROUNDS), "f(a + +b) * c" if units else sample(name)]:
        tokens = own.parser.reader.expand(own.parser.reader.scan(text))
        outcome = own.parser.prefix.parse([kind for kind, _ in own.parser.exact(tokens)])
        if not outcome.flaws:  # else the hook, which sees only what is near, has taken a token for another
            assert outcome.productions == lalr.parser.derive(tokens).productions, text
            compared += 1
    assert compared > 80 * ROUNDS


def test_under_lalr_overlapping_tokens_leave_no_rival_readings():
    assert accepts(example("../grammars/algol68/algol68.grammar", "lalr"), sample("algol68"))
