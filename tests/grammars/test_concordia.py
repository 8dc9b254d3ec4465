"""Concordia XPL's checks, graphs and runs, through the command line."""

import xml.etree.ElementTree as ElementTree
from itertools import accumulate

import pytest

from tests.support import cli, sample_path, tool, write

TWICE = "TWICE: PROCEDURE(N) FIXED; DECLARE N FIXED; RETURN 2*N; END_PROC TWICE;\n"


def run(text, *flags, stdin=""):
    return cli("run", *flags, write("a.cxpl", text), stdin=stdin)


def test_the_sample():
    assert cli("run", sample_path("xpl-concordia")).stdout.splitlines() == [
        "PRIMES: 2 3 5 7 11 13 17 19 23 29",
        "MANY AND ODD",
        "10! = 3628800",
    ]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("-7/2 || ' ' || 7 MOD 4", "-3 3"),
        ("SUBSTR('ABCDE', 1, 3) || SUBSTR('ABCDE', 3) || LENGTH('AB')", "BCDDE2"),
        ("SHL(1, 4) + SHR(16, 2) + ABS(-1)", "21"),
        ("BYTE('AB', 1) - BYTE('A')", "1"),
        ("(1 < 2) + (2 <= 1) + ('A' NE 'B')", "2"),
        ("TWICE(TWICE(3))", "12"),
    ],
)
def test_expressions(expression, value):
    assert run(f"{TWICE}OUTPUT = {expression};").stdout == f"{value}\n"


@pytest.mark.parametrize("fields", ["LOW(2), HIGH(4)", "LOW BIT(2), HIGH BIT(4)"])
def test_a_bit_field_has_its_own_width(fields):
    text = f"DECLARE ({fields})(1) FIXED; LOW(1) = 15; HIGH(1) = 15; OUTPUT = LOW(1) || ' ' || HIGH(1);"
    assert run(text).stdout == "3 15\n"


def test_input():
    text = "DECLARE S CHARACTER(80); S = INPUT; DO WHILE LENGTH(S) > 0; OUTPUT = '<' || S || '>'; S = INPUT; END;"
    assert run(text, stdin="one\ntwo\n").stdout == "<one>\n<two>\n"


def test_deep_recursion():
    text = (
        "DOWN: RECURSIVE PROCEDURE(N) FIXED; DECLARE N FIXED; IF N = 0 THEN RETURN 0; RETURN 1 + DOWN(N - 1); END_PROC;"
    )
    assert run(f"{text} OUTPUT = DOWN(5000);").stdout == "5000\n"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("OUTPUT = NOWHERE;", "not declared"),
        ("DECLARE N FIXED, A(N) FIXED;", "constant"),
        ("F: PROCEDURE FIXED; RETURN 'TEXT'; END_PROC;", "return"),
    ],
)
def test_the_papers_checks(text, words):
    done = cli("check", write("a.cxpl", text))
    assert done.returncode == 1
    assert words in done.stdout.splitlines()[0].lower()
    assert "was not run" in run(text).stderr


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("OUTPUT = 1/A(0);", "zero"),
        ("A(4) = 1;", "4"),
        ("GENERATE; INLINE(1, 2); END;", "machine code"),
        ("CALL AGAIN;", "deep"),
    ],
)
def test_a_run_time_error_names_file_line_and_cause(line, words):
    first = "DECLARE A(3) FIXED;" + " AGAIN: RECURSIVE PROCEDURE; CALL AGAIN; END_PROC;" * ("AGAIN" in line)
    done = run(f"{first}{' ' if 'AGAIN' in line else chr(10)}{line}")
    assert done.returncode == 1
    assert done.stderr.startswith("a.cxpl:1:" if "AGAIN" in line else "a.cxpl:2:")
    assert words in done.stderr.splitlines()[0]
    assert "Traceback" not in done.stderr


def test_syntax_errors_stop_a_run_unless_they_are_to_be_repaired():
    text = "OUTPUT = 'A'\nOUTPUT = 'B';\n"
    refused, repaired = run(text), run(text, "--repair")
    assert (refused.returncode, refused.stdout) == (1, "")
    assert (repaired.stdout, repaired.stderr) == ("A\nB\n", "a.cxpl:1: repaired: Insert ';'\n")


def test_the_graph_nests_as_the_program_does_and_keeps_its_text():
    tool("dot")
    text = TWICE + "DO WHILE 1; IF 1 THEN OUTPUT = '\"];<b>\\N'; END;"
    dot = cli("graph", write("a.cxpl", text)).stdout
    assert max(accumulate(line.startswith("subgraph") - (line == "}") for line in dot.splitlines())) >= 3
    drawn = "".join(ElementTree.fromstring(cli("graph", "a.cxpl", "--output", "svg").stdout).itertext())
    assert "TWICE" in drawn
    assert "'\"];<b>\\N'" in drawn
