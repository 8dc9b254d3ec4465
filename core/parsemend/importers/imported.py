"""A grammar on its way in from another notation."""

from __future__ import annotations

import os
import re
from typing import NamedTuple

from parsemend.errors import GrammarError, Place, Source
from parsemend.grammar.model import Regex, quoted
from parsemend.grammar.regex import branches

_WIDTH = 110


class Note(NamedTuple):
    """Something that did not carry over as it was."""

    path: str
    line: int
    message: str


class Imported:
    """All parts are already in the notation."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.directives: list[str] = []
        self.tokens: dict[str, tuple[str, list[str]]] = {}  # what messages call each, and its patterns
        self.token_lines: dict[str, int] = {}
        self.rules: dict[str, list[str]] = {}
        self.notes: list[Note] = []
        self._names: dict[str, str] = {}
        self._taken: set[str] = set()

    def note(self, line: int, message: str, path: str = "") -> None:
        self.notes.append(Note(path or self.source.path, line, " ".join(message.split())))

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

    def pattern(self, text: str, flags: str, line: int, what: str, path: str = "") -> list[str]:
        """The pattern in the notation; nothing, and a note, if the scanner could not take it."""
        text = re.sub(
            r"\\.|[/\n\r]", lambda c: {"/": r"\/", "\n": r"\n", "\r": r"\r"}.get(c[0], c[0]), text, flags=re.DOTALL
        )
        text = re.sub(
            r"\\[upP]\{|\\.|\[(?:[^\]\\]|\\.)*\]|(\{)(?=[^\W\d]\w*\})", lambda c: r"\{" if c[1] else c[0], text
        )
        try:
            branches(Regex(text, flags, Place(self.source, 0, 0)))
        except GrammarError as error:
            self.note(line, f"the pattern of {what} is left out: {error.faults[0].message}", path)
            return []
        return [f"/{text}/{flags}"] if text else []

    def text(self, language: str) -> str:
        places = ((os.path.basename(path), line, message) for path, line, message in sorted(set(self.notes)))
        notes = [f"#   {path}:{line}: {message}" for path, line, message in places]
        tokens = [
            f"token {name}" + f" {quoted(shown)}" * bool(shown) + f" = {' | '.join(patterns)}" * bool(patterns)
            for name, (shown, patterns) in self.tokens.items()
        ]
        parts = [
            [
                f"# Imported from {os.path.basename(self.source.path)!r}.",
                *["# What did not carry over as it was:"] * bool(notes),
                *notes,
            ],
            [f"language {language} files {quoted('*.' + language)}"],
            tokens,
            self.directives,
            [_rule(name, alternatives) for name, alternatives in self.rules.items()],
        ]
        return "\n\n".join("\n".join(lines) for lines in parts if lines) + "\n"


def _rule(name: str, alternatives: list[str]) -> str:
    line = f"{name} = {' | '.join(alternatives)}"
    return line if len(line) <= _WIDTH else f"{name} = " + "\n  | ".join(alternatives)


def wrapped(directive: str, words: list[str]) -> str:
    """A directive with many words, on as many lines as it needs."""
    lines = [directive]
    for word in words:
        if len(lines[-1]) + len(word) >= _WIDTH:
            lines.append(" ")
        lines[-1] += f" {word}"
    return "\n".join(lines)


def line_of(text: str, offset: int) -> int:
    return text.count("\n", 0, offset) + 1


def line_list(lines: list[int]) -> str:
    """Lines as in `3, 7-9`."""
    runs: list[list[int]] = []
    for line in sorted(set(lines)):
        if runs and runs[-1][1] == line - 1:
            runs[-1][1] = line
        else:
            runs.append([line, line])
    return ", ".join(str(a) if a == b else f"{a}-{b}" for a, b in runs)
