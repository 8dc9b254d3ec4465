"""Lets work in the background give way to the person who is typing."""

from __future__ import annotations

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

_SECONDS_OF_QUIET = 0.03
_SECONDS_OF_PATIENCE = 1.0
"""After so long, background work takes a step all the same."""


class Traffic:
    def __init__(self) -> None:
        self._answers, self._last = 0, 0.0
        self._lock = threading.Lock()

    def touch(self) -> None:
        self._last = time.monotonic()

    @contextmanager
    def answering(self) -> Iterator[None]:
        with self._lock:
            self._answers += 1
        try:
            yield
        finally:
            with self._lock:
                self._answers -= 1
            self.touch()

    def give_way(self, is_awaited: Callable[[], object]) -> None:
        """Wait until no answer is being worked out, and none has been for a moment; or until one waits for us."""
        started = now = time.monotonic()
        while (self._answers or now - self._last < _SECONDS_OF_QUIET) and not is_awaited():
            if now - started > _SECONDS_OF_PATIENCE:
                return
            time.sleep(_SECONDS_OF_QUIET / 3)
            now = time.monotonic()
