"""parsemend tree"""

from __future__ import annotations

from argparse import Namespace

from parsemend.features.listing import prefix_tree_text, tree_text
from parsemend.project.misreading import parse_saved
from parsemend_cli.inputs import Inputs
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.terminal import complain, plural


def run(options: Namespace) -> int:
    language, saved = Inputs(options).open_alone(options.file)
    parse = parse_saved(language, saved)
    print(prefix_tree_text(parse) if options.prefix else tree_text(parse.tree), end="")
    if parse.problems and not options.prefix:
        complain(f"{options.file}: {plural(len(parse.problems), 'syntax error')}; this is the tree as repaired")
    return PROBLEMS if parse.problems else FINE
