"""Replaces a file so that a reader, a crash or a full disk finds either the old content or the new."""

from __future__ import annotations

import errno
import os
import stat
from contextlib import suppress


def replace_file(path: str, data: bytes, durable: bool = True) -> None:
    """A symbolic link stays a link. The file keeps its mode, its owner, its extended attributes and its other names."""
    path = os.path.realpath(path)
    old = os.stat(path) if os.path.exists(path) else None
    temporary = _write_beside(path, data, 0o600 if old else 0o666, durable)
    try:
        if old is None or _pass_on_identity(path, old, temporary):
            os.replace(temporary, path)
        else:
            _overwrite(path, data)
    finally:
        with suppress(OSError):
            os.unlink(temporary)


def _write_beside(path: str, data: bytes, mode: int, durable: bool) -> str:
    """Gives the name of a new file in the same folder."""
    temporary = os.path.join(os.path.dirname(path), f".parsemend-{os.urandom(6).hex()}.tmp")
    descriptor = os.open(temporary, os.O_WRONLY | os.O_CREAT | os.O_EXCL | getattr(os, "O_BINARY", 0), mode)
    try:
        with open(descriptor, "wb") as file:
            file.write(data)
            file.flush()
            if durable:
                os.fsync(descriptor)
    except BaseException:
        with suppress(OSError):
            os.unlink(temporary)
        raise
    return temporary


def _pass_on_identity(path: str, old: os.stat_result, heir: str) -> bool:
    """Give the heir all that a file has besides its content. False if it cannot have all of that."""
    if old.st_nlink > 1:
        return False
    try:
        new = os.stat(heir)
        if (new.st_uid, new.st_gid) != (old.st_uid, old.st_gid):
            os.chown(heir, old.st_uid, old.st_gid)
        for name in _attribute_names(path):
            os.setxattr(heir, name, os.getxattr(path, name))
        os.chmod(heir, stat.S_IMODE(old.st_mode))
    except OSError:
        return False
    return True


def _attribute_names(path: str) -> list[str]:
    try:
        return os.listxattr(path) if hasattr(os, "listxattr") else []
    except OSError as error:
        if error.errno == errno.ENOTSUP:
            return []
        raise


def _overwrite(path: str, data: bytes) -> None:
    """A failure puts the old content back. After a crash, the new content is whole in the file beside this one."""
    with open(path, "r+b", buffering=0) as file:
        old = file.readall()

        def fill(content: bytes) -> None:
            done = file.seek(0)
            while done < len(content):
                done += file.write(memoryview(content)[done:])
            file.truncate(done)
            os.fsync(file.fileno())

        try:
            fill(data)
        except BaseException:
            fill(old)
            raise
