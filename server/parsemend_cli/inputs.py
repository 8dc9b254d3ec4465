"""Finds the files that a command is to read, and the language of each."""

from __future__ import annotations

import os
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator
from functools import cached_property
from typing import TYPE_CHECKING

from parsemend import limits
from parsemend.analysis import Parse
from parsemend.errors import GrammarError, LimitError, ParsemendError
from parsemend.language import Language
from parsemend.project import discovery
from parsemend.project.catalog import Catalog
from parsemend.project.files import Saved, decode, read_file
from parsemend.project.walking import leads_out, walk
from parsemend_cli.terminal import complain

if TYPE_CHECKING:
    from parsemend.names.names import Names
    from parsemend.project.indexes import Indexes

STDIN = "-"


class Inputs:
    def __init__(self, options: Namespace, in_process: bool = False) -> None:
        """With `in_process`, the Python beside a grammar runs in this process, for as long as it likes."""
        self.catalog, self.in_process = Catalog(), in_process
        self.chosen = os.path.abspath(options.grammar) if options.grammar else None
        if options.language:
            self.chosen = self.catalog.named(options.language, os.getcwd()).path
        self._loaded: dict[str, Language | GrammarError] = {}
        self.failures: dict[str, None] = {}  # what kept `files` from seeing all, each once
        self._given: list[str] = getattr(options, "paths", [])

    @cached_property
    def indexes(self) -> Indexes:
        from parsemend.project.indexes import Indexes

        return Indexes(self.catalog, [os.path.abspath(path) for path in self._given if os.path.isdir(path)])

    def names(self, language: Language, parse: Parse, path: str) -> Callable[[], Names]:
        """A file's names in its project, for when they are needed. Standard input is a file in the current folder."""
        return lambda: self.indexes.names(language, parse, path)

    def load(self, grammar: str) -> Language:
        """A grammar that cannot be used is tried only once."""
        if grammar not in self._loaded:
            try:
                self._loaded[grammar] = self.catalog.load(grammar, in_process=self.in_process)
            except GrammarError as error:
                self._loaded[grammar] = error
        if isinstance(loaded := self._loaded[grammar], GrammarError):
            raise loaded
        return loaded

    def open(self, path: str) -> tuple[Language, Saved]:
        if path == STDIN and not self.chosen:
            raise ParsemendError("standard input has no name to tell its language by; give --language or --grammar")
        saved = _read_stdin() if path == STDIN else read_file(path)
        offer = None if self.chosen else self.catalog.for_file(path)
        if not (grammar := self.chosen or (offer and offer.path)):
            raise ParsemendError("no language is known for this file; give --language or --grammar")
        return self.load(grammar), saved

    def open_alone(self, path: str) -> tuple[Language, Saved]:
        """For a command that reads one file: an error names it."""
        try:
            return self.open(path)
        except GrammarError:
            raise
        except ParsemendError as error:
            raise ParsemendError(f"{path}: {error}") from None

    def files(self, paths: list[str], skip_unknown: bool, changes: bool) -> list[str]:
        """The files that are named; and in a folder, those of a known language that git does not ignore."""
        found: list[str] = []
        for path in paths:
            if os.path.isdir(path):
                found += self._files_in(path, changes)
            elif not skip_unknown or self._is_wanted(path):
                found.append(path)
        return list({os.path.realpath(path): path for path in reversed(found)}.values())[::-1]

    def _files_in(self, folder: str, changes: bool) -> Iterator[str]:
        for path in filter(self._is_wanted, walk(folder, self.failures.setdefault)):
            if changes and os.path.islink(path) and leads_out(path, folder):
                complain(f"{path}: left alone, since it is a link to {os.path.realpath(path)}")
            else:
                yield path

    def _is_wanted(self, path: str) -> bool:
        try:
            offer = self.catalog.for_file(path, asked=False)
        except ParsemendError as error:
            self.failures.setdefault(str(error))
            return False
        if self.chosen and not (offer and offer.path == self.chosen):
            return bool(self._chosen_offer and self._chosen_offer.fit(path))
        return offer is not None

    @cached_property
    def _chosen_offer(self) -> discovery.Offer | None:
        return discovery.offer(self.chosen, self.catalog.source(self.chosen).text, "project") if self.chosen else None


def own_grammar(language: Language) -> str:
    """The path of a grammar that is the user's to change."""
    path = language.grammar.sources[-1].path
    if any(offer.path == path for offer in discovery.bundled()):
        name = language.name
        raise ParsemendError(f"{name} is bundled; write a grammar with `extends {name}`, and name that with --grammar")
    return path


def _read_stdin() -> Saved:
    data = sys.stdin.buffer.read(limits.FILE_CHARACTERS + 1)
    if len(data) > limits.FILE_CHARACTERS:
        raise LimitError(f"larger than the limit of {limits.FILE_CHARACTERS:,} bytes")
    return decode(data)
