"""Walks a folder as git would."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from typing import NamedTuple

from parsemend import limits
from parsemend.project import gitignore
from parsemend.project.discovery import SKIPPED_FOLDERS

Complain = Callable[[str], None]


class _IgnoreFile(NamedTuple):
    folder: str  # absolute, with a separator at its end
    rules: list[gitignore.Rule]


def _ignore_files(folder: str, complain: Complain) -> list[_IgnoreFile]:
    path = os.path.join(folder, ".gitignore")
    if os.path.islink(path) or not os.path.isfile(path):
        return []
    try:
        with open(path, "rb") as file:
            return [_IgnoreFile(os.path.join(folder, ""), gitignore.read_rules(file.read(limits.FILE_CHARACTERS)))]
    except OSError as error:
        complain(f"{path}: cannot be read: {error.strerror}")
        return []


def _ignore_files_above(folder: str, complain: Complain) -> list[_IgnoreFile]:
    """Those of the repository that a folder is in, the outermost first."""
    above = []
    while not os.path.exists(os.path.join(folder, ".git")):
        if folder == (folder := os.path.dirname(folder)):
            return []
        above.append(folder)
    return [found for parent in reversed(above) for found in _ignore_files(parent, complain)]


def _is_ignored(path: str, is_folder: bool, files: list[_IgnoreFile]) -> bool:
    """The nearest .gitignore that speaks of a path decides."""
    for folder, rules in reversed(files):
        relative = os.fsencode(path.removeprefix(folder).replace(os.sep, "/"))
        if (verdict := gitignore.verdict(rules, relative, is_folder)) is not None:
            return verdict
    return False


def walk(top: str, complain: Complain) -> Iterator[str]:
    """The files under a folder, but not those in hidden or linked folders, or those that git ignores."""
    pending = [(top, _ignore_files_above(os.path.abspath(top), complain))]
    while pending:
        folder, files = pending.pop()
        absolute, inner = os.path.abspath(folder), []
        files = files + _ignore_files(absolute, complain)
        try:
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        except OSError as error:
            complain(f"{folder}: cannot be read: {error.strerror}")
            continue
        for entry in entries:
            is_folder = entry.is_dir(follow_symlinks=False)
            if _is_ignored(os.path.join(absolute, entry.name), is_folder, files):
                continue
            if is_folder and not entry.name.startswith(".") and entry.name not in SKIPPED_FOLDERS:
                inner.append((entry.path, files))
            elif os.path.isfile(entry.path):
                yield os.path.normpath(entry.path)
        pending += reversed(inner)


def leads_out(path: str, top: str) -> bool:
    """Whether links take a path under `top` out of it, or to something hidden in it."""
    target, top = os.path.realpath(path), os.path.join(os.path.realpath(top), "")
    is_hidden = any(name.startswith(".") for name in target.removeprefix(top).split(os.sep))
    return not target.startswith(top) or (is_hidden and os.path.islink(path))
