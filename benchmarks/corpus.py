"""The files to measure on: a folder with one folder for each language."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from itertools import chain
from pathlib import Path

from parsemend.language import Language
from parsemend.project.catalog import Catalog
from parsemend.project.files import read_file


@cache
def language_named(name: str) -> Language:
    catalog = Catalog()
    return catalog.load(catalog.locate(name))


class Bare(Language):
    """A language as a new one is: with no samples and no `repair` lines."""

    def __init__(self, name: str) -> None:
        catalog = Catalog()
        grammar = catalog.grammar(catalog.source(catalog.locate(name)))
        grammar.refinements["repair"].clear()
        super().__init__(grammar)

    def samples(self) -> list[str]:
        return []


def files_of(corpus: Path, name: str) -> list[Path]:
    found = sorted(path for path in (corpus / name).rglob("*") if path.is_file())
    if not found:
        raise SystemExit(f"{corpus / name} has no files; `python -m benchmarks.gather` gets them")
    return found


@cache
def correct_texts(corpus: Path, name: str) -> list[str]:
    texts = (read_file(str(path)).text for path in files_of(corpus, name))
    return [text for text in texts if not language_named(name).parse(text).problems]


def print_table(header: list[str], rows: Iterable[list[str]]) -> None:
    for row in chain([header, ["---"] * len(header)], rows):
        print(f"| {' | '.join(row)} |", flush=True)
    print()
