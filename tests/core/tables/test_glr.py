"""Conflicts that are settled at run time, and what is said of them where they are not."""

from functools import cache
from itertools import product
from random import Random

import pytest

import parsemend
from parsemend import limits
from parsemend.errors import GrammarError
from parsemend.features.listing import tree_text
from tests.support import ROUNDS, WORDS, accepts, bundled, cli, faults_of, from_text, sample, write

NAMES = 's = "(" names ","? ")"\nnames = NAME ++ ","\n'


def shape(grammar, text):
    """The tree in brackets, with the names of the rules."""

    def shown(node):
        return node.text if node.is_token else f"{node.name}[{' '.join(map(shown, node.children))}]"

    analysis = parsemend.load(write("a.grammar", f"method glr\n{WORDS}{grammar}")).analyse(text)
    assert analysis.problems == []
    return shown(analysis.tree)


@pytest.mark.parametrize(
    ("grammar", "text", "expected"),
    [
        (NAMES, "(a, b,)", "s[( names[a , b] , )]"),
        ('s = p* "!" | q* "?"\np = NAME\nq = NAME', "a b ?", "s[q[a] q[b] ?]"),
        ("s = p | q\nq = NAME\np = NAME", "a", "s[p[a]]"),
        ("s = q | p\nq = NAME\np = NAME", "a", "s[q[a]]"),
        ("s = p | q\np = r NAME\nr = NAME\nq = NAME NAME", "a b", "s[p[r[a] b]]"),
        ("s = q | p\np = r NAME\nr = NAME\nq = NAME NAME", "a b", "s[q[a b]]"),
        ('s = NUMBER (q | p) "!"\np = NAME\nq = NAME', "1 a !", "s[1 q[a] !]"),
        ("s = p* q*\np = NAME\nq = NAME", "a b", "s[p[a] p[b]]"),
        ('s = "if" s ("else" s)? | NAME', "if if a else b", "s[if s[if s[a] else s[b]]]"),
        ('e = e "-" e | NAME', "a - b - c", "e[e[e[a] - e[b]] - e[c]]"),
        ('right "-"\ne = e "-" e | NAME', "a - b - c", "e[e[a] - e[e[b] - e[c]]]"),
        ("prefer reduce q on _END\ns = p | q\nq = NAME\np = NAME", "a", "s[q[a]]"),
        ('soft "go"\ns = "go" NAME "!" | NAME NAME "?"', "go a ?", "s[go a ?]"),
    ],
)
def test_the_reading_that_is_taken(grammar, text, expected):
    assert shape(grammar, text) == expected


def first_derivation(rules, text):
    """By brute force: of all derivations, the one whose alternatives come first, read from the top and the left."""

    @cache
    def phrases(symbol, start, stop):
        if symbol not in rules:
            return ((),) * (text[start:stop] == symbol)
        return tuple((way, *rest) for way, body in enumerate(rules[symbol]) for rest in parts(body, start, stop))

    def parts(body, start, stop):
        if len(body) == 1:
            return phrases(body, start, stop)
        cuts = range(start + 1, stop)
        return [(*a, *b) for cut in cuts for a in phrases(body[0], start, cut) for b in parts(body[1:], cut, stop)]

    return min(phrases("s", 0, len(text)), default=None)


def test_the_earlier_alternative_wins_in_any_grammar():
    random, ambiguous = Random(1), 0
    for _ in range(60 * ROUNDS):
        bodies = ({"".join(random.choices("abspq", k=random.randint(1, 3))): 0 for _ in range(3)} for _ in range(3))
        rules = {head: list(own) for head, own in zip("spq", bodies, strict=True)}
        spelt = {head: [" ".join(s if s in rules else f'"{s}"' for s in b) for b in rules[head]] for head in rules}
        lines = (f"{head} = {' | '.join(bodies)}" for head, bodies in spelt.items())
        try:
            language = parsemend.load(write("a.grammar", "method glr\n" + "\n".join(lines)))
        except GrammarError:
            continue
        for text in ("".join(letters) for size in range(1, 6) for letters in product("ab", repeat=size)):
            expected = first_derivation({h: rules[h] for h in language._loaded.bnf.numbers if h in rules}, text)
            assert accepts(language._loaded, text) == (expected is not None), (rules, text)
            if expected is not None:
                nodes = (node for node in language.analyse(text).tree.walk() if not node.is_token)
                found = tuple(rules[node.name].index("".join(c.name for c in node.children)) for node in nodes)
                assert found == expected, (rules, text)
                ambiguous += bool(language._loaded.tables.automaton.forks)
    assert ambiguous > 50


