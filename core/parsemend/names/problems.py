"""What is wrong with a file's names: imports that lead nowhere, and names that are undefined or defined twice."""

from __future__ import annotations

import os
from collections.abc import Iterator
from itertools import islice

from parsemend import limits
from parsemend.errors import nearest_word
from parsemend.grammar.name_kinds import EVERY
from parsemend.grammar.phrases import shown_text, with_article
from parsemend.names.candidates import fitting, keys_near, like
from parsemend.names.circles import way_back
from parsemend.names.graph import LEXICAL, MEMBER, MODULE, File, Import, Reference, Symbol, chain
from parsemend.names.index import NOT_FOUND, OUTSIDE
from parsemend.names.namesakes import clashes
from parsemend.names.new_imports import Importer
from parsemend.names.resolver import Resolver, is_found
from parsemend.names.search_path import common_start
from parsemend.parse.parser import Parser
from parsemend.repair.problems import Elsewhere, Fix, Problem, Related, are_sure
from parsemend.scan.edits import Edit

_MOST_IMPORT_FIXES = 5
_MOST_SPELLINGS = 20
_ROOTS = "`roots` in parsemend.toml adds folders to look in"


def name_problems(resolver: Resolver, parser: Parser, file: File, undefined: bool) -> list[Problem]:
    """With `undefined`, or if the grammar asks, there is a warning for each name that nothing defines."""
    checker = _Checker(resolver, parser, file, undefined)
    kinds = (checker.imports(), checker.undefined(), checker.duplicates() if are_sure(file.errors) else iter(()))
    return [problem for problems in kinds for problem in islice(problems, limits.PROBLEMS)]


def where(resolver: Resolver, file: File, offset: int, viewer: File) -> str:
    """A place as a message gives it."""
    search, line = resolver.index.search, f"line {file.line_of(offset)}"
    return line if file.path == viewer.path or not search else f"{line} of {search.shown(file.path)}"


