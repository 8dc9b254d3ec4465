"""A grammar on its way in from another notation."""

from __future__ import annotations

import os
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import GrammarError, ParsemendError, Place, Source, unknown_word
from parsemend.grammar.model import Regex, quoted
from parsemend.grammar.regex import branches
from parsemend.importers import regex_text
from parsemend.importers.statements import Lexeme, Part, Rule, commented

GLR = "method glr"
_LAYOUT = "layout => breaks keep"


class Note(NamedTuple):
    """Something that did not carry over as it was."""

    path: str
    line: int
    message: str


class Imported:
    """All parts are already in the notation."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.language = re.sub(r"\W+", "_", os.path.splitext(os.path.basename(source.path))[0]).lower() or "imported"
        self.files: list[str] = []  # the patterns of its files, if they are known
        self.preface: list[str] = []  # the comments that the original begins with
        self.directives: list[str] = []
        self.parts: list[Part] = []
        self.notes: list[Note] = []
        self._names: dict[str, str] = {}
        self._taken: set[str] = set()
        self._fragments: dict[str, tuple[str, Place]] = {}
        self._written_out: dict[str, str] = {}

    def note(self, line: int, message: str, path: str = "") -> None:
        self.notes.append(Note(path or self.source.path, line, " ".join(message.split())))

    def note_at(self, at: Place, message: str) -> None:
        self.note(line_of(at), message, at.source.path)

    def note_all(self, what: str, places: list[Place]) -> None:
        """One note for each file, with all its lines."""
        for path in dict.fromkeys(at.source.path for at in places):
            lines = [line_of(at) for at in places if at.source.path == path]
            self.note(min(lines), what + f" (lines {line_list(lines)})" * (len(set(lines)) > 1), path)

    def name(self, foreign: str) -> str:
        """A name that the notation allows, the same each time and different from all others."""
        if foreign not in self._names:
            name = re.sub(r"\W+", "_", foreign.strip("<>")) or "_"
            name = f"_{name}" if not re.match(r"[^\W\d]", name) else name
            while name in self._taken:
                name += "_"
            self._names[foreign] = name
            self._taken.add(name)
        return self._names[foreign]

    def fragment(self, foreign: str, text: str, at: Place) -> str:
        """Defines a fragment, unless it is known, and gives its use. It is printed once a pattern has that."""
        name = self.name(foreign)
        if name not in self._fragments:
            self._fragments[name] = (text, at)
            self._written_out[name] = self.written_out(text)[: limits.PATTERN_CHARACTERS]
        return regex_text.use_of(name)

    def written_out(self, text: str) -> str:
        return regex_text.with_fragments(text, self._written_out)

    def opened(self, text: str) -> str:
        """A pattern that is only a fragment, as the pattern of that."""
        names = regex_text.uses(text)
        return self.opened(self._fragments[names[0]][0]) if names and text == regex_text.use_of(names[0]) else text

    def pattern(self, text: str, flags: str, at: Place, what: str) -> list[str]:
        """A pattern of `re` in the notation; nothing, and a note, if the scanner could not take it."""
        cause = self._refusal(text, flags, at)
        if cause and self._refusal(text := regex_text.with_looks_in_front(self.opened(text)), flags, at):
            self.note_at(at, f"the pattern of {what} is left out: {cause}")
            return []
        self._print_fragments(text)
        return [f"/{regex_text.in_notation(text)}/{flags}"] if text else []

    def _refusal(self, text: str, flags: str, at: Place) -> str:
        try:
            branches(Regex(regex_text.in_notation(self.written_out(text)), flags, at))
        except GrammarError as error:
            return error.faults[0].message.removeprefix("bad pattern: ")
        return ""

    def _print_fragments(self, text: str) -> None:
        for name in regex_text.uses(text):
            if not any(own.word == "fragment" and own.name == name for own in self.lexemes):
                inner, at = self._fragments[name]
                self._print_fragments(inner)
                self.parts.append(Lexeme("fragment", name, [f"/{regex_text.in_notation(inner) or '()'}/"], at))

    def add_rules(self, rules: list[Rule]) -> None:
        for rule in rules[:1]:
            rule.above.insert(0, "")
        self.parts += rules

    def start_at(self, foreign: str) -> None:
        rules = [part.name for part in self.parts if isinstance(part, Rule)]
        start = next(
            (name for name in (self._names.get(own) for own in (foreign, f"<{foreign}>")) if name in rules), ""
        )
        if not start:
            raise unknown_start(self.source, foreign, rules)
        self.directives = [*(line for line in self.directives if not line.startswith("start ")), f"start {start}"]

    @property
    def lexemes(self) -> list[Lexeme]:
        return [part for part in self.parts if isinstance(part, Lexeme)]

    def pieces(self) -> Iterator[tuple[Part | None, str]]:
        """The text, as whole lines, each with the part that it comes from."""
        notes = [f"  {os.path.basename(path)}:{line}: {message}" for path, line, message in sorted(set(self.notes))]
        origin = [f"Imported from {os.path.basename(self.source.path)!r}."]
        origin += ["What did not carry over as it was:", *notes] * bool(notes)
        name = self.language if self.language.isidentifier() else quoted(self.language)
        files = " ".join(map(quoted, self.files or [f"*.{self.language}"]))
        head = [*commented(origin), "", *self.preface, *[""] * bool(self.preface), f"language {name} files {files}"]
        yield None, "".join(f"{line}\n" for line in [*head, *self.directives, _LAYOUT, ""])
        declared, is_after_blank = set[str](), True
        for part in self.parts:
            for line in [*part.above, *part.lines(declared)]:
                if line or not is_after_blank:
                    yield part, f"{line}\n"
                is_after_blank = not line

    def text(self) -> str:
        return "".join(text for _, text in self.pieces())


def unknown_start(source: Source, name: str, rules: Iterable[str]) -> ParsemendError:
    return ParsemendError(f"{source.path}: {unknown_word(Place(source, 0, 0), 'rule', name, rules).message}")


def line_of(at: Place) -> int:
    return at.source.text.count("\n", 0, at.start) + 1


def line_list(lines: list[int]) -> str:
    """Lines as in `3, 7-9`."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and runs[-1][1] == line - 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in runs)
