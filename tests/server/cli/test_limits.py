"""Huge and hostile texts, under a cap on memory and on processor time that only a runaway reaches."""

import resource

import pytest

from parsemend import limits
from tests.support import cli, sample, write


def capped(*arguments):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (3 << 30, 3 << 30))
        resource.setrlimit(resource.RLIMIT_CPU, (200, 200))

    done = cli(*arguments, preexec_fn=cap)
    assert "Traceback" not in done.stderr
    return done.returncode, done.stdout + done.stderr


CORRECT = {
    "brackets.json": "[" * 10_000 + "]" * 10_000,
    "brackets.lua": "x = " + "(" * 10_000 + "1" + ")" * 10_000,
    "blocks.lua": "do local a " * 10_000 + "end " * 10_000,
    "brackets.a68": "(" * 10_000 + "1" + ")" * 10_000,
    "brackets.mpas": "program p; begin a := " + "(" * 10_000 + "1" + ")" * 10_000 + " end.",
    "brackets.krn": "(" * 10_000 + "1" + ")" * 10_000,
    "chain.lua": "x = 1" + " .. a" * 20_000,
    "one-line.json": "[" + '{"key": "a string of some length, as data has them", "n": 12345},' * 80_000 + "1]",
}


@pytest.mark.parametrize("name", CORRECT)
def test_below_the_limits_all_works(name):
    path = write(name, CORRECT[name])
    assert capped("check", "--undefined", path)[0] in (0, name in ("chain.lua", "brackets.mpas"))
    assert capped("format", path) == (0, "")
    assert "".join(path.read_text().split()) == "".join(CORRECT[name].split())


DOUBLING = "DECLARE M0 LITERALLY '1 +'" + "".join(f", M{n + 1} LITERALLY 'M{n} M{n}'" for n in range(40))
WRONG = {
    "open.json": ("[" * 10_000, "error"),
    "closers.lua": (")" * 10_000, "error"),
    "deep.json": ("[" * 2 * limits.PARSER_DEPTH, "nests deeper than the limit"),
    "one-line.json": (CORRECT["one-line.json"].replace("},", "}", 1), "missing ','"),
    "foreign.json": (sample("pascal") * 50, "error"),
    "foreign.pas": (sample("lua") * 50, "error"),
    "foreign.a68": (sample("lua") * 20, "error"),
    "foreign.xpl": (sample("modula2") * 50, "error"),
    "many.lua": ("f(1 2)\n" * 5000, f"more than {limits.PROBLEMS} errors"),
    "comment.lua": ("--[==[ open\n" + "x = 1\n" * 100_000, "to close this comment"),
    "openers.xpl": ("/* a " * 50_000, "error"),
    "quotes.lua": ('"\\' * 100_000, "error"),
    "macros.xpl": (DOUBLING + "; A = M40 1;", "expands to more than the limit"),
}


@pytest.mark.parametrize("name", WRONG)
def test_a_hopeless_text_gets_errors(name):
    text, words = WRONG[name]
    status, output = capped("check", path := write(name, text))
    assert status == 1
    assert words in output
    assert len(output) < 200_000
    assert capped("format", path)[0] == 1
    assert "".join(path.read_text().split()) == "".join(text.split())


def test_a_file_past_the_limit_is_refused_unread():
    with open("big.json", "wb") as file:
        file.truncate(limits.FILE_CHARACTERS + 1)
    assert capped("check", "big.json") == (2, "parsemend: big.json: larger than the limit of 64,000,000 bytes\n")
