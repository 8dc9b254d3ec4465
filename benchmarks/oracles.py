"""Holds the bundled Python and TOML to their own parsers: python -m benchmarks.oracles --help"""

from __future__ import annotations

import argparse
import json
import re
import subprocess
import tokenize
import tomllib
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from random import Random

from parsemend.language import Language
from parsemend.paragraph.options import Options
from parsemend.project.catalog import Catalog

_DUMPS = """
import ast, hashlib, json, sys, warnings
warnings.simplefilter("ignore")
def digest(text):
    try:
        return hashlib.sha1(ast.dump(ast.parse(text)).encode("utf-8", "replace")).hexdigest()
    except (SyntaxError, ValueError, RecursionError):
        return None
json.dump([digest(text) for text in json.load(sys.stdin)], sys.stdout)
"""
_WORD = re.compile(r"\w+|[^\w\s]|\n *")
_MOST_MUTATED_CHARACTERS = 3000
OF_MEANING = re.compile("Cannot|Duplicate|Invalid date")
"""How tomllib's complaints begin when the syntax is right."""


def trees(python: str, texts: list[str]) -> list[str | None]:
    """For each text, a digest of what that Python's `ast.parse` gives; None for an error."""
    done = subprocess.run([python, "-c", _DUMPS], input=json.dumps(texts), capture_output=True, text=True, check=True)
    found: list[str | None] = json.loads(done.stdout)
    return found


def accepts(language: Language, text: str) -> bool:
    parser = language.parser
    return parser.accepts(text)


def library(python: str) -> Iterator[tuple[Path, str]]:
    where = subprocess.check_output([python, "-c", "import os; print(os.path.dirname(os.__file__))"], text=True)
    for path in sorted(Path(where.strip()).rglob("*.py")):
        with suppress(SyntaxError, UnicodeError), tokenize.open(path) as file:
            if "site-packages" not in path.parts:
                yield path, file.read()


def mutant(text: str, random: Random) -> str:
    """One word, mark or margin is dropped, doubled, replaced or added. Those of strings and comments count too."""
    words = list(_WORD.finditer(text))
    word, other = random.choice(words), random.choice(words)[0]
    new = random.choice(["", other, f"{word[0]} {other}", word[0] * 2, word[0][:-1]])
    return text[: word.start()] + new + text[word.end() :]


def statements(text: str) -> list[str]:
    """Stretches of a file from one unindented definition to the next."""
    parts = re.split(r"(?m)^(?=def |class |async def )", text)
    return [part for part in parts if 40 < len(part) < _MOST_MUTATED_CHARACTERS]


def check_library(language: Language, python: str, verbose: bool) -> list[str]:
    """Gives the correct files."""
    paths, texts = zip(*library(python), strict=True)
    correct = [row for row in zip(paths, texts, trees(python, list(texts)), strict=True) if row[2]]
    accepted = [row for row in correct if accepts(language, row[1])]
    results = [language.paragrapher.laid_out(language.parse(text), Options()) for _, text, _ in accepted]
    kept = [row for row, tree in zip(accepted, trees(python, results), strict=True) if tree == row[2]]
    print(f"{python}: {len(correct)} correct files, {len(accepted)} accepted, {len(kept)} formatted to the same tree")
    for path in sorted({row[0] for row in correct} - {row[0] for row in kept}) if verbose else ():
        print(f"  {path}")
    return [text for _, text, _ in correct]


def check_mutants(language: Language, python: str, texts: list[str], count: int, seed: int, verbose: bool) -> None:
    parts, random = [part for text in texts for part in statements(text)], Random(seed)
    parts = [part for part, tree in zip(parts, trees(python, parts), strict=True) if tree]
    mutants = [mutant(random.choice(parts), random) for _ in range(count)]
    verdicts = [tree is not None for tree in trees(python, mutants)]
    others = [text for text, verdict in zip(mutants, verdicts, strict=True) if accepts(language, text) != verdict]
    print(f"{count} mutants, {verdicts.count(False)} of them wrong: {len(others)} judged otherwise")
    for text in others if verbose else ():
        print(f"  {'accepted' if accepts(language, text) else 'rejected'}: {text!r}")


def check_toml(language: Language, suite: Path) -> None:
    """A file that is not UTF-8 is left out, since the language sees only text."""
    counts = {"valid": [0, 0], "invalid": [0, 0]}
    for path in sorted(suite.glob("*valid/**/*.toml")):
        kind = path.relative_to(suite).parts[0]
        try:
            value = tomllib.loads(text := path.read_bytes().decode())
        except UnicodeError:
            continue
        except tomllib.TOMLDecodeError as error:
            if kind == "valid" or OF_MEANING.match(str(error)):
                print(f"  left out, being {'past TOML 1.0' if kind == 'valid' else 'no fault of syntax'}: {path.name}")
                continue
            agrees = not accepts(language, text)
        else:
            laid_out = language.paragrapher.laid_out(language.parse(text), Options())
            agrees = accepts(language, text) and repr(tomllib.loads(laid_out)) == repr(value)
        counts[kind] = [counts[kind][0] + 1, counts[kind][1] + agrees]
    for kind, (total, agreed) in counts.items():
        print(f"TOML, {kind}: agrees on {agreed} of {total}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pythons", nargs="*", help="each one's library is read; the last judges the mutants")
    parser.add_argument("--toml", type=Path, help="the folder `tests` of toml-test")
    parser.add_argument("--mutants", type=int, default=20_000)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("-v", "--verbose", action="store_true")
    options, catalog = parser.parse_args(), Catalog()
    python = catalog.load(catalog.locate("python"))
    libraries = [check_library(python, command, options.verbose) for command in options.pythons]
    if libraries:
        check_mutants(python, options.pythons[-1], libraries[-1], options.mutants, options.seed, options.verbose)
    if options.toml:
        check_toml(catalog.load(catalog.locate("toml")), options.toml)


if __name__ == "__main__":
    main()
