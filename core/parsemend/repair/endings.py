"""What would finish the text at a place."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from parsemend.parse.recogniser import Stack
from parsemend.repair.draft import Draft


def endings(draft: Draft, site: int, most: int | None) -> Iterator[tuple[tuple[int, ...], Stack]]:
    """Ever more of what would finish the text at a site, each with the stack that it leads to."""
    base = draft.judge.stack_at(site).copy()
    stack, added = base.copy(), list[int]()
    yield (), base
    for kind in islice(draft.vocabulary.completer.terminals(base), most):
        is_known = (
            kind in draft.vocabulary.examples or kind in draft.reader.supplied or kind in draft.parser.bnf.line_tokens
        )
        if not is_known or not stack.feed(kind):
            return
        added.append(kind)
        draft.judge.steps += 100 + stack.top
        yield tuple(added), stack.copy()
