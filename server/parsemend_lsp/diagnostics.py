"""Finds each document's problems, and pushes them or answers pulls, as the client prefers; never both."""

from __future__ import annotations

import os
import threading
from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

from lsprotocol import types
from pygls.uris import from_fs_path

from parsemend.errors import LimitError, ParsemendError
from parsemend.features.grammar_problems import fault_problems
from parsemend.names.graph import File
from parsemend.repair.problems import Elsewhere, Problem, Related
from parsemend_lsp.document import Document, View
from parsemend_lsp.indexer import Listeners
from parsemend_lsp.loans import lent
from parsemend_lsp.projects import Projects
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Json, Later, log
from parsemend_lsp.workspace import Outdated, Workspace

_Severity = types.DiagnosticSeverity
_SEVERITIES = {
    "error": _Severity.Error,
    "warning": _Severity.Warning,
    "note": _Severity.Information,
    "hint": _Severity.Hint,
}


def as_diagnostic(uri: str, text: Text, problem: Problem) -> Json:
    found = {
        "range": text.range(problem.start, problem.end),
        "severity": _SEVERITIES[problem.severity],
        "code": problem.code,
        "source": "parsemend",
        "message": problem.message,
    }
    more = {
        "relatedInformation": [_related(uri, text, related) for related in problem.related],
        "tags": [types.DiagnosticTag.Unnecessary] * (problem.severity == "hint"),
    }
    return found | {name: value for name, value in more.items() if value}


def _related(uri: str, text: Text, related: Related) -> Json:
    if isinstance(related, Elsewhere):
        uri, text = from_fs_path(related.path) or "", Text(related.text, text.encoding)
    return {"location": {"uri": uri, "range": text.range(related.start, related.end)}, "message": related.message}


def _is_begun(view: View) -> bool:
    """A text with nothing in it but blanks and comments is not wrong yet."""
    return len(view.parse.written) > 1 and not view.text.text.isspace()


