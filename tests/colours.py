"""A text's colours, by their names."""

from typing import NamedTuple

from parsemend.features.colouring import colouring_of
from parsemend.grammar.name_kinds import COLOURS


class Highlight(NamedTuple):
    start: int
    end: int
    colour: str


def highlights(vocabulary, names):
    _, *columns = colouring_of(vocabulary, names)
    return [Highlight(start, end, COLOURS[code // 4]) for start, end, code in zip(*columns, strict=True)]
