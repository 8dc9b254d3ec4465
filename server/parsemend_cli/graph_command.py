"""parsemend graph"""

from __future__ import annotations

import shutil
import subprocess
import sys
from argparse import Namespace
from contextlib import redirect_stdout

from parsemend.errors import ParsemendError
from parsemend.project.misreading import parse_saved
from parsemend_cli.inputs import Inputs
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.report import show_problems


def _as_svg(dot: bytes) -> bytes:
    if not (program := shutil.which("dot")):
        raise ParsemendError("SVG needs Graphviz's `dot` on the PATH; install Graphviz, or take the DOT")
    done = subprocess.run([program, "-Tsvg"], input=dot, capture_output=True, check=False)
    if done.returncode:
        raise ParsemendError(f"dot failed: {done.stderr.decode(errors='replace').strip()}")
    return done.stdout


def run(options: Namespace) -> int:
    with redirect_stdout(sys.stderr):  # what the actions print is no part of the graph
        inputs = Inputs(options, in_process=True)
        language, saved = inputs.open_alone(options.file)
        parse = parse_saved(language, saved)
        meaning = language.meaning(parse, inputs.names(language, parse, options.file))
        failed = show_problems(options.file, saved.text, parse.problems + meaning.problems)
        dot = meaning.draw().encode() if meaning.value is not None or not failed else None
    if dot is not None:
        sys.stdout.buffer.write(_as_svg(dot) if options.output == "svg" else dot)
    return PROBLEMS if failed else FINE
