"""Talks to `parsemend serve` as an editor does, about a copy of a file: python lsp_demo.py FILE"""

from __future__ import annotations

import json
import subprocess
import sys
from pathlib import Path
from typing import Any


class Editor:
    def __init__(self, path: Path) -> None:
        command = [sys.executable, "-P", "-m", "parsemend_cli", "serve"]
        self.server = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
        self.document, self.text, self.count = {"uri": path.absolute().as_uri()}, path.read_text("utf-8"), 0
        self.ask("initialize", {"capabilities": {"general": {"positionEncodings": ["utf-32"]}}})
        self.send("initialized", {})
        item = {**self.document, "languageId": "", "version": 0, "text": self.text}
        self.send("textDocument/didOpen", {"textDocument": item})

    def send(self, method: str, params: object, **more: int) -> None:
        assert self.server.stdin
        print(f"--> {method}")
        body = json.dumps({"jsonrpc": "2.0", "method": method, "params": params, **more}).encode()
        self.server.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.server.stdin.flush()

    def receive(self, key: str) -> Any:
        """That part of the next message which has it."""
        assert self.server.stdout
        while True:
            length = int(self.server.stdout.readline().split(b":")[1])
            while self.server.stdout.readline().strip():
                pass
            if key in (message := json.loads(self.server.stdout.read(length))):
                return message[key]

    def ask(self, method: str, params: object) -> Any:
        self.count += 1
        self.send(method, params, id=self.count)
        return self.receive("result")

    def problems(self) -> Any:
        found = self.receive("params")["diagnostics"]
        print(f"<-- textDocument/publishDiagnostics: {len(found)}")
        for problem in found:
            print(f"      line {problem['range']['start']['line'] + 1}: {problem['message']}")
        return found

    def apply(self, edits: list[Any]) -> Any:
        """Gives the problems of the new text."""
        lines = self.text.split("\n")
        for edit in reversed(edits):
            start, end = (
                sum(len(line) + 1 for line in lines[: place["line"]]) + place["character"]
                for place in (edit["range"]["start"], edit["range"]["end"])
            )
            self.text = self.text[:start] + edit["newText"] + self.text[end:]
        change = {"textDocument": {**self.document, "version": self.count}, "contentChanges": [{"text": self.text}]}
        self.send("textDocument/didChange", change)
        return self.problems()


def main(path: Path) -> int:
    print(path.read_text("utf-8"))
    editor = Editor(path)
    problems, about = editor.problems(), {"textDocument": editor.document}
    while problems:
        asked = {**about, "range": problems[0]["range"], "context": {"diagnostics": problems[:1], "only": ["quickfix"]}}
        if not (fixes := editor.ask("textDocument/codeAction", asked)):
            break
        print(f"<-- {fixes[0]['title']}")
        problems = editor.apply(fixes[0]["edit"]["changes"][editor.document["uri"]])
    editor.apply(editor.ask("textDocument/formatting", {**about, "options": {"tabSize": 2, "insertSpaces": True}}))
    editor.ask("shutdown", None)
    editor.send("exit", None)
    print(f"\n{editor.text}", end="")
    return editor.server.wait() or bool(problems)


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
