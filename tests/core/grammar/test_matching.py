"""Patterns from a grammar match as `re` has them, and in a bounded number of steps."""

import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from parsemend.errors import LimitError
from parsemend.grammar.matching import Meter, matcher_for
from tests.support import ROUNDS, WORDS, from_text, words

REPEATS = ["*", "+", "?", "*?", "+?", "??", "{2}", "{1,3}", "{2,}", "{0,2}?"]
PATTERNS = st.recursive(
    st.sampled_from(["a", "b", "B", ".", "[ab]", "[^a]", "\\w", "\\s", "\\b", "^", "$", "(?<=a)", "(?<!b)"]),
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("(?:{}|{})".format, inner, inner)
        | st.builds("(?:{}){}".format, inner, st.sampled_from(REPEATS))
        | st.builds("({}{})".format, st.sampled_from(["?=", "?!", "?i:", "?s:", "?>"]), inner)
    ),
    max_leaves=8,
)
TEN_WORDS = "these are exactly ten ordinary words in a plain comment"


def plain(match):
    return match and (*match.span(), match.groups())


@settings(max_examples=400 * ROUNDS)
@given(
    PATTERNS, PATTERNS, st.sampled_from(["", "\\1", "(?(1)a|b)"]), st.lists(st.text("abB \n", max_size=7), min_size=8)
)
def test_a_pattern_matches_what_pythons_does(first, second, last, texts):
    pattern = f"({first})?({second}){last}c*"
    ours, theirs = matcher_for(pattern), re.compile(pattern)
    for text in texts:
        start = min(1, len(text))
        assert ours.match(text, start, Meter()) == plain(theirs.match(text, start)), text
        assert ours.search(text, 0, Meter()) == plain(theirs.search(text)), text
        assert ours.fullmatch(text, 0, len(text), Meter()) == plain(theirs.fullmatch(text)), text


@pytest.mark.parametrize("pattern", [r"(\w+ ?)+$", r"(a|a)*b", r"(a*)*b", r"a*a*a*a*a*a*b", r"(a?){4}a*b"])
def test_steps_grow_with_the_text_and_no_faster(pattern):
    def steps(length):
        meter = Meter(10**6)
        assert matcher_for(pattern).search("a" * length + "!", 0, meter) is None
        return Meter(10**6).left - meter.left

    assert steps(2000) <= 2.1 * steps(1000)


@pytest.mark.parametrize("pattern", [r"(a*)(a*)(a*)\1\2\3b", r"(a?){1000}a{1000}b", r"(?:(?=a*b)|a)*c"])
def test_the_meter_ends_what_memory_cannot(pattern):
    with pytest.raises(LimitError, match="needs too many steps"):
        matcher_for(pattern).search("a" * 1000, 0, Meter())


def test_a_write_line_that_backtracks():
    language = from_text(WORDS + 'comment "#"\ns = NAME\nrepair /@@((\\w+ ?)+)$/ => write "#\\1"\n')
    assert language.parse(f"a @@{TEN_WORDS}").repaired() == f"a #{TEN_WORDS}"
    assert "#" not in language.parse(f"a @@{TEN_WORDS}!").repaired()


@pytest.mark.parametrize(
    ("token", "expected"),
    [
        ('"<" ... /(\\w+ ?)+>/', f"<{TEN_WORDS}! b>"),
        ('"<" ... /(\\w+ ?)+>/ nested', f"<{TEN_WORDS}! b>"),
        ("/<(?!(\\w+ ?)+>)/", "<"),
        ("/<((\\w+ ?)+;|[\\w ]+!)/ ... /(\\2)?>/", f"<{TEN_WORDS}! b>"),
    ],
)
def test_a_closer_an_opener_or_a_look_ahead_that_backtracks(token, expected):
    language = from_text(f"token T = {token}\ns = T")
    assert words(language, f"<{TEN_WORDS}! b>")[0] == expected


def test_a_scan_that_would_take_too_long_is_refused_with_the_pattern():
    language = from_text("token T = /a(?=a*b)/\ns = T*")
    assert not language.parse("a" * 50 + "b").problems[1:]
    with pytest.raises(LimitError, match=re.escape("(?=a*b)")):
        language.parse("a" * 5000 + "b")
