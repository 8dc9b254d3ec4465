"""The kernel language's operators. One that gets operands outside its range gives the value undefined."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from functools import reduce

from .values import LONGEST, UNDEFINED, UNIVERSE, Endless, Set, Value, copied, is_number, key, nearest, type_number

Prefix = Callable[[Value], Value]
Infix = Callable[[Value, Value], Value]

_MOST_BITS = 1_000_000


def _numeric(function: Callable[..., Value]) -> Callable[..., Value]:
    """A numeric operator spreads over lists, and ends with the shortest."""

    def spread(*operands: Value) -> Value:
        lists = [operand for operand in operands if isinstance(operand, list | Endless)]
        if lists:

            def member(n: int) -> Value:
                return spread(
                    *[o[n] if isinstance(o, list) else o.member(n) if isinstance(o, Endless) else o for o in operands]
                )

            lengths = [len(operand) for operand in lists if isinstance(operand, list)]
            return [member(n) for n in range(min(lengths))] if lengths else Endless(member)
        try:
            result = function(*operands) if all(map(is_number, operands)) else UNDEFINED
        except (ArithmeticError, ValueError):
            return UNDEFINED
        return (
            int(result) if isinstance(result, bool) else result if is_number(result) and result == result else UNDEFINED
        )

    return spread


def _logical(function: Callable[..., bool]) -> Callable[..., Value]:
    return _numeric(lambda *operands: function(*operands) if all(o in (0, 1) for o in operands) else UNDEFINED)


def _divide(left: float, right: float) -> Value:
    if not right:
        return math.copysign(math.inf, left) if left else UNDEFINED
    return left // right if isinstance(left, int) and isinstance(right, int) and not left % right else left / right


def _remainder(left: float, right: float) -> Value:
    return (abs(left) % abs(right)) * (1 if left >= 0 else -1)


def _power(left: float, right: float) -> Value:
    too_large = isinstance(left, int) and abs(left) > 1 and right * left.bit_length() > _MOST_BITS
    return float(left) ** right if too_large else left**right


def _catenate(left: Value, right: Value) -> Value:
    if isinstance(left, str) and isinstance(right, str):
        return left + right
    if isinstance(left, list | Set) and isinstance(right, Endless):
        head = list(left)
        return Endless(lambda n: head[n] if n < len(head) else right.member(n - len(head)))
    return [*left, *right] if isinstance(left, list | Set) and isinstance(right, list | Set) else UNDEFINED


def _of_sets(function: Infix, left_is_all: Prefix, right_is_all: Prefix) -> Infix:
    """The two other functions say what the result is, given one operand, where the other is the universe."""

    def apply(left: Value, right: Value) -> Value:
        if not all(operand is UNIVERSE or isinstance(operand, Set) for operand in (left, right)):
            return UNDEFINED
        return (
            right_is_all(left)
            if right is UNIVERSE
            else left_is_all(right)
            if left is UNIVERSE
            else function(left, right)
        )

    return apply


def _index(member: Value, whole: Value) -> Value:
    wanted = key(member)
    found = (n for n, other in enumerate(whole, 1) if key(other) == wanted) if isinstance(whole, list | Set) else ()
    return next(iter(found), UNDEFINED)


def _is_member(member: Value, whole: Value) -> Value:
    if isinstance(whole, Set) or whole is UNIVERSE:
        return int(not isinstance(whole, Set) or key(member) in whole.keyed)
    return int(_index(member, whole) is not UNDEFINED) if isinstance(whole, list) else UNDEFINED


def _base(number: Value, base: Value) -> Value:
    if not (is_number(number) and nearest(number) == number and base in range(2, 37)):
        return UNDEFINED
    digits, rest = list[str](), abs(int(number))
    while rest or not digits:
        rest, digit = divmod(rest, int(base))
        digits.append("0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZ"[digit])
    return "-" * (number < 0) + "".join(reversed(digits))


def _copies(count: Value, member: Value) -> Value:
    if (length := nearest(count)) is not None and length > LONGEST:
        raise OverflowError(f"a list of more than {LONGEST:,} members")
    return UNDEFINED if length is None else [copied(member) for _ in range(length)]


_not = _logical(operator.not_)
_included = _of_sets(lambda a, b: int(a.keyed.keys() <= b.keyed.keys()), lambda _: 0, lambda _: 1)

PREFIX: dict[str, Prefix] = {
    "NOT": _not,
    "minus": _numeric(operator.neg),
    "abs": _numeric(abs),
    "round": _numeric(nearest),
    "chop": _numeric(math.trunc),
    "type": type_number,
    "length": lambda value: (
        len(value) if isinstance(value, str | list | Set) else math.inf if isinstance(value, Endless) else UNDEFINED
    ),
    "set": lambda value: Set(copied(value)) if isinstance(value, list | Set) else UNDEFINED,
}

INFIX: dict[str, tuple[Infix, Value]] = {
    "CAT": (_catenate, ""),
    "UNION": (_of_sets(lambda a, b: Set([*a, *b]), lambda _: UNIVERSE, lambda _: UNIVERSE), Set([])),
    "INTER": (
        _of_sets(lambda a, b: Set(m for k, m in a.keyed.items() if k in b.keyed), lambda b: b, lambda a: a),
        UNIVERSE,
    ),
    "DIFF": (
        _of_sets(
            lambda a, b: Set(m for k, m in a.keyed.items() if k not in b.keyed), lambda _: UNDEFINED, lambda _: Set([])
        ),
        UNDEFINED,
    ),
    "INCLUDED": (_included, UNDEFINED),
    "CONTAINS": (lambda left, right: _included(right, left), UNDEFINED),
    "MEMBER": (_is_member, UNDEFINED),
    "NO_MEMBER": (lambda member, whole: _not(_is_member(member, whole)), UNDEFINED),
    "index": (_index, UNDEFINED),
    "base": (_base, UNDEFINED),
    "list": (_copies, UNDEFINED),
    "=": (lambda left, right: int(key(left) == key(right)), UNDEFINED),
    "UNEQUAL": (lambda left, right: int(key(left) != key(right)), UNDEFINED),
    "OR": (_logical(lambda left, right: bool(left or right)), 0),
    "AND": (_logical(lambda left, right: bool(left and right)), 1),
    "EQUIVALENT": (_logical(operator.eq), 1),
    "<": (_numeric(operator.lt), UNDEFINED),
    "AT_MOST": (_numeric(operator.le), UNDEFINED),
    "AT_LEAST": (_numeric(operator.ge), UNDEFINED),
    ">": (_numeric(operator.gt), UNDEFINED),
    "max": (_numeric(max), -math.inf),
    "min": (_numeric(min), math.inf),
    "+": (_numeric(operator.add), 0),
    "-": (_numeric(operator.sub), 0),
    "TIMES": (_numeric(operator.mul), 1),
    "mod": (_numeric(_remainder), 1),
    "DIVIDE": (_numeric(_divide), 1),
    "POWER": (_numeric(_power), UNDEFINED),
}
"""Each operator by its token's name, with the value that its compression starts from."""


def compressed(name: str, members: Value) -> Value:
    function, initial = INFIX[name]
    if not isinstance(members, list | Set):
        return UNDEFINED
    lists = name == "CAT" and isinstance(next(iter(members), ""), list | Set)  # they start from the empty list
    return reduce(function, members, [] if lists else initial)
