"""Writes what the extension knows of the bundled languages, from their grammars. With --check it only compares."""

from __future__ import annotations

import json
import sys
from pathlib import Path
from typing import Any

from parsemend import __version__
from parsemend.features.profile import profile, textmate_grammar
from parsemend.project.catalog import Catalog
from parsemend.project.discovery import Offer, bundled

HERE = Path(__file__).parent
_ON = "onLanguage:"


def _all_but(suffix: str, stem: str) -> list[str]:
    """Globs for every name with a suffix but one, since VS Code has no way to exclude a file."""
    shorter = ["?" * length for length in range(1, len(stem))]
    unlike = [f"{'?' * at}[!{letter}]{'?' * (len(stem) - at - 1)}" for at, letter in enumerate(stem)]
    return [glob + suffix for glob in (*shorter, *unlike, "?" * (len(stem) + 1) + "*")]


def _files(offer: Offer) -> dict[str, list[str]]:
    stems = {Path(pattern).suffix: Path(pattern[1:]).stem for pattern in offer.files if pattern.startswith("!")}
    suffixes = [pattern[1:] for pattern in offer.files if pattern.startswith("*.")]
    found = {"extensions": [suffix for suffix in suffixes if suffix not in stems]}
    return found | ({"filenamePatterns": [g for pair in stems.items() for g in _all_but(*pair)]} if stems else {})


def generated() -> dict[Path, Any]:
    manifest = json.loads((HERE / "package.json").read_text("utf-8"))
    contributes, files = manifest["contributes"], dict[Path, Any]()
    served_by_others = [offer.name for offer in bundled() if "vscode" in offer.defers]
    contributes["configuration"]["properties"]["parsemend.alsoServe"]["items"]["enum"] = served_by_others
    manifest["activationEvents"] = [event for event in manifest["activationEvents"] if not event.startswith(_ON)]
    manifest["activationEvents"] += [_ON + name for name in served_by_others]
    contributes["languages"], contributes["grammars"] = [{"id": "parsemend", "aliases": ["Parsemend"]}], []
    for offer in (offer for offer in bundled() if offer.name not in served_by_others):
        vocabulary, scope = Catalog().load(offer.path).vocabulary, f"source.parsemend.{offer.name}"
        configuration, colours = f"languages/{offer.name}.json", f"languages/{offer.name}.tmLanguage.json"
        files[HERE / configuration] = profile(vocabulary).configuration()
        files[HERE / colours] = textmate_grammar(vocabulary, scope)
        contributes["languages"].append({"id": offer.name, **_files(offer), "configuration": configuration})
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
