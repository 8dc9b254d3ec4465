"""The kernel language runs, with the meaning of McKeeman's section 3."""

import shutil
from itertools import permutations

import pytest

from tests.support import ROOT, cli, write


def output(name):
    return cli("run", ROOT / f"grammars/kernel/samples/{name}.krn").stdout.splitlines()


def test_the_four_examples():
    assert output("factorials") == [f"{n} factorial = {f}" for n, f in enumerate([1, 2, 6, 24, 120, 720], 1)] + ["720"]
    assert output("inner-product") == ["10"]
    assert output("sort") == list("123456")
    assert output("permutations") == ["".join(p) for word in ("", "a", "ab", "abc") for p in permutations(word)]


@pytest.mark.parametrize(
    ("expression", "value"),
    [
        ("2 * 3 + 4", "14"),
        ("10 - 3 - 2", "9"),
        ("1 + {1, 2}", "{2, 3}"),
        ("{1, 2} * {3, 4}", "{3, 8}"),
        ("-/ {10, 3, 2}", "-15"),
        ("{5, 6, 7}[{3, 1}]", "{7, 5}"),
        ("[2]{1 div 0, 8}", "8"),
        ("1 to 7 by 3", "{1, 4, 7}"),
        ("for all i from 1 by 2 while i < 6 do i * i", "{1, 9, 25}"),
        ("{new n, n <- 0, while n < 2 do n <- n + 1}[minus 1]", "{1, 2}"),
        ("length ((set {1, 2, 2}) union set {2, 3})", "3"),
        ("2 mem set {1, 2}", "1"),
        ("(type {1}[5]) = type undefined", "1"),
        ('length ("ab" cat "c")', "3"),
        ("{new n f, n <- 1, f <- # {new x, n <- 5, x}[2], f{# n + 1}}[minus 1]", "6"),
    ],
)
def test_meaning(expression, value):
    listed = f"({expression})" if "{" in value else f"{{{expression}}}"
    done = cli("run", write("a.krn", f"for all x from {listed} do out <- (x base 10) cat cr"))
    assert (done.stdout.split(), done.stderr) == (value.strip("{}").split(", "), "")


def test_in_and_out():
    assert cli("run", write("a.krn", 'out ← "got " ⊕ in'), stdin="a line\n").stdout.strip() == "got a line"


def test_a_run_that_never_ends_well_names_its_place():
    done = cli("run", write("a.krn", "{new f,\n f <- # f + 1,\n f + 1}"))
    assert done.returncode == 1
    assert done.stderr.startswith("a.krn:2:")


def test_a_construct_is_added_and_then_edits_repairs_formats_and_runs():
    shutil.copytree(ROOT / "examples/kernel-until", "until")
    cli("trust", "until")
    assert cli("run", "until/powers.until").stdout.split() == ["2", "4", "8", "16", "32"]
    path = write("until/a.until", "{new n,n<-0,repeat n<-n+1 untli n>2,out<-n base 10}")
    assert cli("fix", "--write", path).returncode == cli("format", path).returncode == 0
    assert "repeat n <- n + 1 until n > 2" in path.read_text()
    assert cli("run", path).stdout == "3"
