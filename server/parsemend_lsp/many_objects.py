"""Keeps Python's collector of cycles away from a large index. A pass over one would hold up a key for half a second."""

from __future__ import annotations

import gc
from collections.abc import Callable

_MANY_FILES = 100


def keeper(files: int) -> Callable[[], None]:
    """What to call after each of so many files is read. What an earlier keeper kept is looked through once more."""
    if files < _MANY_FILES:
        return lambda: None
    gc.unfreeze()
    gc.collect()
    return gc.freeze
