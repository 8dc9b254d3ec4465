"""How wide and how deep the paragrapher sets its lines."""

from __future__ import annotations

import unicodedata
from typing import NamedTuple


class Options(NamedTuple):
    """None leaves the choice to whoever is asked next, and in the end to the grammar."""

    indent: int | None = None
    width: int | None = None
    tabs: bool | None = None
    line_end: str | None = None  # by default each line keeps its own
    final_newline: bool | None = None

    @staticmethod
    def of_flags(indent: int | None, width: int | None) -> Options:
        """To ask for a number of blanks is to ask for blanks."""
        return Options(indent and min(indent, 16), width, False if indent else None)

    def over(self, other: Options) -> Options:
        own = {name: value for name, value in self._asdict().items() if value is not None}
        return other._replace(**own)


def display_width(text: str) -> int:
    """Columns on a screen: two for a wide character, none for a combining one."""
    if text.isascii():
        return len(text)
    invisible = ("Mn", "Me", "Cf")
    return sum(
        0 if unicodedata.category(c) in invisible else 1 + (unicodedata.east_asian_width(c) in "WF") for c in text
    )
