"""Turns lexer rules into tokens, fragments, comments and blanks."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import groupby, takewhile

from parsemend.errors import fault_at
from parsemend.grammar import charsets
from parsemend.grammar.model import MAIN, quoted
from parsemend.importers.antlr.delimited import Delimited, delimited, ways_of
from parsemend.importers.antlr.lexical import Lexical
from parsemend.importers.antlr.model import (
    DEFAULT_MODE,
    EOF,
    Alternative,
    Block,
    Command,
    Definition,
    Element,
    Loop,
    Text,
    elements,
)
from parsemend.importers.antlr.patterns import Patterns
from parsemend.importers.imported import Imported
from parsemend.importers.statements import Lexeme

_MOVES = {"pushMode": "push", "popMode": "pop", "mode": "switch"}
_FEW_TEXTS = 4
_VISIBLE_CHANNELS = ("DEFAULT_TOKEN_CHANNEL", "0")


def mode_name(name: str) -> str:
    return MAIN if name in (DEFAULT_MODE, "0") else f"{name}_" if name == MAIN else name


class Tokens:
    """`strings` are those of the parser's rules that no lexer rule stands for. They win every tie."""

    def __init__(
        self, definitions: dict[str, Definition], caseless: bool, strings: list[Text], result: Imported
    ) -> None:
        self.result, self.strings, self.option = result, strings, caseless
        self.lexical = Lexical(definitions, caseless)
        self.patterns = Patterns(self.lexical, result)
        self.rules = [own for own in definitions.values() if own.is_lexical and not own.is_fragment]
        self.modes = {DEFAULT_MODE, "0", *(rule.mode for rule in definitions.values())}
        self.caseless = caseless or self.spells_in_either_case()
        self.fold = str.lower if self.caseless else str
        self.taken = {self.fold(string.text) for string in strings}

    def spells_in_either_case(self) -> bool:
        """Whether there are words such as S E L E C T, and no word in just one case."""
        alternatives = [own for rule in self.rules for own in rule.alternatives]
        plain = (own for own in alternatives if not self.lexical.word(own))
        texts = [*(string.text for string in self.strings), *(self.text_of(own) for own in plain)]
        return any(map(self.lexical.word, alternatives)) and all(text.lower() == text.upper() for text in texts)

    def text_of(self, alternative: Alternative) -> str:
        items = self.lexical.flat(alternative.items)
        return items[0].text if len(items) == 1 and isinstance(items[0], Text) else ""

    def can_read(self, beginning: str) -> bool:
        """Whether a token can begin so, by more than being any text."""
        wholes: list[Element] = [*self.strings, *(rule.body for rule in self.rules if rule.mode == DEFAULT_MODE)]
        return any(self.lexical.matches(own, beginning) or self.lexical.can_exceed(own, beginning) for own in wholes)

    def lexemes(self, rule: Definition) -> Iterator[Lexeme]:
        caseless = self.option if rule.caseless is None else rule.caseless
        if rule.is_fragment:
            yield self.fragment(rule)
            return
        for commands, group in groupby(rule.alternatives, lambda alternative: alternative.commands):
            alternatives = list(group)
            word, name = self.purpose(rule, commands, alternatives)
            if word == "comment":
                patterns = self.comments(rule, alternatives, caseless)
            else:
                patterns = self.spellings(rule, alternatives, caseless) or self.others(alternatives, caseless)
            moves = tuple(self.move(rule, command) for command in commands if command.name in _MOVES)
            if moves and self.lexical.matches(Block(tuple(alternatives), rule.at), ""):
                self.result.note_at(rule.at, f"{rule.name} changes the mode only where it matches some text")
            yield Lexeme(word, name, patterns, rule.at, modes=(mode_name(rule.mode),), moves=moves)

    def fragment(self, rule: Definition) -> Lexeme:
        caseless = self.option if rule.caseless is None else rule.caseless
        ends_file = EOF in self.lexical.uses(rule.name)
        body = rule.body
        if ends_file:  # its users write it out
            ways = (way for own in rule.alternatives for way in self.patterns.endings(own.items, 0))
            body = Block(tuple(Alternative(items, rule.at) for items, is_at_end in ways if not is_at_end), rule.at)
        pattern, is_recursive = self.patterns.whole(body, caseless), self.lexical.is_recursive(rule.name)
        return Lexeme("fragment", rule.name, [pattern], rule.at, is_recursive=is_recursive)

    def purpose(self, rule: Definition, commands: tuple[Command, ...], own: list[Alternative]) -> tuple[str, str]:
        """The statement for some alternatives, and the name in it."""
        said = {command.name: command.argument for command in commands}
        for name in said.keys() - {"skip", "more", "type", "channel", *_MOVES}:
            self.result.note_at(rule.at, f"the lexer command '{name}' is not carried over")
        if "more" in said:
            return "more", ""
        if "skip" in said or said.get("channel", "0") not in _VISIBLE_CHANNELS or said.get("type") == EOF:
            return "skip" if self.is_blank(Block(tuple(own), rule.at)) else "comment", ""
        return "token", said.get("type", rule.name)

    def is_blank(self, block: Block) -> bool:
        """Whether ignored text is white space, or a mark such as a comma, and nothing that a person would read."""
        alphabet = self.lexical.alphabet(block)
        visible = [chr(code) for code in range(33, 127) if charsets.holds(alphabet, chr(code))]
        is_mark = any(self.lexical.matches(block, mark + end) for mark in visible[:4] for end in ("", "\n", "\r\n"))
        return not visible or (is_mark and len(visible) <= 4 and not any(map(str.isalnum, visible)))

    def move(self, rule: Definition, command: Command) -> str:
        if command.name == "popMode":
            return "pop"
        if command.argument not in self.modes:
            raise fault_at(rule.at, f"there is no mode '{command.argument}'", "import")
        return f"{_MOVES[command.name]} {mode_name(command.argument)}"

    def spellings(self, rule: Definition, alternatives: list[Alternative], caseless: bool) -> list[str]:
        """Nothing, unless each alternative is a keyword or a mark."""
        texts: list[tuple[str, bool]] = []  # each with whether it can be in any case
        for alternative in alternatives:
            word = self.lexical.word(alternative)
            texts += [(word, True)] if word else [(text, caseless) for text in self.few_texts(alternative)]
        letters = sum(len(text) == 1 and text.isalnum() for text, _ in texts)
        if not all(text for text, _ in texts) or (letters and len(texts) > 1):
            return []
        is_rival = rule.mode == DEFAULT_MODE and len(texts) > 1
        own = (pair for pair in texts if not (is_rival and self.fold(pair[0]) in self.taken))
        return list(dict.fromkeys(self.spelling(rule, text, any_case) for text, any_case in own))

    def few_texts(self, alternative: Alternative) -> list[str]:
        """Those of 'EXEC' 'UTE'? or [+-], say. An empty one stands for too many, or for some that are white space."""
        if text := self.text_of(alternative):
            return [text]
        found = self.lexical.texts(alternative.items, _FEW_TEXTS)
        return found if found and all(text.strip() == text for text in found) else [""]

    def spelling(self, rule: Definition, text: str, any_case: bool) -> str:
        if any_case == self.caseless or text.lower() == text.upper():
            return quoted(text)
        return f"/{self.patterns.element(Text(text, rule.at))}/{'i' * any_case}"

    def others(self, alternatives: list[Alternative], caseless: bool) -> list[str]:
        """Only a pattern that the automaton could not hold is written by its two ends."""
        ways = [way for alternative in alternatives for way in ways_of(self.lexical, alternative)]
        found, plain = [], []
        for way in ways:
            ends = delimited(self.patterns, way) if self.is_lazy(way) else None
            if ends and (ends.nested or ends.closer.startswith("/")):
                found.append(ends.written(" ... "))
            else:
                plain.append(way)
        return found + (self.patterns.of_token(plain if found else alternatives, caseless) if plain else [])

    def is_lazy(self, alternative: Alternative) -> bool:
        within = self.lexical.all_within(Block((alternative,), alternative.at))
        return any(isinstance(own, Loop) and own.lazy for own in within)

    def comments(self, rule: Definition, alternatives: list[Alternative], caseless: bool) -> list[str]:
        ways = [way for alternative in alternatives for way in ways_of(self.lexical, alternative)]
        found, plain = [], []
        for way in ways:
            ends = delimited(self.patterns, way)
            if ends and (ends.nested or ends.closer.startswith("/") or self.is_plainly(ends, rule, way)):
                found.append(ends.written(" "))
            else:
                plain.append(way)
        return found + (self.patterns.of_token(plain if found else alternatives, caseless) if plain else [])

    def is_plainly(self, ends: Delimited, rule: Definition, way: Alternative) -> bool:
        """A comment that is written by its ends competes with just its opener, and leaves the line end to others."""
        lexical, opener = self.lexical, ends.opener
        rivals = [(r, own) for r in self.rules if r.mode == rule.mode and r is not rule for own in r.alternatives]
        rivals += [(rule, own) for outer in rule.alternatives for own in ways_of(lexical, outer) if own is not way]
        blocks = [(r, own, Block((own,), own.at)) for r, own in rivals]
        if ends.takes_line_end:
            readers = (self.purpose(r, own.commands, [own]) for r, own, block in blocks if lexical.matches(block, "\n"))
            if next(readers, None) != ("skip", "") or any("\n" in string.text for string in self.strings):
                return False
        wholes: list[Element] = [*self.strings, *(block for _, _, block in blocks)]
        is_contested = any(lexical.can_exceed(own, opener) for own in wholes)
        earlier_names = {own.name for own in takewhile(lambda own: own is not rule, self.rules)}
        earlier: list[Element] = [*self.strings, *(block for r, _, block in blocks if r.name in earlier_names)]
        return not (is_contested or any(lexical.matches(own, opener) for own in earlier))


def strings_in(rule: Definition) -> Iterator[Text]:
    return (element for element in elements(rule.body) if isinstance(element, Text))
