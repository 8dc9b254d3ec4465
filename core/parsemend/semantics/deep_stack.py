"""Lets an interpreter recurse as deeply as the programs that it runs."""

from __future__ import annotations

import sys
import threading
from collections.abc import Callable
from typing import TypeVar

from parsemend import limits

T = TypeVar("T")

_STACK_BYTES = 512 * 1024 * 1024


def with_deep_stack(work: Callable[[], T]) -> T:
    """Run on a thread with a large stack. Past the limit, `work` meets a RecursionError."""
    results: list[T] = []
    failures: list[BaseException] = []

    def run() -> None:
        try:
            results.append(work())
        except BaseException as error:
            failures.append(error)

    old_limit, old_size = sys.getrecursionlimit(), threading.stack_size(_STACK_BYTES)
    sys.setrecursionlimit(max(old_limit, limits.RUN_DEPTH))
    try:
        thread = threading.Thread(target=run, daemon=True)
        try:
            thread.start()
        except RuntimeError:
            raise MemoryError from None
        finally:
            threading.stack_size(old_size)
        thread.join()
    finally:
        sys.setrecursionlimit(old_limit)
    if failures:
        raise failures[0]
    return results[0]
