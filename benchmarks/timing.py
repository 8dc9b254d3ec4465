"""What the benchmarks of speed share."""

from __future__ import annotations

import argparse
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from benchmarks.corpus import print_table
from parsemend.language import Language

HERE = Path(__file__).parent
PARSEMEND = str(Path(sys.executable).with_name("parsemend"))

Rows = Iterator[list[str]]
Part = Callable[[Path], Rows]


def best_ms(work: Callable[[], object], runs: int) -> float:
    times = []
    for _ in range(runs):
        started = time.perf_counter()
        work()
        times.append(1000 * (time.perf_counter() - started))
    return min(times)


def best_in_turn(works: Sequence[Callable[[], object]], runs: int) -> list[float]:
    """The milliseconds of each. They take turns, so that all meet the same spells of a busy machine."""
    rounds = [[best_ms(work, 1) for work in works] for _ in range(runs)]
    return [min(times) for times in zip(*rounds, strict=True)]


def row(work: str, own: float, peer: str, theirs: float) -> list[str]:
    ratio = f"{theirs / own:.1f} times as fast" if own <= theirs else f"{own / theirs:.1f} times as long"
    return [work, f"{own:,.1f} ms", f"{peer}: {theirs:,.1f} ms", ratio]


def each(work: Callable[..., object], texts: list[str] | list[bytes]) -> None:
    for text in texts:
        work(text)


def tree_of(language: Language, text: str) -> object:
    return language.parse(text).tree


def run_parts(description: str | None, parts: Sequence[tuple[Part, list[str]]]) -> None:
    """Prints a table, with its header, for each part that the command line names; or else for all."""
    by_name = {part.__name__: (part, header) for part, header in parts}
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("parts", nargs="*", default=list(by_name), help=", ".join(by_name))
    options = parser.parse_args()
    if unknown := set(options.parts) - set(by_name):
        parser.error(f"there is no part {unknown.pop()}")
    for part, header in map(by_name.__getitem__, options.parts):
        print_table(header, part(options.corpus))
