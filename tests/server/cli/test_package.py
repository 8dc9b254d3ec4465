"""parsemend package. The extension itself is tried by vscode-extension/test/packaged.test.ts."""

import json
import os
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path
from xml.etree import ElementTree

import pytest

from parsemend.scan.matcher import is_compiled
from tests.support import WORDS, cli, tool, write

RULES = WORDS + 's = ("print" NUMBER ";")*\n'
ACTIONS = """from parsemend import Actions
from .json import LIMIT


class Own(Actions):
    def on_s(self, node, parts):
        if len(node.children) > LIMIT:
            self.report(node, "too long")
"""


def packaged(*flags):
    done = cli("package", *flags, "--out", "out")
    assert done.returncode == 0, done.stderr


def run(*command, **more):
    environment = {"PATH": os.environ["PATH"], "HOME": os.getcwd(), "PARSEMEND_CACHE": os.environ["PARSEMEND_CACHE"]}
    return subprocess.run(command, capture_output=True, text=True, env=environment, timeout=600, **more)


def test_the_wheel_gives_a_command_that_needs_nothing_else_and_brings_all_of_the_language():
    write("base/base.grammar", "language base\n" + RULES + 'actions "actions.py"\n')
    write("base/actions.py", ACTIONS)
    write("base/json.py", "LIMIT = 3")
    write("base/secret.py", "")
    lines = 'language "My-Calc" files "*.mc"\nextends "../base/base.grammar"\ndefers folders\ncomment "#"\n'
    write("own/own.grammar", lines)
    cli("trust", ".")
    packaged("own/own.grammar", "--version", "1.2.3")
    (wheel,) = Path("out").glob("my_calc_language-1.2.3-*.whl")
    assert not any("secret" in name for name in zipfile.ZipFile(wheel).namelist())
    assert run(sys.executable, "-m", "venv", "env").returncode == 0
    assert run("env/bin/pip", "install", "--no-index", "--no-compile", wheel).returncode == 0
    for folder in ("base", "own"):
        os.rename(folder, f".{folder}")

    write("src/a.mc", "print 1; print 2; # more")
    write("src/b.json", "[")
    done = run("env/bin/my-calc", "check", "--output", "json", "src")
    assert [problem["message"] for problem in json.loads(done.stdout)] == ["too long"]
    assert run("env/bin/my-calc", "format", "-", input="print   1 ;").stdout == "print 1;\n"
    assert run("env/bin/my-calc", "--version").stdout.startswith("my-calc 1.2.3, on parsemend")
    assert "invalid choice" in run("env/bin/my-calc", "trust").stderr


def test_it_runs_compiled_where_it_can_and_else_interpreted():
    packaged(write("calc.grammar", "language calc\n" + RULES))
    command = [sys.executable, "-I", "-S", "out/calc.nvim/server/calc_language"]
    assert ("(compiled)" in run(*command, "--version").stdout) == is_compiled()
    for binary in Path("out").rglob("*.so"):
        binary.write_bytes(b"for another machine")
    assert "(interpreted)" in run(*command, "--version").stdout
    assert run(*command, "fix", "-", input="print 1").stdout == "print 1;"


def test_text_from_the_grammar_stays_text():
    odd = """]]"'<&\\ $(touch ran) `x`"""
    quoted = json.dumps(odd)
    write("a.grammar", f"language {quoted} files {json.dumps('*.' + odd)}\ncomment {quoted}\n{RULES}")
    assert cli("package", "a.grammar", "--out", "out").returncode == 2
    write("a.grammar", Path("a.grammar").read_text().replace(quoted, "odd", 1))
    packaged("a.grammar", "--name", odd + "\n")
    with zipfile.ZipFile("out/odd-0.1.0.vsix") as archive:
        manifest = json.loads(archive.read("extension/package.json"))
        shown = ElementTree.fromstring(archive.read("extension.vsixmanifest")).find(".//{*}DisplayName").text
    assert shown == manifest["displayName"] == odd
    assert manifest["contributes"]["languages"][0]["extensions"] == ["." + odd]
    assert tomllib.loads(Path("out/odd-helix.toml").read_text())["language"][0]["comment-tokens"] == [odd]
    script = "dofile('out/odd.nvim/plugin/odd.lua') vim.bo.filetype = 'odd' io.write(vim.bo.commentstring)"
    assert run(tool("nvim"), "--clean", "--headless", "-n", "-l", write("show.lua", script)).stdout == f"{odd} %s"
    show = """(package-initialize) (load-file "out/odd-emacs.el") (setq parsemend-odd-mode-hook nil)
              (parsemend-odd-mode) (princ comment-start)"""
    assert run(tool("emacs"), "--batch", "-l", write("show.el", show).absolute()).stdout == f"{odd} "
    assert not Path("ran").exists()


@pytest.mark.parametrize(
    ("lines", "flags", "message"),
    [
        ("language calc\nt = u", [], "'u'"),
        ('language "größe"', [], "'größe' cannot be an id"),
        ("language python", [], "that name is taken"),
        ("language calc", ["--id", "../up"], "cannot be an id"),
        ("language calc", ["--version", "1.0"], "three numbers"),
        ("language calc", ["--publisher", "a b"], "cannot be a publisher"),
        ('language calc\nactions "a.py"', [], "parsemend trust"),
    ],
)
def test_a_refusal_says_why_and_writes_nothing(lines, flags, message):
    write("a.py", "")
    done = cli("package", write("a.grammar", RULES + lines), *flags, "--out", "out")
    assert (done.returncode, message in done.stderr, Path("out").exists()) == (2, True, False), done.stderr


def test_it_replaces_its_own_plugin_with_the_same_bytes_and_no_other_folder():
    packaged(write("calc.grammar", "language calc\n" + RULES))
    before = Path("out/calc-0.1.0.vsix").read_bytes()
    packaged("calc.grammar")
    assert Path("out/calc-0.1.0.vsix").read_bytes() == before
    mine = write("out/calc.nvim/notes.txt", "mine")
    assert "is there already" in cli("package", "calc.grammar", "--out", "out").stderr
    assert mine.exists()
