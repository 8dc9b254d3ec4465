"""One suite over all parsing methods."""

from itertools import product
from random import Random

import lark
import pytest

from parsemend.errors import GrammarError
from parsemend.features.listing import tree_text
from parsemend.grammar.notation import METHODS
from parsemend.parse.noncanonical import parse_noncanonical
from parsemend.parse.recogniser import Program
from parsemend.tables.actions import pack
from parsemend.tables.nslr import Noncanonical
from parsemend.tables.shrinking import dula1, dula2
from tests.support import ROUNDS, WORDS, accepts, faults_of, formatted, from_text

GRAMMAR = (
    WORDS
    + """
statements = statement | statements ";" statement
statement = target ":=" sum | "begin" statements "end"
target = "@" NAME
sum = term | sum "+" term
term = factor | term "*" factor
factor = NUMBER | "(" sum ")"
"""
)
PROGRAM = "@a := 1 + 2 * (3 + 4); begin @b := 5; @c := 6 end"


@pytest.fixture(params=METHODS)
def language(request):
    return from_text(GRAMMAR, request.param)


def test_the_tree_is_the_same(language):
    assert tree_text(language.parse(PROGRAM).tree) == tree_text(from_text(GRAMMAR).parse(PROGRAM).tree)


def test_errors_and_fixes_are_the_same(language):
    parse = language.parse("@a := (1 + 2;\nbegin @b := 5 edn")
    assert [p.code for p in parse.problems] == ["missing", "misspelt"]
    assert parse.repaired() == "@a := (1 + 2);\nbegin @b := 5 end"


def test_the_layout_is_the_same(language):
    assert formatted(language, PROGRAM) == "@a := 1 + 2 * (3 + 4);\nbegin\n  @b := 5;\n  @c := 6\nend\n"


def test_deep_nesting_needs_no_recursion(language):
    assert len(language.parse(f"@a := {'(' * 10_000}1{')' * 10_000}").tree.productions) > 30_000


def random_rules(random):
    heads = "spq"[: random.randint(1, 3)]
    lengths = random.choice([[0, 1, 2, 2, 3], [1, 2, 3, 3]])

    def body():
        return tuple(random.choices([*heads, *"abc", *"abc"], k=random.choice(lengths)))

    return {head: list(dict.fromkeys(body() for _ in range(random.randint(1, 3)))) for head in heads}


G1 = {"s": ["pa", "qb"], "p": ["ep", "e"], "q": ["fq", "f"], "e": ["c"], "f": ["c"]}


def near_g1(random):
    """Few random grammars need a noncanonical parser, but many of these do."""
    head, body = random.choice(list(G1)), "".join(random.choices([*G1, *"abc"], k=random.randint(0, 3)))
    return G1 | {head: list(dict.fromkeys([*G1[head][random.randint(0, 1) :], body]))}


def written(rules, arrow, empty):
    def option(body):
        return " ".join(f'"{s}"' if s in "abc" else s for s in body) or empty

    return "".join(f"{head} {arrow} {' | '.join(map(option, bodies))}\n" for head, bodies in rules.items())


def earley_sentences(rules, texts):
    parser = lark.Lark(written(rules, ":", "") + '%ignore " "', start="s", parser="earley", lexer="basic")

    def parses(text):
        try:
            parser.parse(text)
        except lark.UnexpectedInput:
            return False
        return True

    return set(filter(parses, texts))


def unshrunk_and_half_shrunk(language):
    """Noncanonical tables as they are before the last step of shrinking."""
    sets, bnf = language.sets, language.bnf
    states, rows = Noncanonical(sets).build()
    for table in (rows, dula1(sets, states, rows), dula2(sets, states, rows)):
        yield Program(pack(states, table, []), bnf.terminals, [(p.head, p.body) for p in bnf.productions], set())


@pytest.mark.parametrize("seed", range(2 * ROUNDS))
@pytest.mark.slow
def test_every_table_without_conflict_accepts_what_earley_accepts(seed):
    random, built, beyond_lr = Random(seed), dict.fromkeys(METHODS, 0), 0
    texts = [" ".join(letters) for length in range(6) for letters in product("abc", repeat=length)]
    grammars = [random_rules(random) for _ in range(110)]
    grammars += [near_g1(random) for _ in range(40)]
    for rules in grammars:
        languages = {}
        for method in METHODS:
            try:
                languages[method] = from_text(written(rules, "=", "()"), method)
            except GrammarError:
                continue
        if not languages:
            continue
        expected = earley_sentences(rules, texts)
        beyond_lr += "lr1" not in languages
        for method, language in languages.items():
            built[method] += 1
            assert {text for text in texts if accepts(language, text)} == expected, (method, rules)
        for program in unshrunk_and_half_shrunk(languages["nslr"]) if "nslr" in languages else ():
            scan = languages["nslr"].parser.reader.scan
            taken = {text for text in texts if not isinstance(parse_noncanonical(program, scan(text).kinds), int)}
            assert taken == expected, rules
    assert min(built.values()) >= 5, built
    assert beyond_lr >= 5


NOT_SLR = 's = l "=" r | r\nl = "*" r | "x"\nr = l\n'
NOT_LALR = 's = "a" e "c" | "a" f "d" | "b" e "d" | "b" f "c"\ne = "e"\nf = "e"\n'
NOT_LR = written(G1, "=", "()")


@pytest.mark.parametrize(
    ("grammar", "method", "other"),
    [
        (NOT_SLR, "slr", "lalr"),
        (NOT_LALR, "lalr", "lr1"),
        (NOT_LR, "lr1", "nslr"),
        ('s = t t\nt = "x"', "prefix", "lalr"),
    ],
)
def test_a_refusal_names_a_method_that_takes_the_grammar(grammar, method, other):
    assert faults_of(grammar, method)[-1].message == f"'method {other}' takes this grammar as it is"
    assert faults_of(grammar, other) == []


def test_lr1_splits_only_the_states_that_it_must():
    assert from_text(GRAMMAR, "lr1").tables.report["states"] == from_text(GRAMMAR, "lalr").tables.report["states"]
    with pytest.raises(GrammarError) as refusal:
        from_text(NOT_LALR, "lalr")
    assert from_text(NOT_LALR, "lr1").tables.report["states"] == refusal.value.figures["states"] + 1


def test_declared_precedence_shapes_the_tree():
    language = from_text(WORDS + 'nonassoc "<"\nleft "-"\nright "^"\ne = e ("<" | "-" | "^") e | NUMBER\n')

    def left_operand(text):
        tree = language.parse(text).tree
        return text[slice(*tree.span(tree.children(tree.root)[0]))]

    assert [left_operand(text) for text in ("1-2-3", "1^2^3", "1^2-3", "1<2-3")] == ["1-2", "1", "1^2", "1"]
    assert not accepts(language, "1<2<3")
