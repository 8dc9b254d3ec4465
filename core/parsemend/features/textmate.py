"""A TextMate grammar that reads a text as the scanner does.

An editor colours by it before the server answers, and goes by it alone for what is a string or a comment. It sees one
line at a time and takes the first rule that matches, where the scanner takes the longest. So every token has a rule,
and a rule gives way to any other that would match more.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from parsemend.features import oniguruma
from parsemend.features.highlight import colour_of
from parsemend.grammar import roles
from parsemend.grammar.bnf import ILLEGAL
from parsemend.grammar.charsets import CharSet, union
from parsemend.grammar.model import MAIN, Literal, Pattern
from parsemend.grammar.patterns import POP, PUSH, SWITCH, modes_of
from parsemend.grammar.regex import Branch, Chain, Times, branches, for_re
from parsemend.repair.vocabulary import Vocabulary

Rule = dict[str, Any]

_SCOPES = {
    "string": "string.quoted",
    "comment": "comment.block",
    "number": "constant.numeric",
    "keyword": "keyword.other",
}
_MOST_RIVALS = 40
_DEEPEST_NESTING = 8


class _Way(NamedTuple):
    """One way in which a token or a comment can begin."""

    start: str  # a pattern
    firsts: CharSet
    rule: Rule  # all but that pattern


def textmate_grammar(vocabulary: Vocabulary, scope: str) -> Rule:
    writer, grammar = _Writer(vocabulary), vocabulary.bnf.grammar
    first_line = [{"name": "comment.line", "match": rf"\A{re.escape(grammar.first_line)}.*"}] * bool(grammar.first_line)
    repository = {f"mode-{mode}": {"patterns": _longest_first(writer.ways(mode))} for mode in grammar.modes}
    return {"scopeName": scope, "patterns": [*first_line, {"include": f"#mode-{MAIN}"}], "repository": repository}


def _longest_first(ways: list[_Way]) -> list[Rule]:
    """A rule need not mind those before it: if one of them matched at all, it has won or given way to a longer."""
    rules = []
    for index, way in enumerate(ways):
        rivals = [other.start for other in ways[index + 1 :] if oniguruma.overlap(way.firsts, other.firsts)]
        has_groups = re.search(r"\\[1-9]", way.rule.get("end", ""))
        start = way.start if has_groups else oniguruma.unless_longer(way.start, rivals[:_MOST_RIVALS])
        rules.append({**way.rule, "begin" if "end" in way.rule else "match": start})
    return rules


class _Writer:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self.vocabulary, self.bnf, self.grammar = vocabulary, vocabulary.bnf, vocabulary.bnf.grammar
        self.reader = vocabulary.parser.reader
        self.tokens = [(kind, own) for own in self.grammar.literals if (kind := self.bnf.find(own.opener))]
        self.tokens += [(k, p) for k in range(ILLEGAL + 1, self.bnf.terminals) for p in self.bnf.symbols[k].patterns]

    def ways(self, mode: str) -> list[_Way]:
        """In the order in which the scanner settles a tie, as far as that matters."""
        own = [(kind, p) for kind, p in self.tokens if self._in(mode, [p]) and self._is_clear(kind)]
        texts = [(kind, p) for kind, p in own if isinstance(p.opener, Literal) and not (p.moves or p.closer)]
        others = [(colour_of(self.vocabulary, kind), p) for kind, p in own if (kind, p) not in texts]
        others += [("string", pattern) for pattern in self._in(mode, self.grammar.pieces)]
        others += [("comment", pattern) for pattern in self._in(mode, self.grammar.comments)]
        others.sort(key=lambda pair: (not pair[1].closer, pair[1].opener.at.start))
        early = [pair for pair in others if pair[1].closer or pair[1].moves or isinstance(pair[1].opener, Literal)]
        found = [way for colour, pattern in early for way in self._of_pattern(pattern, colour, mode)]
        found += self._of_texts(texts)
        return found + [way for pair in others if pair not in early for way in self._of_pattern(pair[1], pair[0], mode)]

    def _in(self, mode: str | None, patterns: list[Pattern]) -> list[Pattern]:
        modes = set()
        while mode and mode not in modes:
            modes.add(mode)
            mode = parent.text if (parent := self.grammar.modes.get(mode)) else None
        return [pattern for pattern in patterns if modes.intersection(modes_of(pattern))]

    def _is_clear(self, kind: int) -> bool:
        """Where the parser decides between tokens, a string that starts like an operator is left to the server."""
        is_string, first = colour_of(self.vocabulary, kind) == "string", self.vocabulary.examples.get(kind, "")[:1]
        return not (self.reader.contextual and is_string and first in self.bnf.spelt)

    def _of_texts(self, texts: list[tuple[int, Pattern]]) -> Iterator[_Way]:
        groups: dict[str, list[Pattern]] = {}
        for kind, pattern in texts:
            is_word = self.bnf.symbols[kind].is_keyword and any(map(str.isalpha, pattern.opener.text))
            scope = "constant.language" if self.vocabulary.roles[kind] == roles.VALUE else "keyword.control"
            groups.setdefault(scope * is_word, []).append(pattern)
        for scope, patterns in groups.items():
            spellings = sorted({re.escape(p.opener.text) for p in patterns}, key=lambda text: (-len(text), text))
            firsts = union(pair for pattern in patterns for pair in self._firsts(pattern))
            yield _Way(f"(?{'i' * self.bnf.caseless}:{'|'.join(spellings)})", firsts, {"name": scope} if scope else {})

    def _branches(self, pattern: Pattern) -> list[Branch]:
        return branches(pattern.opener, self.bnf.caseless)

    def _firsts(self, pattern: Pattern) -> CharSet:
        return union(pair for branch in self._branches(pattern) for pair in oniguruma.first_characters(branch.node))

    def _spelling(self, pattern: Pattern) -> str:
        if pattern.closer and not isinstance(pattern.opener, Literal):  # the closer may repeat its groups
            return oniguruma.from_re(for_re(pattern.opener))
        return "|".join(map(_whole, self._branches(pattern)))

    def _of_pattern(self, pattern: Pattern, colour: str, mode: str) -> Iterator[_Way]:
        named = {"name": _SCOPES[colour]} if colour in _SCOPES else {}
        moves, start, firsts = (
            [move.verb.text for move in pattern.moves],
            self._spelling(pattern),
            self._firsts(pattern),
        )
        if pattern.closer:
            rule = {**named, "end": oniguruma.from_re(for_re(pattern.closer, self.bnf.caseless))}
            yield _Way(start, firsts, _nested(rule, start) if pattern.nested else rule)
        elif moves == [PUSH] or (moves == [SWITCH] and mode != MAIN):
            yield _Way(start, firsts, self._entering(pattern.moves[0].arguments[0].text, moves == [SWITCH], colour))
        elif POP in moves and mode != MAIN:
            return  # it ends the rule that entered the mode
        elif colour == "comment" and isinstance(pattern.opener, Literal) and pattern in self.grammar.comments:
            yield _Way(start, firsts, {"name": "comment.line", "end": "$"})
        else:
            forms = [b._replace(node=form) for b in self._branches(pattern) for form in oniguruma.forms(b.node)]
            for branch in forms:
                firsts = oniguruma.first_characters(branch.node)
                yield _Way(_whole(branch), firsts, named)
                if colour not in ("variable", "number") and (spread := _over_lines(branch)):
                    yield _Way(spread[0], firsts, {**named, **spread[1]})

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

    def _entering(self, mode: str, is_switch: bool, colour: str) -> Rule:
        """A mode lasts from what pushes it to what pops it. One in which blanks are text is a string."""
        is_text = not dict(zip(self.grammar.modes, self.reader.lexicon.has_blanks, strict=True))[mode]
        is_whole = not is_switch and (colour == "string" or not is_text)
        strings = [p for kind, p in self.tokens if p.moves and colour_of(self.vocabulary, kind) == "string"]
        closing = [{"name": "string.quoted", "match": self._spelling(pattern)} for pattern in self._in(mode, strings)]
        return {
            **({"endCaptures": {"0": {"patterns": closing}}} if closing and not is_text else {}),
            "name" if is_whole else "contentName": "string.quoted" if is_text else "meta.embedded",
            "end": f"(?={self._closers(mode)})" if is_switch else self._closers(mode),
            "patterns": [{"include": f"#mode-{mode}"}],
            "applyEndPatternLast": is_text,
        }


def _whole(branch: Branch) -> str:
    return oniguruma.from_re(branch.before) + oniguruma.from_tree(branch.node) + oniguruma.from_re(branch.after)


def _nested(rule: Rule, start: str, depth: int = _DEEPEST_NESTING) -> Rule:
    return {**rule, "patterns": [{"begin": start, **_nested(rule, start, depth - 1)}]} if depth else rule


def _over_lines(branch: Branch) -> tuple[str, Rule] | None:
    """The opener and the rule for a pattern that is an opener, repetitions that can hold a line end, and a closer.

    It also ends before what neither repeats nor closes it, so that an open string runs no further than it could.
    """
    items = oniguruma.flattened(branch.node)
    loops = [(index, item) for index, item in enumerate(items) if isinstance(item, Times) and item.most is None]
    first = next((index for index, item in loops if oniguruma.can_hold_line_end(item)), 0)
    # A last repetition that cannot be empty is part of the closer, as the stars before the slash of a comment are.
    body = [(index, item) for index, item in loops if index == first or (index > first and not item.least)]
    if not first or body[-1][0] == len(items) - 1:
        return None
    opener = [item for item in items[:first] if not oniguruma.can_hold_line_end(item)]
    closer = oniguruma.from_tree(Chain(tuple(items[body[-1][0] + 1 :])))
    if not opener:
        return None
    is_lazy = any(item.lazy for _, item in body)
    return oniguruma.from_re(branch.before) + oniguruma.from_tree(Chain(tuple(opener))), {
        "end": closer if is_lazy else rf"{closer}|(?=[\s\S])",
        "patterns": [{"match": oniguruma.from_tree(item.item)} for _, item in body],
        "applyEndPatternLast": not is_lazy,
    }
