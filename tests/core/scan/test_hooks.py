"""A hook that supplies tokens, as one for indentation does."""

from random import Random

import pytest

import parsemend
from tests.support import ROUNDS, faults_of, write

RULES = """token NAME = /[a-z]+/
token TEXT = /"[^"\\n]*"/
program = s*
s = NAME "=" (NAME | TEXT) ++ "," NEWLINE | "if" NAME ":" NEWLINE INDENT s+ DEDENT
"""
SCAN = r"""
def scan(symbols):
    text, margins = symbols.text, [0]
    for index, start in enumerate(symbols.starts):
        is_last = index + 1 == len(symbols)
        if index and (is_last or "\n" in text[symbols.starts[index - 1] : start]):
            symbols.insert(index, "NEWLINE")
            margin = 0 if is_last else start - text.rfind("\n", 0, start) - 1
            if margin > margins[-1]:
                margins.append(margin)
                symbols.insert(index, "INDENT")
            while margin < margins[-1]:
                margins.pop()
                symbols.insert(index, "DEDENT")
"""
TEXT = 'if a:\n    if b:\n        c=d,e,"f"\n    g=h\ni=j\n'


@pytest.fixture(params=["inserts NEWLINE INDENT DEDENT\n", "token NEWLINE\ntoken INDENT\ntoken DEDENT\n"])
def language(request):
    write("scan.py", SCAN)
    return parsemend.load(write("a.grammar", f'hook "scan.py"\n{request.param}{RULES}'), trust=True)


def shape(language, text):
    return [(node.name, len(node.children)) for node in language.analyse(text).tree.walk()]


def test_the_parser_sees_them(language):
    assert language.analyse(TEXT).problems == []
    (problem,) = language.analyse("if a:\nx = y").problems
    assert "expected an indent" in problem.message
    assert language.repair("if a\n  x = y\n") == "if a:\n  x = y\n"


@pytest.mark.parametrize("width", [1, 80])
def test_formatting_keeps_what_they_mean(language, width):
    result = language.format(TEXT, width=width)
    assert "i = j" in result
    assert shape(language, result) == shape(language, TEXT)


@pytest.mark.slow
def test_any_text_gives_a_tree(language):
    random = Random(1)
    for _ in range(150 * ROUNDS):
        text = "".join(random.choices(["if ", "a", " = ", ":", ",", '"', "\n", "\n  ", "\n    ", "?"], k=12))
        analysis = language.analyse(text)
        assert analysis.tree.name == "program"
        assert len(analysis.problems) < 12
        if all(problem.fixes for problem in analysis.problems):
            assert language.analyse(language.repair(text)).problems == [], text


def test_no_tree_shows_an_insert():
    write("scan.py", SCAN)
    language = parsemend.load(write("a.grammar", f'hook "scan.py"\ninserts NEWLINE INDENT DEDENT\n{RULES}'), trust=True)
    assert [node.text for node in language.analyse("a = b").tree.walk() if node.is_token] == ["a", "=", "b"]


def test_inserts_without_a_hook_get_a_warning():
    (fault,) = faults_of('inserts MARK\ns = "a" MARK "b"')
    assert ("only a `hook` can insert" in fault.message, fault.fatal) == (True, False)
