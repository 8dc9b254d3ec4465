"""Concordia XPL's operators and built-in functions. Each raises ArithmeticError or ValueError with the cause."""

from __future__ import annotations

import operator
import time
from collections.abc import Callable
from typing import Any, NamedTuple

from .symbols import CHARACTER, FIXED, Value

WORD_BITS = 60
"""The CDC 6400's."""


def checked(number: int) -> int:
    if not -(1 << WORD_BITS - 1) <= number < 1 << WORD_BITS - 1:
        raise OverflowError(f"the result does not fit in {WORD_BITS} bits")
    return number


def _quotient(left: int, right: int) -> int:
    if not right:
        raise ZeroDivisionError("division by zero")
    return abs(left) // abs(right) * (1 if (left < 0) == (right < 0) else -1)


def _relation(test: Callable[[Any, Any], bool]) -> Callable[[Value, Value], int]:
    """Of two strings, the shorter is the lesser. A number that is compared with a string becomes one."""

    def compare(left: Value, right: Value) -> int:
        if isinstance(left, int) and isinstance(right, int):
            return int(test(left, right))
        return int(test((len(str(left)), str(left)), (len(str(right)), str(right))))

    return compare


ARITHMETIC: dict[str, Callable[..., Value]] = {
    "+": lambda left, right: checked(left + right),
    "-": lambda left, right: checked(left - right),
    "*": lambda left, right: checked(left * right),
    "/": _quotient,
    "MOD": lambda left, right: left - right * _quotient(left, right),
    "AND": operator.and_,
    "OR": operator.or_,
    "unary +": operator.pos,
    "unary -": operator.neg,
    "unary NOT": operator.invert,
}
_TESTS = {"=": operator.eq, "NE": operator.ne, "<": operator.lt, ">": operator.gt, "<=": operator.le, ">=": operator.ge}
OPERATORS: dict[str, Callable[..., Value]] = {
    **ARITHMETIC,
    **{name: _relation(test) for name, test in _TESTS.items()},
    "||": lambda left, right: f"{left}{right}",
}


def _substring(text: str, start: int, length: int | None = None) -> str:
    length = len(text) - start if length is None else length
    if start < 0 or length < 0 or start + length > len(text):
        raise ValueError(f"SUBSTR from {start} for {length} lies outside a string of length {len(text)}")
    return text[start : start + length]


def _shift(bits: int) -> int:
    if bits < 0:
        raise ValueError(f"cannot shift by {bits}")
    return min(bits, WORD_BITS)


def _word(number: int) -> int:
    """The low bits of a number, with the highest as the sign."""
    return (number + (1 << WORD_BITS - 1)) % (1 << WORD_BITS) - (1 << WORD_BITS - 1)


def _centiseconds() -> int:
    now = time.localtime()
    return 100 * (3600 * now.tm_hour + 60 * now.tm_min + now.tm_sec) + int(100 * time.time()) % 100


class Builtin(NamedTuple):
    gives: str
    takes: tuple[str, ...]
    least: int  # how many arguments it needs
    function: Callable[..., Value] | None  # INPUT belongs to the machine


BUILTINS = {
    "LENGTH": Builtin(FIXED, (CHARACTER,), 1, len),
    "SUBSTR": Builtin(CHARACTER, (CHARACTER, FIXED, FIXED), 2, _substring),
    "BYTE": Builtin(FIXED, (CHARACTER, FIXED), 1, lambda text, at=0: ord(text[at]) if 0 <= at < len(text) else 0),
    "SHL": Builtin(FIXED, (FIXED, FIXED), 2, lambda number, bits: _word(number << _shift(bits))),
    "SHR": Builtin(FIXED, (FIXED, FIXED), 2, lambda number, bits: _word(number % (1 << WORD_BITS) >> _shift(bits))),
    "ABS": Builtin(FIXED, (FIXED,), 1, lambda number: checked(abs(number))),
    "INPUT": Builtin(CHARACTER, (FIXED,), 0, None),
    "TIME": Builtin(FIXED, (), 0, _centiseconds),
    "DATE": Builtin(FIXED, (), 0, lambda: 1000 * (time.localtime().tm_year - 1900) + time.localtime().tm_yday),
}
