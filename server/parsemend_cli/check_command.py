"""parsemend check"""

from __future__ import annotations

import json
import os
import sys
from argparse import Namespace

from parsemend.errors import GrammarError, Source
from parsemend.language import Language, worker_for
from parsemend.project.discovery import SUFFIX
from parsemend.project.misreading import parse_saved
from parsemend.repair.problems import Problem
from parsemend.scan.lines import Lines
from parsemend_cli.batch import Result, run_all
from parsemend_cli.inputs import Inputs
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.terminal import wants_colour


def _grammar_problems(inputs: Inputs, path: str, text: str) -> list[Problem]:
    from parsemend.features.grammar_problems import fault_problems

    try:
        grammar = inputs.catalog.grammar(Source(path, text))
        faults = Language(grammar, apart=worker_for(grammar)).warnings
    except GrammarError as error:
        faults = error.faults
    return fault_problems(faults, path)


def check_file(inputs: Inputs, options: Namespace, path: str) -> Result:
    language, saved = inputs.open(path)
    if language.names.spans_files:
        problems = inputs.indexes.problems(language, saved, path, options.undefined, options.unused)
    else:
        parse = parse_saved(language, saved)
        problems = language.problems(parse, options.undefined, inputs.names(language, parse, path), options.unused)
    problems = [problem._replace(severity="warning") if problem.severity == "hint" else problem for problem in problems]
    if path.lower().endswith(SUFFIX) and not any(problem.severity == "error" for problem in problems):
        problems = _grammar_problems(inputs, os.path.abspath(path), saved.text)
    skipped = language.skipped_actions
    notes = (f"the actions of {language.name} were skipped: {skipped.message}",) if skipped else ()
    return _shown(options.output, path, saved.text, problems)._replace(notes=notes)


def _shown(output: str, path: str, text: str, problems: list[Problem]) -> Result:
    if not problems:
        return Result()
    from parsemend_cli import report

    lines = Lines(text)
    status = FINE if all(problem.severity == "note" for problem in problems) else PROBLEMS
    if output == "json":
        return Result(status, records=tuple(report.as_record(path, lines, problem) for problem in problems))
    if output == "github":
        return Result(status, "".join(report.as_annotation(path, lines, problem) for problem in problems))
    return Result(status, "".join(report.as_text(path, lines, p, wants_colour(sys.stdout)) for p in problems))


def run(options: Namespace) -> int:
    status, records = run_all(check_file, options)
    if options.output == "json":
        print(json.dumps(records, indent=2))
    return status
