"""Writes what the extension knows of the bundled languages, from their grammars. With --check it only compares."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

from parsemend import __version__
from parsemend.features.profile import TYPING, profile
from parsemend.features.textmate import textmate_grammar
from parsemend.project.catalog import Catalog
from parsemend.project.discovery import bundled
from parsemend_cli.packaging.extension import file_associations

HERE = Path(__file__).parent
_ON = "onLanguage:"
_CASES = {"id": "parsemend-cases", "aliases": ["Parsemend cases"], "extensions": [".cases"]}


def generated() -> dict[Path, Any]:
    manifest = json.loads((HERE / "package.json").read_text("utf-8"))
    contributes, files = manifest["contributes"], dict[Path, Any]()
    served_by_others = [offer.name for offer in bundled() if "vscode" in offer.defers]
    contributes["configuration"]["properties"]["parsemend.alsoServe"]["items"]["enum"] = served_by_others
    manifest["activationEvents"] = [event for event in manifest["activationEvents"] if not event.startswith(_ON)]
    manifest["activationEvents"] += [_ON + name for name in served_by_others]
    contributes["languages"] = [{"id": "parsemend", "aliases": ["Parsemend"]}, _CASES]
    contributes["grammars"] = [
        {"language": _CASES["id"], "scopeName": "source.parsemend-cases", "path": "cases.tmLanguage.json"}
    ]
    defaults = contributes["configurationDefaults"] = {"[parsemend]": {**TYPING, "editor.matchBrackets": "never"}}
    for offer in (offer for offer in bundled() if offer.name not in served_by_others):
        language, scope = Catalog().load(offer.path), f"source.parsemend.{offer.name}"
        configuration, colours = f"languages/{offer.name}.json", f"languages/{offer.name}.tmLanguage.json"
        own = profile(language.vocabulary, language.layout)
        files[HERE / configuration], defaults[f"[{offer.name}]"] = own.configuration(), own.editor_settings()
        files[HERE / colours] = textmate_grammar(language.vocabulary, scope)
        contributes["languages"].append(
            {"id": offer.name, **file_associations(offer.files), "configuration": configuration}
        )
        contributes["grammars"].append({"language": offer.name, "scopeName": scope, "path": colours})
    return {**files, HERE / "package.json": manifest | {"version": __version__}}


def main() -> int:
    wanted = {path: json.dumps(value, indent=2, ensure_ascii=False) + "\n" for path, value in generated().items()}
    present = {path: path.read_text("utf-8") for path in [HERE / "package.json", *HERE.glob("languages/*")]}
    stale = sorted(path for path in wanted | present if wanted.get(path) != present.get(path))
    for path in stale:
        if "--check" in sys.argv:
            print(f"{path.name} is out of date; run: python vscode-extension/generate.py")
        elif path in wanted:
            path.write_text(wanted[path], "utf-8")
        else:
            path.unlink()
    return int("--check" in sys.argv and bool(stale))


if __name__ == "__main__":
    sys.exit(main())
