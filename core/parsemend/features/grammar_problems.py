"""A grammar's faults as problems in its own file."""

from __future__ import annotations

from collections.abc import Iterable

from parsemend.errors import Fault
from parsemend.grammar.phrases import shown_text
from parsemend.repair.problems import Fix, Problem
from parsemend.scan.edits import Edit


def fault_problems(faults: Iterable[Fault], path: str) -> list[Problem]:
    """A fault in an inherited file is shown at the top of this one."""
    found = []
    for fault in faults:
        (source, start, end), severity = fault.at, "error" if fault.fatal else "warning"
        if source.path != path:
            found.append(Problem(0, 0, fault.code, str(fault), severity=severity))
            continue
        new = fault.replacement
        fixes = (Fix(f"Change to {shown_text(new)}", (Edit(start, end, new),)),) if new else ()
        found.append(Problem(start, end, fault.code, fault.message, fixes, (), severity))
    return sorted(found, key=lambda problem: problem.start)
