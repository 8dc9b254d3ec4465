from random import Random

import pytest

from parsemend.repair.draft import budget_for
from parsemend.repair.problems import with_alternatives
from parsemend.scan.edits import apply_edits
from tests.support import LANGUAGES, ROUNDS, bundled, sample
from tests.texts import correct_texts, damaged

pytestmark = pytest.mark.parametrize("name", LANGUAGES)


@pytest.mark.slow
def test_any_text_gives_a_tree_within_the_budget(name):
    language, random = bundled(name), Random(1)
    pieces = [*language.vocabulary.examples.values(), *"\"'\\\n\n\t#?é😀\0"]
    texts = [" ".join(random.choices(pieces, k=random.choice([0, 1, 3, 10, 40]))) for _ in range(25 * ROUNDS)]
    for text in [*texts, sample("pascal" if name != "pascal" else "lua")[:1500]]:
        parse = language.parse(text)
        assert parse.steps <= 3 * budget_for(parse.tokens), text
        assert parse.tree.extent(parse.tree.root) == (0, len(parse.tokens) - 1), text
        assert all(
            0 <= p.start <= p.end <= len(text) and len(p.fixes) <= 3 for p in map(with_alternatives, parse.problems)
        ), text


def test_a_correct_text_has_no_error(name):
    language = bundled(name)
    assert [text for text in correct_texts(language, Random(1), 30 * ROUNDS) if language.parse(text).problems] == []


@pytest.mark.slow
def test_where_every_error_has_a_fix_the_preferred_ones_leave_none(name):
    language, random, checked = bundled(name), Random(2), 0
    for _ in range(60 * ROUNDS):
        text = damaged(language, sample(name), random, random.randint(1, 4))
        parse = language.parse(text)
        if parse.problems and all(problem.fixes for problem in parse.problems):
            assert language.parse(parse.repaired()).problems == [], (text, parse.problems)
            checked += 1
    assert checked > 25


@pytest.mark.slow
def test_an_earlier_parse_changes_no_result(name):
    language, random, original = bundled(name), Random(4), sample(name)
    text, earlier = original, None
    for _ in range(80 * ROUNDS):
        text = damaged(language, random.choice([original, text]), random, random.choice([0, 1, 1, 2]))
        earlier, fresh = language.parse(text, earlier), language.parse(text)
        for column in ("kinds", "starts", "ends", "comment_starts", "comment_ends"):
            assert getattr(earlier.written, column) == getattr(fresh.written, column), text
        assert (earlier.problems, earlier.steps) == (fresh.problems, fresh.steps), text
        assert earlier.tree.productions == fresh.tree.productions


def test_fixes_are_distinct_and_messages_name_nothing_internal(name):
    language, random = bundled(name), Random(3)
    internal = {s.name for s in language.bnf.symbols if s.name.isupper() and s.name not in sample(name) and not s.text}
    for _ in range(40 * ROUNDS):
        text = damaged(language, sample(name), random)
        for problem in map(with_alternatives, language.parse(text).problems):
            results = [apply_edits(text, fix.edits) for fix in problem.fixes]
            assert len({text, *results}) == 1 + len(results), problem
            assert not internal.intersection(problem.message.split()), problem
            assert len(problem.message) < 200, problem
