"""Files as people save them, and writes that go wrong."""

import codecs
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from parsemend_cli.main import main
from tests.support import LANGUAGES, bundled, cli, formatted, sample, sample_path, write

FORMS = {
    "BOM": lambda text: codecs.BOM_UTF8 + text.encode(),
    "UTF-16": lambda text: codecs.BOM_UTF16_LE + text.encode("utf-16-le"),
    "UTF-16, big-endian, no BOM": lambda text: text.encode("utf-16-be"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "Ctrl-Z": lambda text: text.encode() + b"\x1a",
    "#!": lambda text: b"#!/usr/bin/env tool\n" + text.encode(),
}
BLANKS = {
    "mixed line ends": lambda text: text.replace("\n", "\r\n", 3),
    "tabs": lambda text: text.replace("\n  ", "\n\t"),
    "form feed": lambda text: text.replace(";\n", ";\n\f\n", 1).replace(",\n", ",\f\n", 1) + "\f\n",
    "no final newline": lambda text: text.rstrip("\n"),
}


def untidy(name):
    language = bundled(name)
    return formatted(language, sample(name), indent=5), formatted(language, sample(name))


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("name", LANGUAGES)
def test_each_form_gives_the_clean_files_result_in_its_own_encoding(name, form):
    before, after = untidy(name)
    path = write(f"my földer/a b{sample_path(name).suffix.upper()}", FORMS[form](before))
    assert main(["check", str(path)]) == main(["format", str(path)]) == 0
    assert path.read_bytes() == FORMS[form](formatted(bundled(name), before))
    assert before != after or name == "grammar"


@pytest.mark.parametrize("form", BLANKS)
@pytest.mark.parametrize("name", LANGUAGES)
def test_other_blanks(name, form):
    path = write(f"a{sample_path(name).suffix}", BLANKS[form](untidy(name)[1]))
    assert main(["check", str(path)]) == main(["format", str(path)]) == 0
    assert path.read_text("utf-8").split() == untidy(name)[1].split()
    assert main(["format", "--check", str(path)]) == 0


@pytest.mark.parametrize(("encoding", "word"), [("latin-1", "größe\x81"), ("cp1252", "“€”")])
def test_eight_bit_text_is_written_back_as_it_was(encoding, word):
    path = write("a.lua", f"s='{word}'".encode(encoding))
    assert main(["format", str(path)]) == 0
    assert path.read_bytes() == f"s = '{word}'\n".encode(encoding)


@pytest.mark.parametrize("name", LANGUAGES)
def test_an_empty_file_stays_empty(name):
    path = write(f"a{sample_path(name).suffix}", "")
    assert main(["check", str(path)]) in (0, 1)
    assert main(["format", str(path)]) in (0, 1)
    assert path.read_bytes() == b""


def test_a_file_that_cannot_be_done_gets_one_line_and_the_others_are_done():
    os.symlink("nowhere", "link.lua")
    done = cli(
        "format", write("image.lua", b"\x89PNG\0\0\1"), "link.lua", write("a.txt", "x"), write("good.lua", "a=1")
    )
    assert done.returncode == 2
    causes = ["binary", "cannot be read", "no language"]
    assert all(cause in line for cause, line in zip(causes, done.stderr.splitlines(), strict=True))
    assert Path("good.lua").read_text() == "a = 1\n"


def test_mode_and_link_are_kept():
    write("real.lua", "a=1").chmod(0o751)
    os.symlink("real.lua", "link.lua")
    assert main(["format", "link.lua"]) == 0
    assert Path("link.lua").is_symlink()
    assert (Path("real.lua").read_text(), os.stat("real.lua").st_mode & 0o777) == ("a = 1\n", 0o751)


@pytest.mark.parametrize(("on_overflow", "status"), [("SIG_IGN", 2), ("SIG_DFL", -signal.SIGXFSZ)])
def test_a_write_that_finds_no_room_or_is_killed_leaves_the_old_file_whole(on_overflow, status):
    """The system stops the write half way: with an error, as on a full disk, or by killing the process."""
    path = write("a.lua", "a=1\n" * 5000)
    bundled("lua")
    code = f"""
import resource, signal, sys
from parsemend_cli.main import main
signal.signal(signal.SIGXFSZ, signal.{on_overflow})
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_FSIZE, (10_000, 10_000))
sys.exit(main(["format", "a.lua"]))
"""
    done = subprocess.run([sys.executable, "-B", "-c", code], capture_output=True, text=True)
    assert done.returncode == status
    assert path.read_text() == "a=1\n" * 5000
    if status == 2:
        assert "it is unchanged" in done.stderr
        assert os.listdir() == ["a.lua"]
