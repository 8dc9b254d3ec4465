"""Modes, the choice among tokens, and tokens that come from lines."""

import pytest

from parsemend import limits
from tests.support import WORDS, accepts, example, faults_of, from_text, words


def test_interpolations_nest():
    language = example("scanning/interpolation.grammar")
    assert words(language, 'a = "x ${ { "${b}#" } } $";') == [
        *("a", "=", '"', "x ", "${", "{", '"', "${", "b", "}", "#", '"', "}", "}", " ", "$", '"', ";")
    ]
    assert accepts(language, "a = " + '"${' * 400 + "b" + '}"' * 400 + ";")


def test_switch_and_a_mode_that_extends_another():
    grammar = 'mode tag\nmode value extends tag\ntoken TEXT = /[^<]+/\ntoken "<" => push tag\nskip / +/ in tag\n'
    grammar += 'token KEY = /\\w+/ in tag\ntoken "=" in tag => switch value\ntoken ">" in tag => pop\n'
    grammar += 'token VALUE = /\\w+/ in value => switch tag\ns = (TEXT | "<" KEY (KEY "=" VALUE)* ">")*'
    assert accepts(from_text(grammar), "a b <c d = e f=g> h = i")


def test_a_token_of_several_matches_that_is_not_finished_is_illegal():
    language = example("scanning/heredoc.grammar")
    assert words(language, "a = `b``\nc`;") == ["a", "=", "`b``\nc`", ";"]
    assert language.parse("a = `b;").repaired() == "a = `b`;"


def test_a_pattern_can_use_a_later_fragment_a_token_and_a_circle_of_fragments():
    language = from_text(
        'token PAIR = /{NAME}:{ROUND}/\ntoken NAME = /[a-z]+/ | "?"\ns = (PAIR | NAME)*\n'
        "fragment ROUND = /\\({SQUARE}*\\)/ depth 2\nfragment SQUARE = /\\[{ROUND}*\\]/ depth 1"
    )
    assert [accepts(language, text) for text in ("a ?:([()][])", "a:([([()])])")] == [True, False]


def test_recursive_and_non_greedy_tokens():
    language = from_text(
        "fragment B = /\\(([^()]|{B})*\\)/\ntoken GROUP = /{B}/\ntoken TAG = /<.*?>/\ns = (GROUP | TAG)*"
    )
    assert words(language, "(a (b) (c (d))) <e> <f> ()") == ["(a (b) (c (d)))", "<e>", "<f>", "()"]
    assert [accepts(language, "(" * depth + ")" * depth) for depth in (32, 33)] == [True, False]
    language = from_text("fragment C = /\\/\\*({C}|.)*?\\*\\//s\ncomment /{C}/\n" + WORDS + "s = NAME*")
    assert words(language, "a /* b /* c /* d */ e */ f */ g /* h */ i") == ["a", "g", "i"]


def test_order_decides_between_equally_long_matches():
    grammar = 'token WORD = /[a-z0-9]+/\ntoken INT = /-?[0-9]+/\ns = "n" INT | "w" WORD\n'
    assert [accepts(from_text(grammar + line), "n 12") for line in ("", "order INT WORD")] == [False, True]
    assert accepts(from_text(grammar + "order INT"), "w 12a")


STRINGS = WORDS + 'contextual\ntoken CHARS = /[^"$]+/\ns = (NAME "=" \'"\' (CHARS | "$" NAME)* \'"\')*\n'


@pytest.mark.parametrize("comment", ['comment "#"', "comment /#[^\\n]*/"])
@pytest.mark.parametrize("body", ["x" * 5000, "#", "# a", "$b#", " #", "a#b"])
def test_in_context_a_string_can_be_long_and_hold_the_mark_of_a_comment(comment, body):
    text = f'# one\nk = "{body}" # "two"\nm = "{body}"\n'
    tokens = from_text(STRINGS + comment).parse(text)
    assert tokens.problems == []
    assert [text[start:][:5] for start in tokens.written.comment_starts] == ["# one", '# "tw']


