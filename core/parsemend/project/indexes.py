"""Tells which project a file belongs to, and which files of a language that has."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence
from functools import partial

from parsemend import limits
from parsemend.analysis import Parse
from parsemend.errors import LimitError
from parsemend.language import Language
from parsemend.names.index import Index
from parsemend.names.names import Names
from parsemend.names.resolver import Resolver
from parsemend.names.search_path import SearchPath, is_under
from parsemend.project import discovery
from parsemend.project.catalog import Catalog
from parsemend.project.files import Saved, read_file
from parsemend.project.misreading import parse_saved
from parsemend.project.walking import walk
from parsemend.repair.problems import Problem


def search_path(catalog: Catalog, language: Language, folder: str, given: Sequence[str] = ()) -> SearchPath:
    """Where nothing marks a project, it is the widest of the `given` folders that holds this one."""
    project = catalog.project(folder)
    wider = [] if discovery.is_marked(project.root) else [top for top in given if is_under(project.root, top)]
    patterns = [*_offer(language).files, *(glob for glob, name in project.patterns.items() if name == language.name)]
    suffixes = [glob[1:] for glob in patterns if glob.startswith("*.") and not set(glob[1:]) & set("*?[/")]
    return SearchPath(min([project.root, *wider], key=len), project.roots, suffixes, project.is_configured)


def _offer(language: Language) -> discovery.Offer:
    return discovery.Offer(language.name, "", tuple(language.grammar.file_patterns()), "", "", ())


def files_of(catalog: Catalog, language: Language, search: SearchPath) -> Iterator[str]:
    """Those in the project and its roots, but not in another project within it. Raises LimitError at too many."""
    offer, patterns = _offer(language), catalog.project(search.root).patterns
    is_apart: dict[str, bool] = {}
    seen: set[str] = set()
    walked = ((top, path) for top in search.folders for path in walk(top, lambda _: None))
    for count, (top, path) in enumerate(walked):
        if count == limits.PROJECT_ENTRIES or len(seen) == limits.PROJECT_FILES:
            most = limits.PROJECT_FILES if count < limits.PROJECT_ENTRIES else limits.PROJECT_ENTRIES
            raise LimitError(f"the project has more than the limit of {most:,} files")
        fit, name = max(((discovery.fit(pattern, path), name) for pattern, name in patterns.items()), default=(0, ""))
        if path in seen or not (name == language.name if fit else offer.fit(path)) or os.path.islink(path):
            continue
        folder = os.path.dirname(path)
        if folder not in is_apart:
            is_apart[folder] = top == search.root and _is_inner_project(folder, top)
        if not is_apart[folder]:
            seen.add(path)
            yield path


def _is_inner_project(folder: str, top: str) -> bool:
    root = discovery.root_of(folder, [top])
    return root != top and os.path.isfile(os.path.join(root, discovery.CONFIGS[0]))


def read_saved(language: Language, path: str) -> Parse:
    return parse_saved(language, read_file(path))


class Indexes:
    """For a command that runs once: each index reads files when they are needed, and never again."""

    def __init__(self, catalog: Catalog, given: Sequence[str] = ()) -> None:
        self.catalog, self.given = catalog, given
        self._by_root: dict[tuple[Language, str], Index] = {}
        self._by_folder: dict[tuple[Language, str], Index] = {}

    def at(self, language: Language, path: str) -> Index:
        """`path` is absolute."""
        key = (language, os.path.dirname(path))
        if key not in self._by_folder:
            search = search_path(self.catalog, language, key[1], self.given)
            listing = partial(files_of, self.catalog, language, search)
            fresh = Index(language.plans, search, partial(read_saved, language), listing)
            self._by_folder[key] = self._by_root.setdefault((language, search.root), fresh)
        return self._by_folder[key]

    def _place(self, language: Language, path: str) -> tuple[Index, str]:
        index = self.at(language, path := os.path.abspath(path))
        return index, path if path in index.files else (index.search and index.search.inside(path)) or path

    def names(self, language: Language, parse: Parse, path: str) -> Names:
        """Those of a text that stands at a path, whatever is saved there."""
        if not language.names.spans_files:
            return language.names_in(parse, os.path.abspath(path))
        index, path = self._place(language, path)
        file = index.files.get(path)
        if file is None:
            index.add(file := index.graph(path, parse))
        elif file.text != parse.text:
            index.put(path, file := index.graph(path, parse))
        return Names(parse, file, index)

    def problems(self, language: Language, saved: Saved, path: str, undefined: bool, unused: bool) -> list[Problem]:
        """A file that an import has led to is not parsed again."""
        index, own = self._place(language, path)
        if (file := index.files.get(own)) and file.text == saved.text:
            return language.problems_of_file(Resolver(index), file, undefined, unused)
        parse = parse_saved(language, saved)
        return language.problems(parse, undefined, partial(self.names, language, parse, own), unused)
