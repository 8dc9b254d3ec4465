"""What a definition says of itself: its line, the comment or string that documents it, and its parameters."""

from __future__ import annotations

import re
from bisect import bisect_left, bisect_right
from inspect import cleandoc
from typing import NamedTuple

from parsemend.names.graph import File, Symbol
from parsemend.scan.lines import split_lines

_LONGEST_LINE = 300
_MOST_LINES = 60
_MOST_ON_LINE = 20
_OPENER = re.compile(r"\A(?:\(\*+|/\*[*!]*|\{[-*]?|<!--|--\[=*\[|[^\w\s\"'`\[(<@]+|(?:REM|COMMENT|CO)\b)")
_CLOSER = re.compile(r"(?:\*+\)|\*+/|-?\}|-->|\]=*\]|[#¢]|\b(?:COMMENT|CO))\Z")
_END_OF_HEADING = re.compile(r"(?:[^(){};\r\n]*\s*\)|\s*\(\s*\))?(?:[ \t]*(?::|->)[^\r\n{;=]*)?")
"""The last bracket of the parameters, and the type of the result."""
_ANNOTATION = re.compile(r"\s*(?:@\w|#?\[\w.*\]\s*\Z)")
_STRING = re.compile(r"\w*(\"\"\"|'''|[\"'`])(.*)\1", re.DOTALL)


class Signature(NamedTuple):
    label: str
    parameters: list[tuple[int, int]]  # where each stands in the label


def heading(symbol: Symbol) -> str:
    """The line that defines a symbol."""
    lines = symbol.file.lines
    first = last = lines.line_of(symbol.start)
    if lines.content(last).rstrip().endswith(":") and last + 1 < len(lines) and symbol.kind in ("label", "function"):
        last += not symbol.documentation  # a label names what follows it
    margin, end = lines.indentation(symbol.start), min(lines.end(last), lines.starts[last] + _LONGEST_LINE)
    return "\n".join(line.removeprefix(margin).rstrip() for line in split_lines(lines.text[lines.starts[first] : end]))


def documentation(symbol: Symbol) -> str:
    """Without the marks of its comments or its quotes. Empty if there is none."""
    file = symbol.file
    if symbol.documentation:
        text = file.text[slice(*symbol.documentation)]
        quoted = _STRING.fullmatch(text)
        return _tidied(quoted[2] if quoted else _bare(text))
    if symbol.token < 0:
        return ""
    comments = _above(file, _top(symbol)) or _beside(file, symbol)
    if not comments or _is_second(symbol):
        return ""
    return _tidied("\n" + "\n".join(_bare(file.text[file.comment_starts[n] : file.comment_ends[n]]) for n in comments))


def _is_second(symbol: Symbol) -> bool:
    """Whether a definition is within another that starts on its line, as a parameter may be."""
    symbols, start = symbol.file.symbols, symbol.file.lines.starts[symbol.file.lines.line_of(symbol.start)]
    index = bisect_left(symbols, symbol.token, key=lambda other: other.token)
    earlier = (other for other in symbols[max(0, index - _MOST_ON_LINE) : index] if other.start >= start)
    return any(
        other.high >= symbol.high and (other.node, other.kind) != (symbol.node, symbol.kind) for other in earlier
    )


def _top(symbol: Symbol) -> int:
    """Where the construct starts, if the name heads it. A later name of a list has its own line."""
    lines = symbol.file.lines
    between = symbol.file.text[symbol.low : lines.starts[lines.line_of(symbol.start)]]
    return (
        symbol.low if between and not re.search(r"[,({]\s*\Z", between) and between.count("\n") < 10 else symbol.start
    )


