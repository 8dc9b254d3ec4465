"""What a packaged language is called."""

from __future__ import annotations

import re
from typing import NamedTuple

from parsemend.errors import ParsemendError
from parsemend.grammar.phrases import shown_text

_TAKEN = re.compile(r"parsemend(-cases)?|plaintext|python[\d.w]*|pip[\d.]*|activate|con|prn|aux|nul|(com|lpt)\d")
"""Its command would replace one that Python needs, an editor has the id for itself, or Windows has no such file."""


class Identity(NamedTuple):
    id: str  # of the language in editors, and its command
    title: str
    version: str
    publisher: str

    @property
    def module(self) -> str:
        return f"{self.id.replace('-', '_')}_language"


def identity_of(name: str, chosen: str | None, title: str | None, version: str, publisher: str) -> Identity:
    own = name.lower() if chosen is None else chosen
    if not re.fullmatch(r"[a-z][a-z0-9]*([-_][a-z0-9]+)*", own) or len(own) > 50:
        raise ParsemendError(
            f"{shown_text(own)} cannot be an id: that is up to 50 of a-z and 0-9, starts with a letter, and may have "
            "'-' or '_' between words. Choose one with --id"
        )
    if _TAKEN.fullmatch(own):
        raise ParsemendError(f"{shown_text(own)} cannot be an id, since that name is taken. Choose one with --id")
    if not re.fullmatch(r"(0|[1-9][0-9]{0,8})(\.(0|[1-9][0-9]{0,8})){2}", version):
        raise ParsemendError(f"{shown_text(version)} is no version; write three numbers, as in 1.0.0")
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9-]*", publisher):
        raise ParsemendError(f"{shown_text(publisher)} cannot be a publisher; use letters, digits and '-'")
    shown = " ".join("".join(c if c.isprintable() else " " for c in title or name).split())
    return Identity(own, shown or own, version, publisher)
