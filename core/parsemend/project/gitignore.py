"""Reads the patterns of a .gitignore file as git does, and matches them in bounded time.

Git compares bytes, so paths and patterns are bytes here.
"""

from __future__ import annotations

import codecs
import re
import string
from typing import NamedTuple

_CLASSES = {
    "alnum": string.ascii_letters + string.digits,
    "alpha": string.ascii_letters,
    "blank": " \t",
    "cntrl": "".join(map(chr, [*range(32), 127])),
    "digit": string.digits,
    "graph": "".join(map(chr, range(33, 127))),
    "lower": string.ascii_lowercase,
    "print": "".join(map(chr, range(32, 127))),
    "punct": string.punctuation,
    "space": " \t\n\r",
    "upper": string.ascii_uppercase,
    "xdigit": string.hexdigits,
}
_TRAILING_BLANKS = re.compile(rb"(?s)(?:\\.|[^ ]| ++(?!\Z))*+")
_PIECE = re.compile(rb"(?s)\*+|\\.|\[[!^]?+\]?+(?:\[:[^\]]*:\]|\\.|[^\]\\])*+\]|.")
_MEMBER = re.compile(rb"(?s)\[:([^\]]*):\]|(\\.|.)(?:-(\\.|.))?")
_STAR, _SLASH = b"*", b"/"


class Rule(NamedTuple):
    pattern: re.Pattern[bytes]
    is_anchored: bool  # it is for the whole path below its file's folder, and not just for the last name
    only_folders: bool
    ignores: bool


def read_rules(data: bytes) -> list[Rule]:
    """A line that is malformed matches nothing."""
    rules = []
    for line in data.removeprefix(codecs.BOM_UTF8).split(b"\n"):
        line = kept[0] if (kept := _TRAILING_BLANKS.match(line.removesuffix(b"\r"))) else b""
        glob = line.removeprefix(b"!").removesuffix(b"/")
        if glob and not line.startswith(b"#") and (pattern := _translated(glob.removeprefix(b"/"), b"/" in glob)):
            rules.append(Rule(re.compile(pattern, re.DOTALL), b"/" in glob, line.endswith(b"/"), line[:1] != b"!"))
    return rules


def verdict(rules: list[Rule], path: bytes, is_folder: bool) -> bool | None:
    """Whether the last rule that speaks of a path ignores it; None if none does."""
    name = path.rpartition(b"/")[2]
    for rule in reversed(rules):
        if (is_folder or not rule.only_folders) and rule.pattern.fullmatch(b"/" + (path if rule.is_anchored else name)):
            return rule.ignores
    return None


def _translated(glob: bytes, is_anchored: bool) -> bytes | None:
    """A pattern for the path with a / before it."""
    names: list[list[bytes]] = [[]]
    for piece in _PIECE.findall(glob):
        if piece in (_SLASH, b"\\/"):
            names.append([])
        else:
            names[-1].append(piece)
    runs = [b""]  # of names, between the places where any number of folders may stand
    for place, pieces in enumerate(names, 1):
        is_any_depth = is_anchored and len(pieces) == 1 and pieces[0].startswith(b"**")
        if is_any_depth:
            runs.append(b"/[^/]+" if place == len(names) else b"")
        elif (name := _name(pieces)) is None:
            return None
        else:
            runs[-1] += b"/" + name + b"(?![^/])"
    return _joined(runs, b"(?:/[^/]+)*")


def _name(pieces: list[bytes]) -> bytes | None:
    runs = [b""]
    for piece in pieces:
        if piece.startswith(_STAR):
            runs.append(b"")
        elif piece in (b"[", b"\\"):
            return None
        elif piece == b"?":
            runs[-1] += b"[^/]"
        elif not piece.startswith(b"["):
            runs[-1] += re.escape(piece[-1:])
        elif members := _bracketed(piece[1:-1]):
            runs[-1] += b"[" + b"".join(re.escape(bytes([code])) for code in sorted(members)) + b"]"
        else:
            return None
    return _joined(runs, b"[^/]*")


def _joined(runs: list[bytes], anything: bytes) -> bytes:
    """Each run in the middle is taken at its first place, and never tried at another. That loses no match."""
    middle = b"".join(b"(?>" + anything + b"?" + run + b")" for run in runs[1:-1])
    return runs[0] + middle + anything + runs[-1] if len(runs) > 1 else runs[0]


def _bracketed(inside: bytes) -> set[int]:
    is_negated, members = inside[:1] in (b"!", b"^"), set[int]()
    for name, low, high in _MEMBER.findall(inside[is_negated:]):
        if low:
            members.update([low[-1], *range(low[-1], (high or low)[-1] + 1)])
        elif (known := _CLASSES.get(name.decode("latin-1"))) is None:
            return set()
        else:
            members.update(known.encode())
    return (set(range(256)) - members if is_negated else members) - set(_SLASH)
