"""parsemend init"""

from __future__ import annotations

import os
import re
from argparse import Namespace

from parsemend.errors import GrammarError, ParsemendError
from parsemend.importers.convert import imported
from parsemend.project.catalog import Catalog
from parsemend.project.files import read_file
from parsemend.scan.lines import Lines
from parsemend_cli import learn_layout
from parsemend_cli.import_command import show_notes
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.terminal import complain

_GRAMMAR = """\
# Edit this file, and the errors in your programs follow as you type.
language {name} files "*.{suffix}"

token NAME = /[A-Za-z_]\\w*/
token NUMBER = /\\d+(\\.\\d+)?/
comment "#"

# Operators: a later line binds more tightly.
left "+" "-"
left "*" "/"

program = statement*
statement = let | print
let = "let" name:NAME "=" value:expression ";"
print = "print" value:expression ";"
expression = left:expression operator:("+" | "-" | "*" | "/") right:expression
  | "(" inner:expression ")"
  | name:NAME
  | number:NUMBER
"""
_SAMPLE = """\
# A correct program. Repairs learn from the samples what is usual.
let width = 6;
let height = width + 1;
print width * (height - 2);
"""
_CASES = """\
=== a missing semicolon
let a = 1
print a;
--- errors
1:9 missing ';' after '1'
--- repair
let a = 1;
print a;

=== one statement a line
let a=1;print(a+2)*3;
--- layout
let a = 1;
print (a + 2) * 3;
"""


def run(options: Namespace) -> int:
    folder = os.path.normpath(options.name)
    name = os.path.basename(os.path.abspath(folder))
    if not re.fullmatch(r"[^\W\d][\w-]*", name):
        raise ParsemendError(f"'{name}' cannot be a language's name; use letters, digits, '_' and '-'")
    if not options.original and (options.samples or options.start or options.flex):
        raise ParsemendError("samples, --start and --flex go with --from GRAMMAR")
    grammar = os.path.join(folder, f"{name}.grammar")
    if options.original:
        _write(_imported(options, name, folder, grammar))
        status = _take_samples(grammar, options.samples)
    else:
        _write(_first_files(name, folder, grammar))
        status = FINE
    print(f"Open the folder {folder} in your editor, or try: parsemend check {folder}; parsemend test")
    return status


def _first_files(name: str, folder: str, grammar: str) -> dict[str, bytes]:
    return {
        grammar: _GRAMMAR.format(name=f'"{name}"' if "-" in name else name, suffix=name).encode(),
        os.path.join(folder, "samples", f"example.{name}"): _SAMPLE.encode(),
        os.path.join(folder, "cases", "basics.cases"): _CASES.encode(),
    }


def _imported(options: Namespace, name: str, folder: str, grammar: str) -> dict[str, bytes]:
    """The samples also tell what the language's files are called."""
    samples: dict[str, bytes] = {}
    for path in options.samples:
        if (copy := os.path.join(folder, "samples", os.path.basename(path))) in samples:
            raise ParsemendError(f"two samples are called {os.path.basename(path)}; nothing was written")
        with open(path, "rb") as file:
            samples[copy] = file.read()
    result = imported(options.original, None, options.flex, options.start)
    suffixes = (os.path.splitext(path)[1].lower() for path in samples)
    result.language = name
    result.files = list(dict.fromkeys(f"*{suffix}" for suffix in suffixes if suffix not in ("", ".txt")))
    show_notes(sorted(set(result.notes)))
    return {grammar: result.text().encode("utf-8", "replace"), **samples}


def _write(files: dict[str, bytes]) -> None:
    if existing := next(filter(os.path.lexists, files), None):
        raise ParsemendError(f"{existing} exists already; nothing was written")
    for path, content in files.items():
        os.makedirs(os.path.dirname(path), exist_ok=True)
        with open(path, "xb") as file:
            file.write(content)
        print(f"wrote {path}")


def _take_samples(grammar: str, samples: list[str]) -> int:
    """Check them, and learn their layout. This also builds the tables, so the editor need not wait for them."""
    try:
        language = Catalog().load(os.path.abspath(grammar))
    except GrammarError as error:
        complain("\n".join(str(fault) for fault in error.faults if fault.fatal))
        return PROBLEMS
    status, correct = FINE, {}
    for path in samples:
        text = read_file(path).text
        if problems := language.parse(text).problems:
            line, column = Lines(text).place(problems[0].start)
            complain(
                f"{path}:{line + 1}:{column + 1}: this sample is not correct by the grammar: {problems[0].message}"
            )
            status = PROBLEMS
        else:
            correct[path] = text
    try:
        if correct and (lines := learn_layout.learned(language, correct)):
            learn_layout.append(os.path.abspath(grammar), lines)
    except ParsemendError as error:
        complain(f"no layout is learned: {error}")
    return status
