import json
import os
import subprocess
import sys
from html.parser import HTMLParser
from pathlib import Path

import pytest

from tests.support import LANGUAGES, PARSEMEND, ROOT, WORDS, cli, write

BROKEN = "if a then\n  print(1, 2\nend\n"
CALC = 'language calc files "*.calc"\n' + WORDS + 'program = ("print" NUMBER ";")*\n'


def test_check_shows_the_excerpt_a_caret_and_the_repaired_line():
    done = cli("check", write("a.lua", BROKEN))
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        "a.lua:2:12: error: missing ')' to close the '(' on line 2 [missing]",
        "  2 |   print(1, 2",
        "    |            ^",
        "    = fix: Insert ')'",
        "    |   print(1, 2)",
        "    = note: line 2: this '(' is not closed",
        "",
    ]


def test_json_has_the_alternatives_of_a_fix():
    (record,) = json.loads(cli("check", "--output", "json", write("a.lua", "x = f(1 2)\n")).stdout)
    assert len({fix["title"] for fix in record["fixes"]}) == 3


def test_check_as_json():
    (record,) = json.loads(cli("check", "--output", "json", write("a.lua", BROKEN)).stdout)
    fixes = record.pop("fixes")
    assert record == {
        "path": "a.lua",
        "line": 2,
        "column": 12,
        "end_line": 2,
        "end_column": 13,
        "severity": "error",
        "code": "missing",
        "message": "missing ')' to close the '(' on line 2",
    }
    edit = {"line": 2, "column": 13, "end_line": 2, "end_column": 13, "text": ")"}
    assert (fixes[0]["title"], fixes[0]["edits"]) == ("Insert ')'", [edit])


def test_colour_only_on_a_terminal():
    pty = pytest.importorskip("pty")
    ours, theirs = pty.openpty()
    subprocess.run(
        [*PARSEMEND, "check", write("a.lua", BROKEN)],
        stdout=theirs,
        env={k: v for k, v in os.environ.items() if k != "NO_COLOR"} | {"TERM": "xterm"},
    )
    assert b"\x1b[" in os.read(ours, 4096)
    assert "\x1b" not in cli("check", "a.lua").stdout


def test_a_users_text_stays_text():
    path = write("a,b%.json", '[1, "\x1b[2J" \x1b ::error::x\n]')
    assert "\x1b" not in cli("check", path).stdout + cli("tree", path).stdout
    lines = cli("check", "--output", "github", path).stdout.splitlines()
    assert lines
    assert all(line.startswith("::error file=a%2Cb%25.json,line=1,") for line in lines)


def test_fix_shows_a_diff_and_writes_only_when_asked():
    path = write("a.lua", BROKEN)
    done = cli("fix", path)
    assert (done.returncode, path.read_text()) == (1, BROKEN)
    assert "-  print(1, 2\n+  print(1, 2)\n" in done.stdout
    assert cli("fix", "--write", path).returncode == 0
    assert path.read_text() == BROKEN.replace("2", "2)")


def test_the_filter_alone_and_then_the_paragrapher():
    fixed = cli("fix", "--repair", "pairs", "--language", "xpl-concordia", "-", stdin="IF(I>J THEN A = B+*C;").stdout
    assert fixed == "IF(I>J) THEN A = B+C;"
    assert cli("format", "--language", "xpl-concordia", "-", stdin=fixed).stdout == "IF (I > J) THEN\n  A = B + C;\n"


def test_format():
    path = write("a.json", "[1,\n2]")
    assert cli("format", "--check", path).returncode == 1
    assert "+[1, 2]\n" in cli("format", "--diff", path).stdout
    assert path.read_text() == "[1,\n2]"
    assert cli("format", "--width", "3", "--indent", "4", path).returncode == 0
    assert path.read_text() == "[\n    1,\n    2\n]\n"


def test_tree():
    assert 'key: STRING "\\"a\\""  @1:2' in cli("tree", write("a.json", '{"a": 1}')).stdout
    assert "missing" in cli("tree", "--prefix", write("a.a68", "(a + ; b c := 1 2)")).stdout


