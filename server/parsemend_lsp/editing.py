"""The requests that change a text: quick-fixes and formatting."""

from __future__ import annotations

from collections.abc import Callable

from lsprotocol import types

from parsemend.errors import ParsemendError
from parsemend.paragraph.on_type import Indenter
from parsemend.paragraph.options import Options
from parsemend.project.editor_config import from_editorconfig
from parsemend.repair.problems import Problem, preferred_edits, with_alternatives
from parsemend.scan.edits import Edit
from parsemend_lsp.diagnostics import Diagnostics, as_diagnostic
from parsemend_lsp.document import View
from parsemend_lsp.transport import Handler, Json, Later, Refusal
from parsemend_lsp.workspace import Workspace

FIX_ALL = "source.fixAll"
APPLY = "parsemend.applyEdit"
LITERAL_ACTIONS = "text_document.code_action.code_action_literal_support"


class Editing:
    def __init__(self, workspace: Workspace, diagnostics: Diagnostics) -> None:
        self.workspace, self.diagnostics = workspace, diagnostics
        self._begun = ("", 0)  # the document and the line that the last line end began
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_CODE_ACTION: self.code_actions,
            types.WORKSPACE_EXECUTE_COMMAND: self.execute,
            types.TEXT_DOCUMENT_FORMATTING: self.formatting,
            types.TEXT_DOCUMENT_RANGE_FORMATTING: self.formatting,
            types.TEXT_DOCUMENT_ON_TYPE_FORMATTING: self.on_type,
        }

    def code_actions(self, params: types.CodeActionParams) -> Later | None:
        """Fixes are made for the text as it is now, whatever the diagnostics in the request were made for."""
        document = self.workspace.documents.get(params.text_document.uri)

        def wanted(kind: str) -> bool:
            return not params.context.only or any(f"{kind}.".startswith(f"{only}.") for only in params.context.only)

        def answer(view: View) -> list[Json]:
            problems, actions = self.diagnostics.problems(document) if document else [], []
            for problem in _meant(view, problems, params) if wanted("quickfix") else ():
                shown = {"kind": "quickfix", "diagnostics": [as_diagnostic(view.uri, view.text, problem)]}
                for rank, fix in enumerate(with_alternatives(problem).fixes):
                    edit = self.workspace.workspace_edit(view, fix.edits)
                    actions.append({"title": fix.title, **shown, "isPreferred": rank == 0, "edit": edit})
            sure = preferred_edits(problems, only_sure=True)
            if sure and wanted(FIX_ALL) and (params.context.only or len(problems) > 1):
                edit = self.workspace.workspace_edit(view, sure)
                actions.append({"title": "Apply every sure repair", "kind": FIX_ALL, "edit": edit})
            return actions if self.workspace.can(LITERAL_ACTIONS) else list(map(self._as_command, actions))

        return self.workspace.later(params.text_document.uri, answer)

    def _as_command(self, action: Json) -> Json:
        """A client that cannot be asked to apply an edit still finds the action's own fields beside the command's."""
        command = {"title": action["title"], "command": APPLY, "arguments": [action["title"], action["edit"]]}
        return command if self.workspace.can("workspace.apply_edit") else action | command

    def execute(self, params: types.ExecuteCommandParams) -> None:
        match params.command, params.arguments:
            case command, [str(label), dict(edit)] if command == APPLY:
                self.workspace.connection.ask(types.WORKSPACE_APPLY_EDIT, {"label": label, "edit": edit})
            case _:
                raise Refusal(types.ErrorCodes.InvalidParams, f"the only command is {APPLY}, with a title and an edit")

    def _options(self, view: View, asked: types.FormattingOptions) -> Options:
        """The editor sets a file's line ends itself. Some would show those of an edit as stray characters."""
        configured = from_editorconfig(view.path)._replace(line_end=None) if view.path else Options()
        return self.workspace.flags.over(configured).over(
            Options(min(asked.tab_size, 16), None, not asked.insert_spaces)
        )

    def _edits(self, uri: str, make: Callable[[View], list[Edit]]) -> Later | None:
        def answer(view: View) -> list[Json]:
            try:
                return [view.text.edit(edit) for edit in make(view)]
            except ParsemendError as error:
                self.workspace.warn(f"Parsemend: {error}")
                return []

        return self.workspace.later(uri, answer)

    def formatting(self, params: types.DocumentFormattingParams | types.DocumentRangeFormattingParams) -> Later | None:
        def make(view: View) -> list[Edit]:
            only = view.text.span(params.range) if isinstance(params, types.DocumentRangeFormattingParams) else None
            return view.language.paragrapher.edits(view.parse, self._options(view, params.options), only)

        return self._edits(params.text_document.uri, make)

    def on_type(self, params: types.DocumentOnTypeFormattingParams) -> Later | None:
        uri, line = params.text_document.uri, params.position.line
        was_begun = self._begun == (uri, line - 1)
        if params.ch == "\n":
            self._begun = (uri, line)

        def make(view: View) -> list[Edit]:
            lines, offset = view.text.lines, view.text.offset(params.position)
            indenter = Indenter(view.language.paragrapher, self._options(view, params.options))
            if params.ch == "\n":
                return indenter.after_line_end(view.parse, lines, lines.line_of(offset), was_begun)
            # Most keys change nothing, and need not wait for the parse.
            return indenter.after_key(view.parse, lines, offset) if indenter.deciding_words(lines, offset) else []

        return self._edits(uri, make)


def _meant(view: View, problems: list[Problem], params: types.CodeActionParams) -> list[Problem]:
    """Those that the request names; else those that its range touches; else those on its lines."""
    start, end = view.text.span(params.range)
    named = {(view.text.span(d.range), d.message) for d in params.context.diagnostics}
    lines = view.text.lines
    low, high = lines.starts[lines.line_of(start)], lines.end(lines.line_of(end))
    return (
        [p for p in problems if ((p.start, p.end), p.message) in named]
        or [p for p in problems if p.start <= end and start <= p.end]
        or [p for p in problems if p.start <= high and low <= p.end]
    )
