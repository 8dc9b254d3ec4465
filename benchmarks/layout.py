"""Learns a layout from every other file of a folder, and counts the lines of the rest that it rebuilds.

python -m benchmarks.layout GRAMMAR FOLDER [GRAMMAR FOLDER…]. See docs/benchmarks.md.
"""

from __future__ import annotations

import argparse
import re
import time
from difflib import SequenceMatcher
from pathlib import Path

from benchmarks.corpus import print_table
from benchmarks.examples import is_correct
from parsemend.grammar.layout_lines import LayoutLines
from parsemend.language import Language
from parsemend.paragraph.learn.learner import MOST_LINES, learn_style
from parsemend.paragraph.learn.samples import Sample
from parsemend.paragraph.options import Options
from parsemend.paragraph.paragrapher import Paragrapher
from parsemend.project.catalog import Catalog
from parsemend.project.files import read_file


def without_layout(name_or_path: str) -> Language:
    catalog = Catalog()
    grammar = catalog.grammar(catalog.source(catalog.locate(name_or_path)))
    grammar.refinements["layout"].clear()
    return Language(grammar)


def spoilt(language: Language, sample: Sample) -> str:
    """The line ends stay. Each gap within a line gets one more blank; margins go, or are doubled if they are syntax."""
    margin = r"\g<0>\g<0>" if language.grammar.indentation else ""
    pieces, done = [], 0
    for token, (previous, gap) in sample.gaps.items():
        new = re.sub(r"(?<=\n)[ \t]+(?=\Z)", margin, gap) if token in sample.firsts else gap + " "
        pieces += [sample.text[done : sample.tokens.ends[previous]], new]
        done = sample.tokens.starts[token]
    text = "".join(pieces) + sample.text[done:]
    return text if is_correct(language, text) else ""


def code_lines(language: Language, text: str) -> list[str]:
    sample = Sample("", language.parse(text), language.shapes)
    return [sample.lines.content(line) for line in sorted(sample.code_lines)]


def rebuilt(language: Language, paragrapher: Paragrapher, samples: list[Sample]) -> str:
    """A file that is no longer correct once it is spoilt counts as lost."""
    same = total = 0
    for sample in samples:
        wanted = code_lines(language, sample.text)
        text = paragrapher.laid_out(language.parse(spoilt(language, sample)), Options())
        matcher = SequenceMatcher(None, wanted, code_lines(language, text), autojunk=False)
        same += sum(block.size for block in matcher.get_matching_blocks())
        total += len(wanted)
    return f"{100 * same / total:.1f}"


def row(grammar: str, folder: Path) -> list[str]:
    language = without_layout(grammar)
    parses = [language.parse(read_file(str(path)).text) for path in sorted(folder.iterdir())]
    samples = [Sample("", parse, language.shapes) for parse in parses if not parse.problems]
    taught, unseen = ([sample for sample in samples[first::2] if sample.code_lines] for first in (0, 1))
    start = time.perf_counter()
    lines = learn_style(language.paragrapher, taught, None, MOST_LINES, lambda _: None).lines
    seconds = time.perf_counter() - start
    layout = LayoutLines(language.bnf, [line.refinement(language.grammar.top) for line in lines])
    learned = Paragrapher(language.parser, language.shapes, layout, language.parse)
    size = sum(len(sample.code_lines) for sample in taught)
    shares = [rebuilt(language, paragrapher, unseen) for paragrapher in (language.paragrapher, learned)]
    return [folder.name, f"{size:,}", f"{seconds:.0f}", str(len(lines)), *shares]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", nargs="+", metavar="GRAMMAR FOLDER")
    pairs = parser.parse_args().pairs
    header = ["files", "lines learned from", "seconds", "`layout` lines", "rebuilt with none", "rebuilt"]
    print_table(header, (row(grammar, Path(folder)) for grammar, folder in zip(pairs[::2], pairs[1::2], strict=True)))


if __name__ == "__main__":
    main()
