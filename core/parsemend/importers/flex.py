"""Takes the scanner of a Bison grammar from a Flex file, as far as its actions plainly say what a match is.

A start condition becomes a mode. One in which no rule returns a token and stays only gathers the text of a string or
a comment, so its matches are the pieces of one.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from parsemend.errors import Place, Source
from parsemend.grammar.model import MAIN, quoted
from parsemend.importers.c_text import unescaped
from parsemend.importers.flex_syntax import INITIAL, FlexRule, read_flex_file
from parsemend.importers.imported import Imported
from parsemend.importers.regex_text import alternatives, as_unit
from parsemend.importers.statements import Directive, Lexeme

_MOVE = re.compile(r"\b(BEGIN|yy_push_state|yy_pop_state)\b[\s(]*(\w*)")
_VERBS = {"BEGIN": "switch", "yy_push_state": "push", "yy_pop_state": "pop"}


class _Effect(NamedTuple):
    """What an action does. A token is a name, a string of the rules, or "?" for one that is not known."""

    token: str
    verb: str
    target: str  # the start condition that it moves to


def read_flex(source: Source, tokens: list[str], strings: set[str], result: Imported) -> None:
    """`tokens` are the grammar's names for tokens, and `strings` the characters that its rules have."""
    _Reader(source, tokens, strings, result).run()


class _Reader:
    def __init__(self, source: Source, tokens: list[str], strings: set[str], result: Imported) -> None:
        self.file, self.strings, self.result = read_flex_file(source, result), strings, result
        self.tokens = sorted(tokens, key=len, reverse=True)
        self.left: dict[str, list[Place]] = {}
        self.rules = [(rule, effect) for rule in self.file.rules if (effect := self.effect(rule))]
        staying = (rule for rule, effect in self.rules if effect.token not in ("", "?") and not effect.verb)
        in_use = {name for rule in staying for name in rule.conditions}
        self.gathering = {name for name, is_open in self.file.conditions.items() if not is_open} - in_use

    def leave(self, rule: FlexRule, why: str) -> None:
        self.left.setdefault(why, []).append(rule.at)

    def effect(self, rule: FlexRule) -> _Effect | None:
        moves = {(_VERBS[verb], INITIAL if to == "0" else to) for verb, to in _MOVE.findall(rule.action)}
        verb, target = min(moves, default=("", ""))
        if not rule.regex:
            return None
        if re.search(r"\b(REJECT|yyless|unput|yyinput|input)\b", rule.action):
            self.leave(rule, "rules that read on or put text back are left out")
        elif len(moves) > 1 or (verb and verb != "pop" and target not in self.file.conditions):
            self.leave(rule, "rules that compute their next start condition are left out")
        else:
            if verb and re.search(r"\b(if|switch)\b", rule.action):
                self.leave(rule, "rules with an 'if' always change the start condition")
            return _Effect(self.returned(rule), verb, target * (verb != "pop"))
        return None

    def returned(self, rule: FlexRule) -> str:
        values = set(re.findall(r"\breturn\b\s*\(?\s*([\w:]+|'[^']+'|\*yytext)", rule.action))
        if len(values) != 1:
            return "?" if values or re.search(r"(?i)error|complain", rule.action) else ""
        (value,) = values
        if value[0] == "'" or "yytext" in value:
            return quoted(unescaped(value[1:-1]) if value[0] == "'" else self.only_text(rule))
        named = (token for token in self.tokens if re.search(rf"(^|[_:]){re.escape(token)}$", value))
        return next(map(self.result.name, named), "?")

    def only_text(self, rule: FlexRule) -> str:
        """The one text that a rule matches; nothing if there are others."""
        text = re.sub(r"\(\?:|(\\.)|[()]", r"\1", self.result.written_out(rule.regex))
        if not re.fullmatch(r"(?:[^\\.^$*+?\[{|]|\\[^\w\s]|\\[tnr])+", text):
            return ""
        return unescaped(text)

    def mode(self, condition: str) -> str:
        return MAIN if condition == INITIAL else f"{condition}_" if condition == MAIN else condition

    def run(self) -> None:
        result = self.result
        result.directives += ["ordered", *["caseless"] * self.file.is_caseless]
        for name, is_open in self.file.conditions.items():
            if name != INITIAL:
                result.parts.append(Directive(f"mode {self.mode(name)}" + f" extends {MAIN}" * is_open))
        for rule, effect in self.rules:
            ways = [rule.regex] if effect.token or effect.verb else self.ways(rule.regex)
            for way in ways if any(map(self.is_blank, ways)) else [rule.regex]:
                lexemes = list(self.lexemes(rule._replace(regex=way), effect))
                result.parts += lexemes
        for why, places in self.left.items():
            result.note_all(why, places)

    def ways(self, regex: str) -> list[str]:
        return alternatives(self.result.opened(regex))

    def is_blank(self, regex: str) -> bool:
        return not re.sub(r"\\[tnrfv]|\(\?:|[\[\]()|+*?\s-]", "", self.result.written_out(regex))

    def lexemes(self, rule: FlexRule, effect: _Effect) -> Iterator[Lexeme]:
        known = self.file.conditions
        conditions = list(known) if "*" in rule.conditions else [c for c in rule.conditions or [INITIAL] if c in known]
        moves = (f"{effect.verb} {self.mode(effect.target)}".strip(),) if effect.verb else ()
        words: dict[str, list[str]] = {}
        for condition in conditions:
            words.setdefault(self.word(rule, effect, condition), []).append(self.mode(condition))
        for word, modes in words.items():
            if not word:
                self.leave(rule, "rules that do not plainly return one of the grammar's tokens are left out")
            elif not effect.token.startswith('"'):
                patterns = self.patterns(rule, word, effect.token or f"a {word}")
                yield Lexeme(word, effect.token, patterns, rule.at, modes=tuple(modes), moves=moves)
            elif effect.token in self.strings and (moves or modes != [MAIN]):
                yield Lexeme(word, "", [effect.token], rule.at, modes=tuple(modes), moves=moves)

    def word(self, rule: FlexRule, effect: _Effect, condition: str) -> str:
        """The statement for a rule in one start condition; nothing if it is not known."""
        if effect.token:
            return "" if effect.token == "?" else "token"
        if (effect.target if effect.verb else condition) in self.gathering or "yymore" in rule.action:
            return "more"
        if condition in self.gathering:
            return "comment"
        if self.is_blank(rule.regex):
            return "skip"
        return "comment" if _is_ignoring(rule) else ""

    def patterns(self, rule: FlexRule, word: str, what: str) -> list[str]:
        if (text := self.only_text(rule)) and word != "comment":  # there a string would run to the end of the line
            return [quoted(text)]
        regex = self.result.opened(rule.regex)
        is_any_number = regex.endswith("*") and as_unit(regex[:-1]) == regex[:-1]  # Flex takes no empty match
        regex = f"{regex[:-1]}+" if is_any_number else rule.regex
        return self.result.pattern(regex, "i" * self.file.is_caseless, rule.at, what)


def _is_ignoring(rule: FlexRule) -> bool:
    """Whether an action does no more than count lines and change the start condition."""
    action = _MOVE.sub("", rule.action)
    rest = re.sub(r"(?i)\w*(line|loc|step)\w*\s*(\([^()]*\))?|\bcontinue\b|[\s{}();+]", "", action)
    return not rest and rule.regex not in (".", r".|\n")
