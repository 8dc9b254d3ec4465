"""Whether VS Code's engine, with the generated TextMate grammars, reads files as the scanner does.

python -m benchmarks.textmate CORPUS
"""

from __future__ import annotations

import json
import subprocess
import sys
from functools import cache, partial
from pathlib import Path

from benchmarks.corpus import correct_texts, language_named, print_table
from parsemend.features.highlight import colour_of
from parsemend.features.textmate import textmate_grammar
from parsemend.grammar.model import Literal
from parsemend.language import Language
from parsemend.scan.lines import Lines, split_lines

_SCRIPT = Path(__file__).with_name("textmate.mjs")
_LETTERS = {"comment": "c", "string": "s"}


def _letter(language: Language, kind: int, word: str) -> str:
    """c for a comment, s for a string, k for a keyword; and ? for a word that the parser may take for one or not."""
    terminals, vocabulary = language.parser.reader.terminals_of(kind), language.vocabulary
    are_keywords = [vocabulary.is_keyword(terminal) for terminal in terminals]
    if any(are_keywords) and any(map(str.isalpha, word)):
        is_plain = all(isinstance(own.opener, Literal) for own in language.bnf.symbols[terminals[0]].patterns)
        return "k" if all(are_keywords) and is_plain else "?"
    return _LETTERS.get(colour_of(vocabulary, terminals[0]), " ") if terminals else " "


def _by_scanner(language: Language, text: str) -> str:
    tokens, found = language.parse(text).written, [" "] * len(text)
    for start, end in zip(tokens.comment_starts, tokens.comment_ends, strict=True):
        found[start:end] = "c" * (end - start)
    letters = cache(partial(_letter, language))
    for kind, start, end in zip(tokens.kinds, tokens.starts, tokens.ends, strict=True):
        found[start:end] = letters(kind, text[start:end]) * (end - start)
    return "".join(found)


def disagreements(language: Language, texts: list[str]) -> list[list[str]]:
    """For each text, the first lines of which the two read some character otherwise."""
    texts = ["\n".join(split_lines(text)) for text in texts]
    asked = json.dumps({"grammar": textmate_grammar(language.vocabulary, "source.test"), "texts": texts})
    done = subprocess.run(["node", _SCRIPT], input=asked, stdout=subprocess.PIPE, text=True, check=True)
    found = []
    for text, theirs in zip(texts, json.loads(done.stdout), strict=True):
        rows = enumerate(zip(text, _by_scanner(language, text), theirs, strict=True))
        wrong = [at for at, (c, own, other) in rows if own not in (other, "?") and not c.isspace()]
        lines = Lines(text)
        found.append([lines.content(line) for line in sorted(set(map(lines.line_of, wrong)))[:3]])
    return found


def main(corpus: str) -> None:
    rows = []
    for name in ("algol68", "json", "lua", "modula2", "pascal", "xpl"):
        found = disagreements(language_named(name), correct_texts(Path(corpus), name))
        rows.append([name, str(len(found)), str(found.count([]))])
        sys.stderr.writelines(f"{name}: {lines[0][:100]}\n" for lines in found if lines)
    print_table(["language", "files", "read alike"], rows)


if __name__ == "__main__":
    main(*sys.argv[1:])
