"""parsemend run"""

from __future__ import annotations

import sys
from argparse import Namespace

from parsemend.project.misreading import parse_saved
from parsemend.scan.lines import Lines
from parsemend.semantics.actions import RunError
from parsemend_cli.inputs import Inputs
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.report import show_problems
from parsemend_cli.terminal import complain, harmless


def run(options: Namespace) -> int:
    inputs = Inputs(options, in_process=True)
    language, saved = inputs.open_alone(options.file)
    parse = parse_saved(language, saved)
    meaning = language.meaning(parse, inputs.names(language, parse, options.file))
    if parse.problems and options.repair and all(problem.fixes for problem in parse.problems):
        for problem in parse.problems:
            line = Lines(saved.text).line_of(problem.start) + 1
            print(harmless(f"{options.file}:{line}: repaired: {problem.fixes[0].title}"), file=sys.stderr)
        # The tree is the repaired one already. What the actions said of the repairs counts too.
        problems = meaning.actions.problems
    else:
        problems = parse.problems or meaning.problems
    if show_problems(options.file, saved.text, problems):
        hint = "; --repair runs it as repaired" * bool(parse.problems and not options.repair)
        complain(f"{options.file} has errors, so it was not run{hint}")
        return PROBLEMS
    try:
        meaning.run(sys.stdin, sys.stdout)
    except RunError as error:
        sys.stdout.flush()
        print(harmless(f"{options.file}:{error.node.line}:{error.node.column}: error: {error}"), file=sys.stderr)
        return PROBLEMS
    return FINE
