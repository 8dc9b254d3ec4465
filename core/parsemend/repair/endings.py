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
    known = (draft.vocabulary.examples, draft.reader.supplied, draft.parser.bnf.line_tokens)
    yield (), base
    for kind in islice(draft.vocabulary.completer.terminals(base), most):
        if not any(kind in kinds for kinds in known) or not stack.feed(kind):
            return
        added.append(kind)
        draft.judge.steps += 100 + stack.top
        yield tuple(added), stack.copy()
