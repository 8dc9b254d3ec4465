"""The folders that a project's imports may read, and the file that a written path stands for."""

from __future__ import annotations

import os
from collections.abc import Iterator, Sequence

RELATIVE = ("./", "../")


def is_under(path: str, folder: str) -> bool:
    return path == folder or path.startswith(folder.rstrip(os.sep) + os.sep)


def common_start(one: Sequence[str], other: Sequence[str]) -> int:
    """With how many equal letters or words two paths begin."""
    return next((n for n, (a, b) in enumerate(zip(one, other, strict=False)) if a != b), min(len(one), len(other)))


def distance(importer: str, name: str, path: str) -> tuple[int, bool, int]:
    """Of several modules with one name, the one whose path is most like the importer's comes first."""
    folders = common_start(importer.split(os.sep)[:-1], path.split(os.sep)[:-1])
    is_named_so = os.path.splitext(os.path.basename(path))[0].lower() == name.lower()
    return -folders, not is_named_so, -common_start(importer, path)


class SearchPath:
    def __init__(
        self, root: str, stated: Sequence[str] = (), suffixes: Sequence[str] = (), is_stated: bool = False
    ) -> None:
        """`suffixes` are those of the language's files. `is_stated` tells whether the project has a configuration."""
        self.root, self.stated, self.suffixes, self.is_stated = root, list(stated), list(suffixes), is_stated
        self.folders = list(dict.fromkeys([*stated, root]))
        self._real = {folder: os.path.realpath(folder) for folder in [root, *stated]}
        self._bases: dict[tuple[str, bool], list[str]] = {}

    def is_like(self, other: SearchPath) -> bool:
        return all(getattr(self, a) == getattr(other, a) for a in ("root", "folders", "suffixes", "is_stated"))

    def holds(self, path: str) -> bool:
        """By its spelling alone."""
        return any(is_under(path, folder) for folder in self.folders)

    def inside(self, path: str) -> str | None:
        """A path with its links followed, if it then leads into the project or a root."""
        try:
            real = os.path.realpath(path)
        except ValueError:
            return None
        return next((folder + real[len(top) :] for folder, top in self._real.items() if is_under(real, top)), None)

    def bases(self, folder: str, is_rooted: bool) -> list[str]:
        """Where a file in some folder looks for a path that is not plainly relative, in order."""
        if (folder, is_rooted) not in self._bases:
            above: list[str] = []
            while self.holds(parent := os.path.dirname(above[-1] if above else folder)) and parent not in above:
                above.append(parent)
            order = [*self.folders, *above[::-1], folder] if is_rooted else [folder, *self.folders, *above]
            self._bases[folder, is_rooted] = list(dict.fromkeys(order))
        return self._bases[folder, is_rooted]

    def candidates(self, folder: str, text: str, is_rooted: bool) -> Iterator[str]:
        """They need not exist, and may lead out of the project."""
        for base in [folder] if text.startswith(RELATIVE) else self.bases(folder, is_rooted):
            for suffix in ("", *self.suffixes):
                yield os.path.normpath(os.path.join(base, text + suffix))

    def module_of(self, path: str) -> tuple[str, ...]:
        """The words of a file's name as a module."""
        base = max((folder for folder in self.folders if is_under(path, folder)), key=len, default=None)
        return tuple(os.path.splitext(path[len(base) :].lstrip(os.sep))[0].split(os.sep)) if base else ()

    def shown(self, path: str) -> str:
        """For messages."""
        base = self.root if is_under(path, self.root) else next((f for f in self.stated if is_under(path, f)), None)
        return path[len(base) :].lstrip(os.sep).replace(os.sep, "/") if base else path
