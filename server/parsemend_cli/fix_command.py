"""parsemend fix"""

from __future__ import annotations

from argparse import Namespace

from parsemend.project.files import write_file
from parsemend.project.misreading import parse_saved
from parsemend.repair.mender import filter_edits
from parsemend.scan.edits import apply_edits
from parsemend.scan.lines import Lines
from parsemend_cli.batch import Result, run_all
from parsemend_cli.changes import file_diff
from parsemend_cli.inputs import STDIN, Inputs
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.terminal import plural


def fix_file(inputs: Inputs, options: Namespace, path: str) -> Result:
    language, saved = inputs.open(path)
    parse, lines, notes = parse_saved(language, saved), Lines(saved.text), []
    if parse.is_foreign:
        note = f"{path}:{lines.line_of(parse.problems[0].start) + 1}: not repaired: {parse.problems[0].message}"
        return Result(PROBLEMS, saved.encode(saved.text) if path == STDIN else "", (note,))
    if options.repair == "pairs":
        fixed = apply_edits(saved.text, filter_edits(language.vocabulary, parse.read))
    else:
        fixed = parse.repaired()
        notes = [f"{path}:{lines.line_of(p.start) + 1}: {p.fixes[0].title}" for p in parse.problems if p.fixes]
    left = len(language.parse(fixed).problems if fixed != saved.text else parse.problems)
    rest = [f"{path}: {plural(left, 'error')} left; `parsemend check` shows where"] * bool(left)
    status = PROBLEMS if left else FINE
    if path == STDIN:
        return Result(status, saved.encode(fixed), (*notes, *rest))
    if not options.write:
        return Result(PROBLEMS if parse.problems else FINE, file_diff(path, saved, fixed), tuple(rest))
    if fixed != saved.text:
        write_file(path, saved.encode(fixed))
    return Result(status, notes=(*notes, *rest))


def run(options: Namespace) -> int:
    return run_all(fix_file, options, changes=True)[0]