def test_in_context_a_line_that_starts_as_a_comment_is_one():
    language = from_text(
        'contextual\ncomment /#.*/\ntoken KEY = /[^=\\n]+/\ntoken NL = /\\n/\ns = ((KEY "=" KEY)? NL)*'
    )
    assert words(language, "# a=b\nc=d\n") == ["\n", "c", "=", "d", "\n"]


@pytest.mark.parametrize(
    ("head", "text"), [("contextual\ntoken LONG = /[a-z]+!/", "b 1 x!"), ('soft "on"\ntoken LONG = "on"', "b 1 on!")]
)
def test_a_token_that_only_merged_look_aheads_allow(head, text):
    rules = '\ns = "a" e LONG | "b" e NAME "!"\ne = NUMBER'
    assert accepts(from_text(WORDS + head + rules), text)


def test_a_soft_keyword_that_only_merged_look_aheads_allow():
    assert accepts(from_text(WORDS + 'soft "on"\ns = "a" e "on" | "b" e "!"\ne = NUMBER | NUMBER NAME'), "b 1 on !")


def terminals(language, text):
    tokens = language.parser.terminals(language.parser.reader.scan(text))
    return " ".join(tokens.spelling(i) or language.bnf.symbols[tokens.kinds[i]].name for i in range(len(tokens) - 1))


ANYTHING = WORDS + 'comment "#"\ncomment "/*" "*/"\ns = (NAME | "(" | ")" | "+" | ";")*\n'
BLOCKS = 'lines NL => outside "(" ")"\nindentation IN OUT'


@pytest.mark.parametrize(
    ("lines", "text", "expected"),
    [
        ("lines NL", "\n a\n\n # b\nc /* \n */ d", "a NL c NL d NL"),
        ('lines NL => outside "(" ")"', "a (\nb\n)\r\nc", "a ( b ) NL c NL"),
        ('lines NL => joined "\\\\"', "a \\\n b \\\r\nc # \\\nd", "a b c NL d NL"),
        ('lines ";" => after NAME ")"', "a +\nb\n(\nc);\nd", 'a + b ";" ( c ) ; d ";"'),
        (BLOCKS, "a\n  b\n\n# c\n    (d\ne)\nf\n\tg", "a NL IN b NL IN ( d e ) NL OUT OUT f NL IN g NL OUT"),
        (BLOCKS, "a\n    b\n  c", "a NL IN b NL <illegal> IN c NL OUT"),
        (BLOCKS, " # a\n", ""),
    ],
)
def test_the_tokens_that_lines_give(lines, text, expected):
    assert terminals(from_text(ANYTHING + lines), text) == expected


def test_indentation_past_the_limit_is_an_error():
    language = from_text(WORDS + "lines NL\nindentation IN OUT\ns = NAME NL IN NAME NL OUT")
    assert [accepts(language, f"a\n{' ' * (limits.INDENTATION + more)}b") for more in (0, 1)] == [True, False]


@pytest.mark.parametrize(
    ("lines", "said"),
    [
        ('token Q = "q" => push strng\nmode string', "did you mean 'string'"),
        ('token Q = "q" in nowhere', "no mode 'nowhere'"),
        ('token Q = "q" => pop main', "write one of"),
        ("mode a\nmode a", "already"),
        ("mode a extends b", "no earlier mode 'b'"),
        ("mode m\nmore /x*/ in m", "matches the empty text"),
        ('lines NL => outside "("', "for example"),
        ("lines NL => aftr NAME", "did you mean 'after'"),
        ("lines NL => joined NAME", "takes the string"),
        ("indentation NAME OUT", "can have no pattern"),
    ],
)
def test_a_fault_is_named(lines, said):
    assert said in faults_of(ANYTHING + lines)[0].message
