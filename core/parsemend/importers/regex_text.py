"""Work on the text of patterns in the syntax of `re`, in which fragments are named between two marks."""

from __future__ import annotations

import re

_UNIT = r"\x01\w+\x02|\\[upP]\{\w+\}|\\.|\[\^?\]?(?:[^\]\\]|\\.)*\]|[^\\\[()|]"
_PIECE = re.compile(rf"\(\?<?[=!]|\((?:\?[a-z]*:|\?P<\w+>)?|{_UNIT}|.", re.DOTALL)
_LONG_LOOK = re.compile(rf"\(\?!((?:{_UNIT}){{2,}})\)")
_USE = re.compile(r"\x01(\w+)\x02")


def use_of(fragment: str) -> str:
    return f"\x01{fragment}\x02"


def uses(text: str) -> list[str]:
    return _USE.findall(text)


def with_fragments(text: str, fragments: dict[str, str]) -> str:
    """`fragments` have no uses of their own."""
    return _USE.sub(lambda use: f"(?:{fragments[use[1]]})", text)


def in_notation(text: str) -> str:
    def written(piece: re.Match[str]) -> str:
        if use := _USE.fullmatch(piece[0]):
            return f"{{{use[1]}}}"
        if piece[0] == "{" and re.match(r"[^\W\d]\w*\}", text[piece.end() :]):
            return r"\{"
        return (r"\/" if piece[0] == "/" else piece[0]).replace("\n", r"\n").replace("\r", r"\r")

    return _PIECE.sub(written, text)


def as_unit(text: str) -> str:
    """In a form that a repetition can follow."""
    return text if re.fullmatch(_UNIT, text, re.DOTALL) else f"({text})"


def alternatives(text: str) -> list[str]:
    """Those at the top, or in a plain group that is the whole pattern."""
    found, depth, is_one_group = [""], 0, text.startswith("(") and not text.startswith("(?")
    for piece in _PIECE.findall(text):
        is_one_group &= depth > 0 or found == [""]
        depth += piece.startswith("(") - (piece == ")")
        if piece == "|" and not depth:
            found.append("")
        else:
            found[-1] += piece
    return alternatives(text[1:-1]) if is_one_group and text.endswith(")") else found


def with_looks_in_front(text: str) -> str:
    """`a(?!xy)b` as `(?!axy)ab`, since the scanner looks at several characters only at a pattern's ends."""
    return "|".join(map(_with_looks_in_front, alternatives(text)))


def _with_looks_in_front(branch: str) -> str:
    if re.search(r"\(\?![^()]*\)[^()]*\)[*+{]", branch):  # it would have to hold at each repetition
        return branch
    front, kept, done = "", "", 0
    groups = [("", [""])]  # those that are open, each with its opener and its alternatives so far
    for piece in (piece for piece in _PIECE.finditer(branch) if piece.start() >= done):
        look = _LONG_LOOK.match(branch, piece.start())
        if look and kept and look.end() < len(branch):
            front += f"(?!{''.join(ways[-1] for _, ways in groups)}{look[1]})"
            done = look.end()
            continue
        kept += piece[0]
        if piece[0].startswith("("):
            groups.append((piece[0], [""]))
        elif piece[0] == ")" and len(groups) > 1:
            opener, ways = groups.pop()
            groups[-1][1][-1] += f"{opener}{'|'.join(ways)})"
        elif piece[0] == "|":
            groups[-1][1].append("")
        else:
            groups[-1][1][-1] += piece[0]
    return front + kept
