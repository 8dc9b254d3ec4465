"""What the docs show is what happens."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import parsemend
from parsemend import limits
from parsemend.grammar.layout_lines import FLAGS, SIDED, STYLES
from tests.support import ROOT, formatted, from_text, write

BLOCK = re.compile(r"^(?:<!-- (write|append) (\S+) -->\n)?```(\w*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def page(name):
    return (ROOT / "docs" / name).read_text("utf-8")


BASE, *LAYOUTS = (text for *_, text in BLOCK.findall(page("layout.md")))


@pytest.mark.parametrize(("lines", "before", "after"), list(zip(*[iter(LAYOUTS)] * 3, strict=True)))
def test_a_layout_example(lines, before, after):
    assert formatted(from_text(BASE + lines), before) == after != formatted(from_text(BASE), before)


def test_each_kind_of_layout_line_has_an_example():
    shown = set(re.findall(r"=> (\w+)", "".join(LAYOUTS)))
    assert shown == {*SIDED, *STYLES, *FLAGS, "width", "tabs", "blanks", "comments", "breaks", "habits"}


def carried_out(text):
    """A page with what its commands print now."""

    def step(block):
        how, path, kind, body = block.groups()
        if how:
            write(path, (Path(path).read_text() if how == "append" else "") + body)
        if kind != "console":
            return block[0]
        shown = ""
        for command in re.findall(r"^\$ (.*)", body, re.MULTILINE):
            shown += f"$ {command}\n"
            if command.startswith("cd "):
                os.chdir(command[3:])
                continue
            path = {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}", "PYTHONUNBUFFERED": "1"}
            done = subprocess.run(
                command, shell=True, env=os.environ | path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT
            )
            shown += (
                done.stdout.decode()
                .replace(str(Path.cwd()), "…/calc")
                .replace(os.environ["XDG_CONFIG_HOME"], "~/.config")
            )
        return f"```console\n{shown.rstrip()}\n```"

    return BLOCK.sub(step, text)


def test_the_tutorial():
    assert carried_out(page("tutorial.md")) == page("tutorial.md")


def test_the_api_page_runs_and_names_all_that_is_public():
    text, examples = page("api.md"), 0
    for *_, kind, code in BLOCK.findall(text):
        if kind == "python" and "assert" in code:
            exec(code, {})
            examples += 1
    assert examples
    assert [name for name in parsemend.__all__ if f"`{name}" not in text] == []


def test_the_limits_page_has_every_limit():
    numbers = [value for name, value in vars(limits).items() if name.isupper()]
    assert [number for number in numbers if f" {number:,} " not in page("limits.md")] == []


def test_links_lead_somewhere():
    for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]:
        for target in re.findall(r"\]\(([\w./-]+)[#)]", BLOCK.sub("", path.read_text("utf-8"))):
            assert (path.parent / target).exists(), (path, target)