class Diagnostics:
    def __init__(self, workspace: Workspace, projects: Projects) -> None:
        self.workspace, self.library, self.projects = workspace, workspace.library, projects
        self.pulled, self.library.on_reload = False, self._reloaded
        projects.listeners = Listeners(self._of_closed_file, partial(self.refresh, only_news=True))
        self._of_closed: dict[str, list[Json]] = {}  # what the client has for each path that is not open
        self._pushed: dict[str, tuple[Document, list[Json]]] = {}
        self._queued: set[tuple[str, str]] = set()
        self._lock = threading.Lock()

    def problems(self, document: Document, passive: bool = False) -> list[Problem]:
        """If `passive`, this raises Outdated once there is a newer version."""
        try:
            view = self.workspace.current_view(document) if passive else self.workspace.view(document)
            if view is None:
                return self._without_language(document)
            undefined = self.workspace.settings.get("undefinedNames") is True and not document.is_grammar
            found = self._problems_of(view, undefined) if _is_begun(view) else []
        except ParsemendError as error:
            return [Problem(0, 0, "limit" if isinstance(error, LimitError) else "grammar", str(error))]
        if document.is_grammar and not found:
            faults = self.library.load(document.path).faults
            stale = any(f.at.source.path == document.path and f.at.source.text != document.text.text for f in faults)
            return [] if stale else fault_problems(faults, document.path)
        return found + self._sign_of_old_tables(document)

    def _sign_of_old_tables(self, document: Document) -> list[Problem]:
        shelf = self.library.shelves.get(document.grammar or "")
        if not (fault := shelf and next((fault for fault in shelf.faults if fault.fatal), None)):
            return []
        (source, start, end), name = fault.at, os.path.basename(fault.at.source.path)
        message = f"{name} has an error, so this file is checked by the last version of it that had none"
        cause = Elsewhere.at(source.path, source.text, start, end, fault.message.partition("\n")[0])
        return [Problem(0, document.text.lines.end(0), "old-grammar", message, (), (cause,), "note")]

    def _problems_of(self, view: View, undefined: bool) -> list[Problem]:
        """A client that cannot fade a name is not told that it is unused."""
        fades = any(
            self.workspace.can(f"text_document.{way}.tag_support") for way in ("publish_diagnostics", "diagnostic")
        )
        index = self.projects.index_of(view)[0] if view.language.names.spans_files else None
        state = (undefined, index, index and index.version)

        def work() -> list[Problem]:
            with lent(self.projects, view) as loan:
                return view.language.problems(view.parse, undefined, loan.names, fades)

        return view.latest("problems", state, work)

    def _without_language(self, document: Document) -> list[Problem]:
        if not document.grammar:
            return []
        fault = next((fault for fault in self.library.load(document.grammar).faults if fault.fatal), "")
        message = f"not checked, since {os.path.basename(document.grammar)} cannot be used: {fault}"
        return [Problem(0, 0, "grammar", message, severity="warning")]

    def _items(self, document: Document) -> list[Json]:
        with self.workspace.traffic.answering():
            problems = self.problems(document, passive=True)
            return [as_diagnostic(document.uri, document.text, problem) for problem in problems]

    def _of_closed_file(self, path: str, file: File | None, problems: list[Problem]) -> None:
        """These are pushed to any client, since it pulls only for what is open."""
        if not (problems or path in self._of_closed):
            return
        uri, text = from_fs_path(path) or "", Text(file.text if file else "", self.workspace.encoding)
        items = [as_diagnostic(uri, text, problem) for problem in problems]
        with self._lock:
            is_open = any(document.path == path for document in list(self.workspace.documents.values()))
            if not is_open and items != self._of_closed.pop(path, []):
                self._publish(uri, items)
            if not is_open and items:
                self._of_closed[path] = items

    def opened(self, document: Document) -> None:
        with self._lock:
            if self._of_closed.pop(document.path, None) and self.pulled:
                self._publish(from_fs_path(document.path) or "", [])

    def _publish(self, uri: str, items: list[Json], **version: int) -> None:
        params = {"uri": uri, **version, "diagnostics": items}
        self.workspace.connection.tell(types.TEXT_DOCUMENT_PUBLISH_DIAGNOSTICS, params)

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

    def changed(self, document: Document, only_news: bool = False) -> None:
        if not self.pulled:
            self._once(self._lane(document), self._push_news if only_news else self._push, document.uri)

    def _push_news(self, uri: str) -> None:
        """The same problems once more would make an editor close its menu of fixes."""
        self._push(uri, only_news=True)

    def _push(self, uri: str, only_news: bool = False) -> None:
        if not (document := self.workspace.documents.get(uri)):
            return
        try:
            items = self._items(document)
        except Outdated:
            return
        except Exception as error:
            log.exception("checking %s failed", uri)
            problem = Problem(0, 0, "internal", f"Parsemend failed to check this file: {error!r}", severity="warning")
            items = [as_diagnostic(uri, document.text, problem)]
        with self._lock:
            is_stale = only_news and self._pushed.get(uri) == (document, items)
            if self.workspace.documents.get(uri) is document and not is_stale:
                self._pushed[uri] = (document, items)
                self._publish(uri, items, version=document.version)

    def closed(self, uri: str) -> None:
        with self._lock:
            self._pushed.pop(uri, None)
            if not self.pulled:
                self._publish(uri, [])

    def pull(self, params: types.DocumentDiagnosticParams) -> Later | Json:
        if not (document := self.workspace.documents.get(params.text_document.uri)):
            return {"kind": "full", "items": []}

        return Later(self._lane(document), lambda: {"kind": "full", "items": self._items(document)})

    def follow_grammars(self, among: list[str] | None = None) -> None:
        """Load again each open document's grammar that has changed, in the background."""
        documents = list(self.workspace.documents.values())
        used = {d.grammar for d in documents} | {d.path for d in documents if d.is_grammar}
        used |= {grammar for grammar, _ in list(self.projects.indexers)}
        for grammar in used if among is None else used.intersection(among):
            if grammar in self.library.shelves and grammar and not self.library.is_current(grammar):
                self._once(self.workspace.building[grammar], self.library.load, grammar)

    def _reloaded(self, grammar: str) -> None:
        self.workspace.answering[None].submit(self.projects.review)
        self.refresh([d for d in list(self.workspace.documents.values()) if grammar in (d.grammar, d.path)])

    def refresh(self, documents: list[Document], only_news: bool = False) -> None:
        """Something other than their texts has changed."""
        workspace = self.workspace
        for document in documents:
            self.changed(document, only_news)
        if documents and self.pulled and workspace.can("workspace.diagnostics.refresh_support"):
            workspace.connection.ask(types.WORKSPACE_DIAGNOSTIC_REFRESH)
        if documents and workspace.can("workspace.semantic_tokens.refresh_support"):
            workspace.connection.ask(types.WORKSPACE_SEMANTIC_TOKENS_REFRESH)
