"""Shows a change to a file as a diff."""

from __future__ import annotations

import os
import re
import sys
from difflib import unified_diff

from parsemend.project.files import Saved
from parsemend_cli.terminal import harmless, painted, wants_colour


def file_diff(path: str, saved: Saved, new: str) -> str | bytes:
    """For a pipe, a patch of the file's very bytes, so that it applies in any encoding."""
    if sys.stdout.isatty() or wants_colour(sys.stdout):
        return diff(path, saved.text, new)
    name = os.fsencode(path) + b"\t" * (" " in path)  # the tab tells `patch` where the name ends
    contents = (data.decode("latin-1") for data in (name, saved.encode(saved.text), saved.encode(new)))
    return diff(*contents).encode("latin-1")


def diff(path: str, old: str, new: str) -> str:
    """On a terminal it has colour, and no control characters."""
    old_lines, new_lines = (re.findall(r"[^\n]*\n|[^\n]+", text) for text in (old, new))
    colour, rows = wants_colour(sys.stdout), []
    for line in unified_diff(old_lines, new_lines, path, path):
        text = line.removesuffix("\n")
        text = harmless(text.removesuffix("\r")) if sys.stdout.isatty() else text
        tone = {"+": "green", "-": "red", "@": "blue"}.get(text[0])
        rows.append(painted(text, tone, colour) if tone else text)
        rows += ["\\ No newline at end of file"] * (not line.endswith("\n"))
    return "".join(f"{row}\n" for row in rows)
