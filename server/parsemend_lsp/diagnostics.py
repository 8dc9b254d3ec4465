"""Finds each document's problems, and pushes them or answers pulls, as the client prefers; never both."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import Executor

from lsprotocol import types

from parsemend.errors import LimitError, ParsemendError
from parsemend.features.grammar_problems import fault_problems
from parsemend.repair.problems import Problem
from parsemend_lsp.document import Document
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Json, Later, Refusal, log
from parsemend_lsp.workspace import Workspace

_SEVERITIES = {"error": types.DiagnosticSeverity.Error, "warning": types.DiagnosticSeverity.Warning}


def as_diagnostic(uri: str, text: Text, problem: Problem) -> Json:
    found = {
        "range": text.range(problem.start, problem.end),
        "severity": _SEVERITIES[problem.severity],
        "code": problem.code,
        "source": "parsemend",
        "message": problem.message,
    }
    related = [
        {"location": {"uri": uri, "range": text.range(r.start, r.end)}, "message": r.message} for r in problem.related
    ]
    return {**found, "relatedInformation": related} if related else found


class Diagnostics:
    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self.library = workspace, workspace.library
        self.pulled, self.library.on_reload = False, self._reloaded
        self._queued: set[tuple[str, str]] = set()
        self._lock = threading.Lock()

    def problems(self, document: Document) -> list[Problem]:
        try:
            view = self.workspace.view(document)
            if view is None:
                return self._without_language(document)
            undefined = self.workspace.settings.get("undefinedNames") is True and not document.is_grammar
            found = view.once(f"problems {undefined}", lambda: view.language.problems(view.parse, undefined))
        except ParsemendError as error:
            return [Problem(0, 0, "limit" if isinstance(error, LimitError) else "grammar", str(error))]
        if document.is_grammar and not found:
            faults = self.library.load(document.path).faults
            stale = any(f.at.source.path == document.path and f.at.source.text != document.text.text for f in faults)
            return [] if stale else fault_problems(faults, document.path)
        return found

    def _without_language(self, document: Document) -> list[Problem]:
        if not document.grammar:
            return []
        fault = next((fault for fault in self.library.load(document.grammar).faults if fault.fatal), "")
        message = f"not checked, since {os.path.basename(document.grammar)} cannot be used: {fault}"
        return [Problem(0, 0, "grammar", message, severity="warning")]

    def _items(self, document: Document) -> list[Json]:
        return [as_diagnostic(document.uri, document.text, problem) for problem in self.problems(document)]

    def _lane(self, document: Document) -> Executor:
        if document.is_grammar:
            return self.workspace.building[document.path]
        if document.grammar and not self.library.last_good(document.grammar):
            return self.workspace.building[document.grammar]
        return self.workspace.checking[document.grammar]

    def _once(self, lane: Executor, work: Callable[[str], object], subject: str) -> None:
        """Queue some work unless the same is waiting already; it will then see the newest state."""
        key = (work.__name__, subject)

        def run() -> None:
            self._queued.discard(key)
            try:
                work(subject)
            except Exception:
                log.exception("checking %s failed", subject)

        if key not in self._queued:
            self._queued.add(key)
            lane.submit(run)

    def changed(self, document: Document) -> None:
        if not self.pulled:
            self._once(self._lane(document), self._push, document.uri)

    def _push(self, uri: str) -> None:
        if not (document := self.workspace.documents.get(uri)):
            return
        try:
            items = self._items(document)
        except Exception as error:
            log.exception("checking %s failed", uri)
            problem = Problem(0, 0, "internal", f"Parsemend failed to check this file: {error!r}", severity="warning")
            items = [as_diagnostic(uri, document.text, problem)]
        with self._lock:
            if self.workspace.documents.get(uri) is document:
                params = {"uri": uri, "version": document.version, "diagnostics": items}
                self.workspace.connection.tell(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

    def closed(self, uri: str) -> None:
        with self._lock:
            if not self.pulled:
                self.workspace.connection.tell(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, {"uri": uri, "diagnostics": []})

    def pull(self, params: types.DocumentDiagnosticParams) -> Later | Json:
        if not (document := self.workspace.documents.get(params.text_document.uri)):
            return {"kind": "full", "items": []}

        def answer() -> Json:
            if self.workspace.documents.get(document.uri) is not document:
                raise Refusal(types.LSPErrorCodes.ContentModified, "the document has changed")
            return {"kind": "full", "items": self._items(document)}

        return Later(self._lane(document), answer)

    def follow_grammars(self, among: list[str] | None = None) -> None:
        """Load again each open document's grammar that has changed, in the background."""
        documents = list(self.workspace.documents.values())
        used = {d.grammar for d in documents} | {d.path for d in documents if d.is_grammar}
        for grammar in used if among is None else used.intersection(among):
            if grammar in self.library.shelves and grammar and not self.library.is_current(grammar):
                self._once(self.workspace.building[grammar], self.library.load, grammar)

    def _reloaded(self, grammar: str) -> None:
        self.refresh([d for d in list(self.workspace.documents.values()) if grammar in (d.grammar, d.path)])

    def refresh(self, documents: list[Document]) -> None:
        """Something other than their texts has changed."""
        workspace = self.workspace
        for document in documents:
            self.changed(document)
        if documents and self.pulled and workspace.can("workspace.diagnostics.refresh_support"):
            workspace.connection.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
        if documents and workspace.can("workspace.semantic_tokens.refresh_support"):
            workspace.connection.ask(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