def _above(file: File, offset: int) -> range:
    """The comments on the lines directly above an offset. Annotations may come between, and after a block comment an
    empty line."""
    lines, starts, ends = file.lines, file.comment_starts, file.comment_ends
    line = lines.line_of(offset)
    while line and _ANNOTATION.match(lines.content(line - 1)):
        line -= 1
    first = stop = bisect_left(starts, lines.starts[line])
    while first and not file.text[ends[first - 1] : lines.starts[line]].strip():
        top, column = lines.place(starts[first - 1])
        bottom = lines.line_of(ends[first - 1] - 1)
        gap = 1 + (first == stop and bottom > top and top > 0)
        if line - bottom > gap or column != len(lines.indentation(starts[first - 1])):
            break
        first, line = first - 1, top
    return range(first, stop)


def _beside(file: File, symbol: Symbol) -> range:
    """A comment at the end of the name's own line."""
    following = bisect_left(file.comment_starts, symbol.end)
    end = file.lines.end(file.lines.line_of(symbol.start))
    is_there = following < len(file.comment_starts) and file.comment_starts[following] < end
    return range(following, following + (is_there and not file.text[file.comment_ends[following] : end].strip()))


def _bare(comment: str) -> str:
    text = _OPENER.sub("", comment.rstrip())
    if ("\n" not in text and not re.match(r"[({/<]|--\[|[#¢].*[#¢]\Z|CO", comment.rstrip())) or comment.startswith(
        "//"
    ):
        return text
    first, *rest = split_lines(_CLOSER.sub("", text).rstrip())
    if rest and all(line.lstrip().startswith("*") for line in rest if line.strip()):
        rest = [line.lstrip()[1:] for line in rest]
    return cleandoc("\n".join([first, *rest]))


def _tidied(text: str) -> str:
    lines = [line.rstrip() for line in split_lines(cleandoc("\n".join(split_lines(text))))]
    return "\n".join(lines[:_MOST_LINES] + ["…"] * (len(lines) > _MOST_LINES)).strip("\n")


def parameters_of(symbol: Symbol, looks: dict[str, str]) -> list[Symbol]:
    """The parameters in a definition's construct, but not those of the definitions within it."""
    symbols, found, inner = symbol.file.symbols, list[Symbol](), None
    for other in symbols[bisect_right(symbols, symbol.token, key=lambda other: other.token) :]:
        if other.start >= symbol.high:
            break
        if inner and other.start < inner.high and other.node not in (inner.node, symbol.node):
            continue
        if other.node != symbol.node:
            inner = other
        if looks[other.kind] == "parameter" and other.is_defined and (not found or other.scope is found[0].scope):
            found.append(other)
    return found


def signature_of(symbol: Symbol, looks: dict[str, str]) -> Signature | None:
    """From the name to the type of the result, on one line and without comments."""
    file, parameters = symbol.file, parameters_of(symbol, looks)
    if not parameters and looks[symbol.kind] not in ("function", "method"):
        return None
    spans = [_stretch(parameter, parameters, symbol) for parameter in parameters]
    last = spans[-1][1] if spans else symbol.end
    closer = _END_OF_HEADING.match(file.text, last, max(last, symbol.high))
    end = min(closer.end() if closer else last, last + _LONGEST_LINE)
    label, places, done = "", [], symbol.start
    for start, stop in spans:
        label += _plain(file, done, start)
        places.append((len(label), len(label := label + _plain(file, start, stop))))
        done = stop
    return Signature((label + _plain(file, done, end)).rstrip(), places)


def _stretch(parameter: Symbol, all_of_them: list[Symbol], routine: Symbol) -> tuple[int, int]:
    """A parameter with its type, unless it shares its construct."""
    is_alone = parameter.node != routine.node and sum(other.node == parameter.node for other in all_of_them) == 1
    return (
        (parameter.low, parameter.high)
        if is_alone and parameter.low > routine.start
        else (parameter.start, parameter.end)
    )


def _plain(file: File, start: int, end: int) -> str:
    pieces = []
    for number in range(bisect_left(file.comment_starts, start), bisect_left(file.comment_starts, end)):
        pieces.append(file.text[start : file.comment_starts[number]])
        start = file.comment_ends[number]
    return re.sub(r"\s+", " ", " ".join([*pieces, file.text[start:end]]))