def test_too_many_readings_are_one_clear_error():
    language = from_text(WORDS + 'method glr\ne = e "+" e | e "*" e | NAME')
    assert language.parse("a + b * c + d").problems == []
    parse = language.parse(" + a * ".join(["a"] * 5000))
    (problem,) = parse.problems
    assert (problem.code, f"limit of {limits.READINGS} readings" in problem.message) == ("limit", True)
    assert tree_text(parse.tree)


def test_a_rule_that_begins_with_itself_after_nothing_is_refused_with_the_cure():
    (fault,) = faults_of('method glr\ns = e s "b" | "x"\ne = () | "e"')
    assert "let 'e' never be empty" in fault.message
    assert accepts(from_text('method glr\ns = e? s "b" | "x"\ne = "e"'), "e x b b")


def test_tables_shows_a_text_with_two_readings():
    write("a.grammar", f'method glr\n{WORDS}s = "if" s ("else" s)? | NAME | "(" names ","? ")"\nnames = NAME ++ ","\n')
    assert cli("tables", "a.grammar", "--list", "ambiguities").stdout.split("AMBIGUITIES\n")[1].splitlines() == [
        "if if NAME else NAME",
        "  is read as: s[if s[if s[NAME] else s[NAME]]]",
        "  and not as: s[if s[if s[NAME]] else s[NAME]]",
        "1 found, from 2 of 2 kinds of conflict",
    ]


def test_a_grammar_without_conflicts_gives_the_same_tree_and_never_forks():
    language = from_text((bundled("pascal").grammar.sources[0].text), "glr")
    assert language.tables.automaton.forks == []
    assert (
        language.parse(sample("pascal")).tree.productions == bundled("pascal").parse(sample("pascal")).tree.productions
    )


def conflicts(grammar):
    return [fault.message for fault in faults_of(WORDS + grammar) if fault.code == "conflict"]


def test_a_conflict_that_more_look_ahead_settles_advises_no_prefer_line():
    (message,) = conflicts(NAMES)
    assert message.endswith("More look-ahead would settle it (2 tokens); write: method glr")
    (message,) = conflicts('s = p* "!" | q* "?"\np = NAME\nq = NAME')
    assert ("method glr" in message, "prefer" in message) == (True, False)
    (message,) = conflicts('s = "if" NAME "then" s ("else" s)? | NAME')
    assert message.endswith('prefer shift on "else"')


def test_conflicts_with_one_cure_are_one_message():
    (message,) = conflicts('e = e "+" e | e "-" e | e "*" e | "-" e | NAME')
    assert 'left "+" "-" "*"' in message
    (message,) = conflicts(
        's = "(" names ","? ")" | "[" numbers ";"? "]"\nnames = NAME ++ ","\nnumbers = NUMBER ++ ";"'
    )
    assert "likewise in: numbers" in message


@pytest.mark.parametrize("method", ["lalr", "glr"])
def test_a_rule_with_very_many_options(method):
    options = [f'("w{number}" NAME)?' for number in range(24)]
    rules = "".join(f'r{number} = "k{number}" {" ".join(options)} ";"\n' for number in range(70))
    language = from_text(f"{WORDS}s = ({' | '.join(f'r{n}' for n in range(70))})*\n{rules}", method)
    assert accepts(language, "k3 w0 a w7 b w23 c; k69;")
    assert not accepts(language, "k3 w7 b w0 a;")
