"""Names across files, their cost and their reach: python -m benchmarks.projects [CORPUS]"""

from __future__ import annotations

import re
import statistics
import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from random import Random

from benchmarks.corpus import files_of, language_named, print_table
from benchmarks.timing import PARSEMEND
from benchmarks.typist import typist_in
from parsemend.errors import ParsemendError
from parsemend.names.refusals import renamable
from parsemend.project.catalog import Catalog
from parsemend.project.files import read_file
from parsemend.project.indexes import Indexes

FILES, LINES, KEYS = 2000, 200, 600
_KEY = ("diagnostics",)
_PACKAGES, _MESSAGES, _IMPORTS = 40, 12, 4


def _path(number: int) -> str:
    return f"area{number % _PACKAGES}/file{number}.proto"


def _text(number: int, random: Random) -> str:
    """Messages whose fields have scalar types, or those of this file or of earlier ones that it imports."""
    imported = sorted(random.sample(range(number), min(number, _IMPORTS)))
    lines = ['syntax = "proto3";', "", f"package shop.area{number % _PACKAGES};", ""]
    lines += [f'import "{_path(other)}";' for other in imported]
    for message in range(_MESSAGES):
        lines += ["", f"// What is known of thing {message}.", f"message Thing{number}x{message} {{"]
        for field in range(1, 1 + (LINES - len(lines)) // (_MESSAGES - message) - 1 - 3 * (message < _MESSAGES - 1)):
            other = random.choice([number, *imported])
            named = f"shop.area{other % _PACKAGES}." * (other != number) + f"Thing{other}x{random.randrange(_MESSAGES)}"
            lines.append(f"  {random.choice(['string', 'int64', named, f'repeated {named}'])} part_{field} = {field};")
        lines.append("}")
    return "\n".join(lines) + "\n"


def _seconds(*command: str) -> float:
    times = []
    for _ in range(3):
        started = time.perf_counter()
        subprocess.run([PARSEMEND, *command], check=True)
        times.append(time.perf_counter() - started)
    return min(times)


def _keys(times: list[float]) -> str:
    return f"{statistics.median(times):.1f} ms; p95 {statistics.quantiles(times, n=20)[-1]:.1f} ms"


def costs(scratch: Path) -> Iterator[list[str]]:
    random, project, alone = Random(1), scratch / "project", scratch / "alone"
    for number in range(FILES):
        (path := project / _path(number)).parent.mkdir(parents=True, exist_ok=True)
        path.write_text(_text(number, random))
    grammar = language_named("protobuf").grammar.sources[-1].text
    (nameless := scratch / "nameless.grammar").write_text(re.sub(r"(?m)^names .*\n(  .*\n)*", "", grammar))
    parsing = _seconds("check", "--jobs", "1", "--grammar", str(nameless), str(project))
    yield ["`check` on one core, with no `names` lines", f"{parsing:.2f} s"]
    checking = _seconds("check", "--jobs", "1", "--language", "protobuf", str(project))
    yield ["`check` on one core", f"{checking:.2f} s, {checking / parsing:.1f} times that"]

    typed = project / _path(FILES // 2)
    last = max(project.rglob("*.proto"), key=str)
    last.write_text(last.read_text() + "message Last { Unknown last = 1; }\n")
    with typist_in([PARSEMEND, "serve"], "protobuf", typed.read_text(), typed, project) as typist:
        typist.ask("textDocument/references", typist.at(_IMPORTS + 6, 9) | {"context": {"includeDeclaration": True}})
        indexing = time.perf_counter() - typist.opened
        yield ["the server, from opening a file to its references", f"{indexing:.2f} s, {indexing / parsing:.1f} times"]
        typist.wait_for_problems(last)
        checked = time.perf_counter() - typist.opened
        yield ["and until all files are checked", f"{checked:.2f} s, {checked / parsing:.1f} times"]
        among = typist.edit(KEYS, 1, _KEY)["all"]
        yield ["the server's memory", f"{typist.megabytes('VmRSS'):.0f} MB"]
    with typist_in([PARSEMEND, "serve"], "protobuf", typed.read_text(), typed, project) as typist:
        meanwhile = typist.edit(KEYS // 3, 1, _KEY)["all"]
    alone.mkdir()
    (single := alone / typed.name).write_text(_text(0, random))
    with typist_in([PARSEMEND, "serve"], "protobuf", single.read_text(), single, alone) as typist:
        yield ["a key, in such a file alone", _keys(typist.edit(KEYS, 1, _KEY)["all"])]
    yield ["a key, in one of the project", _keys(among)]
    yield ["the same while it is being indexed", _keys(meanwhile)]


def renamable_share(corpus: Path, name: str) -> list[str]:
    language, indexes, refusals, count = language_named(name), Indexes(Catalog(), [str(corpus)]), Counter[str](), 0
    for path in map(str, files_of(corpus, name)):
        names = indexes.names(language, language.parse(read_file(path).text), path)
        for symbol in (symbol for symbol in names.file.symbols if symbol.is_defined and not symbol.first):
            count += 1
            try:
                renamable(names, symbol.start)
            except ParsemendError as error:
                refusals[re.sub(r"'.*?'|line \d+( of \S+)?", "…", str(error))] += 1
    commonest = "".join(f"{times} times: {reason}" for reason, times in refusals.most_common(1))
    return [name, f"{count:,}", f"{100 - 100 * refusals.total() / count:.1f}%", commonest]


def main(corpus: str = "") -> None:
    if corpus:
        shares = (renamable_share(Path(corpus).absolute(), name) for name in ("pascal", "modula2", "algol68"))
        print_table(["language", "defined names", "can be renamed", "the commonest refusal"], shares)
    with tempfile.TemporaryDirectory() as scratch:
        print_table([f"{FILES:,} files of {LINES} lines", "takes"], costs(Path(scratch)))


if __name__ == "__main__":
    main(*sys.argv[1:])
