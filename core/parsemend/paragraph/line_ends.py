"""Gives a text that is laid out the line ends, and the last line end, that the options ask for."""

from __future__ import annotations

from collections.abc import Callable

from parsemend.analysis import Parse
from parsemend.paragraph.options import Options
from parsemend.scan.lines import LINE_END, has_line_end, line_end_of
from parsemend.scan.tokens import Tokens


def with_line_ends(text: str, options: Options, parse: Callable[[str], Parse]) -> str:
    """Where line ends are tokens, a wish can break the text. It is then passed over."""

    def unless_broken(changed: str) -> str:
        if changed == text:
            return text
        before, after = parse(text), parse(changed)
        is_sound = len(after.problems) <= len(before.problems) and _symbols(after.written) == _symbols(before.written)
        return changed if is_sound else text

    if options.line_end and set(LINE_END.findall(text)) - {options.line_end}:
        text = unless_broken(_converted(parse(text).written, options.line_end))
    if options.final_newline is False:
        text = unless_broken(text.rstrip("\r\n"))
    elif options.final_newline and text.strip("\ufeff") and text[-1] not in "\r\n\x1a":
        text = unless_broken(text + (options.line_end or line_end_of(text)))
    return text


def _symbols(tokens: Tokens) -> list[str]:
    return [word for index in range(len(tokens)) if (word := tokens.spelling(index)).strip()]


def _converted(tokens: Tokens, line_end: str) -> str:
    """The line ends within a string are part of its value, and stay."""
    text, pieces, done = tokens.text, [], 0
    for start, end in zip(tokens.starts, tokens.ends, strict=True):
        if has_line_end(word := text[start:end]) and not word.isspace():
            pieces += [LINE_END.sub(line_end, text[done:start]), word]
            done = end
    return "".join(pieces) + LINE_END.sub(line_end, text[done:])
