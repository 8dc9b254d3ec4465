"""Whether an operand has just ended tells a monadic + from a dyadic one, and a call from a closed clause."""

from parsemend import Symbols


def scan(symbols: Symbols) -> None:
    for index, name in enumerate(symbols.names):
        after_operand = index > 0 and symbols.names[index - 1] in ("BASIC", ")")
        if name == "+" and not after_operand:
            symbols.retag(index, "MONADIC_PLUS")
        elif name == "(" and after_operand:
            symbols.insert(index, "CALL")
