"""Files as people save them, and writes that go wrong."""

import codecs
import os
import signal
import subprocess
import sys
from pathlib import Path

import pytest

from parsemend_cli.main import main
from tests.support import LANGUAGES, PARSEMEND, bundled, cli, formatted, sample, sample_path, tool, write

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


FORBIDDEN = {("toml", "CR"), ("toml", "form feed")}
"""By the language's own definition."""


def forms_for_languages(forms):
    return [(name, form) for form in forms for name in LANGUAGES if (name, form) not in FORBIDDEN]


def untidy(name):
    language = bundled(name)
    return formatted(language, sample(name), indent=5), formatted(language, sample(name))


@pytest.mark.parametrize(("name", "form"), forms_for_languages(FORMS))
def test_each_form_gives_the_clean_files_result_in_its_own_encoding(name, form):
    before, after = untidy(name)
    path = write(f"my földer/a b{sample_path(name).suffix.upper()}", FORMS[form](before))
    assert main(["check", str(path)]) == main(["format", str(path)]) == 0
    assert path.read_bytes() == FORMS[form](formatted(bundled(name), before))
    assert before != after or name == "grammar"


@pytest.mark.parametrize(("name", "form"), forms_for_languages(BLANKS))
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


@pytest.mark.parametrize(("before", "after"), [("a=1", "a = 1\n"), ("a    =    1", "a = 1\n")])
def test_hard_links_stay_one_file(before, after):
    os.link(write("a.lua", before), "other")
    assert main(["format", "a.lua"]) == 0
    assert (Path("other").read_text(), sorted(os.listdir())) == (after, ["a.lua", "other"])
    assert os.path.samefile("a.lua", "other")


def test_a_failed_write_to_a_file_of_two_names_puts_the_old_text_back(monkeypatch):
    os.link(write("a.lua", "a=1"), "other")
    bundled("lua")
    failures = [OSError(28, "No space left on device")]

    def fsync(descriptor):
        if os.fstat(descriptor).st_nlink == 2 and failures:
            raise failures.pop()

    monkeypatch.setattr(os, "fsync", fsync)
    assert main(["format", "a.lua"]) == 2
    assert Path("other").read_text() == "a=1"


def test_extended_attributes_are_kept():
    try:
        os.setxattr(write("a.lua", "a=1"), "user.origin", b"somewhere")
    except (OSError, AttributeError):
        pytest.skip("this file system has no extended attributes")
    assert main(["format", "a.lua"]) == 0
    assert (Path("a.lua").read_text(), os.getxattr("a.lua", "user.origin")) == ("a = 1\n", b"somewhere")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252", "utf-16"])
@pytest.mark.parametrize(("command", "before"), [(["format", "--diff"], "f('é€',1)\r\n"), (["fix"], "f('é€', 1\r\n")])
def test_a_diff_applies_to_the_file_as_it_is_saved(encoding, command, before):
    path = write("é a.lua", before.encode(encoding))
    patch = subprocess.run([*PARSEMEND, *command, path], capture_output=True).stdout
    subprocess.run([tool("git"), "apply", "-p0"], input=patch, check=True)
    assert path.read_bytes() == "f('é€', 1)\r\n".encode(encoding)


LINES = 'language ini files "*.ini"\ntoken EOL = /\\r?\\n/\ntoken NAME = /\\w+/\n'


@pytest.mark.parametrize(
    ("setting", "name", "before", "after"),
    [
        ("end_of_line = crlf", "a.lua", "do --[[a\nb]]\nf()end", "do --[[a\r\nb]]\r\n  f()\r\nend\r\n"),
        ("end_of_line = LF", "a.lua", "a = 1\r\n\r\nb = [[\r\n]]\r", "a = 1\n\nb = [[\r\n]]\n"),
        ("end_of_line = crlf", "a.ini", "a\nb\n", "a\r\nb\r\n"),
        ("end_of_line = cr", "a.ini", "a\nb\n", "a\nb\n"),
        ("insert_final_newline = false", "a.lua", "a=1 -- one\n\n", "a = 1 -- one"),
        ("insert_final_newline = false", "a.json", "[1]", "[1]"),
        ("insert_final_newline = false", "a.ini", "a\nb\n", "a\nb"),
        ("insert_final_newline = true", "a.ini", "a\r\nb", "a\r\nb\r\n"),
        ("insert_final_newline = true", "a.ini", "", ""),
    ],
)
def test_line_ends_follow_the_editorconfig_where_the_symbols_stay(setting, name, before, after):
    write("ini.grammar", LINES + "s = NAME? (EOL NAME?)*\n")
    write(".editorconfig", f"[*]\n{setting}\n")
    path = write(name, before)
    assert main(["format", name]) == main(["format", "--check", name]) == 0
    assert path.read_bytes() == after.encode()


def test_a_last_line_end_that_the_language_needs_stays():
    write("ini.grammar", LINES + "s = (NAME EOL)*\n")
    write(".editorconfig", "[*]\ninsert_final_newline = false\n")
    assert main(["format", str(write("a.ini", "a\n"))]) == 0
    assert Path("a.ini").read_text() == "a\n"
