"""The Python beside a grammar, loaded into this process. worker.py offers the same from another process."""

from __future__ import annotations

from typing import TYPE_CHECKING

from parsemend.errors import Fault, GrammarError, ParsemendError
from parsemend.grammar.bnf import Bnf
from parsemend.parse.tree import Tree
from parsemend.project.trust import load_function
from parsemend.repair.problems import Problem
from parsemend.scan.hook import Symbols
from parsemend.semantics.actions import Actions
from parsemend.semantics.meaning import Meaning, load_actions, meaning_of

if TYPE_CHECKING:
    from parsemend.names.bindings import Bindings


class LocalPython:
    """Raises GrammarError if a file fails to load, or the hook is not trusted. Actions that are not are left out."""

    def __init__(self, bnf: Bnf, trusted: bool) -> None:
        hooks = bnf.grammar.python["hook"]
        self._scan = load_function(hooks[-1], "scan", trusted) if hooks else None
        self._actions: type[Actions] | None = None
        self.warnings: list[Fault] = []
        try:
            self._actions = load_actions(bnf, trusted) if bnf.grammar.python["actions"] else None
        except GrammarError as error:
            if error.faults[0].code != "untrusted":
                raise
            self.warnings.append(error.faults[0]._replace(fatal=False))

    def scan(self, symbols: Symbols) -> None:
        if self._scan:
            self._scan(symbols)

    def meaning(self, tree: Tree, damage: list[tuple[int, int]], bindings: Bindings | None) -> Meaning:
        if not self._actions:
            raise ParsemendError(str(self.warnings[0]))
        return meaning_of(self._actions, tree, damage, bindings)

    def problems(self, tree: Tree, damage: list[tuple[int, int]], bindings: Bindings | None) -> list[Problem]:
        return self.meaning(tree, damage, bindings).problems

    def draw(self, tree: Tree, damage: list[tuple[int, int]], bindings: Bindings | None) -> str:
        return self.meaning(tree, damage, bindings).draw()
