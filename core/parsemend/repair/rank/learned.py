"""A language's own counts, from pairs of broken and mended texts. docs/repair.md has the format of their file."""

from __future__ import annotations

import json
from typing import NamedTuple

from parsemend.errors import ParsemendError
from parsemend.grammar.bnf import Bnf
from parsemend.repair.rank.counts import Counts

FILE_NAME = "repair-counts.json"
_FORMAT, _GAPS, _ROW = 1, 5, 5
_LARGEST = 1 << 28
_UNSEEN = 0.3
"""What an edit counts for if no pair had it."""


class Learned(NamedTuple):
    names: list[str]  # of the tokens
    runs: list[int]  # rows of Counts.rows, with a token as an index into `names`
    edits: dict[str, int]  # by `key`
    source: str = ""

    @staticmethod
    def key(removed: str, added: str, left: str = "*", right: str = "*") -> str:
        return f"{removed}\t{added}\t{left}\t{right}"

    def shares(self, removed: str, added: str, left: str, right: str) -> dict[str, float]:
        """Of an edit among all; and of the edit beside its neighbours, among those like it."""
        count, key = self.edits.get, self.key
        anywhere = count(key(removed, added), 0) + _UNSEEN
        alike = anywhere + 3
        return {
            "learned: the edit": anywhere / (count(key("*", "*"), 0) + 30),
            "learned: its left neighbour": (count(key(removed, added, left), 0) + _UNSEEN) / alike,
            "learned: its right neighbour": (count(key(removed, added, "*", right), 0) + _UNSEEN) / alike,
            "learned: both neighbours": (count(key(removed, added, left, right), 0) + _UNSEEN) / alike,
        }

    def add_runs(self, counts: Counts, bnf: Bnf) -> None:
        """Runs with a token that the grammar no longer has are left out."""
        kinds = [bnf.numbers.get(name, -1) for name in self.names]
        symbols = [*range(_GAPS), *(_GAPS + kind if 0 <= kind < bnf.terminals else -1 for kind in kinds)]
        counts.add_rows(self.runs, symbols)

    def written(self) -> str:
        parts = {"format": _FORMAT, "source": self.source, "names": self.names, "edits": self.edits, "runs": self.runs}
        lines = (f"{json.dumps(name)}:{json.dumps(part, separators=(',', ':'))}" for name, part in parts.items())
        return "{\n" + ",\n".join(lines) + "\n}\n"


def read_learned(text: str) -> Learned:
    try:
        parts = json.loads(text)
        version, learned = parts["format"], Learned(parts["names"], parts["runs"], parts["edits"], parts["source"])
    except (ValueError, KeyError, TypeError, RecursionError):
        raise ParsemendError("it is not a file that `parsemend learn repairs` wrote") from None
    if version != _FORMAT:
        raise ParsemendError(f"its format is {version}, and this version of Parsemend reads {_FORMAT}")
    if not _is_sound(learned):
        raise ParsemendError("its counts are damaged; make them again with `parsemend learn repairs`")
    return learned


def _is_sound(learned: Learned) -> bool:
    names, runs, edits, _ = learned
    if not (isinstance(names, list) and isinstance(runs, list) and isinstance(edits, dict)) or len(runs) % _ROW:
        return False
    numbers = [*runs, *edits.values()]
    if not set(map(type, numbers)) <= {int} or not set(map(type, names)) <= {str}:
        return False
    if not 0 <= min(numbers, default=0) <= max(numbers, default=0) < _LARGEST:
        return False
    has_parents = all(back <= row for row, back in enumerate(runs[::_ROW]))
    return has_parents and max(runs[1::_ROW], default=0) < _GAPS + len(names)
