"""Speed and memory, beside the peers in one run: python -m benchmarks.speed CORPUS [PART...]"""

from __future__ import annotations

import argparse
import ast
import inspect
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import tracemalloc
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from benchmarks import peers
from benchmarks.corpus import correct_texts, files_of, language_named, print_table
from benchmarks.long_texts import long_text
from benchmarks.typist import typist_in
from parsemend.importers.convert import import_grammar
from parsemend.language import Language
from parsemend.paragraph.options import Options

HERE = Path(__file__).parent
PARSEMEND = str(Path(sys.executable).with_name("parsemend"))
JSON_SERVER = [str(HERE / "node_modules/.bin/vscode-json-language-server"), "--stdio"]

Rows = Iterator[list[str]]


def best_ms(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - started))
    return min(times)


def row(work: str, own: float, peer: str, theirs: float) -> list[str]:
    ratio = f"{theirs / own:.1f} times as fast" if own <= theirs else f"{own / theirs:.1f} times as long"
    return [work, f"{own:,.1f} ms", f"{peer}: {theirs:,.1f} ms", ratio]


def each(work: Callable[..., object], texts: list[str] | list[bytes]) -> None:
    for text in texts:
        work(text)


def tree_of(language: Language, text: str) -> object:
    return language.parse(text).tree


def parsing(corpus: Path) -> Rows:
    for name in ("lua", "json"):
        texts = correct_texts(corpus, name)
        own = best_ms(partial(each, partial(tree_of, language_named(name)), texts), 9)
        encoded, work = [text.encode() for text in texts], f"text to tree, {name}, {sum(map(len, texts)) / 1e6:.1f} MB"
        yield row(work, own, "tree-sitter", best_ms(partial(each, peers.tree_sitter_parser(name).parse, encoded), 9))
        yield row(work, own, "Lark", best_ms(partial(each, peers.lark_parser(name).parse, texts), 2))


