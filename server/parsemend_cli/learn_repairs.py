"""parsemend learn repairs"""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Iterator

from parsemend.errors import ParsemendError
from parsemend.language import Language
from parsemend.project.atomic import replace_file
from parsemend.project.files import read_file
from parsemend.project.walking import leads_out, walk
from parsemend.repair.rank.learned import FILE_NAME
from parsemend.repair.rank.learning import learn
from parsemend_cli.inputs import Inputs, own_grammar
from parsemend_cli.main import FINE
from parsemend_cli.terminal import complain, shown_path


def run(options: Namespace) -> int:
    if len(options.paths) % 2:
        raise ParsemendError("give the paths in pairs: a broken file or folder, and then the mended one")
    paths = [pair for pair in zip(options.paths[::2], options.paths[1::2], strict=True) for pair in _files(*pair)]
    if not paths:
        raise ParsemendError("found no pair; the two folders must have files of the same names")
    language, _ = Inputs(options).open_alone(paths[0][1])
    pairs = list(_usable(language, paths))
    if not pairs:
        raise ParsemendError("no pair can be used: the first of each must have an error, and the second none")
    text = learn(language.vocabulary, pairs).written()
    complain(f"counted {len(pairs)} of {len(paths)} pairs")
    if options.write:
        _write(language, text)
    else:
        sys.stdout.write(text)
    return FINE


def _files(broken: str, mended: str) -> Iterator[tuple[str, str]]:
    if not os.path.isdir(broken):
        yield broken, mended
        return
    for path in walk(broken, complain):
        twin = os.path.join(mended, os.path.relpath(path, broken))
        if os.path.isfile(twin):
            yield path, twin
        else:
            complain(f"{path}: passed over, since there is no {twin}")


def _usable(language: Language, paths: list[tuple[str, str]]) -> Iterator[tuple[str, str]]:
    parser = language.parser
    for pair in paths:
        broken, mended = (_text(path) for path in pair)
        was_correct, is_correct = map(parser.accepts, (broken, mended))
        if is_correct and not was_correct:
            yield broken, mended
        else:
            complain(f"{pair[0]}: passed over, since {'it has no error' if was_correct else pair[1] + ' has an error'}")


def _text(path: str) -> str:
    try:
        return read_file(path).text
    except ParsemendError as error:
        raise ParsemendError(f"{path}: {error}") from None


def _write(language: Language, text: str) -> None:
    grammar = own_grammar(language)
    path = os.path.join(os.path.dirname(grammar), FILE_NAME)
    if os.path.lexists(path) and leads_out(path, os.path.dirname(grammar)):
        raise ParsemendError(f"{shown_path(path)}: not written, since a link takes it to {os.path.realpath(path)}")
    replace_file(os.path.realpath(path), text.encode())
    print(f"wrote {shown_path(path)}")
