"""Keeps built tables on disk, under a hash of all that they depend on.

An entry is data, never code: a checksum, then (compressed) a line of JSON and the bytes of the arrays that
it describes. Whatever is wrong with an entry or with the folder, the tables are simply built again.
"""

from __future__ import annotations

import hashlib
import json
import os
import sys
import zlib
from array import array
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from typing import Any

from parsemend.project.atomic import replace_file

_MOST_ENTRIES = 200
"""A grammar that is being typed leaves an entry for each version; the oldest make room."""

_CHECKSUM = 32


def folder() -> str:
    if chosen := os.environ.get("PARSEMEND_CACHE"):
        return chosen
    usual = {"win32": os.environ.get("LOCALAPPDATA"), "darwin": "~/Library/Caches"}.get(sys.platform)
    return os.path.join(os.path.expanduser(os.environ.get("XDG_CACHE_HOME") or usual or "~/.cache"), "parsemend")


@cache
def _builder() -> bytes:
    """A hash of the code that builds tables, so that no entry outlives a change to it."""
    digest = hashlib.blake2b(f"{sys.version_info[:2]} {sys.byteorder}".encode())
    package = os.path.dirname(os.path.dirname(__file__))
    for part in ("grammar", "tables"):
        for name in sorted(name for name in os.listdir(os.path.join(package, part)) if name.endswith(".py")):
            with open(os.path.join(package, part, name), "rb") as file:
                digest.update(file.read())
    return digest.digest()


def key_for(texts: Iterable[str]) -> str:
    return hashlib.blake2b(json.dumps(list(texts)).encode(), digest_size=20, key=_builder()).hexdigest()


def _checksum(key: str, payload: bytes) -> bytes:
    return hashlib.blake2b(payload, digest_size=_CHECKSUM, key=key.encode()).digest()


def _path(key: str) -> str:
    return os.path.join(folder(), f"{key}.tables")


def load(key: str) -> Any:
    """What was stored under the key, or None. Tuples come back as lists."""
    try:
        with open(_path(key), "rb") as file:
            checksum, payload = file.read(_CHECKSUM), file.read()
    except OSError:
        return None
    if checksum != _checksum(key, payload):
        return None
    data = zlib.decompress(payload)
    blobs = memoryview(data)[data.index(b"\n") + 1 :]

    def revive(value: dict[str, Any]) -> Any:
        if "array" not in value:
            return value
        revived = array(value["array"])
        revived.frombytes(blobs[value["from"] : value["to"]])
        return revived

    return json.loads(data[: len(data) - len(blobs)], object_hook=revive)


def store(key: str, value: object) -> None:
    blobs = bytearray()

    def describe(numbers: array[int]) -> dict[str, object]:
        start = len(blobs)
        blobs.extend(numbers.tobytes())
        return {"array": numbers.typecode, "from": start, "to": len(blobs)}

    header = json.dumps(value, default=describe).encode()
    payload = zlib.compress(header + b"\n" + blobs, 1)
    with suppress(OSError):
        os.makedirs(folder(), exist_ok=True)
        replace_file(_path(key), _checksum(key, payload) + payload, durable=False)
        entries = [entry for entry in os.scandir(folder()) if entry.name.endswith(".tables")]
        for entry in sorted(entries, key=lambda entry: entry.stat().st_mtime)[:-_MOST_ENTRIES]:
            os.unlink(entry.path)
