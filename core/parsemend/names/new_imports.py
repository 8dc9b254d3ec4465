"""Writes the import that a name lacks, as the grammar's `names => import "…"` lines spell it."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from functools import cached_property
from typing import NamedTuple

from parsemend.names.graph import MODULES, File, Scope, Symbol
from parsemend.names.index import USED
from parsemend.names.resolver import Resolver
from parsemend.names.search_path import RELATIVE, common_start
from parsemend.parse.parser import Parser
from parsemend.scan.edits import Edit
from parsemend.scan.lines import line_end_of

_MOST_LINES_TRIED = 200
_TOKENS_AFTER = 3


class NewImport(NamedTuple):
    symbol: Symbol
    statement: str
    words: tuple[str, ...]  # the full name by which the symbol is then known
    shortest: tuple[str, ...]  # its end, which is enough in the importing file


class Importer:
    """For one file."""

    def __init__(self, resolver: Resolver, parser: Parser, file: File) -> None:
        self.resolver, self.index, self.parser, self.file = resolver, resolver.index, parser, file
        self.templates = resolver.lines.words["import"] if self.index.search else []
        self._line: int | None = None  # at which an import was found to fit

    def keys(self) -> list[str]:
        """Of all the names that some import might give."""
        if not self.templates:
            return []
        self.index.fill()
        homes = [table for home, table in list(self.index.homes.items()) if home != USED]
        return list(dict.fromkeys(key for table in homes for key in list(table)))

    def of(self, key: str, kinds: int) -> Iterator[NewImport]:
        if not self.templates:
            return
        self.index.fill()
        self.resolver.asked.add(key)
        homes = [home for home, table in list(self.index.homes.items()) if key in table and home != USED]
        places = [(home, path) for home in sorted(homes) for path in self.index.paths_with(home, key)]
        for home, path in places:
            file = self.index.files.get(path)
            scopes = file.parts.get(home, ()) if file and path != self.file.path else ()
            for symbol in (symbol for scope in scopes for symbol in scope.table.get(key, ())):
                if symbol.is_exported and symbol.bit & kinds and not symbol.is_package and symbol.source is None:
                    yield from self._written(symbol, home)

    def _written(self, symbol: Symbol, home: str) -> Iterator[NewImport]:
        """By the first line that can say it. One that selects the name, or imports a module, leaves it unqualified."""
        separator, is_module = self.resolver.lines.separators[0], home.startswith(MODULES)
        package = _names(symbol) if home.startswith(".") else ()
        module = package or _module_name(symbol.file, self.file)
        path = self.path_to(symbol.file) if self.resolver.lines.imports_files else ""
        values = {"name": symbol.name, "module": separator.join(module), "path": path}
        for template in self.templates:
            needed = re.findall(r"\{(\w+)\}", template)
            if not all(values[name] for name in needed) or (is_module and needed != ["module"]):
                continue
            statement = re.sub(r"\{(\w+)\}", lambda found: values[found[1]], template)
            if is_module or "name" in needed:
                yield NewImport(symbol, statement, (symbol.name,), (symbol.name,))
            elif "module" in needed and not self._opens_modules:
                yield NewImport(symbol, statement, (module[-1], symbol.name), (module[-1], symbol.name))
            else:
                words = (*package, symbol.name)
                is_near = "module" in needed or home in self.file.parts
                yield NewImport(symbol, statement, words, words[-1:] if is_near else words)
            return

    @cached_property
    def _opens_modules(self) -> bool:
        return any(naming.imports and "opens" in naming.verbs for naming in self.resolver.lines.spots.values())

    def path_to(self, target: File) -> str:
        """The first spelling that leads to a file, in the manner of the imports that are there."""
        search, folder = self.index.search, os.path.dirname(self.file.path)
        if not search:
            return ""
        is_rooted = any(naming.imports and "rooted" in naming.verbs for naming in self.resolver.lines.spots.values())
        others = [statement.text for statement in self.file.imports if statement.module is None and statement.text]
        stem, suffix = os.path.splitext(target.path)
        wanted = stem if others and not any(text.endswith(suffix) for text in others) else target.path
        if any(f"{{path}}{suffix}" in template for template in self.templates):
            wanted = stem
        relative = os.path.relpath(wanted, folder).replace(os.sep, "/")
        relative = relative if relative.startswith("../") else f"./{relative}"
        plain = [os.path.relpath(wanted, base).replace(os.sep, "/") for base in self._bases(folder, is_rooted)]
        spellings = [text for text in plain if not text.startswith("../")]
        if others and all(text.startswith(RELATIVE) for text in others):
            spellings = []
        found = (text for text in [*spellings, relative] if self.index.find(folder, text, is_rooted) == target.path)
        return next((text for text in found if text.isprintable() and not set(text) & set("\"'`\\")), "")

    def _bases(self, folder: str, is_rooted: bool) -> list[str]:
        """First those that the file's imports start from."""
        located = [(self.index.locate(s), s.text) for s in self.file.imports if s.module is None and s.text]
        used = [path.removesuffix(text).rstrip(os.sep) for path, text in located if path.endswith(os.sep + text)]
        return used + (self.index.search.bases(folder, is_rooted) if self.index.search else [])

    def edit(self, statement: str) -> Edit | None:
        """It goes on a line of its own: after the other imports, or else at the first place where it may stand."""
        if self._line is None:
            self._line = next((line for line in self._lines() if self._fits(statement, line)), -1)
        return self._inserted(statement, self._line) if self._line >= 0 else None

    def _lines(self) -> Iterator[int]:
        file = self.file
        written = [statement for statement in file.imports if statement.high > file.header_end]
        margins = [len(file.lines.indentation(statement.low)) for statement in written]
        outermost = [statement for statement, margin in zip(written, margins, strict=True) if margin <= margins[0]]
        after = max([file.header_end, *(statement.high for statement in outermost)])
        first = file.line_of(after - 1) if after else self._after_first_comment()
        yield from range(first, min(first + _MOST_LINES_TRIED, len(file.lines) + 1))
        yield 0

    def _after_first_comment(self) -> int:
        """A comment at the top with an empty line after it is the file's; any other belongs to what follows it."""
        file, end, line = self.file, 0, 0
        for start, stop in zip(file.comment_starts, file.comment_ends, strict=True):
            if file.text[end:start].strip():
                break
            end, following = stop, file.line_of(stop - 1)
            if following < len(file.lines) and not file.lines.content(following).strip():
                line = following + 1
            elif start == 0 and file.text.startswith("#!"):
                line = following
        return line

    def _inserted(self, statement: str, line: int) -> Edit:
        text, lines = self.file.text, self.file.lines
        line_end = line_end_of(text)
        if line >= len(lines):
            return Edit(len(text), len(text), line_end + statement)
        above = [other.low for other in self.file.imports if lines.line_of(other.high - 1) == line - 1]
        margin = lines.indentation(above[0]) if above else ""
        return Edit(lines.starts[line], lines.starts[line], margin + statement + line_end)

    def _fits(self, statement: str, line: int) -> bool:
        """Whether the parser reads the statement there, and a little further."""
        start, _, new = self._inserted(statement, line)
        text = self.file.text[:start] + new + self.file.text[start : start + 2000]
        tokens = self.parser.reader.expand(self.parser.reader.scan(text))
        own = [index for index, offset in enumerate(tokens.starts) if start <= offset < start + len(new)]
        if not own:  # it would be in a comment or a string
            return False
        is_broken_here = any(start <= problem.end and problem.start <= start + 80 for problem in self.file.errors)
        wanted = min(own[-1] + 1 + (1 if is_broken_here else _TOKENS_AFTER), len(tokens) - 1)
        return self.parser.start().run(tokens.kinds, 0, wanted) == wanted


def _names(symbol: Symbol) -> tuple[str, ...]:
    """Those of the packages round a symbol, the outermost first."""
    found: list[str] = []
    while (owner := symbol.scope.owner) and owner.is_package:
        found.append((symbol := owner).name)
    return tuple(found[::-1])


def _module_name(file: File, importer: File) -> tuple[str, ...]:
    """A module that is named by its path is found from the folders round the importer, so those are left out."""
    words = [scopes[0].table[key][0] for key, scopes in zip(file.module, _module_parts(file), strict=True)]
    shared = common_start(file.module[:-1], importer.module[:-1]) if words and words[0].token < 0 else 0
    return tuple(symbol.name for symbol in words[shared:])


def _module_parts(file: File) -> list[list[Scope]]:
    return [scopes for home, scopes in file.parts.items() if home.startswith(MODULES)]
