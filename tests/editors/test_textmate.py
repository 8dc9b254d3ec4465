"""The generated TextMate grammars, under VS Code's own engine."""

import os

import pytest

from benchmarks.textmate import disagreements
from tests.support import LANGUAGES, ROOT, bundled, example, from_text, sample, tool

HARD = {
    "algol68": 'PROC p = VOID: SKIP; COMPL c; PR x PR CO " CO COMMENT a\nb COMMENT\nprintf(($"#"\n g$, "a""b")) # " #',
    "pascal": "program p; { ' *) begin begin1 := '{''' (* a\n } end.",
    "modula2": 'MODULE m; (* a (* b\n *) " *) VAR END_: t; BEGIN a := "(*" END m.',
    "xpl": "DECLARE IF# FIXED, $DO FIXED; /* ' */ A = 'B\n/* '' C';",
    "lua": '#!/bin/lua\nx = [==[ ]] -- \n ]==] --[[ a\n]] y = \'a\\\nb\' -- "\nend_ = "\\""',
    "python": "a = '''#\n''' + f'{b[\"#\"]} #' # '\nif_ = rb'\\''",
}


@pytest.fixture(autouse=True)
def engine():
    tool("node")
    if not (ROOT / "vscode-extension/node_modules/vscode-textmate").exists():
        assert not os.environ.get("PARSEMEND_TEST_ALL"), "vscode-textmate is not installed"
        pytest.skip("`make lint` installs vscode-textmate")


@pytest.mark.parametrize("name", LANGUAGES)
def test_a_bundled_language(name):
    texts = [sample(name), HARD.get(name, "")]
    assert disagreements(bundled(name), texts) == [[], []]


def test_patterns_as_other_grammars_have_them():
    language = from_text(
        r"""token NAME = /[\p{L}_][\p{L}\d_-]*/
token TEXT = /`([^`\\]|\\.)*`/s
comment /\/\*([^*]|\*+[^*\/])*\*+\//
comment /#[^\n]*/
comment "--"
comment "rem"
s = (NAME | TEXT | "if" | "<--")*"""
    )
    text = "if-a é-if if `a\\`\n#` /* ` **\n**/ <-- remark rem `\nif -- `\nif # `\nif"
    assert language.parse(text).problems == []
    assert disagreements(language, [text]) == [[]]


def test_modes():
    language, text = example("scanning/interpolation.grammar"), 'a = "b ${ c + "d ${ e }" } f";'
    assert disagreements(language, [text]) == [[]]
