"""Long correct texts, put together from the corpus's files."""

from __future__ import annotations

from collections.abc import Callable
from itertools import cycle
from pathlib import Path

from benchmarks.corpus import correct_texts, language_named

_NUMBER = "\0"
"""Stands for a number that no other part has."""


def _lua(text: str) -> str:
    return f"do\n{text.partition(chr(10))[2] if text.startswith('#') else text}\nend\n"


def _pascal(text: str) -> str:
    """A program becomes a procedure. Each needs a name of its own, or it would be the body of the one before."""
    tokens = language_named("pascal").parser.reader.scan(text)
    heading = next(index for index in range(len(tokens)) if tokens.spelling(index) == ";")
    return f"procedure part{_NUMBER}{text[tokens.starts[heading] : tokens.ends[-3]]};\n"


_FORMS: dict[str, tuple[str, Callable[[str], str], str]] = {
    "json": ("[\n", lambda text: f"{text.strip()},\n", "null]\n"),
    "lua": ("", _lua, ""),
    "pascal": ("program whole;\n", _pascal, "begin end.\n"),
    "python": ("", str, ""),
}


def long_text(corpus: Path, name: str, lines: int, times: int = 1) -> str:
    """About so many lines, so many times over."""
    before, part, after = _FORMS[name]
    texts, body, count = correct_texts(corpus, name), [], 0
    texts = [text for text in texts if 1 < text.count("\n") < lines // 4]
    for text in cycle(list(map(part, texts))):
        body.append(text)
        if (count := count + text.count("\n")) >= lines:
            break
    return before + "".join(text.replace(_NUMBER, str(number), 1) for number, text in enumerate(body * times)) + after
