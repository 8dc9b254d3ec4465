"""Runs the Python beside a grammar, but only where the user has allowed that.

The list of trusted folders is in the user's own configuration, which a cloned repository cannot write.
"""

from __future__ import annotations

import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from types import ModuleType
from typing import Any

from parsemend.errors import FAILURES, ParsemendError, fault_at
from parsemend.grammar.model import Literal, beside
from parsemend.project import discovery
from parsemend.project.files import read_file, write_file


def list_path() -> str:
    usual = os.environ.get("APPDATA") if sys.platform == "win32" else None
    chosen = os.environ.get("XDG_CONFIG_HOME", "")
    base = chosen if os.path.isabs(chosen) else usual or os.path.expanduser("~/.config")
    return os.path.join(base, "parsemend", "trusted")


def trusted_folders() -> list[str]:
    with suppress(ParsemendError):
        return [line for line in read_file(list_path()).text.split("\n") if os.path.isabs(line)]
    return []


def set_trusted(folder: str, trusted: bool) -> None:
    folder = os.path.realpath(folder)
    if "\n" in folder or (trusted and not os.path.isdir(folder)):
        raise ParsemendError(f"{folder}: not a folder that can be trusted")
    folders = [other for other in trusted_folders() if other != folder] + [folder] * trusted
    os.makedirs(os.path.dirname(list_path()), exist_ok=True)
    write_file(list_path(), os.fsencode("".join(f"{line}\n" for line in folders)))


def _allowed_folders() -> Iterator[str]:
    yield discovery.BUNDLED
    yield from [] if os.environ.get("PARSEMEND_TRUST_NOTHING") else trusted_folders()
    for offer in discovery.installed():
        yield from (os.path.dirname(os.path.realpath(offer.path)), os.path.realpath(os.path.dirname(offer.path)))


def _is_within(path: str, folders: Iterable[str]) -> bool:
    path = os.path.join(os.path.realpath(path), "")
    return any(path.startswith(os.path.join(folder, "")) for folder in folders)


def is_bundled(named: Literal) -> bool:
    return _is_within(beside(named), [discovery.BUNDLED])


def may_run(named: Literal) -> bool:
    """The Python file, the grammar that names it, and the folder in which that name is looked up must be trusted.

    Without the last, links in a stranger's folder could pair any trusted grammar with any trusted script.
    """
    grammar = named.at.source.path
    return all(_is_within(path, _allowed_folders()) for path in (os.path.dirname(grammar), grammar, beside(named)))


def load_python(named: Literal, trusted: bool) -> ModuleType:
    """Run the file that a `hook` or `actions` line names. It can import the files beside it, as `from . import x`."""
    path = os.path.realpath(beside(named))
    if not (trusted or may_run(named)):
        command = f"parsemend trust {os.path.dirname(named.at.source.path)}"
        raise fault_at(named.at, f"{named.text} is Python, which runs only if you allow it: {command}", "untrusted")
    folder = os.path.dirname(path)
    # A bundled language keeps its true name, so that a grammar which extends it can import the same modules.
    package = ModuleType(
        f"parsemend_grammars.{os.path.basename(folder)}"
        if os.path.dirname(folder) == discovery.BUNDLED
        else f"parsemend_beside_{os.fsencode(folder).hex()}"
    )
    package.__path__ = [folder]
    sys.modules.setdefault(package.__name__, package)
    module = ModuleType(f"{package.__name__}.{os.path.splitext(os.path.basename(path))[0]}")
    module.__file__, module.__package__ = path, package.__name__
    sys.modules[module.__name__] = module
    try:
        exec(compile(read_file(path).text, path, "exec"), module.__dict__)
    except FAILURES as error:
        raise fault_at(named.at, f"{named.text}: {describe_failure(error, path)}", "python") from error
    return module


def load_function(named: Literal, name: str, trusted: bool) -> Callable[[Any], None]:
    """A function of such a file, which fails only with a ParsemendError."""
    module = load_python(named, trusted)
    if not callable(function := getattr(module, name, None)):
        raise fault_at(named.at, f"{named.text} has no function '{name}'", "python")

    def guarded(argument: object) -> None:
        try:
            function(argument)
        except FAILURES as error:
            raise ParsemendError(f"{named.text} failed: {describe_failure(error, module.__file__ or '')}") from error

    return guarded


def describe_failure(error: BaseException, *paths: str) -> str:
    """An exception from a grammar's Python in one line, with the last place in those files that it passed."""
    if isinstance(error, ParsemendError):
        return str(error)
    line, trace = 0, error.__traceback__
    while trace:
        line, trace = trace.tb_lineno if trace.tb_frame.f_code.co_filename in paths else line, trace.tb_next
    return f"{type(error).__name__}: {error}" + (f" (line {line})" if line else "")
