"""One language, ready for use: its grammar checked, its tables loaded, and each later stage made on demand."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import suppress
from functools import cached_property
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
from parsemend.repair.problems import Problem
from parsemend.tables.build import tables_for

if TYPE_CHECKING:
    from parsemend.names.scopes import Names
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

    def meaning(self, parse: Parse) -> Meaning:
        """Only for a language whose Python runs in this process."""
        from parsemend.semantics.local_python import LocalPython

        python = self._actions()
        assert isinstance(python, LocalPython)
        return python.meaning(parse.tree, parse.damage)

    def graph(self, parse: Parse) -> str:
        return self._actions().draw(parse.tree, parse.damage)

    def _reported(self, parse: Parse) -> list[Problem]:
        """Actions that cannot be run are one problem, and hide no other."""
        if not self.grammar.python["actions"] or self.skipped_actions:
            return []
        try:
            return self._actions().problems(parse.tree, parse.damage)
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

    def parse(self, text: str, earlier: Parse | None = None) -> Parse:
        return Parse(self.parser, lambda: self.vocabulary, text, earlier)

    def names_in(self, parse: Parse) -> Names:
        from parsemend.names.scopes import Names

        return Names(self.names, parse)

    def problems(self, parse: Parse, undefined: bool = False) -> list[Problem]:
        """Syntax errors and what the actions report; with `undefined`, or if the grammar asks, undefined names too."""
        if parse.is_foreign:
            return parse.problems[:]
        found = parse.problems + self._reported(parse)
        if (undefined or self.names.warns) and self.names.spots:
            found += self.names_in(parse).warnings()
        return sorted(found, key=lambda problem: problem.start)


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
