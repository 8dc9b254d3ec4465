"""One language, ready for use: its grammar checked, its tables loaded, and each later stage made on demand."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cache, cached_property
from typing import TYPE_CHECKING

from parsemend.analysis import Parse
from parsemend.errors import Fault, GrammarError, ParsemendError
from parsemend.grammar.checks import check
from parsemend.grammar.expand import expand
from parsemend.grammar.layout_lines import LayoutLines
from parsemend.grammar.model import Grammar
from parsemend.grammar.names_lines import NamesLines
from parsemend.grammar.repair_lines import RepairLines
from parsemend.grammar.sets import Sets
from parsemend.grammar.word_view import in_words
from parsemend.parse.parser import Parser
from parsemend.project.files import read_file
from parsemend.repair.leftovers import Watch
from parsemend.repair.problems import Problem, are_sure
from parsemend.scan.editions import Edition
from parsemend.tables.build import tables_for

if TYPE_CHECKING:
    from parsemend.names.bindings import Bindings
    from parsemend.names.graph import File
    from parsemend.names.index import Index
    from parsemend.names.marks import Plans
    from parsemend.names.names import Names
    from parsemend.names.resolver import Resolver
    from parsemend.paragraph.paragrapher import Paragrapher
    from parsemend.paragraph.shapes import Shapes
    from parsemend.repair.rank.learned import Learned
    from parsemend.repair.vocabulary import Vocabulary
    from parsemend.semantics.local_python import LocalPython
    from parsemend.semantics.meaning import Meaning
    from parsemend.semantics.worker import Worker

_MOST_SAMPLE_CHARACTERS = 1_000_000


class Language:
    """Raises GrammarError, with its warnings as well, if the grammar has a fault that keeps it from working.

    The Python beside the grammar runs in the worker `apart`, or without one in this process.
    """

    def __init__(
        self, grammar: Grammar, method: str | None = None, trusted: bool = False, apart: Worker | None = None
    ) -> None:
        self.grammar, self.name = grammar, grammar.name
        self.bnf = expand(in_words(grammar), method)
        self.sets = Sets(self.bnf)
        faults = _only_warnings(check(self.sets))
        self.repair_lines, self.layout, self.names = RepairLines(self.sets), LayoutLines(self.bnf), NamesLines(self.bnf)
        self._warnings = _only_warnings(faults + self.repair_lines.faults + self.layout.faults + self.names.faults)
        try:
            self.tables = tables_for(self.sets, method)
        except GrammarError as error:
            raise GrammarError([*error.faults, *self._warnings], error.figures) from None
        self.python = self._load_python(trusted, apart) if grammar.python_files() else None
        self._warnings += self.python.warnings if self.python else []
        self.parser = Parser(
            self.sets, self.tables, self.python.scan if self.python and grammar.python["hook"] else None
        )

    def _load_python(self, trusted: bool, apart: Worker | None) -> LocalPython | Worker:
        if apart:
            apart.load()
            return apart
        from parsemend.semantics.local_python import LocalPython

        return LocalPython(self.bnf, trusted)

    @cached_property
    def warnings(self) -> list[Fault]:
        """Those on layout take its plans, which most commands have no need of."""
        if not self.layout.statements:
            return self._warnings
        from parsemend.paragraph.idle_lines import idle_lines

        return [*self._warnings, *idle_lines(self.paragrapher)]

    @property
    def skipped_actions(self) -> Fault | None:
        """Without trust a language still has everything but its actions."""
        return next((fault for fault in self._warnings if fault.code == "untrusted"), None)

    def _actions(self) -> LocalPython | Worker:
        if not (self.python and self.grammar.python["actions"]):
            raise ParsemendError(f"the grammar of {self.name} has no `actions` line, so its texts mean nothing yet")
        return self.python

    def meaning(self, parse: Parse, names: Callable[[], Names] | None = None) -> Meaning:
        """Only for a language whose Python runs in this process."""
        from parsemend.semantics.local_python import LocalPython

        python = self._actions()
        assert isinstance(python, LocalPython)
        return python.meaning(parse.tree, parse.damage, self.bindings(parse, names))

    def graph(self, parse: Parse, names: Callable[[], Names] | None = None) -> str:
        return self._actions().draw(parse.tree, parse.damage, self.bindings(parse, names))

    def bindings(self, parse: Parse, names: Callable[[], Names] | None) -> Bindings | None:
        if not self.names.spots:
            return None
        from parsemend.names.bindings import bindings_of

        return bindings_of(names() if names else self.names_in(parse))

    def _reported(self, parse: Parse, names: Callable[[], Names]) -> list[Problem]:
        """Actions that cannot be run are one problem, and hide no other."""
        if not self.grammar.python["actions"] or self.skipped_actions:
            return []
        try:
            return self._actions().problems(parse.tree, parse.damage, self.bindings(parse, names))
        except ParsemendError as error:
            return [Problem(0, 0, "semantic", str(error))]

    def samples(self) -> Iterable[str]:
        """The texts in a `samples` folder beside the grammar, or beside one that it extends."""
        room = _MOST_SAMPLE_CHARACTERS
        for folder in dict.fromkeys(
            os.path.join(os.path.dirname(s.path), "samples") for s in self.grammar.sources[::-1]
        ):
            for name in sorted(os.listdir(folder)) if os.path.isdir(folder) else ():
                with suppress(ParsemendError):
                    text = read_file(os.path.join(folder, name)).text
                    if (room := room - len(text)) < 0:
                        return
                    yield text

    def learned_counts(self) -> Learned | None:
        """Those beside the grammar, or beside one that it extends. Raises ParsemendError if the file is unsound."""
        from parsemend.repair.rank.learned import FILE_NAME, read_learned

        paths = (os.path.join(os.path.dirname(source.path), FILE_NAME) for source in self.grammar.sources[::-1])
        if not (path := next(filter(os.path.isfile, paths), None)):
            return None
        try:
            return read_learned(read_file(path).text)
        except ParsemendError as error:
            raise ParsemendError(f"{path}: {error}") from None

    def _usable_counts(self) -> Learned | None:
        """An analysis must not fail for them. `parsemend test` says what is wrong."""
        with suppress(ParsemendError):
            return self.learned_counts()
        return None

    @cached_property
    def vocabulary(self) -> Vocabulary:
        from parsemend.repair.vocabulary import Vocabulary

        return Vocabulary(self.parser, self.repair_lines, self.samples, self._usable_counts)

    @cached_property
    def shapes(self) -> Shapes:
        from parsemend.paragraph.shapes import Shapes

        return Shapes(self.parser)

    @cached_property
    def paragrapher(self) -> Paragrapher:
        from parsemend.paragraph.paragrapher import Paragrapher

        return Paragrapher(self.parser, self.shapes, self.layout, self.parse)

    def parse(self, text: str | Edition, earlier: Parse | None = None, watch: Watch | None = None) -> Parse:
        return Parse(self.parser, lambda: self.vocabulary, text, earlier, watch)

    @cached_property
    def plans(self) -> Plans:
        from parsemend.names.marks import Plans

        return Plans(self.names)

    @cached_property
    def alone(self) -> Index:
        """For a text with no other files round it."""
        from parsemend.names.index import Index

        return Index(self.plans)

    def names_in(self, parse: Parse, path: str = "") -> Names:
        """Those of a text alone."""
        from parsemend.names.names import Names

        return Names(parse, self.alone.graph(path, parse), self.alone)

    def problems(
        self, parse: Parse, undefined: bool = False, names: Callable[[], Names] | None = None, unused: bool = False
    ) -> list[Problem]:
        """Syntax errors, what the actions report, and the faults of names.

        Undefined names are among those if `undefined` or the grammar asks, and unused ones if `unused` does.
        `names` gives the text's names in its project; without it the text stands alone.
        """
        if parse.is_foreign:
            return parse.problems[:]
        own = cache(names or (lambda: self.names_in(parse)))
        found = self._of_syntax(parse) + self._reported(parse, own)
        wants_unused = unused and "fades" in self.names.verbs and are_sure(parse.problems)
        if self.names.spots and (undefined or wants_unused or self.names.has_errors):
            found += self._of_names(own().resolver, own().file, undefined, unused)
        return sorted(found, key=lambda problem: problem.start)

    def problems_of_file(self, resolver: Resolver, file: File, undefined: bool, unused: bool = False) -> list[Problem]:
        """The same for a file of an index. Only actions and syntax errors need it parsed again."""
        if (self.grammar.python["actions"] or file.errors) and not file.is_foreign:
            from parsemend.names.names import Names

            names = Names(self.parse(file.text), file, resolver.index, resolver)
            return self.problems(names.parse, undefined, lambda: names, unused)
        of_names = [] if file.is_foreign else self._of_names(resolver, file, undefined, unused)
        return sorted(file.errors + of_names, key=lambda problem: problem.start)

    def _of_syntax(self, parse: Parse) -> list[Problem]:
        if not parse.problems:
            return []
        from parsemend.features.unfinished import calmed

        return calmed(parse, self.vocabulary)

    def _of_names(self, resolver: Resolver, file: File, undefined: bool, unused: bool) -> list[Problem]:
        from parsemend.names.problems import name_problems
        from parsemend.names.unused import unused_names

        found = name_problems(resolver, self.parser, file, undefined)
        fades = unused and "fades" in self.names.verbs and are_sure(file.errors)
        return found + unused_names(resolver, file) if fades else found


def _only_warnings(faults: list[Fault]) -> list[Fault]:
    if any(fault.fatal for fault in faults):
        raise GrammarError(faults)
    return faults


def worker_for(grammar: Grammar) -> Worker | None:
    """A process for a grammar's Python, unless none of it may run or all of it is Parsemend's own."""
    if not grammar.python_files():
        return None
    from parsemend.project.trust import is_bundled, may_run

    if not any(may_run(named) and not is_bundled(named) for files in grammar.python.values() for named in files):
        return None
    from parsemend.semantics.worker import Worker

    return Worker(grammar)
