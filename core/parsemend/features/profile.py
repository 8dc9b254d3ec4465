"""What an editor can know of a language without a server: its comments, brackets, quotes and colours."""

from __future__ import annotations

import re
from typing import Any, NamedTuple

from parsemend.features.highlight import colour_of
from parsemend.grammar import roles
from parsemend.grammar.bnf import MIRRORS
from parsemend.grammar.model import Literal, Pattern
from parsemend.grammar.regex import for_re
from parsemend.repair.vocabulary import LINE_MARKS, Vocabulary

_USUAL_OPENERS = (*LINE_MARKS, "'", "!", "*>", "REM")
_USUAL_PAIRS = (("/*", "*/"), ("(*", "*)"), ("<!--", "-->"), ("{-", "-}"), ("#|", "|#"), ("{", "}"))
"""To try on a language whose comments are written as patterns."""


class Profile(NamedTuple):
    line_comment: str | None
    block_comment: tuple[str, str] | None
    brackets: list[tuple[str, str]]
    quotes: list[str]

    def configuration(self) -> dict[str, Any]:
        """In the form of VS Code's language configuration."""
        comments = {"lineComment": self.line_comment, "blockComment": self.block_comment}
        quotes = [{"open": quote, "close": quote, "notIn": ["string", "comment"]} for quote in self.quotes]
        return {
            "comments": {key: value for key, value in comments.items() if value},
            "brackets": self.brackets,
            "autoClosingPairs": [*({"open": opener, "close": closer} for opener, closer in self.brackets), *quotes],
        }


def profile(vocabulary: Vocabulary) -> Profile:
    bnf = vocabulary.bnf
    literal = [(p.opener.text, p.closer) for p in bnf.grammar.comments if isinstance(p.opener, Literal)]
    blocks = (
        (opener, closer.text if isinstance(closer, Literal) else "".join(MIRRORS.get(c, c) for c in opener[::-1]))
        for opener, closer in literal
        if closer
    )
    openers = (kind for kind in range(bnf.terminals) if vocabulary.roles[kind] == roles.OPENER)
    brackets = [
        (bnf.symbols[a].text, bnf.symbols[b].text) for a in openers for b in range(bnf.terminals) if bnf.mirrors(a, b)
    ]
    lines = [opener for opener, closer in literal if not closer]
    lines = lines or [opener for opener in _USUAL_OPENERS if _is_comment(vocabulary, f"{opener} a, 1\n")]
    pairs = list(blocks) or [pair for pair in _USUAL_PAIRS if _is_comment(vocabulary, " a\n1 ".join(pair))]
    return Profile(next(iter(lines), None), next(iter(pairs), None), brackets, vocabulary.quotes)


def _is_comment(vocabulary: Vocabulary, text: str) -> bool:
    """Whether a text is one comment, be that skipped or a token of the rules."""
    reader = vocabulary.parser.reader
    tokens = reader.scanner.scan_part(text)
    solid = [kind for index, kind in enumerate(tokens.kinds) if tokens.spelling(index).strip()]
    colours = [colour_of(vocabulary, reader.terminals_of(kind)[0]) for kind in solid]
    return colours + ["comment"] * len(tokens.comment_starts) == ["comment"]


def textmate_grammar(vocabulary: Vocabulary, scope: str) -> dict[str, Any]:
    """Colours for the moment before the server answers. Where the two differ, the server's win."""
    bnf = vocabulary.bnf

    def rule(name: str, pattern: Pattern, is_comment: bool = False) -> dict[str, Any]:
        opener = _for_oniguruma(for_re(pattern.opener, bnf.caseless))
        if pattern.closer:
            found = {"name": name, "begin": opener, "end": _for_oniguruma(for_re(pattern.closer, bnf.caseless))}
            return {**found, "patterns": [found]} if pattern.nested else found
        return {"name": name, "match": opener + ".*" * (is_comment and isinstance(pattern.opener, Literal))}

    comments = sorted(bnf.grammar.comments, key=lambda pattern: not pattern.closer)
    rules = [rule("comment.block" if pattern.closer else "comment.line", pattern, True) for pattern in comments]
    colours = {kind: colour_of(vocabulary, kind) for kind in range(bnf.terminals)}
    for kind in (kind for kind, colour in colours.items() if colour == "string"):
        quote, example = vocabulary.examples.get(kind, "")[:1], vocabulary.examples.get(kind, "")
        if vocabulary.parser.reader.kind_of(f"{quote}\n{example[1:]}") == kind:  # it can span lines; a match cannot
            rules.append({"name": "string.quoted", "begin": re.escape(quote), "end": re.escape(quote)})
        else:
            rules += (rule("string.quoted", pattern) for pattern in bnf.symbols[kind].patterns)
    for role, name in ((False, "keyword.control"), (True, "constant.language")):
        kinds = [
            k for k, colour in colours.items() if colour == "keyword" and (vocabulary.roles[k] == roles.VALUE) == role
        ]
        if words := sorted(re.escape(word) for kind in kinds for word in bnf.symbols[kind].spellings):
            rules.append(
                {"name": name, "match": f"{'(?i)' * bnf.caseless}(?<![\\w#$@])(?:{'|'.join(words)})(?![\\w#$@])"}
            )
    numbers = [
        pattern for kind, colour in colours.items() if colour == "number" for pattern in bnf.symbols[kind].patterns
    ]
    rules += ({**(found := rule("constant.numeric", p)), "match": f"(?<!\\w){found['match']}"} for p in numbers[::-1])
    return {"scopeName": scope, "patterns": rules}


def _for_oniguruma(pattern: str) -> str:
    """Of Python's flags it has only `i` under that name."""
    return re.sub(r"\(\?([ais]+):", lambda group: f"(?{'i' * ('i' in group[1])}:", pattern)
