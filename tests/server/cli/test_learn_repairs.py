import json
from pathlib import Path

import pytest

from parsemend.project.catalog import Catalog
from tests.support import WORDS, cli, write

GRAMMAR = f'language pairs files "*.pairs"\n{WORDS}file = line*\nline = NAME ("<-" | "->") NUMBER ";"\n'
LEARN = ("learn", "repairs", "--grammar", "pairs.grammar")


def write_pairs(arrow):
    write("pairs.grammar", GRAMMAR)
    for number in range(30):
        write(f"broken/{number}.pairs", f"a {number};\n")
        write(f"mended/{number}.pairs", f"a {arrow} {number};\n")


def repaired(text):
    return Catalog().load(str(Path("pairs.grammar").resolve())).parse(text).repaired()


@pytest.mark.parametrize("arrow", ["<-", "->"])
def test_a_languages_own_counts_decide_between_two_repairs(arrow):
    write_pairs(arrow)
    done = cli(*LEARN, "broken", "mended", "--write")
    assert (done.returncode, done.stdout) == (0, "wrote repair-counts.json\n")
    assert "counted 30 of 30 pairs" in done.stderr
    assert repaired("b 7;\n") == f"b {arrow} 7;\n"


def test_without_write_the_counts_are_printed():
    write_pairs("<-")
    done = cli(*LEARN, "broken/1.pairs", "mended/1.pairs")
    assert json.loads(done.stdout)["format"] == 1
    assert not Path("repair-counts.json").exists()


@pytest.mark.parametrize(
    ("paths", "cause"),
    [
        (["broken"], "give the paths in pairs"),
        (["mended", "broken"], "no pair can be used"),
        (["broken", "absent"], "found no pair"),
        (["broken/1.pairs", "absent.pairs"], "absent.pairs"),
    ],
)
def test_bad_arguments_get_their_cause(paths, cause):
    write_pairs("<-")
    done = cli(*LEARN, *paths, "--write")
    assert done.returncode == 2
    assert cause in done.stderr
    assert not Path("repair-counts.json").exists()


def test_a_bundled_language_is_not_written_to():
    done = cli("learn", "repairs", write("a.json", "[1 2]"), write("b.json", "[1, 2]"), "--write")
    assert done.returncode == 2
    assert "extends json" in done.stderr


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda text: text[:50], "not a file that"),
        (lambda text: text.replace('"format":1', '"format":2'), "its format is 2"),
        (lambda text: text.replace('"runs":[0', '"runs":[9'), "damaged"),
    ],
)
def test_damaged_counts_are_named_by_test_and_do_not_stop_an_analysis(damage, cause):
    write_pairs("<-")
    write("repair-counts.json", damage(cli(*LEARN, "broken", "mended").stdout))
    assert cause in cli("test", "pairs.grammar").stderr
    assert repaired("b <- 7\n") == "b <- 7;\n"


def test_counts_outlive_a_change_of_the_grammar():
    write_pairs("->")
    cli(*LEARN, "broken", "mended", "--write")
    write("pairs.grammar", GRAMMAR.replace('("<-" | "->")', '("~>" | "->" | "+>")'))
    assert repaired("b 7;\n") == "b -> 7;\n"
