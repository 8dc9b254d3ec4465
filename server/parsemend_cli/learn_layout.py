"""parsemend learn layout"""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterable
from zlib import crc32

from parsemend.errors import GrammarError, ParsemendError
from parsemend.language import Language
from parsemend.paragraph.learn.learner import MOST_LINES, Style, learn_style
from parsemend.paragraph.learn.lines import Line
from parsemend.paragraph.learn.samples import Sample
from parsemend.project.files import read_file, write_file
from parsemend.project.walking import leads_out
from parsemend.scan.lines import Lines, line_end_of
from parsemend_cli.inputs import Inputs, own_grammar
from parsemend_cli.main import FINE
from parsemend_cli.terminal import complain, harmless, plural, shown_path

_ENOUGH_CODE = 20_000
"""Lines; of more files than hold so many, a choice is taken."""
_SLOW = 1000
_MOST_NAMED = 5


def run(options: Namespace) -> int:
    inputs = Inputs(options)
    paths = inputs.files(options.paths, skip_unknown=False, changes=False)
    for failure in inputs.failures:
        complain(failure)
    if not paths:
        raise ParsemendError("found no file to learn from; name some that are laid out as you like")
    language, texts = _read(inputs, paths)
    grammar = own_grammar(language) if options.write else None
    lines = learned(language, texts, options.breaks, options.most or MOST_LINES)
    if not lines:
        complain("the grammar has this style already")
    elif grammar:
        append(grammar, lines)
    else:
        print(*lines, sep="\n")
    return FINE


def _read(inputs: Inputs, paths: list[str]) -> tuple[Language, dict[str, str]]:
    languages, texts = dict[Language, str](), dict[str, str]()
    for path in paths:
        try:
            language, saved = inputs.open(path)
        except GrammarError:
            raise
        except ParsemendError as error:
            complain(f"{path}: passed over: {error}")
            continue
        languages.setdefault(language, path)
        texts[path] = saved.text
    if len(languages) > 1:
        found = ", ".join(f"{path} is {language.name}" for language, path in languages.items())
        raise ParsemendError(f"the files are of several languages ({found}); choose one with --language")
    if not languages:
        raise ParsemendError("no file can be read")
    return next(iter(languages)), texts


def learned(language: Language, texts: dict[str, str], breaks: str | None = None, most: int = MOST_LINES) -> list[Line]:
    """Says on standard error how it goes."""
    samples = _samples(language, texts)
    size = sum(len(sample.code_lines) for sample in samples)

    def progress(step: str) -> None:
        if size >= _SLOW:
            complain(f"learning from {size:,} lines: {step}")

    style = learn_style(language.paragrapher, samples, breaks, most, progress)
    _report(style, len(samples) - len(style.left_out))
    return style.lines


def _samples(language: Language, texts: dict[str, str]) -> list[Sample]:
    """They are taken in an order that is fixed, but that favours no folder."""
    samples, faults, size = list[Sample](), list[str](), 0
    for path in sorted(texts, key=lambda path: (crc32(texts[path].encode("utf-8", "replace")), path)):
        if size >= _ENOUGH_CODE:
            complain(f"{len(samples)} of the {len(texts)} files are enough")
            break
        parse = language.parse(texts[path])
        if parse.problems:
            line, column = Lines(parse.text).place(parse.problems[0].start)
            faults.append(f"{path}:{line + 1}:{column + 1}: passed over: {parse.problems[0].message}")
        elif (sample := Sample(path, parse, language.shapes)).code_lines:
            samples.append(sample)
            size += len(sample.code_lines)
    _name_some(sorted(faults))
    if not samples:
        cause = f"no file is correct {language.name}" if faults else "the files hold no code"
        raise ParsemendError(f"{cause}, so there is nothing to learn from")
    return sorted(samples, key=lambda sample: sample.name)


def _name_some(messages: list[str]) -> None:
    for message in messages[:_MOST_NAMED]:
        complain(message)
    if len(messages) > _MOST_NAMED:
        complain(f"and {len(messages) - _MOST_NAMED} more like that")


def _report(style: Style, files: int) -> None:
    _name_some([f"{sample.name}: passed over: its style is not that of most" for sample in style.left_out])
    comparison = style.comparison
    share = int(1000 * comparison.share) / 10
    complain(f"{share:g}% of {plural(comparison.total, 'line')} in {plural(files, 'file')} come back as they are")
    if commonest := comparison.commonest():
        difference, count = commonest
        complain(f"the commonest difference that is left ({plural(count, 'time')}): {difference.kind()}")
        content = difference.sample.lines.content(difference.line).strip()[:100]
        print(harmless(f"  {difference.sample.name}:{difference.line + 1}: {content}"), file=sys.stderr)


def append(grammar: str, lines: Iterable[Line]) -> None:
    if leads_out(grammar, os.path.dirname(grammar)):
        raise ParsemendError(
            f"{shown_path(grammar)}: not written, since a link takes it to {os.path.realpath(grammar)}"
        )
    saved = read_file(grammar)
    new, line_end = list(map(str, lines)), line_end_of(saved.text)
    lead = line_end * (2 - saved.text.endswith(("\n", "\r")))
    write_file(os.path.realpath(grammar), saved.encode(saved.text + lead + line_end.join(new) + line_end))
    print(f"added {plural(len(new), 'layout line')} to {shown_path(grammar)}")
