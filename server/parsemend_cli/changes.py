"""Shows a change to a file as a diff."""

from __future__ import annotations

import re
import sys
from difflib import unified_diff

from parsemend_cli.terminal import harmless, painted, wants_colour


def diff(path: str, old: str, new: str) -> str:
    """For a pipe, a patch that applies; for a terminal, with colour and without control characters."""
    old_lines, new_lines = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (old, new))
    colour, rows = wants_colour(sys.stdout), []
    for line in unified_diff(old_lines, new_lines, path, path):
        text = line.removesuffix("\n")
        text = harmless(text.removesuffix("\r")) if sys.stdout.isatty() else text
        tone = {"+": "green", "-": "red", "@": "blue"}.get(text[0])
        rows.append(painted(text, tone, colour) if tone else text)
        rows += ["\\ No newline at end of file"] * (not line.endswith("\n"))
    return "".join(f"{row}\n" for row in rows)
