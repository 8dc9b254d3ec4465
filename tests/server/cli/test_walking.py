"""Which files a folder stands for, and what may be written through."""

import os
import subprocess
from pathlib import Path
from random import Random

import pytest

from parsemend.project.walking import walk
from tests.support import ROUNDS, cli, tool, write

NAMES = ["a", "b", "ab", "a.json", "b.json", "a b", "é", "[a]", "!a", "#a", "a-", "A", "*"]
PIECES = [
    *["a", "b", "ab", ".json", "*", "*", "*", "**", "?", "??", "é", " ", "\\ ", "\\!", "\\#", "\\*", "\\[", "\\", "-"],
    *["[ab]", "[!a]", "[^b]", "[a-b]", "[z-a]", "[b-a]", "[a-]", "[]a]", "[[:upper:]]", "[[:no:]]", "[", "[\\]]", "#"],
]


def ignore_line(random):
    def name():
        return "**" if random.random() < 0.15 else "".join(random.choices(PIECES, k=random.choice([1, 1, 2, 3])))

    path = "/".join(name() for _ in range(random.choice([1, 1, 1, 2, 2, 3])))
    start = random.choice(["", "", "", "!", "!", "/", "!/"])
    return start + path + random.choice(["", "", "", "/", " ", "\r"])


def test_a_walk_finds_what_git_lists():
    random, git = Random(1), [tool("git"), "-c", "core.excludesFile=", "-c", "core.ignoreCase=false"]
    subprocess.run([*git, "init", "--quiet", "--template="], check=True)
    folders = ["", "a/", "ab/", "a/b/", "a/b/a/", "ab/a b/"]
    for folder in folders:
        for name in NAMES:
            if f"{folder}{name}/" not in folders:
                write(folder + name, "")
    sizes = set()
    for _ in range(400 * ROUNDS):
        rules = {place: [ignore_line(random) for _ in range(random.randint(1, 5))] for place in ("", "a/")}
        for place, lines in rules.items():
            write(f"{place}.gitignore", "\n".join(lines))
        listed = subprocess.check_output([*git, "ls-files", "-z", "--others", "--exclude-standard"]).decode()
        assert sorted(walk(".", pytest.fail)) == sorted(listed.split("\0")[:-1]), rules
        sizes.add(listed.count("\0"))
    assert len(sizes) > 30


def test_an_allow_list_hides_no_error():
    write(".gitignore", "*\n!*/\n!*.json\n")
    write("src/broken.json", "[1 2]")
    done = cli("check", ".")
    assert (done.returncode, done.stdout.split(":")[0]) == (1, "src/broken.json")


def test_a_pattern_with_many_stars_is_no_burden():
    write(".gitignore", "*a" * 30 + "b\n" + "**/a*/" * 20 + "b\n")
    write(".editorconfig", "[" + "*a" * 30 + "b]\nindent_size = 3\n")
    path = write("a/" * 40 + "a" * 200 + ".lua", "do f() end")
    assert cli("format", ".").returncode == 0
    assert path.read_text() == "do\n  f()\nend\n"


@pytest.mark.parametrize(
    ("name", "content"),
    [
        (".gitignore", "build\\\n[z-a]\n"),
        (".gitignore", b"\xff\0\n"),
        (".editorconfig", "[[z-a]]\nindent_size = 8\n[build\\]\nbuild\\\n[z-a]\n[{a,(]\n[*]\nindent_size = 2\n"),
        ("pyproject.toml", "[tool.parsemend-extra]\nx = 1\n"),
        ("pyproject.toml", "[tool.other]\nparsemend = 1\nthis is no TOML"),
    ],
)
def test_an_odd_line_in_a_file_of_settings_stops_nothing(name, content):
    write(name, content)
    path = write("a.lua", "do f() end")
    done = cli("format", ".")
    assert (done.returncode, done.stderr, path.read_text()) == (0, "", "do\n  f()\nend\n")


def test_the_other_lines_of_an_editorconfig_still_count():
    write(".editorconfig", "[[z-a]]\nindent_size = 8\nbuild\\\n[{1..3}.lua]\nindent_size = 3\n")
    paths = [write(f"sub/{number}.lua", "do f() end") for number in (3, 4)]
    cli("format", ".")
    assert [path.read_text() for path in paths] == ["do\n   f()\nend\n", "do\n  f()\nend\n"]


def test_a_link_to_itself_hides_neither_a_file_nor_a_grammar():
    for name in ("a.json", "a.grammar", "loop"):
        os.symlink(name, name)
    write("calc.grammar", 'language calc\ns = "a"\n')
    write("b.calc", "a a")
    done = cli("check", ".")
    assert (done.returncode, done.stdout.split(":")[0], done.stderr) == (1, "b.calc", "")


def test_a_wrong_configuration_stops_only_its_own_project():
    write("a/parsemend.toml", "nonsense = 1\n")
    for path in ("a/one.json", "a/two.json", "b/broken.json"):
        write(path, "[1 2]")
    done = cli("check", ".")
    assert (done.returncode, done.stdout.split(":")[0]) == (2, "b/broken.json")
    assert done.stderr.count("no setting 'nonsense'") == 1


@pytest.mark.parametrize("command", [["format"], ["fix", "--write"]])
def test_nothing_is_written_through_a_link_that_leaves_the_folder(command):
    targets = [write(path, "f( 1") for path in ("outside/notes", "clone/.git/config")]
    inside = write("clone/inner.txt", "f( 1" + ")" * (command == ["format"]))
    for number, target in enumerate([*targets, inside]):
        os.symlink(target.absolute(), f"clone/{number}.lua")
    os.symlink("../outside", "clone/folder")
    done = cli(*command, ".", cwd="clone")
    assert [target.read_text() for target in targets] == ["f( 1", "f( 1"]
    assert done.stderr.count("left alone, since it is a link") == 2
    assert inside.read_text().replace(" ", "").strip() == "f(1)"
    assert "0.lua:1" in cli("check", ".", cwd="clone").stdout


def test_cases_are_not_updated_through_a_link():
    write("clone/calc.grammar", 'language calc\ns = "a"\n')
    notes = write("outside/notes.cases", "=== a heading\nb\n")
    os.symlink("../outside", "clone/cases")
    assert "not updated" in cli("test", "--update", cwd="clone").stderr
    assert Path(notes).read_text() == "=== a heading\nb\n"
