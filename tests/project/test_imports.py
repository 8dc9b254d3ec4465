"""The layers are held by import-linter. Within a layer, no file may import itself by way of others."""

import ast
from graphlib import TopologicalSorter

from tests.support import ROOT


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text("utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.module:
            yield from (node.module, *(f"{node.module}.{alias.name}" for alias in node.names))


def test_there_is_no_circle_of_files():
    files = {
        ".".join(path.relative_to(top).with_suffix("").parts): path
        for top in (ROOT / "core", ROOT / "server")
        for path in top.rglob("*.py")
    }
    graph = {name: set(imports_of(path)) & files.keys() for name, path in files.items()}
    assert len(list(TopologicalSorter(graph).static_order())) == len(files) > 100


def test_nothing_else_lies_loose():
    loose = {path.stem for path in (ROOT / "core/parsemend").glob("*.py")}
    assert loose == {"__init__", "analysis", "api", "errors", "language", "limits"}
