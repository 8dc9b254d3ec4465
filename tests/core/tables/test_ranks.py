"""`ranked` rules, and readings that are packed."""

from random import Random

import pytest

from tests.support import ROUNDS, WORDS, accepts, faults_of, from_text, shape_of

OPERATORS = ['"+"', '"*"', '"<"', '"<" "<"', '"!"', '"-"', '"<" "="']


def climbed(levels, tokens):
    """By precedence climbing, trying each way in order: every (tree, rest) of a phrase."""

    def spelt(operator, rest):
        marks = operator.replace('"', "").split()
        return " ".join(marks), rest[len(marks) :] if rest[: len(marks)] == marks else None

    def phrases(rest, least):
        for rank, (form, operator) in levels:
            text, after = spelt(operator, rest)
            for inner, later in phrases(after, rank) if form == "prefix" and after is not None else ():
                yield from longer(f"({text} {inner})", later, least)
        if rest[:1] == ["a"]:
            yield from longer("a", rest[1:], least)

    def longer(left, rest, least):
        for rank, (form, operator) in levels:
            text, after = spelt(operator, rest)
            if rank < least or after is None or form == "prefix":
                continue
            if form == "suffix":
                yield from longer(f"({left} {text})", after, least)
                continue
            for right, later in phrases(after, rank + (form == "left")):
                yield from longer(f"({left} {text} {right})", later, least)
        yield left, rest

    return next((tree for tree, rest in phrases(tokens, 0) if not rest), None)


def test_any_ranks_group_as_precedence_climbing_does():
    random, compared = Random(1), 0
    forms = {"left": "e {} e", "right": "e {} e @right", "prefix": "{} e", "suffix": "e {}"}
    for _ in range(60 * ROUNDS):
        lines = [(random.choice(list(forms)), operator) for operator in random.sample(OPERATORS, 5)]
        rules = " | ".join(forms[form].format(operator) for form, operator in lines)
        language = from_text(f'method glr\nranked e\ne = {rules} | "a"')
        levels = [(len(lines) - way, line) for way, line in enumerate(lines)]
        for _ in range(40):
            tokens = ["a"]
            for form, operator in random.choices(lines, k=random.randint(1, 4)):
                marks = operator.replace('"', "").split()
                place = random.choice([index for index, token in enumerate(tokens) if token == "a"])
                tokens[place : place + 1] = {"prefix": [*marks, "a"], "suffix": ["a", *marks]}.get(
                    form, ["a", *marks, "a"]
                )
            assert shape_of(language, " ".join(tokens)) == climbed(levels, tokens), (rules, tokens)
            compared += 1
    assert compared


@pytest.mark.parametrize("method", ["lalr", "lr1", "slr"])
def test_ranks_settle_the_conflicts_of_other_methods(method):
    language = from_text(WORDS + 'ranked e\ne = "-" e | e "*" e | e "+" e | e "=" e @right | NAME', method)
    assert shape_of(language, "a = b = -c * d + e + f") == "(a = (b = ((((- c) * d) + e) + f)))"


def test_ranks_drop_no_text_in_which_an_operator_also_ends_a_phrase():
    language = from_text(WORDS + 'method glr\nranked e\ne = e "|" e | e "+" e | "|" e "|" | NAME')
    assert shape_of(language, "| a + b | + c | d") == "((| (a + b) |) + (c | d))"


def test_a_long_ranked_expression_has_one_reading():
    language = from_text(WORDS + 'method glr\nranked e\ne = e "*" e | e "+" e | NAME')
    assert language.parse(" + a * ".join(["a"] * 5000)).problems == []


def test_only_a_rule_can_be_ranked():
    (fault,) = faults_of(WORDS + "ranked sum\ns = NAME")
    assert "there is no rule 'sum'" in fault.message


DOUBTFUL = WORDS + 'method glr\ns = run+\nrun = item+\nitem = NAME | "{" s "}"'


def test_doubts_at_many_levels_do_not_multiply():
    language, text = from_text(DOUBTFUL), "a b { " * 60 + "c" + " } d" * 60
    assert shape_of(language, text) == "(a b ({ " * 60 + "c" + " }) d)" * 60
    (problem,) = language.parse(text.replace("c }", "c", 1)).problems
    assert problem.message.startswith("missing '}'")


def test_packed_readings_come_back_when_they_are_needed():
    language = from_text(WORDS + 'method glr\ns = p s "!" | q s "?" | "(" s ")" | NAME\np = NUMBER\nq = NUMBER')
    random = Random(1)
    for _ in range(20):
        marks = random.choices("!?", k=30)
        text = "1 ( " * 30 + "a" + "".join(f" ) {mark}" for mark in marks)
        assert accepts(language, text)
        kinds = language.parser.reader.scan(text).kinds
        assert language.parser.start().run(kinds, 0, len(kinds)) == len(kinds)
        tree = language.parse(text).tree
        heads = [language.bnf.symbols[tree.head(node)].name for node in range(30)]
        assert heads == [{"!": "p", "?": "q"}[mark] for mark in reversed(marks)]


def test_packed_readings_count_in_the_budget_of_a_repair():
    """Or else a grammar with many doubts would get far more work for each step."""
    language = from_text(DOUBTFUL)
    kinds, stack = language.parser.reader.scan("a b { " * 10).kinds, language.parser.start()
    efforts = {}
    for kind in kinds[:-1]:
        assert stack.feed(kind)
        if not stack.rivals:
            efforts[stack.pack is not None] = stack.effort()
    assert efforts[True] > efforts[False] == 1


def test_a_list_in_a_list_takes_all_that_it_can():
    language = from_text(WORDS + 'method glr\ns = (signs | NAME)*\nsigns = "+"+')
    assert shape_of(language, "a + + + b + +") == "(a (+ + +) b (+ +))"
