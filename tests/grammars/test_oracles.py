"""Damaged texts get the verdict that the languages' own tools give."""

import ast
import dataclasses
import inspect
import json
import subprocess
import sys
import tomllib
from random import Random

import pytest

from benchmarks.oracles import OF_MEANING, mutant, statements
from tests.support import ROUNDS, accepts, bundled, formatted, sample, tool, write
from tests.texts import damaged

CASES = 10_000 * ROUNDS
LUA_EXTRAS = r"""
local a <const>, b = 0x1p4, 3e-2 // .5 ~ ~1 << 2
s = "\65\x41\u{41}\z  \"" .. [==[ ]] ]==] --[[ c ]] .. 'x'
::top:: repeat f{ [1] = 2; x = -a ^ -2 }:m"s" until not b
"""
NOT_SYNTAX = ("break outside", "no visible label", "already defined", "jumps into", "outside a vararg", "attribute")
NOT_SYNTAX += ("const variable", "to-be-closed")
LOAD_EACH = """
for size in io.lines() do
  local _, failure = load(io.read(tonumber(size)) or "", "=text", "t")
  print(failure and (failure:gsub("%c", " ")) or "")
end
"""


def test_json_as_json_loads():
    def is_json(text):
        try:
            json.loads(text, parse_constant=int)
        except ValueError:
            return False
        return True

    language, random = bundled("json"), Random(1)
    seeds = [sample("json"), '[-0.5e+3, "\\u00e9\\n", {"": []}, 0, true]']
    texts = [damaged(language, random.choice(seeds), random, random.randint(1, 2)) for _ in range(CASES)]
    assert [text for text in texts if accepts(language, text) != is_json(text)] == []
    assert 0.05 < sum(map(is_json, texts)) / CASES < 0.95


def test_lua_as_its_compiler():
    """`load` is the compiler that `luac -p` runs, without a process for each text."""
    language, random = bundled("lua"), Random(1)
    texts = [damaged(language, random.choice([sample("lua"), LUA_EXTRAS]), random) for _ in range(CASES)]
    texts = [text for text in texts if not text.startswith("#")]
    sent = b"".join(b"%d\n%s" % (len(text.encode()), text.encode()) for text in texts)
    answers = subprocess.run([tool("lua5.4"), "-e", LOAD_EACH], input=sent, capture_output=True, check=True)
    judged = zip(texts, answers.stdout.decode(errors="replace").split("\n")[:-1], strict=True)
    verdicts = [(text, failure) for text, failure in judged if not any(words in failure for words in NOT_SYNTAX)]
    assert [(text, failure) for text, failure in verdicts if accepts(language, text) == bool(failure)] == []
    assert 0.05 < sum(not failure for _, failure in verdicts) / CASES < 0.95


@pytest.mark.parametrize(
    ("text", "correct"),
    [
        ("# words\nn = #list", True),
        ("# words", True),
        ("#\nn = 1", True),
        ("#word\r\nn = 1", True),
        ("\ufeff# words\nn = 1", True),
        ("\ufeff#word\nn = 1", True),
        *((f"#{'(' * length}\nn = 1", True) for length in (98, 99, 100, 101, 500)),
        (f"n = #list{' + 1' * 100}", True),
        (" # words\nn = 1", False),
        ("\n# words\nn = 1", False),
        ("#!lua\n# words\nn = 1", False),
        ("#word\nn = = 1", False),
    ],
)
def test_a_first_line_of_lua_as_its_compiler(text, correct):
    assert accepts(bundled("lua"), text) == correct
    compiled = subprocess.run([tool("luac5.4"), "-p", write("a.lua", text)], capture_output=True)
    assert (compiled.returncode == 0) == correct


def test_formatted_algol68_runs_as_before():
    def output(text):
        return subprocess.run([tool("a68g"), write("a.a68", text)], capture_output=True, check=True).stdout

    assert output(formatted(bundled("algol68"), sample("algol68"), width=1)) == output(sample("algol68")) != b""


@pytest.mark.filterwarnings("ignore::SyntaxWarning", "ignore::DeprecationWarning")
def test_python_as_ast_parse():
    """The texts are modules of the running Python. Before 3.12 it is stricter about f-strings."""

    def tree(text):
        try:
            return ast.dump(ast.parse(text))
        except SyntaxError:
            return None

    language, random = bundled("python"), Random(1)
    modules = [inspect.getsource(module) for module in (ast, dataclasses, json.decoder)]
    assert [tree(formatted(language, text)) for text in modules] == list(map(tree, modules))
    parts = [part for text in modules for part in statements(text) if tree(part)]
    parts = [part for part in parts if sys.version_info >= (3, 12) or "JoinedStr" not in tree(part)]
    texts = [mutant(random.choice(parts), random) for _ in range(CASES // 5)]
    assert [text for text in texts if accepts(language, text) != bool(tree(text))] == []
    assert 0.05 < sum(bool(tree(text)) for text in texts) / len(texts) < 0.95


def test_toml_as_tomllib():
    language, random, verdicts = bundled("toml"), Random(1), []
    for text in (mutant(sample("toml"), random) for _ in range(CASES // 10)):
        try:
            value = tomllib.loads(text)
        except tomllib.TOMLDecodeError as error:
            assert OF_MEANING.match(str(error)) or not accepts(language, text), text
            verdicts.append(False)
        else:
            assert accepts(language, text), text
            assert repr(tomllib.loads(formatted(language, text))) == repr(value)
            verdicts.append(True)
    assert 0.05 < sum(verdicts) / len(verdicts) < 0.95
