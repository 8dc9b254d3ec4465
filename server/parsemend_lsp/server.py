"""The server's life, and its documents' lives."""

from __future__ import annotations

import logging
import os
import string
import sys
import threading
import time
from typing import NoReturn

from lsprotocol import types

from parsemend import __version__
from parsemend.paragraph.options import Options
from parsemend.project.discovery import CONFIGS, SUFFIX
from parsemend_lsp.browsing import Browsing
from parsemend_lsp.colours import PROVIDER, Colours
from parsemend_lsp.completing import TRIGGERS, Completing
from parsemend_lsp.diagnostics import Diagnostics
from parsemend_lsp.document import Document
from parsemend_lsp.editing import APPLY, FIX_ALL, LITERAL_ACTIONS, Editing
from parsemend_lsp.extras import Extras
from parsemend_lsp.memory import trim_soon, tune_memory
from parsemend_lsp.navigation import Navigation
from parsemend_lsp.projects import Projects
from parsemend_lsp.renaming import Renaming
from parsemend_lsp.symbols import Symbols
from parsemend_lsp.text import Text
from parsemend_lsp.transport import Connection, Handler, Json, Refusal
from parsemend_lsp.workspace import Workspace, path_of

_SECONDS_BETWEEN_LOOKS = 1
_ENCODINGS = ("utf-8", "utf-16", "utf-32")
_WORD_CHARACTERS = string.ascii_letters + string.digits + "_})]{|"
"""A line's first word can decide its margin; and one more letter makes a name of a keyword."""

_CAPABILITIES: Json = {
    "textDocumentSync": {"openClose": True, "change": types.TextDocumentSyncKind.Incremental, "save": True},
    "codeActionProvider": {"codeActionKinds": ["quickfix", FIX_ALL]},
    "documentFormattingProvider": True,
    "documentRangeFormattingProvider": True,
    "documentOnTypeFormattingProvider": {
        "firstTriggerCharacter": "\n",
        "moreTriggerCharacter": list(_WORD_CHARACTERS),
    },
    "completionProvider": {"triggerCharacters": TRIGGERS},
    "signatureHelpProvider": {"triggerCharacters": ["(", ","]},
    "documentLinkProvider": {},
    "implementationProvider": True,
    "renameProvider": {"prepareProvider": True},
    "semanticTokensProvider": PROVIDER,
    "foldingRangeProvider": True,
    "selectionRangeProvider": True,
    "documentHighlightProvider": True,
    "documentSymbolProvider": True,
    "workspaceSymbolProvider": True,
    "definitionProvider": True,
    "referencesProvider": True,
    "hoverProvider": True,
    "workspace": {"workspaceFolders": {"supported": True, "changeNotifications": True}},
}


