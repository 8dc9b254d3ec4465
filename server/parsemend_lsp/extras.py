"""Requests of Parsemend's own, which the VS Code extension uses. docs/editors.md describes them."""

from __future__ import annotations

import os

from lsprotocol import types

from parsemend.errors import ParsemendError
from parsemend.features.listing import tree_text
from parsemend.features.profile import profile
from parsemend.project.discovery import BUNDLED
from parsemend_lsp.document import View
from parsemend_lsp.projects import Projects
from parsemend_lsp.transport import Handler, Json, Later, Refusal
from parsemend_lsp.workspace import Workspace


def _uri(params: object) -> str:
    if not isinstance(params, dict) or not isinstance(uri := params.get("uri"), str):
        raise Refusal(types.ErrorCodes.InvalidParams, "the parameters must have a uri")
    return uri


class Extras:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.projects = workspace, projects
        self.handlers: dict[str, Handler] = {
            "parsemend/language": self.language,
            "parsemend/tree": lambda params: workspace.later(_uri(params), lambda view: tree_text(view.parse.tree)),
            "parsemend/graph": self.graph,
            "parsemend/reference": self.reference,
        }

    def language(self, params: object) -> Later | None:
        """The language that a file would be given, open or not."""
        workspace, uri = self.workspace, _uri(params)
        document = workspace.documents.get(uri)
        if not (grammar := document.grammar if document else workspace.grammar_for(uri, "")):
            return None

        def answer() -> Json:
            found = {"grammar": grammar, "bundled": grammar.startswith(BUNDLED + os.sep)}
            found["deferred"] = not document and workspace.is_deferred(uri)
            if not (language := workspace.library.last_good(grammar) or workspace.library.load(grammar).language):
                return {**found, "name": os.path.splitext(os.path.basename(grammar))[0]}
            own = profile(language.vocabulary, language.layout)
            return {**found, "name": language.name, "configuration": own.configuration(), "indent": own.indent}

        return Later(workspace.answering[grammar], answer)

    def graph(self, params: object) -> Later | None:
        def answer(view: View) -> str:
            return view.language.graph(view.parse, lambda: self.projects.names(view))

        return self.workspace.later(_uri(params), answer)

    def reference(self, params: object) -> Later | None:
        """For a grammar file, that of the language which it describes."""

        def answer(view: View) -> str:
            from parsemend.features.reference import reference_page

            language = (
                self.workspace.library.load(view.path).language if self.workspace.notation(view) else view.language
            )
            if language is None:
                raise ParsemendError("the grammar has errors")
            return reference_page(language.bnf)

        return self.workspace.later(_uri(params), answer)
