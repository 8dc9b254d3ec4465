"""A grammar's faults as problems in its own file."""

from __future__ import annotations

from collections.abc import Iterable

from parsemend.errors import Fault, Source
from parsemend.grammar.phrases import shown_text
from parsemend.grammar.statements import statements
from parsemend.repair.problems import Fix, Problem
from parsemend.scan.edits import Edit
from parsemend.scan.lines import Lines, line_end_of

_LEVELS = ("left", "right", "nonassoc", "precedence")


def fault_problems(faults: Iterable[Fault], path: str) -> list[Problem]:
    """A fault in an inherited file is shown at the top of this one."""
    found = []
    for fault in faults:
        (source, start, end), severity = fault.at, "error" if fault.fatal else "warning"
        if source.path != path:
            found.append(Problem(0, 0, fault.code, str(fault), severity=severity))
            continue
        new = fault.replacement
        fixes: tuple[Fix, ...] = (Fix(f"Change to {shown_text(new)}", (Edit(start, end, new),)),) if new else ()
        fixes += (_cure(source, fault.cure),) if fault.cure else ()
        found.append(Problem(start, end, fault.code, fault.message, fixes, (), severity))
    return sorted(found, key=lambda problem: problem.start)


def _cure(source: Source, cure: str) -> Fix:
    """It goes after the last statement of its sort, or else before the rules. A method replaces the present one."""
    found, line_end = statements(source), line_end_of(source.text)
    sorts = _LEVELS if cure.split()[0] in _LEVELS else (cure.split()[0],)
    alike = [statement for statement in found if statement.words[0].text in sorts and not statement.defines_rule]
    title, lines = f"Write {'; '.join(cure.splitlines())}", cure.replace("\n", line_end)
    if alike and sorts == ("method",):
        return Fix(title, (Edit(alike[-1].at.start, alike[-1].at.end, lines),))
    first_rule = next((index for index, statement in enumerate(found) if statement.defines_rule), len(found))
    before = alike or found[:first_rule]
    if not before:
        return Fix(title, (Edit(found[0].at.start, found[0].at.start, lines + line_end),))
    text = Lines(source.text)
    end = text.end(text.line_of(before[-1].at.end))
    return Fix(title, (Edit(end, end, line_end + lines),))