class _Checker:
    def __init__(self, resolver: Resolver, parser: Parser, file: File, undefined: bool) -> None:
        self.resolver, self.index, self.lines, self.file = resolver, resolver.index, resolver.lines, file
        self.is_strict = undefined
        self.importer = Importer(resolver, parser, file)

    # Imports

    def imports(self) -> Iterator[Problem]:
        if not self.index.search:
            return
        finds_circles = "cycles" not in self.lines.switches and (self.index.is_whole or self.index.fills_itself)
        sources: set[Reference] = set()
        for statement in self.file.imports:
            sources.update(chain(statement.module))
            if not self.resolver.is_provided(statement):
                yield from self._missing_module(statement) if statement.module else self._missing_file(statement)
            if finds_circles and (way := way_back(self.resolver, statement)):
                yield self._circle(statement, way)
        uses = self.file.references if "selects" in self.lines.verbs else []
        selected = [use for use in uses if use.is_imported and use not in sources]
        for reference in self.resolver.resolve_all(selected):
            yield self._undefined(reference)._replace(code="import", severity="error")

    def _missing_file(self, statement: Import) -> Iterator[Problem]:
        if self.index.imported(statement):
            return
        path, name = self.index.locate(statement), shown_text(statement.text)
        nearest = self._nearest_path(statement) if path == NOT_FOUND else None
        if path == OUTSIDE:
            message = f"{name} is outside the project, and is not read; {_ROOTS}"
        elif path == NOT_FOUND:
            message = f"there is no file {name}; {f'did you mean {shown_text(nearest)}?' if nearest else _ROOTS}"
        else:
            message = f"{name} cannot be imported: {self.index.unreadable.get(path, 'it has just changed')}"
        yield Problem(statement.start, statement.end, "import", message, _change(statement, nearest))

    def _nearest_path(self, statement: Import) -> str | None:
        """A file of the same name in another folder, as after a move; or else one of nearly that name."""
        self.index.fill()
        stem, paths = _stem(statement.text), [path for path in list(self.index.files) if path != self.file.path]
        nearest = nearest_word(stem, {_stem(path) for path in paths})
        files = (self.index.files.get(path) for path in sorted(paths) if _stem(path) == nearest)
        spellings = [self.importer.path_to(file) for file in islice(filter(None, files), _MOST_SPELLINGS)]
        return max(filter(None, spellings), key=lambda text: _likeness(text, statement.text), default=None)

    def _missing_module(self, statement: Import) -> Iterator[Problem]:
        for word in self.resolver.resolve_all(chain(statement.module)):
            problem = self._undefined(word)._replace(code="import", severity="error")
            is_stated = self.is_strict or (self.index.search and self.index.search.is_stated)
            if "library" in self.lines.switches and not is_stated:
                message = f"{problem.message}. It is taken for a library's until the project has a parsemend.toml"
                problem = problem._replace(message=message.replace("?.", "?"), severity="note")
            yield problem

    def _circle(self, statement: Import, way: list[str]) -> Problem:
        assert self.index.search
        names = [self.index.search.shown(path) for path in [self.file.path, *way]]
        names[4:-3] = ["…"] * (len(names) > 7)
        message = f"this import leads back here: {' -> '.join(names)}" if len(way) > 1 else "this file imports itself"
        return Problem(statement.start, statement.end, "circular", message)

    # Uses

    def undefined(self) -> Iterator[Problem]:
        if self.is_strict or "warn" in self.lines.switches:
            missing = self.resolver.resolve_all(self.file.references)
            yield from (self._undefined(use) for use in missing if use.is_plain and not use.is_imported)

    def _undefined(self, reference: Reference) -> Problem:
        nearest = self._nearest(reference)
        imports = [] if reference.is_imported else list(islice(self._import_fixes(reference), _MOST_IMPORT_FIXES))
        if imports:
            message = f"{shown_text(reference.name)} is not imported"
        else:
            message = self._cause(reference) + (f"; did you mean {shown_text(nearest)}?" if nearest else "")
        fixes = (*imports, *_change(reference, nearest))
        return Problem(reference.start, reference.end, "undefined", message, fixes, (), "warning")

    def _cause(self, reference: Reference) -> str:
        name, holder = shown_text(reference.name), reference.qualifier
        if reference.how == MODULE:
            return f"there is no module {name} in the project or its roots"
        other, wanted = (
            self.resolver.resolve(like(reference, reference.key, EVERY)),
            self.lines.kinds.listed(reference.kinds),
        )
        if is_found(other) and len(wanted) <= 3 and not reference.is_continued:
            kind = self.resolver.origin(other).kind or other.kind
            return f"{name} is {with_article(kind)}, and not {' or '.join(map(with_article, wanted))}"
        if reference.how != MEMBER:
            return f"{name} is not defined"
        places = self.resolver.places(holder)
        if any(reference.key in getattr(place, "table", ()) for place in places) and not is_found(other):
            return f"{name} is not exported"
        if isinstance(holder, Import):
            return f"{shown_text(holder.text)} has no {name}"
        return (
            f"{shown_text(holder.name)} has no {name}"
            if isinstance(holder, Reference | Symbol)
            else f"there is no member {name}"
        )

    def _nearest(self, reference: Reference) -> str | None:
        from rapidfuzz import process
        from rapidfuzz.distance import OSA

        keys, most = keys_near(self.resolver, reference), max(1, len(reference.key) // 3)
        near = process.extract(
            reference.key, keys, scorer=OSA.distance, processor=str.lower, score_cutoff=most, limit=50
        )
        words = [symbol.name for symbol in fitting(self.resolver, reference, (key for key, *_ in near))]
        if reference.how == LEXICAL:
            words += [word for word, kinds in self.lines.predefined.values() if kinds & reference.kinds]
        return nearest_word(reference.name, words)

    def _import_fixes(self, reference: Reference) -> Iterator[Fix]:
        """Each word of a qualified name may be the one that an import gives; those before it are then its package's."""
        if not self.importer.templates:
            return
        words = self._whole_name(reference)
        if words[0].how == MEMBER:
            return
        keys = tuple(word.key for word in words)
        for count, word in list(enumerate(words, 1))[words.index(reference) :]:
            for new in self.importer.of(word.key, word.kinds):
                full = tuple(map(self.lines.key, new.words))
                if full[-count:] == keys[:count] and (edit := self.importer.edit(new.statement)):
                    name = self.lines.separators[0].join(new.shortest)
                    more = [Edit(words[0].start, word.end, name)] if len(new.shortest) > count else []
                    yield Fix(f"Add {new.statement}", (edit, *more))

    def _whole_name(self, reference: Reference) -> list[Reference]:
        references = self.file.references
        words, index = chain(reference)[::-1], references.index(reference)
        while words[-1].is_continued and index + 1 < len(references) and references[index + 1].qualifier is words[-1]:
            words.append(references[index := index + 1])
        return words

    # Definitions

    def duplicates(self) -> Iterator[Problem]:
        if "unique" not in self.lines.verbs:
            return
        for symbol, first in clashes(self.resolver, self.file):
            place = where(self.resolver, first.file, first.start, self.file)
            message = f"{shown_text(symbol.name)} is already defined on {place}"
            related = Related(first.start, first.end, "the first definition")
            if first.file is not self.file:
                related = Elsewhere.at(first.file.path, first.file.text, *related)
            yield Problem(symbol.start, symbol.end, "duplicate", message, (), (related,))


def _change(name: Reference | Import, new: str | None) -> tuple[Fix, ...]:
    return (Fix(f"Change to {shown_text(new)}", (Edit(name.start, name.end, new),)),) if new else ()


def _stem(path: str) -> str:
    return os.path.splitext(os.path.basename(path))[0]


def _likeness(one: str, other: str) -> int:
    return common_start(one, other) + common_start(one[::-1], other[::-1])
