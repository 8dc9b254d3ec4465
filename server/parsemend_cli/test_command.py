"""parsemend test"""

from __future__ import annotations

import os
from argparse import Namespace
from glob import escape, glob

from parsemend.errors import ParsemendError
from parsemend.language import Language
from parsemend.project.cases import outcome, read_cases
from parsemend.project.catalog import Catalog
from parsemend.project.files import read_file, write_file
from parsemend.project.indexes import Indexes
from parsemend.project.walking import leads_out
from parsemend.scan.lines import Lines, line_end_of
from parsemend_cli.changes import diff
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.terminal import harmless, shown_path


def _beside(grammar: str, pattern: str) -> list[str]:
    return sorted(filter(os.path.isfile, glob(os.path.join(escape(os.path.dirname(grammar)), pattern))))


def _run_cases(language: Language, path: str, update: bool) -> list[bool]:
    saved = read_file(path)
    preamble, cases = read_cases(saved.text)
    results = [outcome(language, case) for case in cases]
    if update and results != cases:
        if leads_out(path, os.path.dirname(language.grammar.sources[-1].path)):
            raise ParsemendError(f"{shown_path(path)}: not updated, since a link takes it to {os.path.realpath(path)}")
        text = preamble + "\n".join(case.written() for case in results)
        write_file(path, saved.encode(text.replace("\n", line_end_of(saved.text))))
        print(f"updated {harmless(shown_path(path))}")
    for case, result in zip(cases, results, strict=True):
        if case != result and not update:
            print(harmless(f"{shown_path(path)}:{case.line}: failed: {case.name}"))
            print(diff("expected", case.written(), result.written()).split("\n", 2)[2])
    return [update or case == result for case, result in zip(cases, results, strict=True)]


def _check_sample(indexes: Indexes, language: Language, path: str) -> bool:
    text = read_file(path).text
    parse = language.parse(text)
    found = language.problems(parse, names=lambda: indexes.names(language, parse, path))
    problems = [problem for problem in found if problem.severity != "note"]
    for problem in problems[:1]:
        line = Lines(text).line_of(problem.start) + 1
        print(harmless(f"{shown_path(path)}:{line}: failed: a sample must be correct: {problem.message}"))
    return not problems


def run(options: Namespace) -> int:
    catalog = Catalog()
    own = [offer.path for offer in catalog.project(os.getcwd()).offers if offer.path.startswith(os.getcwd() + os.sep)]
    verdicts, indexes = list[bool](), Indexes(catalog)
    for grammar in [catalog.locate(name) for name in options.languages] or own:
        cases, samples = _beside(grammar, "cases/*.cases"), _beside(grammar, "samples/*")
        if cases or samples or options.languages:
            language = catalog.load(grammar)
            language.learned_counts()  # raises an error if their file is unsound
            verdicts += [_check_sample(indexes, language, path) for path in samples]
            verdicts += [verdict for path in cases for verdict in _run_cases(language, path, options.update)]
    if not verdicts:
        raise ParsemendError("found nothing to test; cases go in cases/*.cases beside a grammar")
    print(f"{verdicts.count(True)} passed, {verdicts.count(False)} failed")
    return FINE if all(verdicts) else PROBLEMS
