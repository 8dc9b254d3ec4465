"""Grammars that no one wrote, and their sentences, go through every stage."""

from random import Random

import pytest

from parsemend.errors import GrammarError
from tests.generated import SETTINGS, grammar
from tests.stages import run_every_stage
from tests.support import ROUNDS, from_text
from tests.texts import correct_texts, damaged


@pytest.mark.parametrize("setting", SETTINGS)
@pytest.mark.slow
def test_no_stage_fails_and_none_refuses(setting):
    random, tried = Random(setting), 0
    while tried < 25 * ROUNDS:
        source = grammar(random, setting)
        try:
            language = from_text(source)
        except GrammarError:
            continue
        texts = list(correct_texts(language, random, 4, needs_all=False))
        tried += bool(texts)
        print(source)
        for text in texts:
            assert run_every_stage(language, text, random).problems == []
            run_every_stage(language, damaged(language, text, random), random)
