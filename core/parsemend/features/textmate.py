"""A TextMate grammar that reads a text as the scanner does.

An editor colours by it before the server answers, and goes by it alone for what is a string or a comment. It sees one
line at a time and takes the first rule that matches, where the scanner takes the longest. So all that could be the
beginning of something longer is guarded, and names are matched too, lest a rule match in the middle of one.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any

from parsemend.features import oniguruma
from parsemend.features.highlight import colour_of
from parsemend.grammar import charsets, roles
from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.model import MAIN, Literal, Pattern
from parsemend.grammar.patterns import POP, PUSH, SWITCH, modes_of
from parsemend.grammar.regex import Branch, Chain, Times, branches, fixed_text, for_re
from parsemend.repair.vocabulary import Vocabulary

Rule = dict[str, Any]

_FOLLOWERS = [chr(code) for code in range(0x21, 0x7F)]
_SCOPES = {
    "string": "string.quoted",
    "comment": "comment.block",
    "number": "constant.numeric",
    "keyword": "keyword.other",
}
_ORDER = ("comment", "string", "keyword", "number")


def textmate_grammar(vocabulary: Vocabulary, scope: str) -> Rule:
    writer = _Writer(vocabulary)
    repository = {f"mode-{mode}": {"patterns": writer.rules(mode)} for mode in vocabulary.bnf.grammar.modes}
    return {
        "scopeName": scope,
        "patterns": [*writer.first_line(), {"include": f"#mode-{MAIN}"}],
        "repository": repository,
    }


class _Writer:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary, self.bnf, self.grammar = vocabulary, vocabulary.bnf, vocabulary.bnf.grammar
        self.reader = vocabulary.parser.reader
        self.tokens = [
            (kind, p) for kind in range(ILLEGAL + 1, self.bnf.terminals) for p in self.bnf.symbols[kind].patterns
        ]
        self.tokens += [(kind, own) for own in self.grammar.literals if (kind := self.bnf.find(own.opener))]

    def first_line(self) -> list[Rule]:
        opener = self.grammar.first_line
        return [{"name": "comment.line", "match": rf"\A{re.escape(opener)}.*"}] if opener else []

    def rules(self, mode: str) -> list[Rule]:
        comments = sorted(self._in(mode, self.grammar.comments), key=lambda p: (not p.closer, -len(p.opener.text)))
        found = [rule for pattern in comments for rule in self._comment(pattern)]
        found += (rule for pattern in self._in(mode, self.grammar.pieces) for rule in self._token(pattern, "string"))
        own = [(kind, pattern) for kind, pattern in self.tokens if self._in(mode, [pattern]) and self._is_clear(kind)]
        words = [(kind, p) for kind, p in own if isinstance(p.opener, Literal) and not (p.moves or p.closer)]
        # The later ones first, since the pattern for reals usually follows that for integers.
        others = [(colour_of(self.vocabulary, kind), p) for kind, p in own[::-1] if (kind, p) not in words]
        others.sort(key=lambda pair: (not pair[1].closer, -len(fixed_text(pair[1].opener) or "") * bool(pair[1].moves)))
        for colour in _ORDER:
            found += (rule for own_colour, p in others if own_colour == colour for rule in self._token(p, colour))
            found += self._keywords(words) if colour == "string" else ()
        found += (rule for colour, p in others if colour not in _ORDER for rule in self._token(p, colour))
        marks = sorted(
            {p.opener.text for _, p in words if len(p.opener.text) > 1 and not p.opener.text.isalnum()}, key=len
        )
        return found + [{"match": "|".join(map(re.escape, marks[::-1]))}] * bool(marks)

    def _in(self, mode: str | None, patterns: list[Pattern]) -> list[Pattern]:
        modes = set()
        while mode and mode not in modes:
            modes.add(mode)
            mode = parent.text if (parent := self.grammar.modes.get(mode)) else None
        return [pattern for pattern in patterns if modes.intersection(modes_of(pattern))]

    def _is_clear(self, kind: int) -> bool:
        """Where the parser decides between tokens, a string that starts like an operator is left to the server."""
        is_string = colour_of(self.vocabulary, kind) == "string"
        return not (
            self.reader.contextual and is_string and self.vocabulary.examples.get(kind, "")[:1] in self.bnf.spelt
        )

    def _guard(self, text: str) -> str:
        """Against the characters with which a text goes on to be a longer token."""
        longer = [c for c in _FOLLOWERS if (self.reader.kind_of(text + c) or ILLEGAL) > ILLEGAL]
        return f"(?!{oniguruma.from_chars(charsets.of(longer))})" if longer else ""

    def _keywords(self, words: list[tuple[int, Pattern]]) -> Iterator[Rule]:
        groups: dict[tuple[str, str], list[str]] = {}
        for kind, pattern in words:
            if self.bnf.symbols[kind].is_keyword and any(map(str.isalpha, pattern.opener.text)):
                name = "constant.language" if self.vocabulary.roles[kind] == roles.VALUE else "keyword.control"
                guard = self._guard(pattern.opener.text) + r"(?![^\W\x00-\x7f])"
                groups.setdefault((name, guard), []).append(pattern.opener.text)
        for (name, guard), texts in groups.items():
            spelt = "|".join(map(re.escape, sorted(texts, key=lambda text: (-len(text), text))))
            yield {"name": name, "match": f"(?{'i' * self.bnf.caseless}:{spelt}){guard}"}

    def _comment(self, pattern: Pattern) -> Iterator[Rule]:
        text = fixed_text(pattern.opener)
        if isinstance(pattern.opener, Literal) and not pattern.closer:
            yield {"name": "comment.line", "match": f"{self._spelling(pattern)}{self._guard(pattern.opener.text)}.*"}
        else:
            yield from self._token(pattern, "comment", self._guard(text) if text else "")

    def _spelling(self, pattern: Pattern) -> str:
        if pattern.closer and not isinstance(pattern.opener, Literal):  # the closer may repeat its groups
            return oniguruma.from_re(for_re(pattern.opener))
        return "|".join(map(_whole, branches(pattern.opener, self.bnf.caseless)))

    def _token(self, pattern: Pattern, colour: str, guard: str = "") -> Iterator[Rule]:
        named = {"name": _SCOPES[colour]} if colour in _SCOPES else {}
        moves = [move.verb.text for move in pattern.moves]
        if pattern.closer:
            closer = oniguruma.from_re(for_re(pattern.closer, self.bnf.caseless))
            rule = {**named, "begin": f"(?:{self._spelling(pattern)}){guard}", "end": closer}
            yield _nested(rule) if pattern.nested else rule
        elif moves == [PUSH] or (moves == [SWITCH] and MAIN not in modes_of(pattern)):
            yield self._entering(pattern, pattern.moves[0].arguments[0].text, moves == [SWITCH])
        elif POP not in moves or modes_of(pattern) == [MAIN]:
            for branch in branches(pattern.opener, self.bnf.caseless):
                yield {**named, "match": _whole(branch)}
                if colour in ("string", "comment") and (spread := _over_lines(branch)):
                    yield {**named, **spread}

    def _closers(self, mode: str) -> str:
        """What pops a mode, or one that it switches to."""
        grammar, modes, found = self.grammar, [mode], list[Pattern]()
        everything = [*(own for _, own in self.tokens), *grammar.pieces, *grammar.comments, *grammar.skips]
        for current in modes:
            for pattern in (pattern for pattern in self._in(current, everything) if pattern.moves):
                verb, arguments = pattern.moves[0]
                found += [pattern] * (verb.text == POP)
                modes += [own.text for own in arguments if verb.text == SWITCH and own.text not in modes]
        return "|".join(dict.fromkeys(map(self._spelling, found))) or "$"

    def _entering(self, pattern: Pattern, mode: str, is_switch: bool) -> Rule:
        """A mode lasts from what pushes it to what pops it. One in which blanks are text is a string."""
        is_text = not dict(zip(self.grammar.modes, self.reader.lexicon.has_blanks, strict=True))[mode]
        return {
            "contentName" if is_switch else "name": "string.quoted" if is_text else "meta.embedded",
            "begin": self._spelling(pattern),
            "end": f"(?={self._closers(mode)})" if is_switch else self._closers(mode),
            "patterns": [{"include": f"#mode-{mode}"}],
            "applyEndPatternLast": is_text,
        }


def _whole(branch: Branch) -> str:
    return oniguruma.from_re(branch.before) + oniguruma.from_tree(branch.node) + oniguruma.from_re(branch.after)


def _nested(rule: Rule, depth: int = 8) -> Rule:
    return {**rule, "patterns": [_nested(rule, depth - 1)]} if depth else rule


def _over_lines(branch: Branch) -> Rule | None:
    """For a pattern that is an opener, repetitions that can hold a line end, and a closer.

    It also ends before what neither repeats nor closes it, so that an open string runs no further than it could.
    """
    items = oniguruma.flattened(branch.node)
    loops = [index for index, item in enumerate(items) if isinstance(item, Times) and item.most is None]
    spanning = [index for index in loops if oniguruma.can_hold_line_end(items[index])]
    if not spanning or not 0 < spanning[0] <= loops[-1] < len(items) - 1:
        return None
    repeated = [item for index in loops if index >= spanning[0] and isinstance(item := items[index], Times)]
    if repeated[-1].least:  # as the stars before the slash that ends a comment
        loops.pop()
    closer = oniguruma.from_tree(Chain(tuple(items[max(loops[-1:] + spanning[:1]) + 1 :])))
    bodies = [oniguruma.from_tree(item.item) for item in repeated if not item.least or len(repeated) == 1]
    is_lazy = any(item.lazy for item in repeated)
    return {
        "begin": oniguruma.from_re(branch.before) + oniguruma.from_tree(Chain(tuple(items[: spanning[0]]))),
        "end": closer if is_lazy else rf"{closer}|(?=[\s\S])",
        "patterns": [{"match": body} for body in bodies],
        "applyEndPatternLast": not is_lazy,
    }
