"""Each way to install, tried from outside the checkout. These need pip's package index."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support import ROOT, sample_path, tool, write


def run(*command, **more):
    done = subprocess.run(command, capture_output=True, text=True, **more)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture
def source(monkeypatch):
    monkeypatch.setenv("CFLAGS", "-O0")  # it compiles several times faster
    leftovers = shutil.ignore_patterns("*.so", "*.egg-info", "__pycache__")
    for name in ("core", "server", "grammars"):
        shutil.copytree(ROOT / name, f"source/{name}", ignore=leftovers)
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md"):
        shutil.copy(ROOT / name, "source")
    return Path("source").absolute()


def installed(what, **environment):
    """What `--version` says, once each kind of bundled file has been put to use."""
    run(sys.executable, "-m", "venv", "env")
    run("env/bin/pip", "install", "--quiet", "--no-cache-dir", what, env=os.environ | environment)
    shutil.rmtree("source")
    assert run("env/bin/parsemend", "test", "jsonc", "algol68").endswith(" 0 failed\n")
    assert run("env/bin/parsemend", "run", sample_path("xpl-concordia")).startswith("PRIMES")
    assert run("env/bin/parsemend", "fix", "--language", "lua", "-", input="f(1") == "f(1)"
    assert run("env/bin/python", ROOT / "examples/lsp_demo.py", write("a.json", "[1 2]")).endswith("[1, 2]\n")
    run("env/bin/parsemend", "package", "mini-pascal", "--out", "out")
    packaged = ["env/bin/python", "-I", "-S", "out/mini-pascal.nvim/server/mini_pascal_language"]
    assert run(*packaged, "check", sample_path("mini-pascal")) == ""
    return run("env/bin/parsemend", "--version")


def test_a_wheel_built_from_the_sdist(source):
    tool("gcc")
    run(sys.executable, "-m", "build", "--outdir", "dist", source)
    assert "(compiled)" in installed(next(Path("dist").glob("*.whl")))


def test_the_sdist_with_no_compiler(source):
    run(sys.executable, "-m", "build", "--sdist", "--outdir", "dist", source)
    assert "(interpreted)" in installed(next(Path("dist").glob("*.tar.gz")), CC="no-such-compiler")


def test_a_git_url(source):
    for command in (["init"], ["add", "."], ["-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Test"]):
        run(tool("git"), *command, cwd=source)
    assert installed(f"git+{source.as_uri()}").startswith("parsemend ")
