"""ALGOL 68's own scan (Meertens and van Vliet, section 6.2). It makes the text fit an operator-precedence grammar:
it tells apart the uses of = : , ( and |, and puts an insert between two phrases that nothing else separates.

It is a stack automaton, with one frame for each open bracket, and decides by what is near, since it must cope with
garbage as well.
"""

from __future__ import annotations

from dataclasses import dataclass

from parsemend import Symbols

from .indications import CLOSERS, OPENERS, partners, priorities

_MODES = {
    "INDICANT",
    "INT",
    "REAL",
    "BOOL",
    "CHAR",
    "STRING",
    "COMPL",
    "BITS",
    "BYTES",
    "VOID",
    "FILE",
    "FORMAT",
    "CHANNEL",
    "SEMA",
}
_SIZES = {"LONG", "SHORT"}
_DECLARERS = _MODES | {"REF", "FLEX", "STRUCT", "UNION", "PROC"}
_DECLARATIONS = {"MODE", "PRIO", "OP", "LOC", "HEAP", "NEW"}
_OPERANDS = {"NAME", "NUMBER", "TEXT", "FORMAT_TEXT", "TRUE", "FALSE", "EMPTY", "SKIP", "NIL"}
_LOOP_WORDS = {"FOR", "FROM", "BY", "TO", "DOWNTO", "WHILE", "DO"}
_MIDDLES = {"THEN", "ELSE", "ELIF", "IN", "OUT", "OUSE", "UNTIL", "|", "|:", "EXIT"}
# No operand begins with one of these, so a ~ before it is SKIP. The end of the text has the empty name.
_AFTER_UNIT = CLOSERS | _MIDDLES | _LOOP_WORDS | {";", ",", ":", "..", "AT", "RELATOR", ""}

# What the last token ended.
NOTHING, OPERAND, DECLARER, DEFINED, PACK, ROWER = "nothing", "operand", "declarer", "defined", "pack", "rower"
INDEXER, CLAUSE, STRUCTURE = "indexer", "clause", "structure"


@dataclass
class _Frame:
    kind: str = CLAUSE
    declaring: bool = False  # since the last semicolon
    chosen: bool = False  # the first | of a brief choice has been seen
    looping: bool = False  # between the start of a loop and its DO


def scan(symbols: Symbols) -> None:
    _Scan(symbols).run()


