"""How often a repair restores the text: python -m benchmarks.repair CORPUS"""

from __future__ import annotations

import argparse
import shutil
from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from benchmarks import peers
from benchmarks.corpus import Bare, correct_texts, language_named, print_table
from benchmarks.mistakes import SLIPS, broken_texts
from parsemend.language import Language
from parsemend.repair.mender import filter_edits
from parsemend.scan.edits import Edit, apply_edits
from parsemend.scan.lines import Lines

Mender = Callable[[str], tuple[str, int]]
"""Gives the repaired text and the number of errors."""
Broken = list[tuple[str, list[Edit]]]


def by_parsemend(language: Language, text: str) -> tuple[str, int]:
    parse = language.parse(text)
    return parse.repaired(), len(parse.problems)


def by_filter(language: Language, text: str) -> tuple[str, int]:
    edits = filter_edits(language.vocabulary, language.parser.reader.expand(language.parser.reader.scan(text)))
    return apply_edits(text, edits), len(edits)


def unrestored(language: Language, original: str, mistakes: list[Edit], repaired: str) -> set[Edit]:
    """Each symbol that differs from the original counts against the nearest mistake."""
    old, new = language.parser.reader.scan(original), language.parser.reader.scan(repaired)
    words = ([language.bnf.fold(tokens.spelling(i)) for i in range(len(tokens))] for tokens in (old, new))
    places = {mistake: bisect_left(old.starts, mistake.start) for mistake in mistakes}
    changes = Levenshtein.editops(*words, score_hint=8)
    return {min(mistakes, key=lambda mistake: abs(places[mistake] - change.src_pos)) for change in changes}


def score(language: Language, broken: Broken, mend: Mender) -> str:
    lost = errors = 0
    for original, mistakes in broken:
        repaired, reported = mend(apply_edits(original, mistakes))
        lost += len(unrestored(language, original, mistakes, repaired))
        errors += reported
    return f"{100 - 100 * lost / sum(len(mistakes) for _, mistakes in broken):.1f} ({errors / len(broken):.2f})"


def lines_of(original: str, mistakes: list[Edit]) -> list[int]:
    """The line of each mistake in the broken text."""
    before = (apply_edits(original[: m.start], [other for other in mistakes if other < m]) for m in mistakes)
    return [len(Lines(text)) - 1 for text in before]


def error_lines(language: Language, text: str) -> list[int]:
    lines = Lines(text)
    return [lines.line_of(problem.start) for problem in language.parse(text).problems]


def contained(language: Language, broken: Broken) -> str:
    """How often there is one error, within a line of the mistake."""
    found = ((error_lines(language, apply_edits(*case)), lines_of(*case)[0]) for case in broken)
    return f"{100 * sum(len(lines) == 1 and abs(lines[0] - line) <= 1 for lines, line in found) / len(broken):.1f}"


def restoring(corpus: Path, count: int, seed: int) -> None:
    slips, others = [], []
    for name in ("lua", "json", "pascal", "xpl"):
        language, texts = language_named(name), correct_texts(corpus, name)
        own = partial(by_parsemend, language)
        menders = [own, partial(by_parsemend, Bare(name)), partial(by_filter, language)]
        menders += [partial(peers.tree_sitter_repair, name)] * (name in peers.TREE_SITTER)
        for each in (1, 5):
            broken = broken_texts(language, texts, SLIPS, each, count // min(each, 3), seed)
            slips.append([name, str(each), *(score(language, broken, mend) for mend in menders), ""][:6])
        kinds = ("no closing line", "run together", "half-typed line")
        closing, joined, half = (broken_texts(language, texts, [kind], 1, count // 3, seed) for kind in kinds)
        others.append(
            [name, *(score(language, b, own) if b else "" for b in (closing, joined)), contained(language, half)]
        )
    print("Mistakes restored, in percent, and errors reported for each file.\n")
    print_table(
        ["language", "mistakes", "Parsemend", "no samples or `repair` lines", "filter alone", "tree-sitter"], slips
    )
    print_table(["language", "no closing line", "run together", "half-typed line: one error, in place"], others)


def reporting(corpus: Path, count: int, seed: int) -> None:
    language = language_named("algol68")
    broken, rows = broken_texts(language, correct_texts(corpus, "algol68"), SLIPS, 3, count // 5, seed), []
    for tool, find in (("Parsemend", partial(error_lines, language)), ("`a68g --check`", peers.genie_error_lines)):
        found = [(find(apply_edits(*case)), lines_of(*case)) for case in broken]
        near = sum(any(abs(line - at) <= 1 for at in errors) for errors, lines in found for line in lines)
        rows.append([tool, f"{sum(len(errors) for errors, _ in found) / len(found):.2f}", f"{near / len(found):.2f}"])
    print_table(["ALGOL 68 with three mistakes", "errors reported", "mistakes with an error within a line"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--count", type=int, default=420, help="files with one mistake, for each language")
    parser.add_argument("--seed", type=int, default=31)
    options = parser.parse_args()
    restoring(options.corpus, options.count, options.seed)
    if shutil.which("a68g"):
        reporting(options.corpus, options.count, options.seed)
    else:
        print("a68g is not installed, so ALGOL 68 is not measured beside it.")


if __name__ == "__main__":
    main()
