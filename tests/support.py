"""What many tests share."""

import os
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path

import pytest

from parsemend.errors import GrammarError, Source
from parsemend.importers.convert import import_grammar
from parsemend.language import Language
from parsemend.paragraph.options import Options
from parsemend.parse.tree import Node
from parsemend.project.catalog import Catalog
from parsemend.project.discovery import bundled as bundled_offers
from parsemend.scan.edits import apply_edits

ROOT = Path(__file__).parent.parent
PARSEMEND = [sys.executable, "-P", "-m", "parsemend_cli"]
LANGUAGES = [offer.name for offer in bundled_offers()]
WORDS = "token NAME = /[a-z]+/\ntoken NUMBER = /\\d+/\n"
ROUNDS = int(os.environ.get("PARSEMEND_TEST_ROUNDS", "1"))
"""A larger number makes the seeded tests go on for longer."""


@cache
def bundled(name):
    catalog = Catalog()
    return catalog.load(catalog.locate(name))


def from_text(text, method=None):
    return Language(Catalog().grammar(Source(os.path.abspath("test.grammar"), text)), method)


def example(path, method=None):
    catalog = Catalog()
    return Language(catalog.grammar(catalog.source(str(ROOT / "examples" / path))), method, trusted=True)


def faults_of(text, method=None):
    """Errors and warnings alike."""
    try:
        return from_text(text, method).warnings
    except GrammarError as error:
        return error.faults


def imported(name, text, **options):
    """A grammar of another notation as a language, and the notes on it."""
    grammar, notes = import_grammar(str(write(name, text)), **options)
    assert accepts(bundled("grammar"), grammar)
    return from_text(grammar), [f"{line}: {message}" for _, line, message in notes]


def shape_of(language, text):
    """The tree, with brackets round each node of several tokens."""

    def shown(node):
        parts = [part for part in map(shown, node.children) if part]
        return node.text if node.is_token else f"({' '.join(parts)})" if len(parts) > 1 else "".join(parts)

    parse = language.parse(text)
    assert parse.problems == []
    return shown(Node(parse.tree, parse.tree.top))


def accepts(language, text):
    parser = language.parser
    return parser.derive(parser.terminals(parser.reader.scan(text))) is not None


def words(language, text):
    tokens = language.parser.reader.scan(text)
    return [tokens.spelling(index) for index in range(len(tokens) - 1)]


def formatted(language, text, **options):
    return apply_edits(text, language.paragrapher.edits(language.parse(text), Options(**options)))


def sample_path(name):
    if name == "grammar":
        return ROOT / "grammars/jsonc/jsonc.grammar"
    return min((ROOT / "grammars" / name / "samples").iterdir())


def sample(name):
    return sample_path(name).read_text("utf-8")


def write(path, text):
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text if isinstance(text, bytes) else text.encode())
    return path


def cli(*arguments, stdin="", **more):
    command = [*PARSEMEND, *map(str, arguments)]
    return subprocess.run(command, input=stdin, capture_output=True, encoding="utf-8", timeout=300, **more)


def tool(name):
    """A program beside our Python or on the PATH. Where it is missing the test is skipped, except in CI."""
    found = shutil.which(name, path=os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]]))
    if not found:
        assert not os.environ.get("PARSEMEND_TEST_ALL"), f"{name} is not installed"
        pytest.skip(f"{name} is not installed")
    return found
