"""What the repair of one text leaves for that of a similar one. It saves work and changes no result."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING

from parsemend.scan.arrays import Ints
from parsemend.scan.editions import Edition
from parsemend.scan.tokens import Tokens

if TYPE_CHECKING:
    from parsemend.repair.judge import Judge
    from parsemend.repair.rank.own_counts import OwnCounts

Watch = Callable[[], None]


class Leftovers:
    def __init__(self) -> None:
        self.judges: list[Judge] = []  # at most one; a thread takes it out while it uses it
        self.leads: tuple[Tokens, Ints] | None = None
        self.own_counts: OwnCounts | None = None
        self.unmarked: Edition | None = None  # a text with no mark of a merge conflict
