"""Proposes edits of one token: any near the error, and an opener or a closer wherever the indentation is odd."""

from __future__ import annotations

from collections.abc import Iterator

from parsemend.grammar.roles import VALUE
from parsemend.repair.candidates import Candidate, Step
from parsemend.repair.draft import Draft
from parsemend.repair.sites import all_sites, near_sites
from parsemend.scan.arrays import Ints


def propose(draft: Draft) -> Iterator[Candidate]:
    near, vocabulary = near_sites(draft), draft.vocabulary
    for site in all_sites(draft):
        yield from _at(draft, site, vocabulary.insertable if site in near else vocabulary.structural)


def _at(draft: Draft, site: int, allowed: Ints) -> Iterator[Candidate]:
    """No one can tell which value is lacking. So it gets a placeholder that shows, and not `0` or `true`."""
    vocabulary, edits = draft.vocabulary, draft.judge.single_edits(site, allowed, draft.error)
    showing = {reach for removed, kind, reach in edits if not removed and vocabulary.shapes[kind] in ("name", "string")}
    for removed, kind, reach in edits:
        if removed and vocabulary.examples.get(kind) == draft.tokens.spelling(site):
            continue  # another variant of the same token
        if not removed and reach in showing and vocabulary.shapes[kind] in ("number", VALUE):
            continue
        step = Step(site, removed, (kind,) if kind >= 0 else ())
        code = "unexpected" if kind < 0 else "wrong" if removed else "missing"
        yield draft.candidate(code, step, reach=reach)
