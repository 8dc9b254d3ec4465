"""A language as an extension of VS Code."""

from __future__ import annotations

import json
import re
from collections.abc import Sequence
from importlib import resources
from typing import Any
from xml.sax.saxutils import escape, quoteattr

from parsemend.features.profile import Profile
from parsemend.features.textmate import textmate_grammar
from parsemend.language import Language
from parsemend_cli.packaging.archives import zipped
from parsemend_cli.packaging.identity import Identity
from parsemend_cli.packaging.runtime import client_file

_ENGINE = "^1.91.0"


def _all_but(suffix: str, stem: str) -> list[str]:
    """Globs for every name with a suffix but one, since VS Code has no way to exclude a file."""
    shorter = ["?" * length for length in range(1, len(stem))]
    unlike = [f"{'?' * at}[!{letter}]{'?' * (len(stem) - at - 1)}" for at, letter in enumerate(stem)]
    return [glob + suffix for glob in (*shorter, *unlike, "?" * (len(stem) + 1) + "*")]


def file_associations(patterns: Sequence[str]) -> dict[str, list[str]]:
    """A grammar's `files`, as a manifest has them."""
    excluded = (re.fullmatch(r"!(\w+)(\.\w+)", pattern) for pattern in patterns)
    stems = {found[2]: found[1] for found in excluded if found}
    suffixes = [pattern[1:] for pattern in patterns if re.fullmatch(r"\*\.[^*?\[/]+", pattern)]
    others = [p for p in patterns if p[1:] not in suffixes and not p.startswith("!")]
    globs = [f"**/{pattern.removeprefix('./')}" if "/" in pattern else pattern for pattern in others]
    globs += [glob for suffix in suffixes if suffix in stems for glob in _all_but(suffix, stems[suffix])]
    return {"extensions": [suffix for suffix in suffixes if suffix not in stems]} | (
        {"filenamePatterns": globs} if globs else {}
    )


def _json(value: object) -> bytes:
    return json.dumps(value, indent=2).encode()


def _manifest(identity: Identity, language: Language, profile: Profile) -> dict[str, Any]:
    own, scope = identity.id, f"source.{identity.id}"
    settings = {
        f"{own}.python": {
            "type": "string",
            "default": "",
            "scope": "machine",
            "description": "Python 3.11 or later. If empty, it is looked for on the PATH.",
        },
        f"{own}.undefinedNames": {"type": "boolean", "default": False, "description": "Warn of undefined names."},
    }
    files = file_associations(language.grammar.file_patterns())
    return {
        "name": identity.module.replace("_", "-"),
        "displayName": identity.title,
        "description": f"Errors, quick-fixes, completion and formatting for {identity.title}.",
        "version": identity.version,
        "publisher": identity.publisher,
        "engines": {"vscode": _ENGINE},
        "categories": ["Programming Languages"],
        "main": "./client/extension.js",
        "extensionKind": ["workspace"],
        "activationEvents": [f"onLanguage:{own}"],
        "capabilities": {"untrustedWorkspaces": {"supported": True}},
        "parsemend": {"id": own, "language": language.name, "module": identity.module},
        "contributes": {
            "languages": [{"id": own, "aliases": [identity.title], **files, "configuration": "./configuration.json"}],
            "grammars": [{"language": own, "scopeName": scope, "path": "./colours.tmLanguage.json"}],
            "commands": [{"command": f"{own}.restart", "title": "Restart Server", "category": identity.title}],
            "configuration": {"title": identity.title, "properties": settings},
            "configurationDefaults": {f"[{own}]": profile.editor_settings()},
        },
    }


def _package_manifest(manifest: dict[str, Any]) -> bytes:
    name, version, publisher = (quoteattr(manifest[key]) for key in ("name", "version", "publisher"))
    return f"""<?xml version="1.0" encoding="utf-8"?>
<PackageManifest Version="2.0.0" xmlns="http://schemas.microsoft.com/developer/vsx-schema/2011">
  <Metadata>
    <Identity Language="en-US" Id={name} Version={version} Publisher={publisher}/>
    <DisplayName>{escape(manifest["displayName"])}</DisplayName>
    <Description xml:space="preserve">{escape(manifest["description"])}</Description>
    <Categories>Programming Languages</Categories>
    <Properties><Property Id="Microsoft.VisualStudio.Code.Engine" Value="{_ENGINE}"/></Properties>
  </Metadata>
  <Installation><InstallationTarget Id="Microsoft.VisualStudio.Code"/></Installation>
  <Dependencies/>
  <Assets><Asset Type="Microsoft.VisualStudio.Code.Manifest" Path="extension/package.json" Addressable="true"/></Assets>
</PackageManifest>
""".encode()


def _content_types(paths: Sequence[str]) -> bytes:
    suffixes = sorted({found[0] for path in paths if (found := re.search(r"\.\w+$", path))})
    kinds = {".json": "application/json", ".vsixmanifest": "text/xml"}
    rows = (
        f'<Default Extension={quoteattr(s)} ContentType="{kinds.get(s, "application/octet-stream")}"/>'
        for s in suffixes
    )
    space = "http://schemas.openxmlformats.org/package/2006/content-types"
    return f'<?xml version="1.0" encoding="utf-8"?>\n<Types xmlns="{space}">{"".join(rows)}</Types>\n'.encode()


def extension(identity: Identity, language: Language, profile: Profile, runtime: dict[str, bytes]) -> bytes:
    manifest = _manifest(identity, language, profile)
    scripts = sorted(file.name for file in resources.files("parsemend_cli").joinpath("clients", "vscode").iterdir())
    inside = {
        "package.json": _json(manifest),
        "configuration.json": _json(profile.configuration()),
        "colours.tmLanguage.json": _json(textmate_grammar(language.vocabulary, f"source.{identity.id}")),
        "README.md": b"Errors, quick-fixes, completion and formatting, by Parsemend. It needs Python 3.11 or later.\n",
        **{f"client/{name}": client_file(f"vscode/{name}") for name in scripts},
        **{f"server/{path}": data for path, data in runtime.items()},
    }
    files = {"extension.vsixmanifest": _package_manifest(manifest), **{f"extension/{p}": d for p, d in inside.items()}}
    return zipped({"[Content_Types].xml": _content_types(list(files)), **files})
