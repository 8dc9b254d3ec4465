"""Reads text files in whatever encoding they were saved, and writes them back in the same."""

from __future__ import annotations

import codecs
import os
from typing import NamedTuple

from parsemend import limits
from parsemend.errors import LimitError, ParsemendError
from parsemend.project.atomic import replace_file

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_EIGHT_BIT = ("cp1252", "latin-1")


class Saved(NamedTuple):
    """A file's text, without its byte-order mark, and how to write it back."""

    text: str
    encoding: str = "utf-8"
    mark: bytes = b""

    @property
    def is_guessed(self) -> bool:
        return self.encoding in _EIGHT_BIT

    def encode(self, text: str) -> bytes:
        try:
            return self.mark + text.encode(self.encoding)
        except UnicodeEncodeError as error:
            raise ParsemendError(f"{text[error.start]!r} cannot be written in {self.encoding}") from None


def _guesses(data: bytes) -> list[str]:
    """Without a mark: UTF-16 shows in the zeros of its ASCII; 8-bit text that is no UTF-8 is taken as Western."""
    head = data[:4096]
    even, odd = head[::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) * 20 <= max(even, odd):
        return ["utf-16-le" if odd > even else "utf-16-be"]
    return ["utf-8", *_EIGHT_BIT]


def decode(data: bytes) -> Saved:
    mark, declared = next(((mark, name) for mark, name in _MARKS if data.startswith(mark)), (b"", ""))
    for encoding in [declared] if declared else _guesses(data):
        try:
            text = data[len(mark) :].decode(encoding)
        except UnicodeDecodeError as error:
            if declared:
                raise ParsemendError(f"marked as {declared}, but byte {error.start + len(mark)} is not") from None
            continue
        if "\0" not in text[:8192]:
            return Saved(text, encoding, mark)
    raise ParsemendError("a binary file, not text")


def read_file(path: str) -> Saved:
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            raise ParsemendError("not a regular file")
        if os.path.getsize(path) > limits.FILE_CHARACTERS:
            raise LimitError(f"larger than the limit of {limits.FILE_CHARACTERS:,} bytes")
        with open(path, "rb") as file:
            return decode(file.read())
    except OSError as error:
        raise ParsemendError(f"cannot be read: {error.strerror}") from None


def write_file(path: str, data: bytes) -> None:
    try:
        if os.path.exists(path) and not os.access(path, os.W_OK):
            raise ParsemendError("cannot be written: it is read-only")
        replace_file(path, data)
    except OSError as error:
        raise ParsemendError(f"cannot be written: {error.strerror}; it is unchanged") from None


def stamp_of(path: str) -> tuple[int, ...] | None:
    """It changes when the file does."""
    try:
        status = os.stat(path)
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
