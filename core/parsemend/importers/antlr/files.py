"""Finds the files that make up an ANTLR grammar: its parser, its lexer, and what those import."""

from __future__ import annotations

import os
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from glob import escape, glob

from parsemend.errors import ParsemendError, Source, fault_at
from parsemend.importers.antlr.model import Definition, File, Reference
from parsemend.importers.antlr.syntax import read_g4

_LIBRARY_FOLDERS = ("", "imports", "..")


class Files:
    """`definitions` are in ANTLR's order: a file's own come before, and replace, those that it imports."""

    def __init__(self, source: Source, read: Callable[[str], Source]) -> None:
        self.read = read
        self.files: list[File] = []
        self.definitions: dict[str, Definition] = {}
        named = read_g4(source)
        self.parser = self.parser_for(named) if named.kind == "lexer" else named
        self.lexer = named if named.kind == "lexer" else self.lexer_for(named)
        self.add(self.parser)
        self.add(self.lexer)

    @property
    def is_caseless(self) -> bool:
        options = (file.options.get("caseInsensitive") for file in (self.lexer, *self.files) if file.kind != "parser")
        return next((option.name == "true" for option in options if option), False)

    def add(self, file: File) -> None:
        if any(known.name == file.name for known in self.files):
            return
        self.files.append(file)
        own: set[str] = set()
        for definition in file.definitions:
            if definition.name in own:
                raise fault_at(definition.at, f"'{definition.name}' is defined twice", "import")
            own.add(definition.name)
            self.definitions.setdefault(definition.name, definition)
        for name in file.imports:
            self.add(self.named(name))

    def named(self, name: Reference) -> File:
        folder = os.path.dirname(name.at.source.path)
        for path in (os.path.join(folder, inner, f"{name.name}.g4") for inner in _LIBRARY_FOLDERS):
            if os.path.isfile(path):
                return read_g4(self.read(os.path.normpath(path)))
        raise fault_at(name.at, f"there is no {name.name}.g4 beside this file", "import")

    def lexer_for(self, parser: File) -> File:
        if parser.kind != "parser":
            return parser
        if "tokenVocab" in parser.options:
            return self.named(parser.options["tokenVocab"])
        lexers = list(self.beside(parser, r"\blexer\s+grammar\b"))
        usual = [lexer for lexer in lexers if lexer.name == f"{parser.name.removesuffix('Parser')}Lexer"]
        return next(iter(usual + lexers), parser)

    def parser_for(self, lexer: File) -> File:
        """The parser beside a lexer that names it, or else the lexer itself."""
        return next(self.beside(lexer, rf"\btokenVocab\s*=\s*'?{lexer.name}\b"), lexer)

    def beside(self, file: File, pattern: str) -> Iterator[File]:
        """The grammars in a file's folder that have a pattern."""
        for path in sorted(glob(os.path.join(escape(os.path.dirname(file.source.path)), "*.g4"))):
            with suppress(ParsemendError):
                if re.search(pattern, (source := self.read(path)).text):
                    yield read_g4(source)
