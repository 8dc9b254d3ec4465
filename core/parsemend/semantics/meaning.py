"""Loads the actions that a grammar names, and runs them on a text."""

from __future__ import annotations

import os
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple, TextIO, TypeVar

from parsemend import limits
from parsemend.errors import FAILURES, ParsemendError, fault_at
from parsemend.grammar.bnf import Bnf
from parsemend.grammar.model import beside
from parsemend.parse.tree import Tree
from parsemend.project.trust import describe_failure, load_python
from parsemend.repair.problems import Problem
from parsemend.semantics.actions import ActionFailure, Actions, RunError, check_names, synthesize
from parsemend.semantics.deep_stack import with_deep_stack
from parsemend.semantics.dot import as_dot

if TYPE_CHECKING:
    from parsemend.names.bindings import Bindings

T = TypeVar("T")


def load_actions(bnf: Bnf, trusted: bool) -> type[Actions]:
    """A grammar's actions are laid over those of the grammar that it extends."""
    layers: list[type[Actions]] = []
    for named in bnf.grammar.python["actions"]:
        module = load_python(named, trusted)
        own = [
            c
            for c in vars(module).values()
            if isinstance(c, type) and issubclass(c, Actions) and c.__module__ == module.__name__
        ]
        if len(own) != 1:
            raise fault_at(
                named.at, f"{named.text} must define one subclass of parsemend.Actions, and has {len(own)}", "python"
            )
        try:
            check_names(own[0], bnf)
        except ParsemendError as error:
            raise fault_at(named.at, f"{named.text}: {error}", "python") from None
        layers.insert(0, own[0])
    return type("Actions", tuple(layers), {})


class Meaning(NamedTuple):
    """`value` is None if an action failed; `problems` then says so."""

    actions: Actions
    value: Any
    problems: list[Problem]
    files: list[str]

    def draw(self) -> str:
        return self._guarded(lambda: as_dot(self.actions.graph(self.value)), FAILURES)

    def run(self, source: TextIO, output: TextIO) -> None:
        """Here sys.exit() is the program's own wish, and comes through."""
        self._guarded(lambda: with_deep_stack(lambda: self.actions.run(self.value, source, output)), (Exception,))

    def _guarded(self, work: Callable[[], T], failures: tuple[type[BaseException], ...]) -> T:
        try:
            return work()
        except (ParsemendError, BrokenPipeError, MemoryError):
            raise
        except RecursionError:
            raise ParsemendError("the program nests or recurses too deeply") from None
        except failures as error:
            raise ParsemendError(f"the language's actions failed: {describe_failure(error, *self.files)}") from error


def meaning_of(actions: type[Actions], tree: Tree, damage: list[tuple[int, int]], bindings: Bindings | None) -> Meaning:
    """The actions see the repaired tree. What they say of a stretch that a repair made up is left out."""
    files = [os.path.realpath(beside(named)) for named in tree.bnf.grammar.python["actions"]]
    try:
        instance, value = actions(), None
    except FAILURES as error:
        raise ParsemendError(f"the language's actions failed: {describe_failure(error, *files)}") from error
    try:
        value = synthesize(instance, tree, bindings)
    except ActionFailure as failure:
        cause = failure.__cause__ or failure
        if isinstance(cause, RunError):
            instance.report(cause.node, str(cause))
        else:
            instance.report(failure.node, f"{failure}: {describe_failure(cause, *files)}")
    sound = [p for p in instance.problems if not any(start <= p.end and p.start <= end for start, end in damage)]
    return Meaning(instance, value, sound[: limits.PROBLEMS], files)
