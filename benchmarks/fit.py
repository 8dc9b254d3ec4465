"""Refits the ranking of repairs: python -m benchmarks.fit PAIRS GALLERY CORPUS. See docs/benchmarks.md."""

from __future__ import annotations

import argparse
import json
from array import array
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from multiprocessing import Pool
from pathlib import Path
from random import Random
from typing import Any

import numpy
from scipy import optimize, sparse

from benchmarks.corpus import Bare, files_of, language_named
from benchmarks.examples import Example, by_characters, by_place, by_tokens, example, is_correct
from benchmarks.mistakes import SLIPS, Mistaker, broken_texts
from benchmarks.synthetic.choice import IN_LINES, IN_TOKENS, NOT_IN_PAIRS, UNKNOWABLE, make_mistake
from benchmarks.synthetic.excerpts import excerpt
from parsemend.language import Language
from parsemend.project.catalog import Catalog
from parsemend.project.files import read_file
from parsemend.repair.candidates import Features
from parsemend.repair.rank import learned, weights
from parsemend.repair.rank.learning import learn
from parsemend.scan.edits import apply_edits

CREDIT = (
    "Python mistakes from Stack Overflow with their authors' own fixes, collected by Wong, Salimi, Chowdhury and "
    "Hindle (2019) and selected by Considine for Tidyparse"
)
KEPT_ASIDE = 5
"""Every fifth pair, from the first on, is never fitted on."""
_CORPUS = {"lua": 2400, "json": 1400, "pascal": 1600, "xpl": 500, "modula2": 500, "algol68": 800}
_BESIDE_PAIRS, _SLIPS = 1200, 500
_FOR_EACH_GRAMMAR, _LARGEST_TEXT, _FEWEST_EXCERPTS = 32, 60_000, 40
_PENALTY, _FEWEST_USES, _STEPS, _LEAST_WEIGHT = 1.2, 15, 400, 0.02
_AFTERWARDS = {
    **dict.fromkeys(("delete word", "replace name", "replace string", "replace number"), (1.0, 1.0)),
    "further mistake": (1.3, 0.0),
    "disorder, at most a little": (0.25, 0.0),
}
"""Added to the fitted weights of each family. A wrong fix that loses what the person wrote is worse than another wrong
fix, so it must be that much likelier. The synthetic texts get a second mistake more often than real ones do. And much
of the corpus is indented less steadily than what people type in an editor."""

Pair = tuple[str, str]


def counts_of(pairs: list[Pair]) -> learned.Learned:
    python = language_named("python")
    return learn(python.vocabulary, (pair for pair in pairs if is_correct(python, pair[1])), CREDIT)


