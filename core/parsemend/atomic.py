"""Replaces a file so that a reader, a crash or a full disk finds either the old content or the new."""

from __future__ import annotations

import os
import stat
from contextlib import suppress


def replace_file(path: str, data: bytes, durable: bool = True) -> None:
    """A symbolic link stays a link, and the file keeps its mode and, where that is allowed, its owner."""
    path = os.path.realpath(path)
    old = os.stat(path) if os.path.exists(path) else None
    temporary = os.path.join(os.path.dirname(path), f".parsemend-{os.urandom(6).hex()}.tmp")
    flags = os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0)
    descriptor = os.open(temporary, flags, 0o600 if old else 0o666)
    try:
        with open(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            if durable:
                os.fsync(descriptor)
        if old:
            with suppress(OSError, AttributeError):
                os.chown(temporary, old.st_uid, old.st_gid)
            os.chmod(temporary, stat.S_IMODE(old.st_mode))
        os.replace(temporary, path)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise
