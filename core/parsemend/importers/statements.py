"""The statements of an imported grammar, and how they are printed."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from parsemend.errors import Place
from parsemend.grammar.model import MAIN, quoted

WIDTH = 110

_WORD = re.compile(r"""(?:"(?:[^"\\]|\\.)*"|[^\s"])+""")


@dataclass
class Part:
    above: list[str] = field(default_factory=list, kw_only=True)  # lines of comment, and empty lines
    remark: str = field(default="", kw_only=True)  # a comment after it

    def lines(self, declared: set[str]) -> list[str]:
        """`declared` holds the tokens of the earlier parts, and gets this one's."""
        return commented([self.remark]) if self.remark else []


@dataclass
class Directive(Part):
    text: str

    def lines(self, declared: set[str]) -> list[str]:
        return [_remarked(self.text, self.remark)]


@dataclass
class Lexeme(Part):
    """A token, a fragment, a comment, a `skip` or a `more`. A token with no name is a string of the rules."""

    word: str
    name: str
    patterns: list[str]
    at: Place
    shown: str = ""
    modes: tuple[str, ...] = (MAIN,)
    moves: tuple[str, ...] = ()
    is_recursive: bool = False
    depth: int = 0  # to which a recursive fragment is limited, if it is

    def lines(self, declared: set[str]) -> list[str]:
        tail = f" in {' '.join(self.modes)}" * (self.modes != (MAIN,)) + f" => {', '.join(self.moves)}" * bool(
            self.moves
        )
        tail += f" depth {self.depth}" * bool(self.depth)
        head = " ".join(filter(None, [self.word, self.name, self.shown and quoted(self.shown)]))
        is_new = self.word != "token" or self.name not in declared
        declared.update([self.name] * (self.word == "token"))
        if not self.patterns:
            is_declaration = is_new and self.word == "token" and self.name
            return [_remarked(head, self.remark)] if is_declaration else super().lines(declared)
        if self.word == "comment":
            found = [f"comment {pattern}{tail}" for pattern in self.patterns]
        else:
            head += "" if not self.name else " =" if is_new else " +="
            found = filled(head, [self.patterns[0], *(f"| {pattern}" for pattern in self.patterns[1:])], "  ")
            found[-1] += tail
        return [*found[:-1], _remarked(found[-1], self.remark)]


@dataclass
class Rule(Part):
    name: str
    alternatives: list[str]
    remarks: dict[int, str] = field(default_factory=dict)  # after an alternative
    comments: dict[int, list[str]] = field(default_factory=dict)  # the lines before one
    way_out: str = ""  # one more alternative, for a rule that would never end

    def lines(self, declared: set[str]) -> list[str]:
        alternatives = [*self.alternatives, *filter(None, [self.way_out])]
        head, first, later = f"{self.name} =", alternatives[0], [f"| {own}" for own in alternatives[1:]]
        is_short = len(" ".join([head, first, *later])) <= WIDTH or not any(" " in own for own in alternatives)
        if is_short and not (self.remarks or self.comments):
            found = filled(head, [first, *later], "  ")
        else:
            found = self.comments.get(0, [])[:]
            for number, alternative in enumerate(alternatives):
                found += [f"  {line}" for line in self.comments.get(number, []) if number]
                found += filled("  |" if number else head, _WORD.findall(alternative), "    ")
                found[-1] = _remarked(found[-1], self.remarks.get(number, ""))
        return [*found[:-1], _remarked(found[-1], self.remark)]


def spelling_of(pattern: str) -> str:
    """The string that the rules can write for a pattern, if there is one."""
    word = re.fullmatch(r"/(\w[\w-]*)/i?", pattern)
    return f'"{word[1]}"' if word else pattern if re.fullmatch(r'"(?:[^"\\]|\\.)*"', pattern) else ""


def spellings(lexemes: list[Lexeme], taken: set[str], fold: Callable[[str], str]) -> dict[str, str]:
    """For each token that is one string, which no other token has and which is not taken, that string."""
    own: dict[str, set[str]] = {}
    for lexeme in lexemes:
        if lexeme.word == "token" and lexeme.name:
            own.setdefault(lexeme.name, set()).update(map(spelling_of, lexeme.patterns))
    owners = Counter(text for texts in (taken, *own.values()) for text in set(map(fold, texts)))
    only = {name: min(texts) for name, texts in own.items() if len(texts) == 1}
    return {name: text for name, text in only.items() if text and owners[fold(text)] == 1}


def filled(head: str, words: list[str], margin: str) -> list[str]:
    """The first word stays beside the head."""
    lines = [" ".join([head, *words[:1]])]
    for word in words[1:]:
        if len(lines[-1]) + len(word) < WIDTH:
            lines[-1] += f" {word}"
        else:
            lines.append(margin + word)
    return lines


def wrapped(directive: str, words: list[str]) -> str:
    """A directive with many words, on as many lines as it needs."""
    return "\n".join(filled(directive, words, "  "))


def commented(lines: Iterable[str]) -> list[str]:
    return [f"# {' '.join(line.splitlines())}".rstrip() for line in lines]


def _remarked(line: str, remark: str) -> str:
    return f"{line}  {commented([remark])[0]}" if remark else line
