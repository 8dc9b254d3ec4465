"""The Python beside a grammar, in a process of its own. There it can loop, print, exit or crash, and harm nothing.

Requests and answers are pickled, since both ends are trusted. worker_main.py is the other end.
"""

from __future__ import annotations

import os
import pickle
import subprocess
import sys
import threading
import time
import weakref
from contextlib import suppress
from copy import copy
from typing import TYPE_CHECKING, Any

from parsemend import limits
from parsemend.errors import Fault, GrammarError, ParsemendError, fault_at
from parsemend.grammar.model import Grammar, Literal
from parsemend.parse.tree import Tree
from parsemend.repair.problems import Problem
from parsemend.scan.hook import Symbols

if TYPE_CHECKING:
    from parsemend.names.bindings import Bindings

_SECONDS = "PARSEMEND_PYTHON_SECONDS"
_SECOND_CHANCE = 0.1
"""The share of its time that Python gets after it was stopped, until it next finishes."""

_busy: dict[Worker, float] = {}  # since when


def seconds_busy(grammar: str) -> float:
    """For how long the Python of a grammar file has been at its present task."""
    starts = [start for worker, start in list(_busy.items()) if worker.grammar.sources[-1].path == grammar]
    return time.monotonic() - min(starts) if starts else 0.0


def _allowed_seconds(characters: int) -> float:
    chosen = os.environ.get(_SECONDS, "")
    if chosen and not (chosen.isascii() and chosen.isdigit() and 0 < int(chosen) < 10**6):
        raise ParsemendError(f"{_SECONDS} must be a whole number from 1 to 999999")
    return int(chosen or limits.PYTHON_SECONDS) + characters / limits.PYTHON_CHARACTERS_A_SECOND


class _Process:
    def __init__(self) -> None:
        command = [sys.executable, "-P", "-m", "parsemend.semantics.worker_main"]
        self.child = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.end = weakref.finalize(self, _end, self.child)
        self.is_overdue = False

    def ask(self, request: tuple[object, ...], seconds: float) -> Any:
        """The answer, or None if the process has ended."""
        assert self.child.stdin and self.child.stdout
        timer = threading.Timer(seconds, self._time_out)
        timer.daemon = True
        timer.start()
        try:
            pickle.dump((seconds, *request), self.child.stdin)
            self.child.stdin.flush()
            return pickle.load(self.child.stdout)
        except (EOFError, OSError, ValueError, pickle.UnpicklingError):
            return None
        finally:
            timer.cancel()

    def _time_out(self) -> None:
        self.is_overdue = True
        self.child.kill()


def _end(child: subprocess.Popen[bytes]) -> None:
    child.kill()
    child.wait()
    for stream in filter(None, (child.stdin, child.stdout)):
        with suppress(OSError):
            stream.close()


class Worker:
    """As LocalPython. A process that ends is started again by the next call."""

    def __init__(self, grammar: Grammar) -> None:
        self.grammar = grammar
        self.modules: dict[str, object] = {}  # the stamps of the files nearby that the Python has imported
        self.warnings: list[Fault] = []
        self._process: _Process | None = None
        self._lock = threading.Lock()
        self._was_stopped = False

    def load(self) -> None:
        """Raises GrammarError as LocalPython does."""
        self._call([*self.grammar.python["hook"], *self.grammar.python["actions"]][-1], 0)

    def stop(self) -> None:
        """End the process now. A call that is under way begins again in a new one."""
        process, self._process = self._process, None
        if process:
            process.child.kill()

    def scan(self, symbols: Symbols) -> None:
        vars(symbols).update(self._call(self.grammar.python["hook"][-1], len(symbols.text), "scan", symbols))

    def problems(self, tree: Tree, damage: list[tuple[int, int]], bindings: Bindings | None) -> list[Problem]:
        problems: list[Problem] = self._act("problems", tree, damage, bindings)
        return problems

    def draw(self, tree: Tree, damage: list[tuple[int, int]], bindings: Bindings | None) -> str:
        return str(self._act("draw", tree, damage, bindings))

    def _act(self, task: str, tree: Tree, damage: list[tuple[int, int]], bindings: Bindings | None) -> Any:
        bare = copy(tree)
        del bare.bnf, bare.program  # the worker has its own rules, and actions do not parse
        return self._call(self.grammar.python["actions"][-1], len(tree.tokens.text), task, bare, damage, bindings)

    def _call(self, named: Literal, characters: int, *request: object) -> Any:
        with self._lock:
            _busy[self] = time.monotonic()
            try:
                while True:
                    with suppress(InterruptedError):
                        process = self._process or self._start(named)
                        share = _SECOND_CHANCE if self._was_stopped else 1
                        seconds = max(1.0, share * _allowed_seconds(characters))
                        return self._exchange(process, named, request, seconds) if request else None
            finally:
                del _busy[self]

    def _start(self, named: Literal) -> _Process:
        process = self._process = _Process()
        was_stopped = self._was_stopped
        try:
            process.ask(("ping",), 60)  # however busy the machine, Python's own start is not the grammar's fault
            self.warnings = self._exchange(process, named, ("load", self.grammar), _allowed_seconds(0))
        except ParsemendError as error:
            self.stop()
            raise error if isinstance(error, GrammarError) else fault_at(named.at, str(error), "python") from None
        self._was_stopped = was_stopped
        return process

    def _exchange(self, process: _Process, named: Literal, request: tuple[object, ...], seconds: float) -> Any:
        if (answer := process.ask(request, seconds)) is None:
            process.end()
            if self._process is not process:
                raise InterruptedError
            self._process, self._was_stopped = None, process.is_overdue
            if process.is_overdue:
                raise ParsemendError(f"{named.text} was stopped, since it did not finish in time; does it loop?")
            raise ParsemendError(f"{named.text} ended its process, with the status {process.child.returncode}")
        result, failure, modules = answer
        self.modules, self._was_stopped = self.modules | modules, False
        if failure is not None:
            raise ParsemendError(failure) if isinstance(failure, str) else GrammarError(failure)
        return result