def real_examples(pairs: list[Pair], part: int) -> list[Example]:
    """Each fourth of the pairs is ranked with the counts of the others; but the last with none."""
    python = Catalog().load(Catalog().locate("python"))
    counts = counts_of([pair for number, pair in enumerate(pairs) if number % 4 != part]) if part < 3 else None
    python.vocabulary.learned = lambda: counts
    group = "Python, with counts" if counts else "Python, without"
    real = [example(python, group, broken, right, by_tokens(python, broken, right)) for broken, right in pairs[part::4]]
    texts = [right for _, right in pairs[part::4]]
    return real + synthetic_examples(python, texts, _BESIDE_PAIRS // 4, f"python {part}", NOT_IN_PAIRS)


def _texts(paths: Iterable[Path]) -> list[str]:
    return [read_file(str(path)).text for path in sorted(paths) if path.stat().st_size < _LARGEST_TEXT]


def _mistakers(language: Language, texts: list[str], random: Random) -> list[Mistaker]:
    texts = [text for text in texts if is_correct(language, text)]
    trees = [language.parse(text).tree for text in texts if text.count("\n") > 30]
    short = [excerpt(tree, random) for tree in trees for _ in range(max(2, _FEWEST_EXCERPTS // len(trees)))]
    found = (Mistaker(language, text, random) for text in texts + short if is_correct(language, text))
    return [mistaker for mistaker in found if len(mistaker.tokens) > 2]


def synthetic_examples(
    language: Language, texts: list[str], count: int, seed: str, kinds: Sequence[str] = IN_TOKENS
) -> list[Example]:
    random, found = Random(seed), list[Example]()
    mistakers = _mistakers(language, texts, random)
    shares = [min(len(own.tokens), 100) for own in mistakers]
    for _ in range(8 * count if mistakers else 0):
        (mistaker,) = random.choices(mistakers, shares)
        kind, edits, right = make_mistake(mistaker, kinds)
        broken = apply_edits(mistaker.text, edits)
        if edits and not is_correct(language, broken) and is_correct(language, right):
            judge = (by_tokens if kind in IN_LINES else by_characters)(language, broken, right)
            judge = by_place(language, broken, edits[0].start) if kind in UNKNOWABLE else judge
            found.append(example(language, kind, broken, right, judge))
        if len(found) == count:
            break
    return found


def of_corpus(corpus: Path, name: str, is_bare: bool, seed: int) -> list[Example]:
    """Also plain slips in whole files; or for a language with no counts from its samples, mistakes in those."""
    count, seeds = _CORPUS[name] // 2, f"{name} {is_bare} {seed}"
    language, texts = Bare(name) if is_bare else language_named(name), _texts(files_of(corpus, name))
    found = synthetic_examples(language, texts, count, seeds)
    if is_bare:
        samples = _texts(Path(Catalog().locate(name)).parent.glob("samples/*"))
        return found + synthetic_examples(language, samples, count // 2, seeds)
    slips = broken_texts(language, [text for text in texts if is_correct(language, text)], SLIPS, 1, _SLIPS, seed)
    pairs = ((apply_edits(text, edits), text) for text, edits in slips)
    return found + [example(language, "slip", *pair, by_characters(language, *pair)) for pair in pairs]


def of_gallery(grammar: Path, seed: int) -> list[Example]:
    files = sorted(path for path in grammar.parent.rglob("*") if path.is_file() and "examples" in path.parts)
    return synthetic_examples(
        Catalog().load(str(grammar)), _texts(files), _FOR_EACH_GRAMMAR, f"{grammar.parent.name} {seed}"
    )


def _done(job: partial[list[Example]]) -> list[Example]:
    return job()


def collected(pairs: list[Pair], gallery: Path, corpus: Path, seed: int) -> Iterator[Example]:
    """The repairs are those that the present weights put near the top."""
    jobs = [partial(real_examples, pairs, part) for part in range(4)]
    jobs += [partial(of_corpus, corpus, name, is_bare, seed) for name in _CORPUS for is_bare in (False, True)]
    jobs += [partial(of_gallery, grammar, seed) for grammar in sorted(gallery.resolve().rglob("imported.grammar"))]
    with Pool(maxtasksperchild=1) as pool:
        for examples in pool.imap(_done, jobs):
            yield from (own for own in examples if own.repairs)


def _matrix(rows: list[Features], names: list[str]) -> Any:
    columns = {name: column for column, name in enumerate(names)}
    places, values, starts = array("i"), array("d"), [0]
    for row in rows:
        known = [name for name in row if name in columns]
        places.extend(map(columns.__getitem__, known))
        values.extend(map(row.__getitem__, known))
        starts.append(len(places))
    return sparse.csr_matrix((values, places, starts), shape=(len(rows), len(names)))


def fitted(examples: list[Example]) -> dict[str, list[float]]:
    """A conditional logit. Beside its repairs each example has one more choice, of score 0: that none is right.

    A weight is the sum of a part that all families of language share, and a part of the family's own.
    """
    uses = Counter(name for own in examples for name in {n for repair in own.repairs for n in repair if repair[n]})
    names = sorted(name for name, count in uses.items() if count >= _FEWEST_USES and name not in weights.NOT_FITTED)
    rows = [repair for own in examples for repair in (*own.repairs, {})]
    right = numpy.array([verdict for own in examples for verdict in (*own.right, not any(own.right))])
    families = numpy.array([own.family for own in examples for _ in range(len(own.repairs) + 1)])
    shared = _matrix(rows, names)
    parts = [sparse.diags((families == family).astype(float)) @ shared for family in weights.FAMILIES]
    matrix = sparse.hstack([shared, *parts], format="csr")
    fixed = numpy.array([sum(own.get(name, 0) * weight for name, weight in weights.NOT_FITTED.items()) for own in rows])
    sizes = numpy.array([len(own.repairs) + 1 for own in examples])
    starts, scale = numpy.cumsum(sizes) - sizes, 1 / numpy.sqrt(1 + matrix.power(2).sum(axis=0).A1 / 100)

    def shares(logits: Any) -> tuple[float, Any]:
        top = numpy.maximum.reduceat(logits, starts)
        odds = numpy.exp(logits - numpy.repeat(top, sizes))
        totals = numpy.add.reduceat(odds, starts)
        return (top + numpy.log(totals)).sum(), odds / numpy.repeat(totals, sizes)

    def loss(scaled: Any) -> tuple[float, Any]:
        own = scaled * scale
        logits = -(matrix @ own + fixed)
        (of_all, expected), (of_right, wanted) = shares(logits), shares(numpy.where(right, logits, -1e9))
        return of_all - of_right + _PENALTY * own @ own, (matrix.T @ (wanted - expected) + 2 * _PENALTY * own) * scale

    start = numpy.zeros(len(scale))
    best = optimize.minimize(loss, start, jac=True, method="L-BFGS-B", options={"maxiter": _STEPS})
    common, *own = (best.x * scale).reshape(-1, len(names))
    sums = ((common + numpy.array(own)).T + [_AFTERWARDS.get(name, (0, 0)) for name in names]).round(3) + 0.0
    return {name: row.tolist() for name, row in zip(names, sums, strict=True) if abs(row).max() >= _LEAST_WEIGHT}


def store(found: dict[str, list[float]]) -> None:
    about = f"Made by benchmarks/fit.py, from synthetic mistakes and from {CREDIT}."
    head = f'"source": {json.dumps(about)},\n"families": {json.dumps(weights.FAMILIES)}'
    rows = ",\n".join(f"{json.dumps(name)}: {row}" for name, row in found.items())
    Path(weights.PATH).write_text(f'{{\n{head},\n"weights": {{\n{rows}\n}}\n}}\n', "utf-8")
    weights.weights_of.cache_clear()


def pairs_to_fit(path: Path) -> list[Pair]:
    cases = map(json.loads, path.read_text("utf-8").splitlines())
    return [(case["broken"], case["fixed"]) for number, case in enumerate(cases) if number % KEPT_ASIDE]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pairs", type=Path, help='Python mistakes: lines of JSON with "broken" and "fixed"')
    parser.add_argument("gallery", type=Path, help="folders that each have an imported.grammar and examples/")
    parser.add_argument("corpus", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    options = parser.parse_args()
    pairs = pairs_to_fit(options.pairs)
    Path(Catalog().locate("python")).with_name(learned.FILE_NAME).write_text(counts_of(pairs).written(), "utf-8")
    store(fitted(list(collected(pairs, options.gallery, options.corpus, options.seed))))


if __name__ == "__main__":
    main()
