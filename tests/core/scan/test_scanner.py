import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from parsemend.errors import GrammarError
from tests.support import LANGUAGES, WORDS, accepts, bundled, from_text, words


def test_the_longest_match_wins_and_a_keyword_beats_a_name():
    language = from_text(WORDS + 's = ("if" | "<" | "<=" | NAME | NUMBER)*')
    assert words(language, "if iffy<=<12") == ["if", "iffy", "<=", "<", "12"]
    assert len(set(language.parser.reader.scan("if iffy").kinds)) == 3


def test_unicode_and_caseless_keywords():
    language = from_text('caseless\ntoken NAME = /[^\\W\\d]\\w*/\ns = "größe" NAME "→" NAME')
    assert accepts(language, "GRÖßE 変数 → αβγ")
    assert not accepts(language, "größe größe → a")


def test_nested_and_long_bracket_comments():
    language = from_text(WORDS + 'comment "(*" "*)" nested\ncomment /\\[(=*)\\[/ /\\]\\1\\]/\ns = NAME*')
    assert words(language, "a (* b (* c *) d *) e [==[ f ]] g ]==] h") == ["a", "e", "h"]


def test_a_soft_keyword_is_a_name_elsewhere():
    language = from_text(WORDS + 'soft "to"\ns = "from" NAME "to" NAME')
    assert accepts(language, "from to to to")
    assert not accepts(language, "from from to a")


def test_the_parsers_state_chooses_among_overlapping_tokens():
    grammar = WORDS + 'token PATH = /[a-z\\/]+/\ns = ("open" PATH | "calc" NAME "/" NAME)*'
    assert not accepts(from_text(grammar), "open a/b calc a/b")
    language = from_text("contextual\n" + grammar)
    assert words(language, "open a/b calc a/b open c") == ["open", "a/b", "calc", "a", "/", "b", "open", "c"]
    assert language.parse("calc a b\nopen a/b").repaired() == "calc a / b\nopen a/b"


def test_line_ends_can_be_tokens():
    language = from_text(WORDS + 'skip /[ \\t]+/\ntoken EOL = /\\r?\\n/\ns = (NAME "=" NUMBER EOL)*')
    assert accepts(language, "a = 1\nb = 2\n")
    assert not accepts(language, "a =\n1\n")


def test_macros_expand_within_macros_and_only_after_their_definition():
    parse = bundled("xpl").parse("B = A; DECLARE A LITERALLY '1 + B', B LITERALLY '''x'''; C = a;")
    found = [parse.tokens.spelling(index) for index in range(len(parse.tokens) - 1)]
    assert found[:3] == ["B", "=", "A"]
    assert found[-6:] == ["C", "=", "1", "+", "'x'", ";"]


ATOMS = st.sampled_from(["a", "b", ".", "[ab]", "[^a]", "\\d", "\\w", "é"])
PATTERNS = st.recursive(
    ATOMS,
    lambda inner: (
        st.builds("{}{}".format, inner, inner)
        | st.builds("({}|{})".format, inner, inner)
        | st.builds("({}){}".format, inner, st.sampled_from(["*", "+", "?", "{2}", "{1,3}"]))
    ),
    max_leaves=6,
)


@given(PATTERNS, st.lists(st.text("ab1é-", min_size=1, max_size=5), min_size=20, max_size=20))
def test_a_pattern_matches_what_pythons_does(pattern, texts):
    grammar = f"token T = /{pattern}/\ns = T"
    if re.fullmatch(pattern, ""):
        with pytest.raises(GrammarError, match="empty"):
            from_text(grammar)
        return
    language = from_text(grammar)
    assert [accepts(language, text) for text in texts] == [bool(re.fullmatch(pattern, text)) for text in texts]


@pytest.mark.parametrize("name", LANGUAGES)
@given(st.text(st.sampled_from("ab1 \n\r\t\f\"'#-/*(){}[]=;\\é😀\ud800\0"), max_size=40))
def test_tokens_and_comments_hold_all_but_the_blanks(name, text):
    tokens = bundled(name).parser.reader.scan(text)
    spans = [
        *zip(tokens.starts, tokens.ends, strict=True),
        *zip(tokens.comment_starts, tokens.comment_ends, strict=True),
    ]
    done = 0
    for start, end in sorted(spans):
        assert done <= start <= end
        assert not text[done:start].strip()
        done = end
    assert done == len(text)
