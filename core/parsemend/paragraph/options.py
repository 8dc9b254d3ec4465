"""How wide and how deep the paragrapher sets its lines."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple


class Options(NamedTuple):
    """None leaves the choice to whoever is asked next, and in the end to the grammar."""

    indent: int | None = None
    width: int | None = None
    tabs: bool | None = None

    @staticmethod
    def of_flags(indent: int | None, width: int | None) -> Options:
        """To ask for a number of blanks is to ask for blanks."""
        return Options(indent and min(indent, 16), width, False if indent else None)

    def over(self, other: Options) -> Options:
        indent, width = self.indent or other.indent, self.width or other.width
        return Options(indent, width, other.tabs if self.tabs is None else self.tabs)


def display_width(text: str) -> int:
    """Columns on a screen: two for a wide character, none for a combining one."""
    if text.isascii():
        return len(text)
    invisible = ("Mn", "Me", "Cf")
    return sum(
        0 if unicodedata.category(c) in invisible else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text
    )


def from_editorconfig(path: str) -> Options:
    """What the .editorconfig files above a path say. One that cannot be read says nothing."""
    import editorconfig

    try:
        found = editorconfig.get_properties(path)
    except (editorconfig.EditorConfigError, OSError, ValueError):
        return Options()

    def number(key: str, most: int) -> int | None:
        value = found.get(key, "")
        return int(value) if value.isascii() and value.isdigit() and len(value) < 9 and 0 < int(value) <= most else None

    width = 1_000_000 if found.get("max_line_length") == "off" else number("max_line_length", 1_000_000)
    tabs = {"tab": True, "space": False}.get(found.get("indent_style", ""))
    return Options(number("indent_size", 16) or number("tab_width", 16), width, tabs)