class _Scan:
    def __init__(self, symbols: Symbols) -> None:
        self.symbols, self.partners = symbols, partners(symbols.names)
        self.priorities, self.defining = priorities(symbols)
        self.names = [
            "OPERATOR" if i in self.priorities and name != "=" else name for i, name in enumerate(symbols.names)
        ]
        self.frames, self.ended = [_Frame()], NOTHING
        self.declarer_at = [False] * (len(self.names) + 1)
        for index in range(len(self.names) - 2, -1, -1):
            name = self.names[index]
            after = self.partners[index] + 1 if name in ("(", "[") else index + 1
            self.declarer_at[index] = name in _DECLARERS or (name in {"(", "[", *_SIZES} and self.declarer_at[after])

    def is_pack(self, opener: int) -> bool:
        """Whether a bracket holds only declarers and names."""
        index, names = opener + 1, self.names
        while index < self.partners[opener] and self.declarer_at[opener + 1]:
            if names[index] in ("(", "[") and names[index - 1] not in {"NAME", *_MODES}:
                index = self.partners[index]
            elif names[index] not in {"NAME", ",", *_DECLARERS, *_SIZES}:
                return False
            index += 1
        return self.declarer_at[opener + 1]

    def run(self) -> None:
        for index, name in enumerate(self.names[:-1]):
            frame = self.frames[-1]
            if self.ended in (PACK, ROWER) and self.declarer_at[index]:
                self.symbols.insert(index, "FORMALS" if self.ended == PACK else "ROW")
            if name in _LOOP_WORDS:
                self.loop_word(index, frame)
            if name in OPENERS:
                self.frames.append(_Frame(self.opened(index)))
                self.ended = NOTHING
            elif name in CLOSERS:
                kind = self.frames.pop().kind if len(self.frames) > 1 else CLAUSE
                self.ended = {PACK: PACK, ROWER: ROWER, STRUCTURE: DECLARER}.get(kind, OPERAND)
            else:
                self.ended = self.word(index, name, frame)

    def loop_word(self, index: int, frame: _Frame) -> None:
        if self.ended == DECLARER and not frame.looping:
            self.symbols.insert(index, "CAST")
        if self.ended == NOTHING or not frame.looping:
            self.symbols.insert(index, "LOOP")
        frame.looping |= self.names[index] != "DO"

    def opened(self, index: int) -> str:
        name, before = self.names[index], self.names[index - 1] if index else ""
        if name == "DO":
            return CLAUSE
        if self.ended == DECLARER and name != "[":
            self.symbols.insert(index, "CAST")
            return CLAUSE
        if self.ended == OPERAND and name in ("(", "["):
            self.symbols.insert(index, "CLICE")
            return INDEXER
        if name != "(":
            return ROWER if name == "[" else CLAUSE
        after = min(self.partners[index] + 1, len(self.names) - 1)
        if before in ("STRUCT", "UNION") or (
            (self.declarer_at[after] or self.names[after] == ":") and self.is_pack(index)
        ):
            self.symbols.retag(index, "PACK")
            return STRUCTURE if before in ("STRUCT", "UNION") else PACK
        if self.declarer_at[after]:
            self.symbols.retag(index, "ROWS")
        return ROWER if self.declarer_at[after] else CLAUSE

    def word(self, index: int, name: str, frame: _Frame) -> str:
        symbols, before, after = self.symbols, self.names[index - 1] if index else "", self.names[index + 1]
        if name == "NAME" and (self.ended == DECLARER or before == "PROC"):
            symbols.insert(index, "DECTAG")
            frame.declaring = True
            return DEFINED
        if (
            name in ("NAME", "INDICANT")
            and before in (",", "MODE")
            and frame.declaring
            and (name == "NAME" or after == "=")
        ):
            return DEFINED
        if name in ("OPERATOR", "=") and not (name == "=" and self.ended == DEFINED):
            return self.operator(index, frame)
        if name == ":":
            bounds = frame.kind in (INDEXER, ROWER)
            symbols.retag(index, {DECLARER: "ROUTINE", PACK: "SPECIFIES"}.get(self.ended, "UP_TO" if bounds else ":"))
        elif name == "," and (frame.declaring or frame.kind in (PACK, STRUCTURE)):
            starts = after in _DECLARATIONS or (self.declarer_at[index + 1] and self.names[index + 2] != "=")
            symbols.retag(index, "SEPARATE" if starts else ",")
        elif name == ";" and (after in CLOSERS or after in _MIDDLES or not after):
            symbols.retag(index, "SPARE")
        elif name in ("|", "|:"):
            if name == "|" and frame.chosen:
                symbols.retag(index, "BRIEF_OUT")
            frame.chosen = name == "|"
        frame.declaring = name in ("MODE", "OP", "PRIO") or (frame.declaring and name != ";" and name not in _MIDDLES)
        return OPERAND if name in _OPERANDS else DECLARER if name in _MODES else NOTHING

    def operator(self, index: int, frame: _Frame) -> str:
        symbols, before, after = self.symbols, self.names[index - 1] if index else "", self.names[index + 1]
        if index in self.defining and self.ended != OPERAND:
            if before not in ("PRIO", ","):
                symbols.insert(index, "OPDEC")
            symbols.retag(index, "DEFINED" if after == "=" else "DEFINED_AS")
            return DEFINED if after == "=" else NOTHING
        if self.ended in (OPERAND, DECLARER):
            symbols.retag(index, f"DYADIC_{self.priorities[index]}")
        elif symbols.texts[index] == "~" and after in _AFTER_UNIT:
            symbols.retag(index, "SKIP")
            return OPERAND
        elif self.names[index] != "=":
            symbols.retag(index, "MONADIC")
        return NOTHING
