"""A grammar's cases: inputs with the errors, repair, layout or tree that they should give. See docs/testing.md."""

from __future__ import annotations

import re
from typing import NamedTuple

from parsemend.errors import ParsemendError
from parsemend.features.listing import tree_text
from parsemend.language import Language
from parsemend.paragraph.options import Options
from parsemend.repair.mender import filter_edits
from parsemend.scan.edits import apply_edits
from parsemend.scan.lines import Lines

_CASE = re.compile(r"^=== (.*)\n", re.MULTILINE)
_SECTION = re.compile(r"^--- ((?:errors|repair|pairs|tree|layout(?: width \d{1,4})?))[ \t]*\n", re.MULTILINE)


class Case(NamedTuple):
    name: str
    line: int
    text: str
    expected: dict[str, str]

    def written(self) -> str:
        return f"=== {self.name}\n{self.text}" + "".join(f"--- {k}\n{v}" for k, v in self.expected.items())


def _block(text: str) -> str:
    """Blank lines at the end only set the cases apart."""
    return text.rstrip("\n") + "\n" if text.strip("\n") else ""


def read_cases(text: str) -> tuple[str, list[Case]]:
    """What stands before the first case, and the cases."""
    preamble, *pieces = _CASE.split(text.replace("\r\n", "\n") + "\n")
    cases, line = [], preamble.count("\n") + 1
    for name, body in zip(pieces[::2], pieces[1::2], strict=True):
        given, *sections = _SECTION.split(body)
        cases.append(
            Case(name, line, _block(given), dict(zip(sections[::2], map(_block, sections[1::2]), strict=True)))
        )
        line += 1 + body.count("\n")
    return preamble, cases


def _laid_out(language: Language, text: str, width: int | None) -> str:
    once = language.paragrapher.laid_out(language.parse(text), Options(width=width))
    if language.paragrapher.edits(language.parse(once), Options(width=width)):
        raise ParsemendError(f"laying it out again{f' at width {width}' * bool(width)} changes it again")
    return once


def _result(language: Language, text: str, section: str) -> str:
    parse = language.parse(text)
    if section == "errors":
        places = ((Lines(text).place(problem.start), problem.message) for problem in language.problems(parse))
        return "".join(f"{line + 1}:{column + 1} {message}\n" for (line, column), message in places)
    if section == "repair":
        return parse.repaired()
    if section == "pairs":
        return apply_edits(text, filter_edits(language.vocabulary, parse.read))
    if section == "tree":
        return tree_text(parse.tree, places=False)
    _laid_out(language, text, 1)  # the narrowest page shows up faults that a wide one hides
    return _laid_out(language, text, int(section.split()[-1]) if " " in section else None)


def outcome(language: Language, case: Case) -> Case:
    """The case with what happens now. One that speaks of neither errors nor repairs expects to have no error."""
    sections = list(case.expected)
    if not {"errors", "repair", "pairs"}.intersection(sections) and language.problems(language.parse(case.text)):
        sections = ["errors", *sections]
    found = {}
    for section in sections:
        try:
            found[section] = _block(_result(language, case.text, section))
        except ParsemendError as error:
            found[section] = f"failed: {error}\n"
    return case._replace(expected=found)
