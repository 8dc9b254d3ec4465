"""What an editor can know of a language without a server: its comments, brackets, quotes and indentation."""

from __future__ import annotations

from typing import Any, NamedTuple

from parsemend.features.highlight import colour_of
from parsemend.grammar import roles
from parsemend.grammar.bnf import MIRRORS
from parsemend.grammar.layout_lines import LayoutLines
from parsemend.grammar.model import Literal
from parsemend.repair.vocabulary import LINE_MARKS, Vocabulary

_USUAL_OPENERS = (*LINE_MARKS, "'", "!", "*>", "REM")
_USUAL_PAIRS = (("/*", "*/"), ("(*", "*)"), ("<!--", "-->"), ("{-", "-}"), ("#|", "|#"), ("{", "}"))
"""To try on a language whose comments are written as patterns."""

TYPING = {"editor.formatOnType": True, "editor.acceptSuggestionOnEnter": "smart", "editor.wordBasedSuggestions": "off"}
"""With these, the server indents, and Enter after a whole word makes a new line."""


class Profile(NamedTuple):
    line_comment: str | None
    block_comment: tuple[str, str] | None
    brackets: list[tuple[str, str]]
    quotes: list[str]
    indent: int = 2  # blanks for each level; 0 for a tab

    def editor_settings(self) -> dict[str, Any]:
        """VS Code's defaults for the language."""
        return {**TYPING, "editor.insertSpaces": self.indent > 0, "editor.tabSize": self.indent or 4}

    def configuration(self) -> dict[str, Any]:
        """In the form of VS Code's language configuration."""
        comments = {"lineComment": self.line_comment, "blockComment": self.block_comment}
        pairs = [*self.brackets, *((quote, quote) for quote in self.quotes)]
        return {
            "comments": {key: value for key, value in comments.items() if value},
            "brackets": self.brackets,
            "autoClosingPairs": [{"open": a, "close": b, "notIn": ["string", "comment"]} for a, b in pairs],
        }


def profile(vocabulary: Vocabulary, layout: LayoutLines) -> Profile:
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
    return Profile(
        next(iter(lines), None),
        next(iter(pairs), None),
        brackets,
        vocabulary.quotes,
        0 if layout.tabs else layout.indent,
    )


def _is_comment(vocabulary: Vocabulary, text: str) -> bool:
    """Whether a text is one comment, be that skipped or a token of the rules."""
    reader = vocabulary.parser.reader
    tokens = reader.scanner.scan_part(text)
    solid = [kind for index, kind in enumerate(tokens.kinds) if tokens.spelling(index).strip()]
    colours = [colour_of(vocabulary, reader.terminals_of(kind)[0]) for kind in solid]
    return colours + ["comment"] * len(tokens.comment_starts) == ["comment"]
