"""One language, ready for use: its grammar checked, its tables loaded, and each later stage made on demand."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import suppress
from functools import cached_property
from typing import TYPE_CHECKING

from parsemend.errors import Fault, GrammarError, ParsemendError
from parsemend.files import read_file
from parsemend.grammar.checks import check
from parsemend.grammar.expand import expand
from parsemend.grammar.layout_lines import LayoutLines
from parsemend.grammar.model import Grammar
from parsemend.grammar.names_lines import NamesLines
from parsemend.grammar.repair_lines import RepairLines
from parsemend.grammar.sets import Sets
from parsemend.grammar.wording import in_words
from parsemend.repair.parse import Parse
from parsemend.repair.problems import Problem
from parsemend.syntax.hook import Symbols
from parsemend.syntax.parser import Parser
from parsemend.tables.build import tables_for

if TYPE_CHECKING:
    from parsemend.features.names import Names
    from parsemend.meaning import Meaning
    from parsemend.paragraph.paragrapher import Paragrapher
    from parsemend.paragraph.shapes import Shapes
    from parsemend.repair.vocabulary import Vocabulary
    from parsemend.semantics.actions import Actions

_MOST_SAMPLE_CHARACTERS = 1_000_000


class Language:
    """Raises GrammarError, with its warnings as well, if the grammar has a fault that keeps it from working."""

    def __init__(self, grammar: Grammar, method: str | None = None, trusted: bool = False) -> None:
        self.grammar, self.name, self.trusted = grammar, grammar.name, trusted
        self.bnf = expand(in_words(grammar))
        self.sets = Sets(self.bnf)
        self.warnings = _only_warnings(check(self.sets))
        self.repair_lines, self.layout, self.names = RepairLines(self.sets), LayoutLines(self.bnf), NamesLines(self.bnf)
        self.warnings = _only_warnings(
            self.warnings + self.repair_lines.faults + self.layout.faults + self.names.faults
        )
        try:
            self.tables = tables_for(self.sets, method)
        except GrammarError as error:
            raise GrammarError([*error.faults, *self.warnings], error.figures) from None
        self.parser = Parser(self.sets, self.tables, self._load_hook() if grammar.python["hook"] else None)
        self.actions = self._load_actions() if grammar.python["actions"] else None

    def _load_hook(self) -> Callable[[Symbols], None]:
        from parsemend.trust import load_function

        return load_function(self.grammar.python["hook"][-1], "scan", self.trusted)

    def _load_actions(self) -> type[Actions] | None:
        """Without trust a language still has everything but its actions."""
        from parsemend.meaning import load_actions

        try:
            return load_actions(self.bnf, self.trusted)
        except GrammarError as error:
            if error.faults[0].code != "untrusted":
                raise
            self.warnings.append(error.faults[0]._replace(fatal=False))
            return None

    def meaning(self, parse: Parse) -> Meaning:
        from parsemend.meaning import meaning_of

        if not self.actions:
            untrusted = (str(fault) for fault in self.warnings if fault.code == "untrusted")
            raise ParsemendError(
                next(untrusted, f"the grammar of {self.name} has no `actions` line, so its texts mean nothing yet")
            )
        return meaning_of(self.actions, parse)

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

    @cached_property
    def vocabulary(self) -> Vocabulary:
        from parsemend.repair.vocabulary import Vocabulary

        return Vocabulary(self.parser, self.repair_lines, self.samples)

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
        from parsemend.features.names import Names

        return Names(self.names, parse)

    def problems(self, parse: Parse, undefined: bool = False) -> list[Problem]:
        """Syntax errors and what the actions report; with `undefined`, or if the grammar asks, undefined names too."""
        found = parse.problems + (self.meaning(parse).problems if self.actions else [])
        if (undefined or self.names.warns) and self.names.spots:
            found += self.names_in(parse).warnings()
        return sorted(found, key=lambda problem: problem.start)


def _only_warnings(faults: list[Fault]) -> list[Fault]:
    if any(fault.fatal for fault in faults):
        raise GrammarError(faults)
    return faults
