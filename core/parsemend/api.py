"""The public face of Parsemend. docs/api.md shows it in use."""

from __future__ import annotations

import os
from functools import cache, cached_property, partial
from typing import Any

from parsemend import language as engine
from parsemend.analysis import Parse
from parsemend.paragraph.options import Options
from parsemend.parse.tree import Node
from parsemend.project.catalog import Catalog
from parsemend.project.indexes import Indexes
from parsemend.repair.problems import Problem, with_alternatives
from parsemend.semantics.actions import ActionFailure, Actions, check_names, synthesize


def load(name_or_path: str | os.PathLike[str], *, method: str | None = None, trust: bool = False) -> Language:
    """A language by its name, or by the path of its grammar.

    With `trust`, the Python files that the grammar names run even if their folder is not on the user's list.
    """
    catalog = Catalog()
    path = catalog.locate(name_or_path) if isinstance(name_or_path, str) else os.path.abspath(name_or_path)
    return Language(engine.Language(catalog.grammar(catalog.source(path)), method, trust))


class Language:
    """Made by `load`."""

    def __init__(self, loaded: engine.Language) -> None:
        self._loaded = loaded

    @property
    def name(self) -> str:
        return self._loaded.name

    def analyse(self, text: str, *, path: str | os.PathLike[str] | None = None) -> Analysis:
        """Any text gives a tree and a list of problems. With a `path`, its names are those of a file that is there."""
        return Analysis(self._loaded, self._loaded.parse(text), os.path.abspath(path) if path else None)

    def repair(self, text: str, *, only_sure: bool = False) -> str:
        """The text with the preferred fix of each syntax error applied; with `only_sure`, just the sure ones."""
        return self._loaded.parse(text).repaired(only_sure)

    def format(self, text: str, *, indent: int | None = None, width: int | None = None) -> str:
        """The text laid out. Lines with errors stay as they are."""
        if any(number is not None and number < 1 for number in (indent, width)):
            raise ValueError("indent and width must be at least 1")
        return self._loaded.paragrapher.laid_out(self._loaded.parse(text), Options.of_flags(indent, width))


class Analysis:
    """Made by `Language.analyse`."""

    def __init__(self, loaded: engine.Language, parse: Parse, path: str | None = None) -> None:
        self._loaded, self._parse = loaded, parse
        self._names = cache(partial(Indexes(Catalog()).names, loaded, parse, path)) if path else None

    @property
    def text(self) -> str:
        return self._parse.text

    @cached_property
    def problems(self) -> list[Problem]:
        """What `parsemend check` reports, in the order of the text."""
        return list(map(with_alternatives, self._loaded.problems(self._parse, names=self._names)))

    @property
    def tree(self) -> Node:
        """The root. Where the text has errors, the tree is that of the repaired text."""
        return Node(self._parse.tree, self._parse.tree.top)

    def apply(self, actions: Actions) -> Any:
        """Run actions of your own on the tree, and give the value of the text. What an action raises comes through."""
        check_names(type(actions), self._loaded.bnf)
        try:
            return synthesize(actions, self._parse.tree, self._loaded.bindings(self._parse, self._names))
        except ActionFailure as failure:
            cause = failure.__cause__ or failure
        raise cause
