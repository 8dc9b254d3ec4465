"""Text to tree beside the parsers that ANTLR generates: python -m benchmarks.antlr CORPUS"""

from __future__ import annotations

import importlib
import subprocess
import sys
import tempfile
from functools import partial
from pathlib import Path

import antlr4

from benchmarks.gather import SOURCES, Source
from benchmarks.timing import HERE, Rows, best_ms, each, run_parts, tree_of
from parsemend.errors import Source as GrammarText
from parsemend.importers.convert import import_grammar
from parsemend.language import Language
from parsemend.project.catalog import Catalog


def _jar() -> Path:
    return next((HERE / "node_modules/antlr4ng-cli").glob("*complete.jar"))


def _generate(target: str, grammars: list[Path], folder: Path) -> tuple[str, str]:
    """Gives the names of the lexer and the parser."""
    command = ["java", "-jar", str(_jar()), f"-Dlanguage={target}", "-no-listener", "-o", str(folder)]
    command += (path.name for path in grammars)
    subprocess.run(command, cwd=grammars[0].parent, check=True, capture_output=True)
    stems = [path.stem for path in grammars]
    return (stems[0], stems[1]) if len(stems) > 1 else (f"{stems[0]}Lexer", f"{stems[0]}Parser")


def _python_ms(grammars: list[Path], start: str, texts: list[str], folder: Path) -> float:
    """The first run fills ANTLR's cache of predictions, so the best is a warm one."""
    names = _generate("Python3", grammars, folder)
    sys.path.insert(0, str(folder))
    lexer, parser = (getattr(importlib.import_module(name), name) for name in names)

    def parse(text: str) -> None:
        own = parser(antlr4.CommonTokenStream(lexer(antlr4.InputStream(text))))
        getattr(own, start)()
        assert not own.getNumberOfSyntaxErrors()

    return best_ms(partial(each, parse, texts), 2)


def _java_ms(grammars: list[Path], start: str, examples: list[Path], folder: Path) -> float:
    names, class_path = _generate("Java", grammars, folder), f"{_jar()}:{folder}"
    sources = [HERE / "AntlrTimer.java", *folder.glob("*.java")]
    subprocess.run(["javac", "-cp", class_path, "-d", folder, *sources], check=True, capture_output=True)
    return float(subprocess.check_output(["java", "-cp", class_path, "AntlrTimer", *names, start, *examples]))


def _row(corpus: Path, source: Source, scratch: Path) -> list[str]:
    paths, start = [corpus / source["folder"] / name for name in source["files"]], source["start"]
    grammars, examples = ([path for path in paths if (path.suffix == ".g4") == wanted] for wanted in (True, False))
    imported = GrammarText(str(scratch / "imported.grammar"), import_grammar(str(grammars[-1]), start=start)[0])
    language = Language(Catalog().grammar(imported))
    texts = [path.read_bytes().decode(errors="replace").removeprefix("\ufeff") for path in examples]
    assert not any(language.parse(text).problems for text in texts)
    own = best_ms(partial(each, partial(tree_of, language), texts), 20)
    theirs = (_python_ms(grammars, start, texts, scratch / "py"), _java_ms(grammars, start, examples, scratch / "java"))
    size = f"{sum(map(len, texts)) / 1000:.0f} kB"
    return [Path(source["folder"]).name, size, f"{own:.2f} ms", *(f"{ms:,.1f} ms ({ms / own:,.1f})" for ms in theirs)]


def larger_grammars(corpus: Path) -> Rows:
    sys.setrecursionlimit(20_000)
    for source in (source for source in SOURCES if "start" in source):
        with tempfile.TemporaryDirectory() as scratch:
            yield _row(corpus.resolve(), source, Path(scratch))


if __name__ == "__main__":
    run_parts(__doc__, [(larger_grammars, ["grammar", "examples", "Parsemend", "ANTLR, Python", "ANTLR, Java"])])
