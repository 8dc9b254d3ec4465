"""An edit can change what a language's hook makes of its neighbours, so here the hook is asked again."""

from __future__ import annotations

from array import array
from collections.abc import Iterator

from parsemend.grammar.bnf import END
from parsemend.grammar.roles import CLOSER, OPENER, SEPARATOR
from parsemend.repair.candidates import Candidate, Features, Step
from parsemend.repair.draft import Draft
from parsemend.repair.propose.misspellings import respellings
from parsemend.repair.text_edits import carry_out
from parsemend.scan.arrays import Ints
from parsemend.scan.tokens import INSERTED, Origin, Tokens

_BEFORE, _AFTER = 50, 20
"""How many tokens around the error the hook is shown."""
_SITES_BEFORE, _SITES_AFTER = 4, 8
"""A hook looks ahead, so the mistake can lie past the place where the parser stops."""
_MOST_CHECKED = 5


def propose(draft: Draft) -> Iterator[Candidate]:
    if not draft.reader.hook:
        return
    window = range(max(0, draft.error - _BEFORE), min(len(draft.tokens) - 1, draft.error + _AFTER))
    unedited = _kinds_after(draft, window, Step(window.start, 0))
    for step, traits in [*((own, {}) for own in _steps(draft, window)), *_respellings(draft, window)]:
        edited, place = _kinds_after(draft, window, step), step.at - window.start
        was = unedited[:place] + array("i", [-1] * len(step.added)) + unedited[place + step.removed :]
        now = draft.tokens.kinds[window.start : window.stop]
        now[place : place + step.removed] = array("i", step.added)
        if len(edited) == len(was) == len(now):
            # The hook does not see what encloses the window, so only what the edit changes is believed.
            kinds = array("i", [new if new != old else kind for new, old, kind in zip(edited, was, now, strict=True)])
            if (reach := draft.judge.reach(window.start, kinds, window.stop)) > 0:
                code = (
                    "misspelt" if traits else "unexpected" if not step.added else "wrong" if step.removed else "missing"
                )
                yield draft.candidate(code, step, reach=reach).having(traits)


def _respellings(draft: Draft, window: range) -> Iterator[tuple[Step, Features]]:
    for site in range(max(window.start, draft.error - _SITES_BEFORE), min(window.stop, draft.error + _SITES_AFTER)):
        yield from respellings(draft, site) if draft.tokens.is_written(site) else ()


def _steps(draft: Draft, window: range) -> Iterator[Step]:
    vocabulary = draft.vocabulary
    marks = {
        text: kind
        for kind, text in reversed(vocabulary.examples.items())
        if vocabulary.roles[kind] in (OPENER, CLOSER, SEPARATOR) and not vocabulary.is_keyword(kind)
    }
    for site in range(max(window.start, draft.error - _SITES_BEFORE), min(window.stop + 1, draft.error + _SITES_AFTER)):
        yield from (Step(site, 0, (kind,)) for kind in marks.values())
        if draft.tokens.kinds[site] != END:
            yield Step(site, 1)
            if (old := draft.tokens.spelling(site)) in marks:
                yield from (Step(site, 1, (kind,)) for text, kind in marks.items() if text != old)


def _kinds_after(draft: Draft, window: range, step: Step) -> Ints:
    old = draft.tokens
    part = Tokens(draft.text, array("i"), array("i"), array("i"), array("i"), array("i"))
    part.origins = old.origins[:]
    for index in [*window, len(old) - 1]:
        for kind in step.added if index == step.at else ():
            note = part.note(Origin(INSERTED, draft.vocabulary.examples[kind]))
            part.append(kind, old.starts[index], old.starts[index], note)
        if not step.at <= index < step.at + step.removed:
            part.append(old.kinds[index], old.starts[index], old.ends[index], old.notes[index])
    draft.judge.steps += 50 * len(part)
    return draft.reader.retagged(part).kinds[:-1]


def borne_out(draft: Draft, ranked: list[Candidate]) -> list[Candidate]:
    """Without the best candidates that fail once the hook has seen the whole repaired text."""
    starts = draft.tokens.starts
    for rank, candidate in enumerate(ranked[:_MOST_CHECKED] if draft.reader.hook else ()):
        twin = draft.twin()
        carry_out(twin, candidate)
        promised = starts[min(candidate.reach, draft.error + _AFTER, len(starts) - 1)]
        kept = not twin.advance(0) or twin.tokens.starts[twin.error] >= promised
        draft.judge.steps = twin.judge.steps + 20 * len(starts)
        if kept:
            return ranked[rank:]
    return ranked
