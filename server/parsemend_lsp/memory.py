"""Sets how the server's process keeps its memory."""

from __future__ import annotations

import gc
import sys
from contextlib import suppress

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
"""With Python's own 700, the garbage of a repair grows old, and each few keys pay for a look at everything."""
_MOST_ARENAS = -8
"""M_ARENA_MAX, in the GNU C library."""


def tune_memory() -> None:
    """Before any thread is started. Each would get a heap of its own, and keep there the arrays that it has freed."""
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if sys.platform == "linux":
        with suppress(ImportError, OSError, AttributeError):
            import ctypes

            ctypes.CDLL(None).mallopt(_MOST_ARENAS, 1)
