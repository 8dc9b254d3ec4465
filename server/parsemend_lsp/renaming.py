"""Rename, across the files of a project."""

from __future__ import annotations

from lsprotocol import types
from pygls.uris import from_fs_path

from parsemend.errors import ParsemendError
from parsemend.names.refusals import renamable
from parsemend.names.rename import rename
from parsemend_lsp.document import View
from parsemend_lsp.projects import Need, Projects
from parsemend_lsp.transport import Handler, Json, Later
from parsemend_lsp.workspace import Change, Workspace


class Renaming:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects = workspace, projects
        self.handlers: dict[str, Handler] = {
            types.TEXT_DOCUMENT_PREPARE_RENAME: self.prepare,
            types.TEXT_DOCUMENT_RENAME: self.rename,
        }

    def prepare(self, params: types.PrepareRenameParams) -> Later | None:
        def answer(view: View) -> Json | None:
            names, offset = self.projects.names(view, Need.KNOWN_FILES), view.text.offset(params.position)
            places = names.places(renamable(names, offset), everywhere=False)
            return next((view.text.range(start, end) for _, start, end in places if start <= offset <= end), None)

        return self.workspace.later(params.text_document.uri, answer)

    def rename(self, params: types.RenameParams) -> Later | None:
        def answer(view: View) -> Json:
            names = self.projects.names(view, Need.ALL_FILES)
            version, texts = names.index.version, self.workspace.texts(view, names)
            found = rename(names, view.text.offset(params.position), params.new_name, view.language.parse)
            changes = [Change(texts.uri(f), texts.version(f), texts.text(f), edits) for f, edits in found.edits.items()]
            if names.index.version != version:
                raise ParsemendError("a file changed while the rename was being checked; try again")
            edit = self.workspace.edit_of(changes)
            if found.moves and "rename" not in (
                self.workspace.can("workspace.workspace_edit.resource_operations") or ()
            ):
                raise ParsemendError(
                    "the module's files would have to be renamed with it, and this editor cannot do that"
                )
            for old, new in found.moves.items():
                edit["documentChanges"].append(
                    {"kind": "rename", "oldUri": from_fs_path(old), "newUri": from_fs_path(new)}
                )
            return edit

        return self.workspace.later(params.text_document.uri, answer)
