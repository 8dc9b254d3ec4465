"""Problems as people, programs and GitHub read them."""

from __future__ import annotations

import sys

from parsemend.paragraph.options import display_width
from parsemend.repair.problems import Elsewhere, Problem, Related, with_alternatives
from parsemend.scan.edits import Edit, apply_edits
from parsemend.scan.lines import Lines, split_lines
from parsemend_cli.terminal import harmless, painted, shown_path, wants_colour

_EXCERPT = 100
"""How many characters of a long line are shown on either side of the place."""


def _place(lines: Lines, offset: int) -> tuple[int, int]:
    line, column = lines.place(offset)
    return line + 1, column + 1


def as_record(path: str, lines: Lines, problem: Problem) -> dict[str, object]:
    def span(start: int, end: int) -> dict[str, int]:
        return dict(
            zip(("line", "column", "end_line", "end_column"), (*_place(lines, start), *_place(lines, end)), strict=True)
        )

    fixes = [
        {"title": fix.title, "edits": [{**span(start, end), "text": text} for start, end, text in fix.edits]}
        for fix in with_alternatives(problem).fixes
    ]
    facts = {"severity": problem.severity, "code": problem.code, "message": problem.message}
    return {"path": path, **span(problem.start, problem.end), **facts, "fixes": fixes}


def as_annotation(path: str, lines: Lines, problem: Problem) -> str:
    def escaped(text: str, special: str = "") -> str:
        return harmless("".join(f"%{ord(c):02X}" if c in f"%\r\n{special}" else c for c in text))

    (line, column), (end_line, end_column) = _place(lines, problem.start), _place(lines, problem.end)
    where = f"file={escaped(path, ':,')},line={line},col={column},endLine={end_line},endColumn={end_column}"
    level = "notice" if problem.severity == "note" else problem.severity
    return f"::{level} {where},title=parsemend ({problem.code})::{escaped(problem.message)}\n"


def _plain(text: str) -> str:
    return harmless(text.replace("\t", "    "))


def as_text(path: str, lines: Lines, problem: Problem, colour: bool) -> str:
    """The message, the line with a caret under the place, and that line as the first fix leaves it."""
    line, column = _place(lines, problem.start)
    tone = {"error": "red", "note": "blue"}.get(problem.severity, "yellow")
    gutter = len(str(line + 1)) + 2

    def row(label: str, text: str) -> str:
        return f"{painted(label.rjust(gutter) + ' |', 'blue', colour)} {text}".rstrip()

    start, end = (
        max(lines.starts[line - 1], problem.start - _EXCERPT),
        min(lines.end(line - 1), problem.start + _EXCERPT),
    )
    before, marked = (
        _plain(lines.text[start : problem.start]),
        _plain(lines.text[problem.start : min(problem.end, end)]),
    )
    where = painted(f"{harmless(path)}:{line}:{column}:".replace("\n", "\\n"), "bold", colour)
    rows = [
        f"{where} {painted(problem.severity + ':', tone, colour)} {harmless(problem.message)} "
        f"{painted(f'[{problem.code}]', 'dim', colour)}",
        row(str(line), _plain(lines.text[start:end])),
        row("", " " * display_width(before) + painted("^" * max(1, display_width(marked)), tone, colour)),
    ]
    if problem.fixes:
        fix = problem.fixes[0]
        rows.append(f"{'=':>{gutter + 2}} {painted('fix:', 'green', colour)} {harmless(fix.title)}")
        rows += (row("", painted(_plain(text), "green", colour)) for text in _repaired_lines(lines, fix.edits))
    for related in problem.related:
        rows.append(f"{'=':>{gutter + 2}} note: {harmless(f'{_line_of(lines, related)}: {related.message}')}")
    return "\n".join(rows) + "\n\n"


def _line_of(lines: Lines, related: Related) -> str:
    if isinstance(related, Elsewhere):
        return f"{shown_path(related.path)}:{_place(Lines(related.text), related.start)[0]}"
    return f"line {_place(lines, related.start)[0]}"


def show_problems(path: str, text: str, problems: list[Problem]) -> bool:
    """Print problems on standard error. True if any of them is an error."""
    lines = Lines(text)
    sys.stderr.writelines(as_text(path, lines, problem, wants_colour(sys.stderr)) for problem in problems)
    return any(problem.severity == "error" for problem in problems)


def _repaired_lines(lines: Lines, edits: tuple[Edit, ...]) -> list[str]:
    low, high = min(edit.start for edit in edits), max(edit.end for edit in edits)
    start = max(lines.starts[lines.line_of(low)], low - _EXCERPT)
    end = max(high, min(lines.end(lines.line_of(max(low, high - 1))), high + _EXCERPT))
    text = apply_edits(lines.text[start:end], (Edit(a - start, b - start, new) for a, b, new in edits))
    return [line for line in split_lines(text) if line.strip()][:6]