@pytest.mark.parametrize("jobs", ["1", "2"])
def test_folders_are_walked_as_git_would(jobs):
    for name in ("a.lua", "src/b.json", "src/gen/c.lua", "src/gen/keep.lua", "out/d.lua", ".hidden/e.lua", "notes.txt"):
        write(name, "(")
    write(".gitignore", "out/\n")
    write("src/.gitignore", "gen/*\n!gen/keep.lua\n")
    records = json.loads(cli("check", ".", "--output", "json", "--jobs", jobs).stdout)
    assert list(dict.fromkeys(record["path"] for record in records)) == ["a.lua", "src/b.json", "src/gen/keep.lua"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "-"], "--language"),
        (["check", "--language", "luna", "-"], "did you mean 'lua'?"),
        (["check", "--grammar", "none.grammar", "-"], "none.grammar: cannot be read"),
        (["format", "--width", "0", "-"], "not a number from 1"),
        (["init", "1 2"], "cannot be a language's name"),
        (["test"], "found nothing to test"),
        (["import", "a.doc"], "a.doc"),
        (["run", "--language", "lua", "-"], "no `actions` line"),
    ],
)
def test_a_command_that_cannot_run_says_why(arguments, words):
    done = cli(*arguments)
    assert done.returncode == 2
    assert words in done.stderr
    assert "Traceback" not in done.stderr


def test_languages_and_where_they_come_from(tmp_path):
    write("shared/calc.grammar", CALC)
    write("project/pyproject.toml", '[tool.parsemend]\ngrammars = ["../shared"]\nfiles = { "*.sums" = "calc" }\n')
    write("site/extra_language/__init__.py", "raise SystemExit('must not be imported')")
    write("site/extra_language/extra.grammar", CALC.replace("calc", "extra"))
    write("site/extra-1.dist-info/METADATA", "Name: extra\nVersion: 1\n")
    write("site/extra-1.dist-info/entry_points.txt", "[parsemend.languages]\nextra = extra_language\n")
    there = {"cwd": "project", "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}}
    names = [entry["name"] for entry in json.loads(cli("languages", "--output", "json", **there).stdout)]
    assert sorted(names) == sorted([*LANGUAGES, "calc", "extra"])
    for name in ("a.sums", "a.extra"):
        write(f"project/{name}", "print 1")
        assert "missing ';'" in cli("check", name, **there).stdout


def test_the_pre_commit_hooks_pass_over_other_files():
    lines = (ROOT / ".pre-commit-hooks.yaml").read_text().splitlines()
    check, layout = (line.split()[2:] for line in lines if "entry:" in line)
    files = [write("notes.txt", "("), write("a.lua", "a=1")]
    assert cli(*check, *files).returncode == cli(*layout, *files).returncode == 0
    assert files[1].read_text() == "a = 1\n"
    assert cli(*check, write("b.lua", "(")).returncode == 1


def test_a_wrong_configuration_is_named():
    write("parsemend.toml", "gramars = []")
    assert "parsemend.toml: there is no setting 'gramars'" in cli("check", write("a.json", "1")).stderr


def test_init_never_overwrites_and_test_updates_cases():
    assert cli("init", "calc").returncode == 0
    assert cli("init", "calc").returncode == 2
    cases = Path("calc/cases/basics.cases")
    sound = cases.read_text()
    cases.write_text(sound.replace("1:9", "2:9"))
    done = cli("test")
    assert done.returncode == 1
    assert "-2:9 missing" in done.stdout
    assert cli("test", "--update").returncode == 0
    assert cases.read_text() == sound


def test_tables():
    report = json.loads(cli("tables", "xpl-concordia", "--output", "json").stdout)
    assert report["conflicts"] == 0 < report["states"]
    listing = cli("tables", "xpl-concordia", "--list").stdout
    assert all(f"\n{name}\n" in listing for name in ("VOCABULARY", "STATES", "LOOKAHEADS", "SUCCESSORS", "REPAIRS"))
    done = cli("tables", write("e.grammar", 'e = e "+" e | "x"'), "--output", "json")
    assert (done.returncode, json.loads(done.stdout)["conflicts"]) == (1, 1)


def test_the_reference_page_has_a_diagram_for_each_rule_and_none_of_the_users_tags():
    tags = []
    reader = HTMLParser()
    reader.handle_starttag = lambda tag, _: tags.append(tag)
    reader.feed(
        cli(
            "tables",
            write("e.grammar", 'language "<script>"\ntoken T = /<img>+/\ns = t ++ "<script>"\nt = T?  "x"'),
            "--html",
        ).stdout
    )
    assert tags.count("svg") == 2
    assert not {"script", "img"} & set(tags)


def test_check_does_not_import_the_server():
    code = "import sys; from parsemend_cli.main import main; main(['check', 'a.json']); print('pygls' in sys.modules)"
    write("a.json", "1")
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "False\n"
