"""Text macros: after a definition, its name stands for the tokens of its text. macros.pxd has the C types."""

from __future__ import annotations

from array import array

from parsemend import limits
from parsemend.grammar.bnf import ILLEGAL, Bnf
from parsemend.scan.arrays import zeros
from parsemend.scan.scanner import Scanner
from parsemend.scan.tokens import EXPANDED, Origin, Tokens

ENDLESS = "endless"
"""The origin of the ILLEGAL token that stands for a macro which cannot be expanded; its text says why."""

SKETCHES = 8191

Body = list[tuple[int, Origin]]


class Macros:
    """A definition is three tokens: a name, a keyword and a string, in which a doubled quote is one quote."""

    def __init__(self, bnf: Bnf, scanner: Scanner) -> None:
        self.name, self.keyword, self.string = [bnf.find(part) or 0 for part in bnf.grammar.macro]
        self.caseless = bnf.caseless
        self.scanner = scanner

    def key(self, name: str) -> str:
        return name.lower() if self.caseless else name

    def body(self, tokens: Tokens, index: int) -> Body:
        """The tokens of the string at `index`, each with its place in that string."""
        string = tokens.spelling(index)
        quote, inner = string[0], string[1:-1].replace(string[0] * 2, string[0])
        found = self.scanner.scan_part(inner)
        body, done, offset = [], 0, tokens.starts[index] + 1
        for number in range(len(found) - 1):
            start, end, text = found.starts[number], found.ends[number], found.spelling(number)
            offset += start - done + inner.count(quote, done, start)
            length = end - start + text.count(quote)
            body.append((found.kinds[number], Origin(EXPANDED, text, offset, offset + length)))
            done, offset = end, offset + length
        return body

    def flatten(self, key: str, bodies: dict[str, Body], room: int) -> Body | str:
        """A macro's tokens with the macros among them expanded, or the reason why that cannot be done."""
        flat: Body = []
        active, frames = [key], [iter(bodies[key])]
        while frames:
            for kind, origin in frames[-1]:
                inner = self.key(origin.text) if kind == self.name else ""
                room -= 1
                if room < 0:
                    return f"expands to more than the limit of {limits.MACRO_SYMBOLS:,} symbols in one file"
                if inner in active:
                    return "names itself, so it would never end"
                if inner not in bodies:
                    flat.append((kind, origin))
                    continue
                if len(active) >= limits.MACRO_NESTING:
                    return f"nests more than {limits.MACRO_NESTING} macros"
                active.append(inner)
                frames.append(iter(bodies[inner]))
                break
            else:
                active.pop()
                frames.pop()
        return flat

    def expand(self, tokens: Tokens, bodies: dict[str, Body]) -> Tokens:
        """The tokens with each use of a macro replaced. They may have been through here before.

        `bodies` has the macros that are defined so far, and gains those that the tokens define.
        """
        kinds, notes = tokens.kinds, tokens.notes
        result = tokens.emptied()
        ready: dict[str, tuple[array[int], array[int]]] = {}
        done, room = 0, limits.MACRO_SYMBOLS
        text, starts, ends, known = tokens.text, tokens.starts, tokens.ends, zeros(SKETCHES)
        for key in bodies:
            known[sketch(key, 0, len(key))] = 1
        for index in range(len(kinds) - 1):
            if kinds[index] != self.name or notes[index]:
                continue
            if kinds[index + 1] != self.keyword and not known[sketch(text, starts[index], ends[index])]:
                continue
            key = self.key(text[starts[index] : ends[index]])
            if kinds[index + 1] == self.keyword:
                if kinds[index + 2] == self.string:
                    bodies[key] = self.body(tokens, index + 2)
                    known[sketch(text, starts[index], ends[index])] = known[sketch(key, 0, len(key))] = 1
                    ready.clear()
            elif key in bodies:
                if key not in ready or len(ready[key][0]) > room:
                    flat = self.flatten(key, bodies, room)
                    if isinstance(flat, str):
                        room = 0 if "limit" in flat else room
                        flat = [(ILLEGAL, Origin(ENDLESS, f"the macro '{tokens.spelling(index)}' {flat}"))]
                    ready[key] = array("i", [k for k, _ in flat]), array("i", [result.note(o) for _, o in flat])
                    room -= len(flat)
                result.extend(tokens, done, index)
                body_kinds, body_notes = ready[key]
                result.kinds += body_kinds
                result.notes += body_notes
                result.starts += tokens.starts[index : index + 1] * len(body_kinds)
                result.ends += tokens.ends[index : index + 1] * len(body_kinds)
                done, room = index + 1, room - len(body_kinds)
        result.extend(tokens, done, len(kinds))
        return result


def sketch(text: str, start: int, end: int) -> int:
    """A small hash of a name, alike in any letter case, to tell at once that most names are no macro's."""
    value = 0
    for position in range(start, end):
        code = ord(text[position])
        if code < 128 and code | 32 not in (105, 107):  # other letters have an i or a k as their lower case
            value = (value * 31 + (code | 32)) % SKETCHES
    return value