class Server:
    def __init__(self, connection: Connection, chosen: str | None, flags: Options) -> None:
        self.connection = connection
        self.workspace = workspace = Workspace(connection, chosen, flags)
        self.projects = projects = Projects(workspace)
        self.diagnostics = Diagnostics(workspace, projects)
        self.shut_down = False
        self.handlers: dict[str, Handler] = {
            types.INITIALIZE: self.initialize_again,
            types.INITIALIZED: self.initialized,
            types.SHUTDOWN: self.shutdown,
            types.EXIT: lambda _: connection.stop.set(),
            types.TEXT_DOCUMENT_DID_OPEN: self.did_open,
            types.TEXT_DOCUMENT_DID_CHANGE: self.did_change,
            types.TEXT_DOCUMENT_DID_CLOSE: self.did_close,
            types.TEXT_DOCUMENT_DID_SAVE: lambda _: self.look_again(),
            types.TEXT_DOCUMENT_DIAGNOSTIC: self.diagnostics.pull,
            types.WORKSPACE_DID_CHANGE_WATCHED_FILES: self.did_change_files,
            types.WORKSPACE_DID_CHANGE_WORKSPACE_FOLDERS: self.did_change_folders,
            types.WORKSPACE_DID_CHANGE_CONFIGURATION: self.did_change_configuration,
            **Editing(workspace, self.diagnostics).handlers,
            **Completing(workspace, projects).handlers,
            **Renaming(workspace, projects).handlers,
            **Browsing(workspace, projects).handlers,
            **Colours(workspace, projects).handlers,
            **Navigation(workspace, projects).handlers,
            **Symbols(workspace, projects).handlers,
            **Extras(workspace, projects).handlers,
        }
        connection.handlers = {types.INITIALIZE: self.initialize, types.EXIT: self.handlers[types.EXIT]}
        connection.refusal = (types.ErrorCodes.ServerNotInitialized, "the first request must be `initialize`")

    def initialize(self, params: types.InitializeParams) -> Json:
        workspace = self.workspace
        workspace.client = params.capabilities
        offered = workspace.can("general.position_encodings") or ()
        workspace.encoding = next((own for wanted in offered for own in _ENCODINGS if own == wanted), "utf-16")
        uris = [folder.uri for folder in params.workspace_folders or ()] or [params.root_uri or ""]
        workspace.catalog.workspaces = [os.path.normpath(path) for path in map(path_of, uris) if path]
        workspace.settings = params.initialization_options if isinstance(params.initialization_options, dict) else {}
        self.diagnostics.pulled = (
            bool(workspace.can("text_document.diagnostic")) and workspace.settings.get("diagnostics") != "push"
        )
        capabilities = {**_CAPABILITIES, "positionEncoding": workspace.encoding}
        if self.diagnostics.pulled:
            capabilities["diagnosticProvider"] = {"interFileDependencies": True, "workspaceDiagnostics": False}
        if params.process_id and _is_alive(params.process_id):  # a client in another container cannot be seen
            threading.Thread(target=_exit_with, args=(params.process_id,), daemon=True).start()
        if not workspace.can(LITERAL_ACTIONS):
            capabilities |= {"codeActionProvider": True, "executeCommandProvider": {"commands": [APPLY]}}
        self.connection.handlers, self.connection.refusal = self.handlers, None
        return {"capabilities": capabilities, "serverInfo": {"name": "parsemend", "version": __version__}}

    def initialize_again(self, _: object) -> NoReturn:
        raise Refusal(types.ErrorCodes.InvalidRequest, "the server is initialized already")

    def _follow_python(self) -> NoReturn:
        """No client tells of a change to the list of trusted folders, or to a module that the actions import."""
        while True:
            time.sleep(_SECONDS_BETWEEN_LOOKS)
            self.diagnostics.follow_grammars(self.workspace.library.with_python())

    def initialized(self, _: object) -> None:
        threading.Thread(target=self._follow_python, daemon=True).start()
        self._start_projects()
        if self.workspace.can("workspace.did_change_watched_files.dynamic_registration"):
            watchers = [{"globPattern": f"**/{name}"} for name in (f"*{SUFFIX}", *CONFIGS)]
            watching = {
                "id": "grammars",
                "method": types.WORKSPACE_DID_CHANGE_WATCHED_FILES,
                "registerOptions": {"watchers": watchers},
            }
            self.connection.ask(types.CLIENT_REGISTER_CAPABILITY, {"registrations": [watching]})

    def _start_projects(self) -> None:
        self.workspace.building[""].submit(self.projects.start)

    def shutdown(self, _: object) -> None:
        self.connection.handlers = {types.EXIT: self.handlers[types.EXIT]}
        self.connection.refusal = (types.ErrorCodes.InvalidRequest, "the server has shut down")
        self.shut_down = True

    def _hold(self, document: Document) -> None:
        trim_soon()
        self.workspace.traffic.touch()
        self.workspace.documents[document.uri] = document
        if document.is_grammar:
            self.workspace.catalog.unsaved[document.path] = document.text.text
            self._assign_languages()
        self.diagnostics.changed(document)
        self.projects.changed(document)
        self.diagnostics.follow_grammars()

    def did_open(self, params: types.DidOpenTextDocumentParams) -> None:
        workspace, item = self.workspace, params.text_document
        language_id = str(getattr(item.language_id, "value", item.language_id))
        workspace.catalog.forget()
        text, grammar = Text(item.text, workspace.encoding), workspace.grammar_for(item.uri, language_id)
        document = Document(item.uri, path_of(item.uri), language_id, item.version, text, grammar)
        self._hold(document)
        self.diagnostics.opened(document)

    def did_change(self, params: types.DidChangeTextDocumentParams) -> None:
        if document := self.workspace.documents.get(params.text_document.uri):
            text = document.text
            for change in params.content_changes:
                text = text.changed(change)
            self._hold(document.with_text(params.text_document.version, text))

    def did_close(self, params: types.DidCloseTextDocumentParams) -> None:
        if document := self.workspace.documents.pop(params.text_document.uri, None):
            trim_soon()
            self.diagnostics.closed(document.uri)
            for indexer in self.projects.all():
                indexer.release(document.uri)
            if self.workspace.catalog.unsaved.pop(document.path, None) is not None:
                self.look_again()

    def did_change_files(self, params: types.DidChangeWatchedFilesParams) -> None:
        for indexer in self.projects.all():
            indexer.doubt_disk()
        paths = [path_of(change.uri) for change in params.changes]
        if not paths or any(path.lower().endswith((SUFFIX, *CONFIGS)) for path in paths):
            self.look_again()
            self._start_projects()

    def did_change_folders(self, params: types.DidChangeWorkspaceFoldersParams) -> None:
        catalog = self.workspace.catalog
        added, removed = (
            [os.path.normpath(path_of(f.uri)) for f in folders]
            for folders in (params.event.added, params.event.removed)
        )
        catalog.workspaces = [folder for folder in catalog.workspaces if folder not in removed] + added
        self.look_again()
        self._start_projects()

    def did_change_configuration(self, params: types.DidChangeConfigurationParams) -> None:
        own = params.settings.get("parsemend") if isinstance(params.settings, dict) else None
        if isinstance(own, dict):
            self.workspace.settings = {**self.workspace.settings, **own}
            self.diagnostics.refresh(list(self.workspace.documents.values()))
            for indexer in self.projects.all():
                indexer.doubt_checks()

    def look_again(self) -> None:
        """Grammar files or the configuration may have come, gone or changed."""
        self.workspace.catalog.forget()
        self.workspace.library.doubt_broken()
        self._assign_languages()
        self.diagnostics.follow_grammars()
        self.projects.review()

    def _assign_languages(self) -> None:
        """A document whose grammar is gone keeps the language that it had."""
        workspace, moved = self.workspace, []
        for document in list(workspace.documents.values()):
            grammar = workspace.grammar_for(document.uri, document.language_id)
            if grammar and grammar != document.grammar:
                twin = workspace.documents[document.uri] = document.with_text(document.version, document.text)
                twin.grammar = grammar
                moved.append(twin)
        self.diagnostics.refresh(moved)


def _is_alive(process: int) -> bool:
    if os.name != "posix":  # there, the end of standard input alone tells
        return False
    try:
        os.kill(process, 0)
    except PermissionError:
        return True
    except (OSError, OverflowError):
        return False
    return process > 0


def _exit_with(process: int) -> None:
    while _is_alive(process):
        time.sleep(1)
    os._exit(1)


def serve(chosen: str | None, flags: Options) -> NoReturn:
    """`chosen` is a grammar file to use for every document."""
    # The protocol gets the real streams to itself, so that a grammar's Python can neither print into nor read them.
    reader, writer = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    logging.basicConfig(level=logging.WARNING, format="%(levelname)s %(name)s: %(message)s")
    sys.setswitchinterval(0.001)
    server = Server(Connection.make(), chosen, flags)
    tune_memory()
    server.connection.listen(reader, writer)
    os._exit(0 if server.shut_down else 1)  # without waiting for work whose answer no one will read
