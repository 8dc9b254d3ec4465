"""Finds grammar files: the bundled ones, a project's own, and those that installed packages supply."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from contextlib import suppress
from fnmatch import fnmatchcase
from functools import cache
from typing import Any, NamedTuple

import parsemend_grammars
from parsemend.errors import ParsemendError, Source
from parsemend.grammar.notation import read_header
from parsemend.project.files import read_file

SUFFIX = ".grammar"
CONFIGS = ("parsemend.toml", "pyproject.toml")
ENTRY_POINTS = "parsemend.languages"
BUNDLED = os.path.dirname(os.path.realpath(parsemend_grammars.__file__))
SKIPPED_FOLDERS = ("node_modules", "__pycache__", "site-packages")

_NAMES_OUR_TABLE = re.compile(r"""parsemend["']?[ \t]*[.=\]]""")
_OUR_HEADER = re.compile(r"^[ \t]*\[tool\.parsemend[.\]]", re.MULTILINE)
_MOST_FOLDERS = 500
_MOST_LEVELS = 4


class Offer(NamedTuple):
    """A grammar file, known so far only by its first lines."""

    name: str
    path: str
    files: tuple[str, ...]
    origin: str  # "project", "bundled" or "installed"
    extends: str
    defers: tuple[str, ...]  # where it is left to its usual tools unless the user asks

    def fit(self, path: str) -> int:
        if any(pattern.startswith("!") and fit(pattern[1:], path) for pattern in self.files):
            return 0
        return max((fit(pattern, path) for pattern in self.files), default=0)


def fit(pattern: str, path: str) -> int:
    """How closely a pattern names a file, in any letter case; 0 for not at all. One with a / is for the path's end."""
    subject = path.replace(os.sep, "/") if "/" in pattern else os.path.basename(path)
    whole = f"*/{pattern.removeprefix('./')}" if "/" in pattern else pattern
    return 1 + len(pattern.replace("*", "")) if fnmatchcase(subject.lower(), whole.lower()) else 0


def offer(path: str, text: str, origin: str) -> Offer | None:
    """None for a file with no `language` line, which may well be another tool's."""
    name, files, extends, defers = read_header(Source(path, text))
    return Offer(name, path, files or (f"*.{name}",), origin, extends, defers) if name else None


def _offers(paths: list[str], origin: str) -> list[Offer]:
    found = []
    for path in paths:
        with suppress(ParsemendError):
            found.append(offer(path, read_file(path).text, origin))
    return [entry for entry in found if entry]


def grammar_files(root: str) -> Iterator[str]:
    """The grammar files in and under a folder, the nearest first. The search is bounded, since `check` waits for it."""
    folders = [(root, 0)]
    for folder, level in folders:
        with suppress(OSError):
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
            if level and any(entry.name == "pyvenv.cfg" for entry in entries):
                continue
            for entry in entries:
                if entry.name.lower().endswith(SUFFIX) and os.path.isfile(entry.path):
                    yield entry.path
                elif level < _MOST_LEVELS and len(folders) < _MOST_FOLDERS and entry.is_dir(follow_symlinks=False):
                    hidden = entry.name.startswith(".") or entry.name in SKIPPED_FOLDERS
                    folders += [] if hidden else [(entry.path, level + 1)]


@cache
def bundled() -> list[Offer]:
    names = sorted(os.listdir(BUNDLED))
    return _offers([p for name in names if os.path.isfile(p := os.path.join(BUNDLED, name, name + SUFFIX))], "bundled")


@cache
def installed() -> list[Offer]:
    """An entry point names a package; the grammar files in its folder are offered. The package is not imported."""
    from importlib.metadata import entry_points
    from importlib.util import find_spec

    paths: list[str] = []
    for point in entry_points(group=ENTRY_POINTS):
        with suppress(ImportError, ValueError):
            if spec := find_spec(point.module):
                folders = spec.submodule_search_locations or [os.path.dirname(spec.origin or "")]
                paths += [path for folder in folders for path in grammar_files(folder)]
    return _offers(paths, "installed")


class Project:
    """A folder's grammars and its configuration. Raises ParsemendError if the configuration is wrong."""

    def __init__(self, root: str) -> None:
        self.root = root
        path, settings = _settings(root)
        self.is_configured = path != root and (os.path.basename(path) == CONFIGS[0] or bool(settings))
        folders, patterns, roots = settings.pop("grammars", []), settings.pop("files", {}), settings.pop("roots", [])
        if settings:
            raise ParsemendError(
                f"{path}: there is no setting '{next(iter(settings))}'; there are 'grammars', 'files' and 'roots'"
            )
        if not isinstance(patterns, dict) or not all(isinstance(name, str) for name in patterns.values()):
            raise ParsemendError(f'{path}: [files] must map patterns to languages, as in "*.cfg" = "calc"')
        self.patterns: dict[str, str] = patterns
        self.roots = self._paths(path, "roots", roots)  # in which imports are looked for
        if file := next(filter(os.path.isfile, self.roots), None):
            raise ParsemendError(f"{path}: 'roots' names {file}, which is no folder")
        paths: list[str] = []
        for extra in self._paths(path, "grammars", folders):
            paths += grammar_files(extra) if os.path.isdir(extra) else [extra]
        self.offers = _offers(list(dict.fromkeys([*paths, *grammar_files(root)])), "project")

    def _paths(self, config: str, setting: str, written: object) -> list[str]:
        if not isinstance(written, list) or not all(isinstance(path, str) for path in written):
            raise ParsemendError(f"{config}: '{setting}' must be a list of paths")
        paths = [os.path.normpath(os.path.join(self.root, os.path.expanduser(path))) for path in written]
        if missing := next((path for path in paths if not os.path.exists(path)), None):
            raise ParsemendError(f"{config}: '{setting}' names {missing}, which does not exist")
        return paths


def _settings(root: str) -> tuple[str, dict[str, Any]]:
    own, shared = (os.path.join(root, name) for name in CONFIGS)
    path = own if os.path.isfile(own) else shared
    if not os.path.isfile(path):
        return root, {}
    text = ""
    try:
        text = read_file(path).text
        if path == shared and not _NAMES_OUR_TABLE.search(text):
            return root, {}
        import tomllib

        data = tomllib.loads(text)
    except (ValueError, RecursionError, ParsemendError) as error:
        if path == shared and not _OUR_HEADER.search(text):  # the fault is no business of ours
            return root, {}
        raise ParsemendError(f"{path}: {error}") from None
    tools = data.get("tool")
    settings = data if path == own else tools.get("parsemend", {}) if isinstance(tools, dict) else {}
    if not isinstance(settings, dict):
        raise ParsemendError(f"{path}: tool.parsemend must be a table")
    return path, settings


def is_marked(folder: str) -> bool:
    """Whether a folder has a configuration or is a repository."""
    return any(os.path.exists(os.path.join(folder, name)) for name in (*CONFIGS, ".git"))


def root_of(folder: str, workspaces: list[str]) -> str:
    """The nearest folder at or above this one that has a configuration, or is a repository or a workspace.

    Outside all of these, it is the nearest with a grammar file in it, or failing that the folder itself.
    """
    above = [folder]
    while (parent := os.path.dirname(above[-1])) != above[-1]:
        above.append(parent)
    for candidate in above:
        if candidate in workspaces or is_marked(candidate):
            return candidate
    for candidate in above[:_MOST_LEVELS]:
        with suppress(OSError):
            if any(name.endswith(SUFFIX) for name in os.listdir(candidate)):
                return candidate
    return os.getcwd() if os.getcwd() in above[:-1] else folder
