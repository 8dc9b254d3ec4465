"""Gathers the corpus that sources.toml lists: python -m benchmarks.gather CORPUS [--clones FOLDER]

A folder that is there already is left as it is. The files belong to their authors, and are never committed.
"""

from __future__ import annotations

import argparse
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import tomllib
from collections.abc import Callable, Iterator
from fnmatch import fnmatchcase
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any

Source = dict[str, Any]
Files = dict[str, Callable[[], bytes]]
"""Each path, with a way to read it."""

SOURCES: list[Source] = tomllib.loads(Path(__file__).with_name("sources.toml").read_text("utf-8"))["source"]
_NOT_THE_LIBRARY = {"site-packages", "test", "tests", "idle_test"}


def _output(*command: str | Path, cwd: Path | None = None) -> bytes:
    return subprocess.run(command, check=True, capture_output=True, cwd=cwd).stdout


def _of_package(name: str, scratch: Path) -> Files:
    folder = scratch / name
    if not folder.exists():
        _output("apt-get", "download", name, cwd=scratch)
        _output("dpkg-deb", "--extract", next(scratch.glob(f"{name}_*.deb")), folder)
    paths = (path for path in folder.rglob("*") if path.is_file() and not path.is_symlink())
    return {path.relative_to(folder).as_posix(): path.read_bytes for path in paths}


def _clone(name: str, clones: Path, remote: str) -> Path:
    """A new one gets only the files that are read from it."""
    own = clones / name.replace("/", "+")
    if not own.exists():
        _output("git", "clone", "--bare", "--filter=blob:none", f"{remote}/{name}", own)
    return own / "repo" if (own / "repo").is_dir() else own


def _of_repository(clone: Path, commit: str) -> Files:
    git = ("git", "--git-dir", clone / ".git" if (clone / ".git").exists() else clone)
    paths = _output(*git, "ls-tree", "-rz", "--name-only", commit).decode(errors="replace").split("\0")
    return {path: partial(_output, *git, "show", f"{commit}:{path}") for path in paths}


def _chosen(source: Source, files: Files) -> Iterator[tuple[str, bytes]]:
    """With a suffix, a file is named after the last three parts of its path; without, it keeps its path."""
    for pattern in (*source["files"], *source.get("imported", ())):
        whole = str(PurePosixPath(source.get("under", ""), pattern))
        paths = [path for path in files if fnmatchcase(path, whole)] if "*" in whole else [whole]
        for path in paths:
            stem = "-".join(PurePosixPath(path).with_suffix("").parts[-3:])
            yield stem + source["suffix"] if "suffix" in source else pattern, files[path]()


def _copy_library(folder: Path) -> None:
    """This interpreter's own."""
    library = Path(sysconfig.get_path("stdlib"))
    folder.mkdir(parents=True)
    for path in library.rglob("*.py"):
        if _NOT_THE_LIBRARY.isdisjoint(parts := path.relative_to(library).parts):
            shutil.copy(path, folder / "-".join(parts))


def gather(corpus: Path, clones: Path, remote: str, sources: list[Source]) -> list[str]:
    """Gives a line for each source that could not be had."""
    failures, found = [], dict[Path, bytes]()
    with tempfile.TemporaryDirectory() as scratch:
        for source in (source for source in sources if not (corpus / source["folder"]).exists()):
            name = source.get("debian") or source["repository"]
            try:
                if "debian" in source:
                    files = _of_package(name, Path(scratch))
                else:
                    files = _of_repository(_clone(name, clones, remote), source["commit"])
                found |= {corpus / source["folder"] / path: data for path, data in _chosen(source, files)}
            except subprocess.CalledProcessError as error:
                failures.append(f"{name}: {error.stderr.decode(errors='replace').strip()}")
            except KeyError as error:
                failures.append(f"{name}: it has no file {error}")
    for path, data in found.items():
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
    return failures


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--clones", type=Path, help="where clones are, or go, each as OWNER+NAME")
    parser.add_argument("--remote", default="https://github.com", help="where they come from")
    options = parser.parse_args()
    if not (options.corpus / "python").exists():
        _copy_library(options.corpus / "python")
    if failures := gather(options.corpus, options.clones or options.corpus / ".clones", options.remote, SOURCES):
        sys.exit("\n".join(["These sources could not be gathered:", *failures]))


if __name__ == "__main__":
    main()
