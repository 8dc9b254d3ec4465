"""Semantic tokens: of a whole document, of a range, and as the change from an earlier answer."""

from __future__ import annotations

from array import array
from itertools import count

from lsprotocol import types

from parsemend.features.colouring import Colouring
from parsemend.grammar.name_kinds import COLOURS
from parsemend.scan.arrays import looked_up, zeros
from parsemend.scan.columns import steps_of
from parsemend_lsp.document import View
from parsemend_lsp.loans import lent
from parsemend_lsp.projects import Projects
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Workspace

PROVIDER = {
    "legend": {"tokenTypes": list(COLOURS), "tokenModifiers": ["declaration", "readonly"]},
    "full": {"delta": True},
    "range": True,
}

_ROW = 5
"""The numbers of one token."""
_TYPES = array("i", [code // 4 for code in range(4 * len(COLOURS))])
_MODIFIERS = array("i", [code % 4 for code in range(4 * len(COLOURS))])
_ANSWERS_KEPT = 2
"""A client may have dropped the last one."""


class Colours:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects, self._numbers = workspace, projects, count(1)
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL: self.whole,
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_FULL_DELTA: self.whole,
            types.TEXT_DOCUMENT_SEMANTIC_TOKENS_RANGE: self.in_range,
        }

    def _colouring(self, view: View) -> Colouring:
        with lent(self.projects, view) as loan:
            return loan.colouring()

    def in_range(self, params: types.SemanticTokensRangeParams) -> Later | None:
        def answer(view: View) -> Json:
            colouring = self._colouring(view)
            return {"data": _rows(view.text, colouring, colouring.between(*view.text.span(params.range)))}

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def whole(self, params: types.SemanticTokensParams | types.SemanticTokensDeltaParams) -> Later | None:
        earlier = params.previous_result_id if isinstance(params, types.SemanticTokensDeltaParams) else ""

        def answer(view: View) -> Json:
            colouring, sent, result = self._colouring(view), view.history.colourings, str(next(self._numbers))
            view.history.colourings = dict([*sent.items(), (result, colouring)][-_ANSWERS_KEPT:])
            if earlier in sent:
                return {"resultId": result, "edits": _edits(view.text, sent[earlier], colouring)}
            return {"resultId": result, "data": _rows(view.text, colouring, range(len(colouring.codes)))}

        return self.workspace.later(params.text_document.uri, answer, passive=True)


def _rows(text: Text, colouring: Colouring, patches: range) -> list[int]:
    """The first is placed from the start of the text."""
    starts, ends, codes = (column[patches.start : patches.stop] for column in colouring[1:])
    steps = steps_of(starts, ends, text.lines.starts, text.wide)
    columns = (*steps, looked_up(codes, _TYPES), looked_up(codes, _MODIFIERS))
    rows = zeros(_ROW * len(codes))
    for place, column in enumerate(columns if codes else ()):
        rows[place::_ROW] = column
    return rows.tolist()


def _edits(text: Text, old: Colouring, new: Colouring) -> list[Json]:
    head, tail = new.ends_like(old)
    patches, removed = range(head, len(new.codes) - tail), len(old.codes) - tail - head
    if not (patches or removed):
        return []
    before = min(head, 1)  # the first new one is placed from the one before it
    data = _rows(text, new, range(head - before, patches.stop))[_ROW * before :]
    return [{"start": _ROW * head, "deleteCount": _ROW * removed, "data": data}]
