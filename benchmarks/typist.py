"""Retypes lines of a file in a language server, a key at a time."""

from __future__ import annotations

import gc
import json
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from random import Random
from typing import Any

from parsemend.scan.lines import Lines

_METHODS = {
    "diagnostics": "diagnostic",
    "completion": "completion",
    "colours": "semanticTokens",
    "highlights": "documentHighlight",
    "outline": "documentSymbol",
    "folding": "foldingRange",
}
REQUESTS = tuple(_METHODS)
"""What an editor asks after a key."""
_CAPABILITIES = {
    "textDocument": {
        "diagnostic": {},
        "completion": {"completionItem": {"snippetSupport": True}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "foldingRange": {"lineFoldingOnly": True},
    }
}


class Typist:
    """Diagnostics are pulled, since VS Code's JSON server waits half a second before it pushes them."""

    def __init__(
        self, server: subprocess.Popen[bytes], language: str, text: str, path: Path | None, root: Path | None
    ) -> None:
        self.server, self.lines, self.count = server, Lines(text), 0
        self.document = {"uri": path.as_uri() if path else f"untitled:long-{language}"}
        self.told_of: set[str] = set()  # the files for which problems were pushed
        self.colours = ""  # the id of the last ones
        opening = {"processId": None, "rootUri": root and root.as_uri(), "capabilities": _CAPABILITIES}
        self.offers = self.ask("initialize", opening)["capabilities"]
        self.send("initialized", {})
        item = {**self.document, "languageId": language, "version": 0, "text": text}
        self.opened = time.perf_counter()
        self.send("textDocument/didOpen", {"textDocument": item})
        if errors := self.errors():
            raise SystemExit(f"the long {language} text is not correct: {errors[0]}")

    def send(self, method: str, params: object, **more: int) -> None:
        assert self.server.stdin
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self) -> Any:
        assert self.server.stdout
        length = int(self.server.stdout.readline().split(b":")[1])
        while self.server.stdout.readline().strip():
            pass
        message = json.loads(self.server.stdout.read(length))
        if message.get("method") == "textDocument/publishDiagnostics":
            self.told_of.add(message["params"]["uri"])
        return message

    def ask(self, method: str, params: object) -> Any:
        self.count += 1
        self.send(method, params, id=self.count)
        while "method" in (message := self.receive()):
            pass
        return message["result"]

    def at(self, line: int, column: int) -> dict[str, object]:
        return {"textDocument": self.document, "position": {"line": line, "character": column}}

    def wait_for_problems(self, path: Path) -> None:
        while path.as_uri() not in self.told_of:
            self.receive()

    def errors(self) -> list[Any]:
        found = self.ask("textDocument/diagnostic", {"textDocument": self.document})["items"]
        return [problem for problem in found if problem["severity"] == 1]

    def request(self, request: str, line: int, column: int) -> None:
        method = f"textDocument/{_METHODS[request]}"
        if request != "colours":
            self.ask(method, self.at(line, column))
            return
        params = {"textDocument": self.document, "previousResultId": self.colours}
        self.colours = self.ask(f"{method}/full/delta" if self.colours else f"{method}/full", params)["resultId"]

    def edit(self, keys: int, seed: int, requests: tuple[str, ...]) -> dict[str, list[float]]:
        """After each key, the milliseconds of each request that the server offers, one after the other, and of "all".

        The first also has the time of the edit itself.
        """
        offered = [own for own in requests if self.offers.get(f"{_METHODS[own]}Provider") not in (None, False)]
        times: dict[str, list[float]] = {request: [] for request in (*offered, "all")}
        for line, start, end, key in self._keys(keys, seed):
            where = {"start": {"line": line, "character": start}, "end": {"line": line, "character": end}}
            change: dict[str, object] = {"textDocument": {**self.document, "version": self.count}}
            pressed = last = time.perf_counter()
            self.send("textDocument/didChange", change | {"contentChanges": [{"range": where, "text": key}]})
            for request in offered:
                self.request(request, line, start + len(key))
                times[request].append(1000 * (time.perf_counter() - last))
                last = time.perf_counter()
            times["all"].append(1000 * (last - pressed))
        return times

    def _keys(self, count: int, seed: int) -> Iterator[tuple[int, int, int, str]]:
        """Whole lines are retyped until there are so many: each key's line, the columns that it replaces, its text."""
        contents = (self.lines.content(number) for number in range(len(self.lines)))
        suitable = [(n, line) for n, line in enumerate(contents) if line.isascii() and 15 < len(line.strip()) < 70]
        random = Random(seed)
        while count > 0:
            number, line = random.choice(suitable)
            margin = len(line) - len(line.lstrip())
            yield number, margin, len(line), ""
            yield from ((number, column, column, line[column]) for column in range(margin, len(line)))
            count -= 1 + len(line) - margin

    def megabytes(self, measure: str) -> float:
        """VmRSS is the server's memory now, and VmHWM its peak. Linux only."""
        status = Path(f"/proc/{self.server.pid}/status").read_text()
        return int(status.partition(f"{measure}:")[2].split()[0]) / 1024


@contextmanager
def typist_in(
    command: list[str], language: str, text: str, path: Path | None = None, root: Path | None = None
) -> Iterator[Typist]:
    """The client's own garbage collector is off meanwhile: it would take longer than a server over a long answer."""
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        gc.disable()
        try:
            yield Typist(server, language, text, path, root)
        finally:
            gc.enable()
            server.kill()
