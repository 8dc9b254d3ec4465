"""What the server holds: the client's abilities, its settings, the open documents and their languages."""

from __future__ import annotations

import os
import re
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from itertools import count
from typing import Any
from urllib.parse import unquote

from lsprotocol import types
from pygls.uris import to_fs_path

from parsemend.errors import ParsemendError
from parsemend.paragraph.options import Options
from parsemend.project.catalog import Catalog
from parsemend.project.discovery import SUFFIX, bundled
from parsemend.scan.edits import Edit
from parsemend_lsp.document import Document, View
from parsemend_lsp.library import Library
from parsemend_lsp.transport import Connection, Json, Later, Refusal

_SECONDS_BEFORE_PROGRESS = 0.5
_THIS_MACHINE = re.compile(r"^file://localhost(?=/)", re.IGNORECASE)


def path_of(uri: str) -> str:
    local = _THIS_MACHINE.sub("file://", uri)
    return (to_fs_path(local) or "") if local.lower().startswith("file:") else ""


class Workspace:
    def __init__(self, connection: Connection, chosen: str | None, flags: Options) -> None:
        self.connection, self.chosen, self.flags = connection, chosen, flags
        self.client = types.ClientCapabilities()
        self.encoding = "utf-16"
        self.settings: Json = {}
        self.catalog = Catalog()
        self.library = Library(self.catalog, self._progress)
        self.documents: dict[str, Document] = {}
        # Each grammar file has lanes of its own, so that nothing slow holds up diagnostics, or another language.
        self.checking: dict[str | None, Executor] = defaultdict(lambda: ThreadPoolExecutor(1))
        self.answering: dict[str | None, Executor] = defaultdict(lambda: ThreadPoolExecutor(3))
        self.building: dict[str, Executor] = defaultdict(lambda: ThreadPoolExecutor(1))
        self._tokens, self._told = count(), set[str]()

    def can(self, path: str) -> Any:
        """One of the client's capabilities, named as in `text_document.hover.content_format`."""
        found: object = self.client
        for name in path.split("."):
            found = getattr(found, name, None)
        return found

    def warn(self, message: str) -> None:
        self.connection.tell(types.WINDOW_SHOW_MESSAGE, {"type": types.MessageType.Warning, "message": message})

    @contextmanager
    def _progress(self, title: str) -> Iterator[None]:
        token, finished = f"parsemend-build-{next(self._tokens)}", threading.Event()

        def show() -> None:
            if not finished.wait(_SECONDS_BEFORE_PROGRESS):
                self.connection.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": token})
                self.connection.tell(types.PROGRESS, {"token": token, "value": {"kind": "begin", "title": title}})
                finished.wait()
                self.connection.tell(types.PROGRESS, {"token": token, "value": {"kind": "end"}})

        if self.can("window.work_done_progress"):
            threading.Thread(target=show, daemon=True).start()
        try:
            yield
        finally:
            finished.set()

    def grammar_for(self, uri: str, language_id: str) -> str | None:
        """The file's name tells its language; the editor's id does where there is none, or the id names a dialect."""
        home = self.catalog.workspaces[0] if self.catalog.workspaces else os.getcwd()
        path = path_of(uri) or os.path.join(home, os.path.basename(unquote(uri.partition(":")[2].partition("?")[0])))
        if self.chosen and not path.lower().endswith(SUFFIX):
            return self.chosen
        try:
            offer = self.catalog.for_file(path)
            if offer is None or offer.name != language_id:
                named = self.catalog.find(language_id, os.path.dirname(path))
                offer = named if named and (offer is None or named.extends == offer.name) else offer
        except ParsemendError as error:
            if str(error) not in self._told:
                self._told.add(str(error))
                self.warn(str(error))
            offer = max(bundled(), key=lambda other: other.fit(path))
            return offer.path if offer.fit(path) else None
        except ValueError:  # a path with a null in it
            return None
        return offer.path if offer else None

    def is_deferred(self, uri: str) -> bool:
        """Whether a file is left to its language's own tools until the user asks."""
        with suppress(ParsemendError, ValueError):
            return bool(path := path_of(uri)) and not self.chosen and not self.catalog.for_file(path, asked=False)
        return False

    def view(self, document: Document) -> View | None:
        """By the last good tables of its language. This waits only if there are none yet."""
        if not document.grammar:
            return None
        language = self.library.last_good(document.grammar) or self.library.load(document.grammar).language
        return document.view(language) if language else None

    def later(self, uri: str, work: Callable[[View], object], passive: bool = False) -> Later | None:
        """Answer for the document as it is now. A passive request is one that the client repeats after an edit."""
        if not (document := self.documents.get(uri)):
            return None

        def answer() -> object:
            if passive and self.documents.get(uri) is not document:
                raise Refusal(types.LSPErrorCodes.ContentModified, "the document has changed")
            with suppress(*[ParsemendError] * passive):  # the diagnostics tell of that, once
                return work(view) if (view := self.view(document)) else None
            return None

        return Later(self.answering[document.grammar], answer)

    def workspace_edit(self, view: View, edits: Iterable[Edit]) -> Json:
        """With the version that it was made for, so that the client refuses it for any other."""
        changes = [view.text.edit(edit) for edit in edits]
        if self.can("workspace.workspace_edit.document_changes") or self.can(
            "workspace.workspace_edit.resource_operations"
        ):
            return {"documentChanges": [{"textDocument": {"uri": view.uri, "version": view.version}, "edits": changes}]}
        return {"changes": {view.uri: changes}}
