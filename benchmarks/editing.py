"""What a key costs, beside the peers in one run: python -m benchmarks.editing CORPUS [PART...]"""

from __future__ import annotations

import re
import statistics
import time
from collections import defaultdict
from contextlib import ExitStack
from pathlib import Path
from random import Random

from benchmarks import peers
from benchmarks.corpus import language_named
from benchmarks.long_texts import long_text
from benchmarks.timing import HERE, PARSEMEND, Rows, run_parts
from benchmarks.typist import REQUESTS, typist_in
from parsemend.scan.edits import Edit

JSON_SERVER = [str(HERE / "node_modules/.bin/vscode-json-language-server"), "--stdio"]
LANGUAGES = ("json", "lua", "pascal", "python")
_TURNS, _KEYS_A_TURN, _EDITS = 20, 25, 60
_OF_A_KEY = ("diagnostics", "completion", "colours")
"""Their answers do not grow with the file."""

Times = dict[str, list[float]]


def _spread(times: list[float]) -> str:
    """The median and the 95th percentile."""
    return f"{statistics.median(times):,.1f} / {sorted(times)[len(times) * 95 // 100]:,.1f}" if times else ""


def _typed(editors: list[tuple[list[str], str, str]], requests: tuple[str, ...]) -> list[Times]:
    """Each is a command, a language and a text. They take turns, so that all meet the same spells of a busy machine."""
    found: list[Times] = [defaultdict(list) for _ in editors]
    with ExitStack() as stack:
        servers = [stack.enter_context(typist_in(*editor)) for editor in editors]
        for turn in range(_TURNS):
            for server, times in zip(servers, found, strict=True):
                for request, more in server.edit(_KEYS_A_TURN, turn, requests).items():
                    times[request] += more
    return found


def keys(corpus: Path) -> Rows:
    servers = [(JSON_SERVER, "json"), *(([PARSEMEND, "serve"], name) for name in LANGUAGES)]
    editors = [(command, name, long_text(corpus, name, 10_000)) for command, name in servers]
    for label, times in zip(("VS Code's JSON server", *LANGUAGES), _typed(editors, REQUESTS), strict=True):
        yield [label, *(_spread(times[request]) for request in (*REQUESTS, "all"))]


def growth(corpus: Path) -> Rows:
    """The longer text is the shorter ten times over, so the same kinds of line are retyped in both."""
    for name in LANGUAGES:
        texts = (long_text(corpus, name, 10_000, times) for times in (1, 10))
        small, large = _typed([([PARSEMEND, "serve"], name, text) for text in texts], _OF_A_KEY)
        ratios = (statistics.median(large[request]) / statistics.median(small[request]) for request in _OF_A_KEY)
        yield [name, *(f"{_spread(large[r])} ({ratio:.1f})" for r, ratio in zip(_OF_A_KEY, ratios, strict=True))]


def _tree_times(name: str, text: str, edits: list[Edit]) -> tuple[list[float], list[float]]:
    """Each parser is told what the edit is, and has the edited text already."""
    language, peer, data = language_named(name), peers.tree_sitter_parser(name), text.encode()
    parse, tree, own, theirs = language.parse(text), peer.parse(data), [], []
    for edit in edits:
        original = language.parse(parse.written.edition, parse)
        assert parse.tree.root == original.tree.root  # each edit starts from the same tree
        edition, old = parse.written.edition.edited([edit]), tree.copy()
        start, end, changed = len(text[: edit.start].encode()), len(text[: edit.end].encode()), edition.text.encode()
        line, column = data.count(b"\n", 0, start), start - data.rfind(b"\n", 0, start) - 1
        points = [(line, column + length) for length in (0, end - start, len(edit.text))]
        started = time.perf_counter()
        assert language.parse(edition, original).tree
        between = time.perf_counter()
        old.edit(start, end, start + len(edit.text), *points)
        peer.parse(changed, old)
        own.append(1000 * (between - started))
        theirs.append(1000 * (time.perf_counter() - between))
    return own, theirs


def trees(corpus: Path) -> Rows:
    for name in peers.TREE_SITTER:
        text, random = long_text(corpus, name, 10_000, 10), Random(1)
        tokens = language_named(name).parse(text).written
        spelt = [(tokens.starts[index], tokens.spelling(index)) for index in range(len(tokens))]
        words = random.sample([start for start, word in spelt if re.fullmatch(r'"?[a-z_]{9,}"?', word)], _EDITS)
        commas = random.sample([start for start, word in spelt if word == ","], _EDITS)
        for work, edits in (
            ("a letter added to a word", [Edit(start + 2, start + 2, "x") for start in words]),
            ("a comma dropped", [Edit(start, start + 1, "") for start in commas]),
        ):
            yield [name, work, *map(_spread, _tree_times(name, text, edits))]


def memory(corpus: Path) -> Rows:
    """The outline and the folds are asked for only now and then, since their answers take most of the time."""
    with typist_in([PARSEMEND, "serve"], "lua", long_text(corpus, "lua", 10_000, 10)) as server:
        sizes = []
        for seed in range(10):
            server.edit(980, seed, _OF_A_KEY)
            server.edit(20, seed, REQUESTS)
            sizes.append(server.megabytes("VmRSS"))
        yield [f"{size:.0f} MB" for size in (sizes[0], sizes[4], sizes[9], server.megabytes("VmHWM"))]


if __name__ == "__main__":
    run_parts(
        __doc__,
        [
            (keys, ["10,000 lines", *REQUESTS, "all"]),
            (growth, ["100,000 lines", *_OF_A_KEY]),
            (trees, ["100,000 lines", "edit", "Parsemend", "tree-sitter"]),
            (memory, ["after 1,000 keys", "5,000", "10,000", "peak"]),
        ],
    )
