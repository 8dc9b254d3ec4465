"""parsemend format"""

from __future__ import annotations

from argparse import Namespace

from parsemend.errors import ParsemendError
from parsemend.paragraph.options import Options
from parsemend.project.editor_config import from_editorconfig
from parsemend.project.files import write_file
from parsemend.project.misreading import parse_saved
from parsemend_cli.batch import Result, run_all
from parsemend_cli.changes import file_diff
from parsemend_cli.inputs import STDIN, Inputs
from parsemend_cli.main import FAILED, FINE, PROBLEMS
from parsemend_cli.terminal import harmless, plural


def format_file(inputs: Inputs, options: Namespace, path: str) -> Result:
    language, saved = inputs.open(path)
    wanted = Options.of_flags(options.indent, options.width)
    wanted = wanted if path == STDIN else wanted.over(from_editorconfig(path))
    parse, dry = parse_saved(language, saved), options.check or options.diff
    status, notes = FINE, tuple[str, ...]()
    if parse.is_foreign:
        status, notes = PROBLEMS, (f"{path}: not formatted: {parse.problems[0].message}",)
    elif parse.problems:
        errors = plural(len(parse.problems), "syntax error")
        status, notes = PROBLEMS, (f"{path}: {errors}; those lines are left as they are",)
    try:
        text = language.paragrapher.laid_out(parse, wanted)
    except ParsemendError as error:
        text, status, notes = saved.text, FAILED, (f"{path}: {error}",)
    if path == STDIN and not dry:
        return Result(status, saved.encode(text), notes)
    if text == saved.text:
        return Result(status, notes=notes)
    if dry:
        return Result(
            PROBLEMS, file_diff(path, saved, text) if options.diff else f"would format {harmless(path)}\n", notes
        )
    write_file(path, saved.encode(text))
    return Result(status, notes=notes)


def run(options: Namespace) -> int:
    return run_all(format_file, options, changes=True)[0]
