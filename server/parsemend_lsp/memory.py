"""Sets how the server's process keeps its memory."""

from __future__ import annotations

import gc
import sys
import threading
import time
from typing import Any

_OBJECTS_BETWEEN_COLLECTIONS = 20_000
"""With Python's own 700, the garbage of a repair grows old, and each few keys pay for a look at everything."""
_MOST_ARENAS = -8
"""M_ARENA_MAX, in the GNU C library."""
_SECONDS_BEFORE_TRIMMING = 3.0

_has_worked = threading.Event()


def tune_memory() -> None:
    """Before any thread is started. Each would get a heap of its own, and keep there the arrays that it has freed."""
    gc.freeze()
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    if library := _gnu_library():
        library.mallopt(_MOST_ARENAS, 1)
        threading.Thread(target=_keep_trimming, args=(library,), daemon=True).start()


def trim_soon() -> None:
    """A hard repair in a long text needs many arrays for a moment. Their room is then given back to the system."""
    _has_worked.set()


def _keep_trimming(library: Any) -> None:
    while _has_worked.wait():
        time.sleep(_SECONDS_BEFORE_TRIMMING)
        _has_worked.clear()
        library.malloc_trim(0)


def _gnu_library() -> Any:
    """None on another system, or in a Python that was built without ctypes."""
    try:
        import ctypes

        library = ctypes.CDLL(None) if sys.platform == "linux" else None
    except (ImportError, OSError):
        return None
    return library if hasattr(library, "malloc_trim") else None
