"""Other tools, set to do the same work."""

from __future__ import annotations

import re
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import lark
import tree_sitter
import tree_sitter_json
import tree_sitter_lua
import tree_sitter_python

from parsemend.scan.edits import Edit, apply_edits

TREE_SITTER = {"json": tree_sitter_json, "lua": tree_sitter_lua, "python": tree_sitter_python}


@cache
def tree_sitter_parser(name: str) -> tree_sitter.Parser:
    return tree_sitter.Parser(tree_sitter.Language(TREE_SITTER[name].language()))


@cache
def lark_parser(name: str) -> lark.Lark:
    return lark.Lark(Path(__file__).with_name(f"{name}.lark").read_text(), parser="lalr")


def tree_sitter_repair(name: str, text: str) -> tuple[str, int]:
    """The text with its MISSING tokens put in and its ERROR nodes taken out, and the number of both."""
    data, edits = text.encode(), []
    pending = [tree_sitter_parser(name).parse(data).root_node]
    while pending:
        node = pending.pop()
        if node.is_missing or node.is_error:
            edits.append(Edit(node.start_byte, node.end_byte, f" {node.type} " if node.is_missing else " "))
        elif node.has_error:
            pending += node.children
    return apply_edits(data.decode("latin-1"), edits).encode("latin-1").decode(errors="replace"), len(edits)


def genie_error_lines(text: str) -> list[int]:
    """The lines, from 0, on which `a68g --check` reports an error."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "text.a68").write_text(text, "latin-1", "replace")
        command = ["a68g", "--check", "--no-warnings", "text.a68"]
        done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace", timeout=60)
    line, found = 0, []
    for row in (done.stdout + done.stderr).splitlines():
        if listed := re.match(r"(\d+) ", row):
            line = int(listed[1]) - 1
        elif row.startswith("a68g: "):
            found.append(line)
    return found
