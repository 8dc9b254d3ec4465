"""Proves that the preferred fixes, typed out together, give a correct text.

Repairs are found on tokens. Their edits can still get in each other's way, change a macro that is used elsewhere,
move a token that counts only at the start of a line, or be scanned as one with the text after them.
"""

from __future__ import annotations

from parsemend.parse.course import Course
from parsemend.parse.parser import Parser
from parsemend.repair.problems import Problem, preferred_edits
from parsemend.scan.reader import Stage


def proven(parser: Parser, stage: Stage, course: Course, problems: list[Problem]) -> list[Problem]:
    """The problems; but if an error would be left, the one nearest to it loses its fixes.

    `stage` has the tokens as they are written and as they are read, and `course` is one like the repaired tokens'.
    """
    if not problems or not all(problem.fixes for problem in problems):
        return problems
    edits, written = preferred_edits(problems), stage[0]
    stream = parser.reader.expand(parser.reader.scan(written.edition.edited(edits), written), stage)
    reach = course.following(stream.kinds).run(parser.start(), 0, len(stream))
    if reach == len(stream) if parser.reader.is_local else parser.derive(parser.reader.resolve(stream)):
        return problems
    offset = stream.starts[min(reach, len(stream) - 1)]
    for start, end, new in sorted(edits):
        offset -= len(new) - (end - start) if start < offset else 0
    culprit = min(problems, key=lambda problem: abs(problem.start - offset))
    return [problem._replace(fixes=()) if problem is culprit else problem for problem in problems]
