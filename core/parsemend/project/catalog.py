"""Tells which language a file or a name stands for, and loads it."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from contextlib import suppress
from itertools import takewhile
from operator import methodcaller

from parsemend import limits
from parsemend.errors import GrammarError, ParsemendError, Place, Source, fault_at, nearest_word, unknown_word
from parsemend.grammar.model import Grammar, Literal, Name
from parsemend.grammar.notation import FOLDERS, read_grammar, read_header
from parsemend.language import Language, worker_for
from parsemend.project import discovery
from parsemend.project.discovery import SUFFIX, Offer, Project
from parsemend.project.files import read_file


class Catalog:
    """`unsaved` has the texts of grammar files that are being edited; they stand in for what is on disk."""

    def __init__(self, workspaces: list[str] | None = None) -> None:
        self.workspaces = workspaces or []
        self.unsaved: dict[str, str] = {}
        self._projects: dict[str, Project] = {}
        self._roots: dict[str, str] = {}

    def forget(self) -> None:
        """Look at the disk afresh from now on."""
        self._projects, self._roots = {}, {}

    def project(self, folder: str) -> Project:
        root = self._roots.get(folder) or self._roots.setdefault(folder, discovery.root_of(folder, self.workspaces))
        return self._projects.get(root) or self._projects.setdefault(root, Project(root))

    def _tiers(self, folder: str, is_wanted: Callable[[Offer], object] = bool) -> Iterator[list[Offer]]:
        project = self.project(folder)
        own = {offer.path: offer for offer in project.offers}
        for path, text in list(self.unsaved.items()):
            if (path in own or path.startswith(project.root + os.sep)) and (
                offer := discovery.offer(path, text, "project")
            ):
                own[path] = offer
        wanted = [offer for offer in own.values() if is_wanted(offer) and not self._is_copy(offer)]
        # Of two that fit equally well, the one nearer to the folder wins.
        yield sorted(wanted, key=lambda offer: -_shared_folders(offer.path, folder))
        yield [offer for offer in discovery.bundled() if FOLDERS not in offer.defers and is_wanted(offer)]
        yield [offer for offer in discovery.installed() if is_wanted(offer)]
        yield [offer for offer in discovery.bundled() if FOLDERS in offer.defers and is_wanted(offer)]

    def _is_copy(self, offer: Offer) -> bool:
        """An unchanged copy of a bundled grammar gives way to the original, whose Python needs no trust."""
        original = os.path.join(discovery.BUNDLED, offer.name, offer.name + SUFFIX)
        with suppress(ParsemendError):
            return os.path.isfile(original) and self.source(offer.path).text == self.source(original).text
        return False

    def offers(self, folder: str) -> list[Offer]:
        """Every language that is available in a folder, once."""
        found: dict[str, Offer] = {}
        for offer in (offer for tier in self._tiers(folder) for offer in tier):
            found.setdefault(offer.name, offer)
        return list(found.values())

    def find(self, name: str, folder: str, other_than: str = "") -> Offer | None:
        tiers = self._tiers(folder, lambda offer: offer.name == name and offer.path != other_than)
        return next((tier[0] for tier in tiers if tier), None)

    def named(self, name: str, folder: str) -> Offer:
        if offer := self.find(name, folder):
            return offer
        nearest = nearest_word(name, [offer.name for offer in self.offers(folder)])
        hint = f"did you mean '{nearest}'?" if nearest else "`parsemend languages` lists them"
        raise ParsemendError(f"there is no language '{name}'; {hint}")

    def for_file(self, path: str, asked: bool = True) -> Offer | None:
        """The configuration decides first; then the project's grammars, the bundled ones and the installed ones.

        Unless the file is `asked` for, it is left to its own tools if its language defers to those.
        """
        path = os.path.abspath(path)
        folder = os.path.dirname(path)
        fits = [(discovery.fit(pattern, path), name) for pattern, name in self.project(folder).patterns.items()]
        if fits and max(fits)[0]:
            return self.named(max(fits)[1], folder)
        fit = methodcaller("fit", path)
        offer = next((max(tier, key=fit) for tier in self._tiers(folder, fit) if tier), None)
        return offer if asked or (offer and FOLDERS not in offer.defers) else None

    def locate(self, name_or_path: str) -> str:
        """The grammar file that a language's name or a path stands for."""
        if name_or_path.lower().endswith(SUFFIX) or os.sep in name_or_path:
            return os.path.abspath(name_or_path)
        return self.named(name_or_path, os.getcwd()).path

    def source(self, path: str) -> Source:
        try:
            return Source(path, self.unsaved[path] if path in self.unsaved else read_file(path).text)
        except ParsemendError as error:
            raise ParsemendError(f"{path}: {error}") from None

    def _parent(self, named: Name | Literal) -> Source:
        child = named.at.source.path
        folder = os.path.dirname(child)
        if named.text.endswith(SUFFIX):
            path = os.path.normpath(os.path.join(folder, named.text))
        elif folder.startswith(discovery.BUNDLED + os.sep):
            path = os.path.join(discovery.BUNDLED, named.text, named.text + SUFFIX)
        elif offer := self.find(named.text, folder, child) or self.find(named.text, folder):
            path = offer.path
        else:
            raise GrammarError([unknown_word(named.at, "language", named.text, [o.name for o in self.offers(folder)])])
        try:
            return self.source(path)
        except ParsemendError as error:
            raise fault_at(named.at, str(error)) from None

    def ancestors(self, source: Source) -> list[Source]:
        """The files that a grammar extends, the oldest first; as far as they are found, whatever else is wrong."""
        found = [source]
        with suppress(ParsemendError):
            while (name := read_header(found[0])[2]) and len(found) <= limits.EXTENDS_DEPTH:
                found.insert(0, self._parent(Name(name, Place(found[0], 0, 0))))
        return found[:-1]

    def grammar(self, source: Source) -> Grammar:
        return read_grammar(source, self._parent)

    def load(self, path: str, method: str | None = None, in_process: bool = False) -> Language:
        grammar = self.grammar(self.source(path))
        return Language(grammar, method, apart=None if in_process else worker_for(grammar))


def _shared_folders(path: str, folder: str) -> int:
    pairs = zip(path.split(os.sep), folder.split(os.sep), strict=False)
    return len(list(takewhile(lambda pair: pair[0] == pair[1], pairs)))
