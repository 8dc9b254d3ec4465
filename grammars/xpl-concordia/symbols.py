"""What the names in a Concordia XPL program stand for."""

from __future__ import annotations

from dataclasses import dataclass, field

from parsemend import Graph

FIXED, CHARACTER = "FIXED", "CHARACTER"

Value = int | str


@dataclass(frozen=True)
class Type:
    kind: str = FIXED
    bits: int = 0  # for BIT(n), which is FIXED cut to n bits


@dataclass(eq=False)
class Variable:
    name: str
    type: Type
    size: int | None = None  # an array has the elements 0 to size
    initial: list[Value] = field(default_factory=list)


@dataclass(eq=False)
class Procedure:
    """Also the main program. One that is only announced by ENTRY has no graph yet."""

    name: str
    type: Type = field(default_factory=Type)
    parameters: list[str] = field(default_factory=list)
    recursive: bool = False
    names: dict[str, Variable | Procedure] = field(default_factory=dict)
    graph: Graph | None = None


@dataclass(frozen=True)
class Facts:
    """The meaning of an expression's graph. `subject` is the variable or the procedure that it names."""

    kind: str = FIXED
    constant: Value | None = None
    subject: Variable | Procedure | None = None
