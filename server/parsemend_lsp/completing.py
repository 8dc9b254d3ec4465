"""Completion."""

from __future__ import annotations

from lsprotocol import types

from parsemend.features.completion import completions
from parsemend.features.name_completion import Completion
from parsemend_lsp.document import View
from parsemend_lsp.loans import lent
from parsemend_lsp.projects import Need, Projects
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Workspace

TRIGGERS = [".", ":", ">", "/"]
"""What the separators of qualified names and of paths usually end with."""

_Kind = types.CompletionItemKind
_KINDS = {
    "keyword": _Kind.Keyword,
    "symbol": _Kind.Operator,
    "snippet": _Kind.Snippet,
    "file": _Kind.File,
    "function": _Kind.Function,
    "method": _Kind.Method,
    "constant": _Kind.Constant,
    "macro": _Kind.Constant,
    "type": _Kind.Struct,
    "class": _Kind.Class,
    "property": _Kind.Property,
    "field": _Kind.Field,
    "module": _Kind.Module,
}
_RANKS = {"keyword": 1, "snippet": 1, "symbol": 2}
_RANK_OF_IMPORTS = 3


class Completing:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects = workspace, projects
        self.handlers: dict[str, Handler] = {types.TEXT_DOCUMENT_COMPLETION: self.completion}

    def completion(self, params: types.CompletionParams) -> Later | None:
        snippets = self.workspace.can("text_document.completion.completion_item.snippet_support")
        is_by_sign = params.context and params.context.trigger_kind == types.CompletionTriggerKind.TriggerCharacter

        def answer(view: View) -> list[Json] | Json:
            offset, lines = view.text.offset(params.position), view.language.names
            is_member = view.text.text.endswith(tuple(lines.separators), 0, offset)
            is_path = lines.imports_files and view.text.text.endswith("/", 0, offset)
            if is_by_sign and not (is_member or is_path):
                return []
            own = notation.completions(offset) if (notation := self.workspace.notation(view)) else None
            with lent(self.projects, view, Need.LITTLE) as loan:
                start, found, is_partial = own or completions(view.language, view.parse, loan.names, offset)
            if is_by_sign:  # a popup that no one asked for has only what the sign is for
                found = [c for c in found if c.kind == "file" or (is_member and c.kind not in _RANKS)]
            where = view.text.range(start, offset)
            items = [_item(view.text, c, where) for c in found if snippets or c.kind != "snippet"]
            return {"isIncomplete": True, "items": items} if is_partial else items

        return self.workspace.later(params.text_document.uri, answer)


def _item(text: Text, completion: Completion, where: Json) -> Json:
    is_snippet = completion.kind == "snippet"
    rank = _RANK_OF_IMPORTS if completion.also else _RANKS.get(completion.kind, 0)
    item = {
        "label": completion.label,
        "kind": _KINDS.get(completion.kind, _Kind.Variable),
        "filterText": completion.word,
        "sortText": f"{rank}{completion.label}{' ' * is_snippet}",
        "insertTextFormat": types.InsertTextFormat.Snippet if is_snippet else types.InsertTextFormat.PlainText,
        "textEdit": {"range": where, "newText": completion.text},
    }
    more = {
        "detail": completion.detail,
        "labelDetails": is_snippet and {"detail": completion.detail.removeprefix(completion.label)},
        "documentation": completion.documentation,
        "additionalTextEdits": completion.also and [text.edit(completion.also)],
    }
    return item | {name: value for name, value in more.items() if value}
