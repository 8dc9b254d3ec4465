"""Walks a folder as git would."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterator
from typing import TYPE_CHECKING

from parsemend.discovery import SKIPPED_FOLDERS
from parsemend.errors import ParsemendError
from parsemend.files import read_file

if TYPE_CHECKING:
    from pathspec import GitIgnoreSpec


def _ignore_rules(folder: str) -> list[tuple[str, GitIgnoreSpec]]:
    path = os.path.join(folder, ".gitignore")
    if not os.path.isfile(path):
        return []
    from pathspec import GitIgnoreSpec

    try:
        return [(folder, GitIgnoreSpec.from_lines(read_file(path).text.splitlines()))]
    except (ParsemendError, ValueError) as error:
        raise ParsemendError(f"{path}: {error}") from None


def _is_ignored(path: str, is_folder: bool, rules: list[tuple[str, GitIgnoreSpec]]) -> bool:
    """The nearest .gitignore that speaks of a path decides."""
    for folder, spec in reversed(rules):
        verdict = spec.check_file(os.path.relpath(path, folder) + "/" * is_folder).include
        if verdict is not None:
            return verdict
    return False


def walk(top: str, complain: Callable[[str], None]) -> Iterator[str]:
    """The files under a folder, but not those in hidden folders or those that git ignores."""
    above = [os.path.abspath(top)]
    while not os.path.exists(os.path.join(above[-1], ".git")) and (parent := os.path.dirname(above[-1])) != above[-1]:
        above.append(parent)
    in_repository = os.path.exists(os.path.join(above[-1], ".git"))
    pending = [(top, [rule for folder in above[:0:-1] if in_repository for rule in _ignore_rules(folder)])]
    while pending:
        folder, rules = pending.pop()
        rules = rules + _ignore_rules(os.path.abspath(folder))
        try:
            entries = sorted(os.scandir(folder), key=lambda entry: entry.name)
        except OSError as error:
            complain(f"{folder}: cannot be read: {error.strerror}")
            continue
        kept = [entry for entry in entries if not _is_ignored(entry.path, entry.is_dir(), rules)]
        yield from (os.path.normpath(entry.path) for entry in kept if entry.is_file())
        folders = (
            e for e in kept if e.is_dir(follow_symlinks=False) and e.name[0] != "." and e.name not in SKIPPED_FOLDERS
        )
        pending += reversed([(entry.path, rules) for entry in folders])
