"""Proves that the preferred fixes, typed out together, give a correct text.

Repairs are found on tokens. Their edits can still get in each other's way, change a macro that is used elsewhere,
or move a token that counts only at the start of a line.
"""

from __future__ import annotations

from parsemend.parse.parser import Parser
from parsemend.repair.problems import Problem, preferred_edits
from parsemend.scan.edits import apply_edits
from parsemend.scan.tokens import Tokens


def proven(parser: Parser, written: Tokens, problems: list[Problem]) -> list[Problem]:
    """The problems; but if an error would be left, the one nearest to it loses its fixes."""
    if not problems or not all(problem.fixes for problem in problems):
        return problems
    edits = preferred_edits(problems)
    stream = parser.reader.expand(parser.reader.scan(apply_edits(written.text, edits), written))
    if parser.derive(parser.reader.resolve(stream)) is not None:
        return problems
    offset = stream.starts[min(parser.start().run(stream.kinds, 0, len(stream)), len(stream) - 1)]
    for start, end, new in sorted(edits):
        offset -= len(new) - (end - start) if start < offset else 0
    culprit = min(problems, key=lambda problem: abs(problem.start - offset))
    return [problem._replace(fixes=()) if problem is culprit else problem for problem in problems]
