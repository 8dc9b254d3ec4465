"""Tells when a file's errors come from the encoding that was guessed for it."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from contextlib import suppress

from parsemend.analysis import Parse
from parsemend.grammar.bnf import ILLEGAL
from parsemend.language import Language
from parsemend.project.files import Saved
from parsemend.repair.problems import Problem

_WITH_ASCII_TRAIL_BYTES = {"cp932": "Shift-JIS", "gb18030": "GBK", "big5": "Big5", "cp949": "Windows-949"}
"""In these, the second byte of a character can be that of a backslash or a bracket."""


def parse_saved(language: Language, saved: Saved) -> Parse:
    """A text that was probably misread has that as its one problem, and is neither repaired nor laid out."""
    parse = language.parse(saved.text)
    if saved.is_guessed and parse.problems:
        better = _better_encoding(language, saved, parse)
        unreadable = (p for p in parse.problems if _is_unreadable(parse, p))
        if blamed := next(unreadable, parse.problems[0] if better else None):
            hint = f"; it reads better as {better}" if better else ""
            message = f"the likely cause is the encoding: the file is not UTF-8, and Windows-1252 was a guess{hint}"
            parse.set_aside(Problem(blamed.start, blamed.end, "encoding", f"{message}. Save it as UTF-8"))
    return parse


def _is_unreadable(parse: Parse, problem: Problem) -> bool:
    """Whether a guessed character is itself at fault."""
    tokens = parse.written
    touched = range(bisect_right(tokens.ends, problem.start), bisect_left(tokens.starts, problem.end))
    illegal = (tokens.spelling(index) for index in touched if tokens.kinds[index] == ILLEGAL)
    return problem.code == "encoding" or not all(text.isascii() for text in illegal)


def _better_encoding(language: Language, saved: Saved, parse: Parse) -> str | None:
    data = saved.encode(saved.text)
    for encoding, name in _WITH_ASCII_TRAIL_BYTES.items():
        with suppress(UnicodeDecodeError):
            other = language.parse(data.decode(encoding))
            if not other.is_foreign and (parse.is_foreign or len(other.problems) < len(parse.problems)):
                return name
    return None