def typed(command: list[str], name: str, text: str, keys: int) -> tuple[float, float]:
    with typist_in(command, name, text) as server:
        times = sorted(server.retype(keys, seed=1))
    return statistics.median(times), times[len(times) * 95 // 100]


def typing(corpus: Path) -> Rows:
    for lines, keys in ((10_000, 1000), (100_000, 300)):
        text = long_text(corpus, "json", lines)
        own, theirs = (typed(command, "json", text, keys) for command in ([PARSEMEND, "serve"], JSON_SERVER))
        for which, measure in enumerate(("median", "p95")):
            yield row(f"a key, json, {lines:,} lines, {measure}", own[which], "JSON server", theirs[which])
        for name in ("lua", "pascal", "xpl") if lines == 10_000 else ():
            text = long_text(corpus, name, lines)
            own = typed([PARSEMEND, "serve"], name, text, keys)
            yield row(f"a key, {name}, {text.count(chr(10)):,} lines, p95", own[1], "JSON server's p95", theirs[1])


def process_ms(command: list[str], runs: int) -> float:
    return best_ms(partial(subprocess.run, command, check=True), runs)


def processes(corpus: Path) -> Rows:
    def on_a_copy(command: list[str]) -> float:
        with tempfile.TemporaryDirectory() as folder:
            return process_ms([*command, *(str(shutil.copy(path, folder)) for path in files_of(corpus, "lua"))], 1)

    commands = ([PARSEMEND, "format", "--jobs", "1"], ["node", str(HERE / "stylua.cjs")])
    own, theirs = (min(on_a_copy(command) for _ in range(5)) for command in commands)
    yield row("`format` of the Lua files, one process", own, "StyLua", theirs)
    with tempfile.TemporaryDirectory() as folder:
        (small := Path(folder, "small.lua")).write_text("local a = 1\nprint(a)\n")
        own = process_ms([PARSEMEND, "check", str(small)], 30)
    yield row(
        "`check` of a small file, whole process",
        own,
        "`python -c pass`",
        process_ms([sys.executable, "-c", "pass"], 30),
    )


def cost(work: Callable[[], object]) -> tuple[float, int]:
    milliseconds = best_ms(work, 5)
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return milliseconds, peak


def growth(work: str, small: Callable[[], object], large: Callable[[], object]) -> list[str]:
    (time_1, memory_1), (time_10, memory_10) = cost(small), cost(large)
    ratios = f"{time_10 / time_1:.1f} times the time, {memory_10 / memory_1:.1f} the memory"
    return [f"ten times the input: {work}", f"{time_10:,.1f} ms", f"itself: {time_1:,.1f} ms", ratios]


def scaling(corpus: Path) -> Rows:
    lua = language_named("lua")
    works: dict[str, Callable[[str], object]] = {
        "parse": partial(tree_of, lua),
        "repair": lambda text: lua.parse(text.replace("\nend\n", "\n", 1)).problems[0],
        "format": lambda text: lua.paragrapher.edits(lua.parse(text), Options()),
    }
    small, large = (long_text(corpus, "lua", 10_000, times) for times in (1, 10))
    for name, work in works.items():
        yield growth(f"{name} lua", partial(work, small), partial(work, large))
    for name, form, part in (
        ("mini-pascal", "program p; begin {} a := 0 end.", "if a < 1 then b := (a + 1) * 2 else b := 3;\n"),
        ("kernel", "{{{} 0}}", "if a < 1 then b <- (a + 1) * 2 else b <- 3,\n"),
        ("algol68", "({} SKIP)", "IF a < 1 THEN b := (a + 1) * 2 ELSE b := 3 FI;\n"),
    ):
        language = language_named(name)
        parse_1, parse_10 = (partial(tree_of, language, form.format(part * count)) for count in (500, 5000))
        yield growth(f"parse by `method {language.tables.method}`", parse_1, parse_10)


def generalised(corpus: Path) -> Rows:
    """Lua's grammar leaves no conflict open, and Python's does. The Python text is this interpreter's own library."""
    lalr, texts = language_named("lua"), correct_texts(corpus, "lua")
    own, theirs = (
        best_ms(partial(each, partial(tree_of, one), texts), 9) for one in (Language(lalr.grammar, "glr"), lalr)
    )
    yield row("text to tree, lua, by `method glr`", own, "`lalr`", theirs)
    python = language_named("python")
    text = "".join(Path(inspect.getfile(module)).read_text("utf-8") for module in (argparse, inspect, subprocess))
    work = f"text to tree, python, {text.count(chr(10)):,} lines"
    yield row(work, best_ms(partial(tree_of, python, text), 9), "`ast.parse`", best_ms(partial(ast.parse, text), 9))
    yield growth("parse python by `method glr`", partial(tree_of, python, text), partial(tree_of, python, text * 10))


def memory(corpus: Path) -> Rows:
    with typist_in([PARSEMEND, "serve"], "lua", long_text(corpus, "lua", 100_000)) as server:
        server.retype(500, seed=1)
        early = server.megabytes("VmRSS")
        server.retype(9500, seed=2)
        late, peak = server.megabytes("VmRSS"), server.megabytes("VmHWM")
    yield [
        "server, lua, 100,000 lines, 10,000 edits",
        f"{late:.0f} MB",
        f"after 500 edits: {early:.0f} MB",
        f"peak {peak:.0f} MB",
    ]


def building(corpus: Path) -> Rows:
    source = max((path for path in files_of(corpus, "grammars") if path.suffix == ".y"), key=lambda p: p.stat().st_size)
    with tempfile.TemporaryDirectory() as folder:
        (grammar := Path(folder, "largest.grammar")).write_text(import_grammar(str(source))[0], "utf-8")
        quietly = partial(subprocess.run, check=True, capture_output=True)
        bison = best_ms(partial(quietly, ["bison", "-o", Path(folder, "parser.c"), source]), 3)

        def tables(cache: str) -> object:
            return quietly([PARSEMEND, "tables", grammar], env=os.environ | {"PARSEMEND_CACHE": cache})

        cold = best_ms(lambda: tables(tempfile.mkdtemp(dir=folder)), 3)
        yield row("`tables` of the largest Bison grammar", cold, "Bison", bison)
        yield row("the same from the cache", best_ms(partial(tables, folder), 6), "Bison", bison)


PARTS = {part.__name__: part for part in (parsing, typing, processes, building, scaling, generalised, memory)}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("parts", nargs="*", default=list(PARTS), help=", ".join(PARTS))
    options = parser.parse_args()
    if unknown := set(options.parts) - set(PARTS):
        parser.error(f"there is no part {unknown.pop()}")
    print_table(
        ["work", "Parsemend", "beside", "result"], (r for part in options.parts for r in PARTS[part](options.corpus))
    )


if __name__ == "__main__":
    main()
