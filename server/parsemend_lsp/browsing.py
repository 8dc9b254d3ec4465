"""The requests that only look: folds, selections, and the partners of a word."""

from __future__ import annotations

from lsprotocol import types

from parsemend.features import structure
from parsemend_lsp.bulk_json import Form, Table, decimal
from parsemend_lsp.document import View
from parsemend_lsp.loans import lent
from parsemend_lsp.projects import Projects
from parsemend_lsp.transport import Encoded, Handler, Json, Later
from parsemend_lsp.workspace import Workspace

_KINDS = ("", ',"kind":"comment"')
_FOLD = Form('{"startLine":$,"endLine":$$},', [decimal, decimal, _KINDS.__getitem__])


class Browsing:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects = workspace, projects
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_FOLDING_RANGE: self.folds,
            types.TEXT_DOCUMENT_SELECTION_RANGE: self.selections,
            types.TEXT_DOCUMENT_DOCUMENT_HIGHLIGHT: self.partners,
        }

    def folds(self, params: types.FoldingRangeParams) -> Later | None:
        def answer(view: View) -> Encoded:
            history = view.history
            folds = history.folds(view.language, view.parse)
            table = Table([folds.firsts, folds.lasts, folds.is_comment])
            history.written_folds = written = _FOLD.written(table, history.written_folds)
            return written.encoded()

        return self.workspace.later(params.text_document.uri, answer, passive=True)

    def selections(self, params: types.SelectionRangeParams) -> Later | None:
        def chain(view: View, position: types.Position) -> Json:
            found: Json = {}
            for span in reversed(structure.selections(view.parse.tree, view.text.offset(position))):
                found = {"range": view.text.range(*span), **({"parent": found} if found else {})}
            return found

        return self.workspace.later(params.text_document.uri, lambda view: [chain(view, p) for p in params.positions])

    def partners(self, params: types.DocumentHighlightParams) -> Later | None:
        def answer(view: View) -> list[Json]:
            offset = view.text.offset(params.position)
            with lent(self.projects, view) as loan:
                names = loan.names()
                if symbol := names.symbol_at(offset):
                    spans = [(start, end) for _, start, end in names.places(symbol, everywhere=False)]
                else:
                    spans = structure.partners(view.parse.tree, view.language.shapes, offset)
            return [{"range": view.text.range(*span)} for span in spans]

        return self.workspace.later(params.text_document.uri, answer, passive=True)
