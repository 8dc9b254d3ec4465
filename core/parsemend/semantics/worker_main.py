"""The process that worker.py starts for the Python beside one grammar."""

from __future__ import annotations

import os
import pickle
import signal
import sys
import threading
from collections.abc import Sequence
from importlib.machinery import ModuleSpec, PathFinder
from math import ceil
from queue import SimpleQueue
from typing import Any, BinaryIO

from parsemend.errors import GrammarError, ParsemendError
from parsemend.grammar.expand import expand
from parsemend.grammar.model import Grammar
from parsemend.grammar.word_view import in_words
from parsemend.project.files import stamp_of
from parsemend.semantics.local_python import LocalPython

_GRACE_SECONDS = 2


class _Imports:
    """Notes each module that is imported from some folders, also one that then fails."""

    def __init__(self) -> None:
        self.folders: tuple[str, ...] = ()
        self.stamps: dict[str, object] = {}

    def find_spec(self, name: str, path: Sequence[str] | None, target: object = None) -> ModuleSpec | None:
        origin = (spec.origin or "") if (spec := PathFinder.find_spec(name, path)) else ""
        if origin.startswith(self.folders) and "site-packages" not in origin:
            self.stamps[origin] = stamp_of(origin)
        return None


class _Tasks:
    def __init__(self) -> None:
        self.imports = _Imports()

    def do(self, task: str, *arguments: Any) -> object:
        if task == "ping":
            return None
        if task == "load":
            return self._load(*arguments)
        if task == "scan":
            self.python.scan(symbols := arguments[0])
            return {"_retagged": symbols._retagged, "_inserted": symbols._inserted}
        arguments[0].bnf = self.bnf  # the tree comes without
        return self.python.problems(*arguments) if task == "problems" else self.python.draw(*arguments)

    def _load(self, grammar: Grammar) -> object:
        self.imports.folders = tuple(os.path.dirname(os.path.realpath(p)) + os.sep for p in grammar.python_files())
        sys.meta_path.insert(0, self.imports)
        sys.dont_write_bytecode = True  # compiled files tell an edit only by its second and its size
        self.bnf = expand(in_words(grammar))
        self.python = LocalPython(self.bnf, trusted=False)
        return self.python.warnings


def _listen(stream: BinaryIO, requests: SimpleQueue[Any]) -> None:
    """The end of the requests ends the process, whatever it is doing."""
    try:
        while True:
            requests.put(pickle.load(stream))
    finally:
        os._exit(0)


def _set_alarm(seconds: int) -> None:
    """A loop in C lets no other thread run. If no one is left to stop it, the system does."""
    if hasattr(signal, "alarm"):
        signal.alarm(seconds)


def main() -> None:
    reader, writer = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.stdout = sys.stderr
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    requests, tasks = SimpleQueue[Any](), _Tasks()
    threading.Thread(target=_listen, args=(reader, requests), daemon=True).start()
    while True:
        seconds, *request = requests.get()
        result: object = None
        failure: object = None
        _set_alarm(ceil(seconds) + _GRACE_SECONDS)
        try:
            result = tasks.do(*request)
        except GrammarError as error:
            failure = error.faults
        except ParsemendError as error:
            failure = str(error)
        except BaseException as error:
            failure = f"the Python beside the grammar failed: {error!r}"
        _set_alarm(0)
        sys.stderr.flush()
        writer.write(pickle.dumps((result, failure, tasks.imports.stamps)))
        writer.flush()


if __name__ == "__main__":
    main()
