"""What the server holds: the client's abilities, its settings, the open documents and their languages."""

from __future__ import annotations

import os
import re
import threading
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Executor, ThreadPoolExecutor
from contextlib import contextmanager, suppress
from functools import cached_property
from itertools import count
from typing import Any, NamedTuple
from urllib.parse import unquote

from lsprotocol import types
from pygls.uris import from_fs_path, to_fs_path

from parsemend.errors import ParsemendError, Source
from parsemend.features.notation_help import Notation
from parsemend.names.graph import File
from parsemend.names.names import Names
from parsemend.paragraph.options import Options
from parsemend.project.catalog import Catalog
from parsemend.project.discovery import SUFFIX, bundled
from parsemend.scan.edits import Edit
from parsemend_lsp.document import Document, View
from parsemend_lsp.library import Library
from parsemend_lsp.text import Text
from parsemend_lsp.traffic import Traffic
from parsemend_lsp.transport import Connection, Json, Later, Refusal

_SECONDS_BEFORE_PROGRESS = 0.5
_THIS_MACHINE = re.compile(r"^file://localhost(?=/)", re.IGNORECASE)


def path_of(uri: str) -> str:
    local = _THIS_MACHINE.sub("file://", uri)
    return (to_fs_path(local) or "") if local.lower().startswith("file:") else ""


class Outdated(Refusal):
    def __init__(self) -> None:
        super().__init__(types.LSPErrorCodes.ContentModified, "the document has changed")


class Workspace:
    def __init__(self, connection: Connection, chosen: str | None, flags: Options) -> None:
        self.connection, self.chosen, self.flags = connection, chosen, flags
        self.client = types.ClientCapabilities()
        self.encoding = "utf-16"
        self.settings: Json = {}
        self.catalog = Catalog()
        self.library = Library(self.catalog, self.progress)
        self.traffic = Traffic()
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
    def progress(self, title: str) -> Iterator[Callable[[int, int], None]]:
        """Shown if the work takes a while. The work can tell how many of how many steps it has done."""
        token, finished, steps = f"parsemend-build-{next(self._tokens)}", threading.Event(), [0, 0]

        def tell(**value: object) -> None:
            self.connection.tell(types.PROGRESS, {"token": token, "value": value})

        def show() -> None:
            if finished.wait(_SECONDS_BEFORE_PROGRESS):
                return
            self.connection.ask(types.WINDOW_WORK_DONE_PROGRESS_CREATE, {"token": token})
            tell(kind="begin", title=title, **({"percentage": 0} if steps[1] else {}))
            while not finished.wait(_SECONDS_BEFORE_PROGRESS):
                if total := steps[1]:
                    tell(kind="report", message=f"{steps[0]} of {total}", percentage=100 * steps[0] // total)
            tell(kind="end")

        def report(done: int, total: int) -> None:
            steps[:] = done, total

        if self.can("window.work_done_progress"):
            threading.Thread(target=show, daemon=True).start()
        try:
            yield report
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
        return offer.path if offer and not self.is_left_alone(offer.name) else None

    def is_left_alone(self, language: str) -> bool:
        """Whether the client has a packaged server for a language."""
        names = self.settings.get("leaveAlone")
        return isinstance(names, list) and language in names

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

    def current_view(self, document: Document) -> View | None:
        """The same, parsed. Raises Outdated as soon as there is a newer version, which then comes first."""

        def watch() -> None:
            if self.documents.get(document.uri) is not document:
                raise Outdated

        watch()
        if view := self.view(document):
            view.watched_parse(watch)
            watch()
        return view

    def later(self, uri: str, work: Callable[[View], object], passive: bool = False) -> Later | None:
        """Answer for the document as it is now. A passive request is one that the client repeats after an edit."""
        if not (document := self.documents.get(uri)):
            return None

        def answer() -> object:
            with self.traffic.answering(), suppress(*[ParsemendError] * passive):  # diagnostics tell of that, once
                view = self.current_view(document) if passive else self.view(document)
                return work(view) if view else None
            return None

        return Later(self.answering[document.grammar], answer)

    def workspace_edit(self, view: View, edits: Iterable[Edit]) -> Json:
        return self.edit_of([Change(view.uri, view.version, view.text, edits)])

    def edit_of(self, changes: Iterable[Change]) -> Json:
        """With the versions that it was made for, so that the client refuses it for any other."""
        edits = [(uri, version, [text.edit(edit) for edit in own]) for uri, version, text, own in changes]
        if self.can("workspace.workspace_edit.document_changes") or self.can(
            "workspace.workspace_edit.resource_operations"
        ):
            each = [{"textDocument": {"uri": uri, "version": version}, "edits": own} for uri, version, own in edits]
            return {"documentChanges": each}
        return {"changes": {uri: own for uri, _, own in edits}}

    def notation(self, view: View) -> Notation | None:
        """The words of a document, if it is a grammar."""
        if not view.path.lower().endswith(SUFFIX):
            return None
        return Notation(view.text.text, self.catalog.ancestors(Source(view.path, view.text.text)))

    def texts(self, view: View, names: Names) -> Texts:
        return Texts(self, view, names)


class Change(NamedTuple):
    uri: str
    version: int | None  # none for a file that is not open
    text: Text
    edits: Iterable[Edit]


class Texts:
    """The files of a document's project, as the client knows them."""

    def __init__(self, workspace: Workspace, view: View, names: Names) -> None:
        self.workspace, self.view, self.own, self.search = workspace, view, names.file, names.index.search
        self._texts = {names.file: view.text}

    @cached_property
    def _documents(self) -> dict[str, Document]:
        documents = [document for document in list(self.workspace.documents.values()) if document.path]
        return {(self.search and self.search.inside(d.path)) or d.path: d for d in documents}

    def uri(self, file: File) -> str:
        if file.path == self.own.path:
            return self.view.uri
        return document.uri if (document := self._documents.get(file.path)) else from_fs_path(file.path) or ""

    def text(self, file: File) -> Text:
        if file not in self._texts:
            self._texts[file] = Text(file.text, self.workspace.encoding)
        return self._texts[file]

    def version(self, file: File) -> int | None:
        """Raises ParsemendError if the file is open with another text."""
        if file is self.own:
            return self.view.version
        document = self._documents.get(file.path)
        if document and document.text.text != file.text:
            raise ParsemendError(
                f"{os.path.basename(file.path)} is open with another text than was read; save it first"
            )
        return document.version if document else None
