"""One suite runs every stage over a grammar for each feature of the notation, and for each method."""

from random import Random

import pytest

from parsemend.features.completion import completions
from parsemend.language import Language
from parsemend.project.catalog import Catalog
from tests.colours import highlights
from tests.features import TRIALS
from tests.stages import run_every_stage
from tests.support import ROUNDS, formatted, write
from tests.texts import damaged


@pytest.fixture(params=TRIALS)
def trial(request):
    return TRIALS[request.param]


@pytest.fixture
def language(trial):
    write("scan.py", trial.hook)
    catalog = Catalog()
    return Language(catalog.grammar(catalog.source(str(write("a.grammar", trial.grammar).absolute()))), trusted=True)


def test_a_correct_text_has_no_error(language, trial):
    assert language.warnings == language.parse(trial.tidy).problems == language.parse(trial.untidy).problems == []


def test_a_slip_gets_one_error_and_its_fix(language, trial):
    parse = language.parse(trial.tidy.replace(*trial.slip))
    assert len(parse.problems) == 1
    assert parse.repaired() == trial.tidy


def test_layout(language, trial):
    assert formatted(language, trial.untidy) == formatted(language, trial.tidy) == trial.tidy


def test_completion(language, trial):
    text, word = trial.offer
    parse = language.parse(text)
    found = completions(language, parse, language.names_in, len(text)).found
    assert word in [completion.label for completion in found]


def test_colours(language, trial):
    names = language.names_in(language.parse(trial.tidy))
    found = {trial.tidy[h.start : h.end]: h.colour for h in highlights(language.vocabulary, names)}
    assert {word: found.get(word) for word in trial.colours} == trial.colours


def test_damaged_texts_go_through_every_stage(language, trial):
    random, earlier = Random(1), None
    for _ in range(25 * ROUNDS):
        text = damaged(language, trial.tidy, random, random.randint(1, 3))
        earlier = language.parse(text, earlier)
        assert earlier.problems == run_every_stage(language, text, random).problems, text
