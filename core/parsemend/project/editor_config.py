"""What the .editorconfig files above a file say of its layout. A line that is malformed says nothing."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from editorconfig.exceptions import EditorConfigError
from editorconfig.fnmatch import translate
from editorconfig.ini import EditorConfigParser

from parsemend.errors import LimitError
from parsemend.grammar.matching import Meter, matcher_for
from parsemend.paragraph.options import Options

_LINE_ENDS = {"lf": "\n", "crlf": "\r\n", "cr": "\r"}
_WIDEST = 1_000_000


class _Reader(EditorConfigParser):
    """The library's own matching fails on a section such as [z-a], and takes for ever on one with many stars."""

    def matches_filename(self, config_filename: str, glob: str) -> bool:
        path = "/" + os.path.relpath(self.filename, os.path.dirname(config_filename)).replace(os.sep, "/")
        glob = glob.replace("\\#", "#").replace("\\;", ";")
        try:
            pattern, ranges = translate("/" + glob.removeprefix("/") if "/" in glob else "**/" + glob)
            re.compile(pattern)
            found = matcher_for(pattern).match(path, 0, Meter())
        except (re.error, ValueError, IndexError, RecursionError, LimitError):
            return False
        numbers = zip(found.groups if found else (), ranges, strict=False)
        return bool(found) and all(low <= int(number) <= high for number, (low, high) in numbers if number)


def _properties(path: str) -> dict[str, str]:
    found: dict[str, str] = {}
    folder = path
    while folder != (folder := os.path.dirname(folder)):
        reader, name = _Reader(path), os.path.join(folder, ".editorconfig")
        if os.path.isfile(name):
            with suppress(EditorConfigError, OSError, ValueError):
                reader.read(name)
        found = {**reader.options, **found}
        if reader.root_file:
            break
    return {key: value.lower() for key, value in found.items()}


def from_editorconfig(path: str) -> Options:
    found = _properties(os.path.abspath(path))

    def number(key: str, most: int) -> int | None:
        value = found.get(key, "")
        return int(value) if value.isascii() and value.isdigit() and len(value) < 9 and 0 < int(value) <= most else None

    return Options(
        indent=number("indent_size", 16) or number("tab_width", 16),
        width=_WIDEST if found.get("max_line_length") == "off" else number("max_line_length", _WIDEST),
        tabs={"tab": True, "space": False}.get(found.get("indent_style", "")),
        line_end=_LINE_ENDS.get(found.get("end_of_line", "")),
        final_newline={"true": True, "false": False}.get(found.get("insert_final_newline", "")),
    )
