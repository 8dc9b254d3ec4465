"""A plain LSP client that can also send what no editor should."""

import json
import os
import queue
import subprocess
import threading
from pathlib import Path

from tests.support import PARSEMEND

PATIENCE = int(os.environ.get("PARSEMEND_TEST_PATIENCE", "120"))
"""Seconds to wait for a message."""


class Failure(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


class Client:
    def __init__(self, *flags, capabilities=None, initialize=True, command=PARSEMEND, **more):
        self.process = subprocess.Popen([*command, "serve", *flags], stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.inbox, self.seen, self.count, self.versions = queue.Queue(), [], 0, {}
        threading.Thread(target=self._read, daemon=True).start()
        params = {"processId": None, "rootUri": Path.cwd().as_uri(), "capabilities": capabilities or {}}
        if initialize:
            self.capabilities = self.ask("initialize", params | more)["capabilities"]
            self.tell("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()

    def _read(self):
        stream = self.process.stdout
        while header := stream.readline():
            while stream.readline().strip():
                pass
            self.inbox.put(json.loads(stream.read(int(header.split(b":")[1]))))

    def send_bytes(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def tell(self, method, params, **more):
        self.send_bytes(json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode())

    def wait_for(self, wanted):
        """The first message that fits, of those that no one has taken yet."""
        while not (found := next(filter(wanted, self.seen), None)):
            self.seen.append(self.inbox.get(timeout=PATIENCE))
        self.seen.remove(found)
        return found

    def start(self, method, params):
        self.count += 1
        self.tell(method, params, id=self.count)
        return self.count

    def answer(self, number):
        message = self.wait_for(lambda message: message.get("id") == number and "method" not in message)
        if "error" in message:
            raise Failure(message["error"])
        return message["result"]

    def ask(self, method, params):
        return self.answer(self.start(method, params))

    def about(self, uri, method, **params):
        return self.ask(f"textDocument/{method}", {"textDocument": {"uri": uri}, **params})

    def open(self, name, text, language=""):
        uri = name if ":" in name else Path(name).absolute().as_uri()
        self.versions[uri] = 1
        self.tell(
            "textDocument/didOpen", {"textDocument": {"uri": uri, "languageId": language, "version": 1, "text": text}}
        )
        return uri

    def change(self, uri, text, where=None):
        self.versions[uri] += 1
        changes = [{"text": text, "range": where} if where else {"text": text}]
        self.tell(
            "textDocument/didChange",
            {"textDocument": {"uri": uri, "version": self.versions[uri]}, "contentChanges": changes},
        )

    def diagnostics(self, uri, such_that=lambda found: True):
        def fits(message):
            params = message.get("params") or {}
            current = params.get("uri") == uri and params.get("version") == self.versions[uri]
            return current and such_that(params["diagnostics"])

        return self.wait_for(fits)["params"]["diagnostics"]


def units(text, encoding):
    return (
        len(text.encode(f"{encoding}-le" if encoding != "utf-8" else encoding, "surrogatepass"))
        // {"utf-8": 1, "utf-16": 2, "utf-32": 4}[encoding]
    )


def position(text, offset, encoding="utf-16"):
    lines = text[:offset].replace("\r\n", "\n").replace("\r", "\n").split("\n")
    return {"line": len(lines) - 1, "character": units(lines[-1], encoding)}


def span(text, start, end, encoding="utf-16"):
    return {"start": position(text, start, encoding), "end": position(text, end, encoding)}


def applied(text, edits, encoding="utf-16"):
    offsets = {tuple(position(text, at, encoding).values()): at for at in range(len(text), -1, -1)}
    places = [[offsets[tuple(edit["range"][side].values())] for side in ("start", "end")] for edit in edits]
    for (start, end), edit in sorted(zip(places, edits, strict=True), key=lambda pair: pair[0])[::-1]:
        text = text[:start] + edit["newText"] + text[end:]
    return text
