"""parsemend import"""

from __future__ import annotations

import sys
from argparse import Namespace

from parsemend.importers.convert import import_grammar
from parsemend.importers.imported import Note
from parsemend_cli.main import FINE
from parsemend_cli.terminal import complain

_MOST_NOTES = 20


def run(options: Namespace) -> int:
    text, notes = import_grammar(options.file, options.source, options.flex, options.start)
    sys.stdout.buffer.write(text.encode("utf-8", "replace"))
    show_notes(notes)
    return FINE


def show_notes(notes: list[Note]) -> None:
    for path, line, message in notes[:_MOST_NOTES]:
        complain(f"{path}:{line}: {message if len(message) < 200 else message[:197] + '...'}")
    if len(notes) > _MOST_NOTES:
        complain(f"and {len(notes) - _MOST_NOTES} more notes; all are at the top of the result")
