"""Speed and memory, beside the peers in one run: python -m benchmarks.speed CORPUS [PART...]"""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import tempfile
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

from benchmarks import peers
from benchmarks.corpus import correct_texts, files_of, language_named
from benchmarks.long_texts import long_text
from benchmarks.timing import HERE, PARSEMEND, Rows, best_in_turn, best_ms, each, row, run_parts, tree_of
from parsemend.importers.convert import import_grammar
from parsemend.language import Language
from parsemend.paragraph.options import Options

RUFF = str(Path(sys.executable).with_name("ruff"))


def parsing(corpus: Path) -> Rows:
    for name in ("lua", "json", "python"):
        texts = correct_texts(corpus, name)
        encoded, work = [text.encode() for text in texts], f"text to tree, {name}, {sum(map(len, texts)) / 1e6:.1f} MB"
        own_pass = partial(each, partial(tree_of, language_named(name)), texts)
        own, theirs = best_in_turn([own_pass, partial(each, peers.tree_sitter_parser(name).parse, encoded)], 5)
        yield row(work, own, "tree-sitter", theirs)
        if name != "python":
            yield row(work, own, "Lark", best_ms(partial(each, peers.lark_parser(name).parse, texts), 2))


def process_ms(command: list[str], runs: int) -> float:
    return best_ms(partial(subprocess.run, command, check=True), runs)


def _on_copies_ms(command: list[str], paths: list[Path]) -> float:
    with tempfile.TemporaryDirectory() as folder:
        whole = [*command, *(str(shutil.copy(path, folder)) for path in paths)]
        one_core = os.environ | {"RAYON_NUM_THREADS": "1"}
        return best_ms(partial(subprocess.run, whole, check=True, capture_output=True, env=one_core), 1)


def processes(corpus: Path) -> Rows:
    for name, peer, command in (
        ("lua", "StyLua", ["node", str(HERE / "stylua.cjs")]),
        ("python", "Ruff", [RUFF, "format", "--no-cache", "--isolated"]),
    ):
        paths, commands = files_of(corpus, name), ([PARSEMEND, "format", "--jobs", "1"], command)
        rounds = [[_on_copies_ms(one, paths) for one in commands] for _ in range(5)]
        own, theirs = map(min, zip(*rounds, strict=True))
        yield row(f"`format`, {name}, {sum(p.stat().st_size for p in paths) / 1e6:.1f} MB, one core", own, peer, theirs)
    with tempfile.TemporaryDirectory() as folder:
        (small := Path(folder, "small.lua")).write_text("local a = 1\nprint(a)\n")
        own = process_ms([PARSEMEND, "check", str(small)], 30)
    yield row(
        "`check` of a small file, whole process",
        own,
        "`python -c pass`",
        process_ms([sys.executable, "-c", "pass"], 30),
    )


def _peak(work: Callable[[], object]) -> int:
    tracemalloc.start()
    work()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def _growth(label: str, work: Callable[[str], object], small: str, large: str) -> list[str]:
    """The small text is done ten times a run, so that both runs are as long, and meet as much noise."""
    ten_small, time_10 = best_in_turn([partial(each, work, [small] * 10), partial(work, large)], 7)
    time_1 = ten_small / 10
    memory = _peak(partial(work, large)) / _peak(partial(work, small))
    return [label, f"{time_1:,.1f} ms", f"{time_10:,.1f} ms", f"{time_10 / time_1:.1f}", f"{memory:.1f}"]


def _formatted(language: Language, text: str) -> object:
    return language.paragrapher.edits(language.parse(text), Options())


def scaling(corpus: Path) -> Rows:
    lua, python = language_named("lua"), language_named("python")
    in_lua, in_python = ([long_text(corpus, name, 10_000, times) for times in (1, 10)] for name in ("lua", "python"))
    yield _growth("`lalr`, lua", partial(tree_of, lua), *in_lua)
    yield _growth("`lr1`, lua", partial(tree_of, Language(lua.grammar, "lr1")), *in_lua)
    yield _growth("`glr`, python", partial(tree_of, python), *in_python)
    in_json = (long_text(corpus, "json", 10_000, times) for times in (1, 10))
    yield _growth("`slr`, json", partial(tree_of, Language(language_named("json").grammar, "slr")), *in_json)
    for name, form, part in (
        ("mini-pascal", "program p; begin {} a := 0 end.", "if a < 1 then b := (a + 1) * 2 else b := 3;\n"),
        ("kernel", "{{{} 0}}", "if a < 1 then b <- (a + 1) * 2 else b <- 3,\n"),
        ("algol68", "({} SKIP)", "IF a < 1 THEN b := (a + 1) * 2 ELSE b := 3 FI;\n"),
    ):
        language, texts = language_named(name), (form.format(part * count) for count in (500, 5000))
        yield _growth(f"`{language.tables.method}`, {name}", partial(tree_of, language), *texts)
    yield _growth("repair, lua", lambda text: lua.parse(text.replace("\nend\n", "\n", 1)).problems[0], *in_lua)
    yield _growth("`format`, lua", partial(_formatted, lua), *in_lua)
    yield _growth("`format`, python", partial(_formatted, python), *in_python)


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


if __name__ == "__main__":
    beside = ["work", "Parsemend", "beside", "result"]
    tenfold = ["work", "once", "ten times the input", "time", "memory"]
    run_parts(__doc__, [(parsing, beside), (processes, beside), (building, beside), (scaling, tenfold)])
