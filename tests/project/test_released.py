"""What was written against the first release still works."""

import io
import subprocess
import tarfile
from pathlib import Path

import pytest

import parsemend
from tests.support import ROOT, accepts, cli, from_text, tool, write

RELEASE = "2de71d1"
LATER_STATEMENTS = ["mode", "more", "order", "lines", "indentation", "defers", "first", "in"]


@pytest.fixture(scope="module")
def released(tmp_path_factory):
    command = [tool("git"), "archive", RELEASE, "grammars", "examples"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True)
    if done.returncode:
        pytest.skip("this checkout does not have the release in its history")
    folder = tmp_path_factory.mktemp("released")
    with tarfile.open(fileobj=io.BytesIO(done.stdout)) as archive:
        for member in (member for member in archive if member.isfile()):
            write(folder / member.name, archive.extractfile(member).read())
    return folder


def outline(language, text):
    return [(node.name, node.field, node.start) for node in language.analyse(text).tree.walk()]


def with_fields_of(old, new):
    """A node that had no field may have been given one."""
    return [(name, field and own, start) for (_, field, _), (name, own, start) in zip(old, new, strict=True)]


def test_its_grammars_load_and_its_samples_have_the_same_trees(released):
    paths = sorted(released.glob("*/*/*.grammar"))
    assert len(paths) == 19
    for path in (path for path in paths if path.stem != "iso-pascal"):
        old = parsemend.load(path, trust=True)
        for text in (sample.read_text("utf-8") for sample in path.parent.glob("samples/*")):
            assert old.analyse(text).problems == [], path
            before, now = outline(old, text), outline(parsemend.load(old.name), text)
            assert with_fields_of(before, now) == before, path


@pytest.mark.parametrize("name", ["json", "pascal", "xpl"])
def test_its_cases_pass(released, name):
    done = cli("test", released / "grammars" / name / f"{name}.grammar")
    assert done.returncode == 0, done.stdout


@pytest.mark.parametrize("name", LATER_STATEMENTS)
def test_a_rule_or_a_token_can_have_the_name_of_a_later_statement(name):
    assert accepts(from_text(f'start {name}\n{name} = "a"\n{name} += "b" {name}'), "b a")
    assert accepts(from_text(f'token {name} = "a"\ns = {name}'), "a")


def test_languages_with_tools_of_their_own_are_left_alone_unless_asked_for():
    files = {"a.py": "a=1\n", "b.toml": "a=1\n", "c.lua": "a=1\n"}
    for name, text in files.items():
        write(name, text)

    def changed_by(*arguments):
        return [line.split()[-1] for line in cli("format", "--check", *arguments).stdout.splitlines()]

    assert changed_by(".") == changed_by("--skip-unknown", *files) == ["c.lua"]
    assert changed_by("--language", "python", ".") == changed_by("a.py") == ["a.py"]
    write("parsemend.toml", '[files]\n"b.toml" = "toml"\n')
    assert changed_by(".") == ["b.toml", "c.lua"]
    for editor in ("neovim", "helix", "emacs"):
        assert 'python"' not in cli("editor", editor).stdout.partition("serve")[2]


def test_a_projects_own_language_keeps_its_name_and_its_files():
    write("toml.grammar", 'language toml\ns = "mine"\n')
    assert cli("check", write("a.toml", "mine"), ".").returncode == 0
    assert cli("check", ".", "--language", "toml").returncode == 0
    Path("a.toml").write_text("a = 1\n")
    assert cli("check", ".").returncode == 1
