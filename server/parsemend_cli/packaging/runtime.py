"""A language as a Python package that needs nothing but Python: it has Parsemend and its libraries inside."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from importlib import metadata, resources
from importlib.machinery import EXTENSION_SUFFIXES
from importlib.util import find_spec
from pathlib import Path

from parsemend.errors import ParsemendError
from parsemend.project.discovery import ENTRY_POINTS
from parsemend_cli.packaging.identity import Identity

_OWN_PACKAGES = ("parsemend", "parsemend_cli", "parsemend_lsp", "parsemend_grammars")
_LIBRARIES = ("editorconfig", "lsprotocol", "pygls", "railroad-diagrams", "rapidfuzz")
_BINARIES = (".so", ".pyd", ".dll", ".dylib")
_LEFT_OUT = (".pyc", ".pyi", ".pxd", ".c", ".h", ".cases")
_PLAIN, _COMPILED = "site-packages/plain", "site-packages/compiled"
"""No search for grammars goes into a folder of that name."""


def client_file(name: str) -> bytes:
    return resources.files("parsemend_cli").joinpath("clients", *name.split("/")).read_bytes()


def runtime_files(identity: Identity, language: dict[str, bytes]) -> dict[str, bytes]:
    """As pip would install them."""
    inside = {
        **language,
        **dict(_own_packages()),
        **{f"{_PLAIN}/{path}": data for path, data in _libraries()},
        "__init__.py": b"",
        "__main__.py": client_file("launcher.py"),
        "identity.json": json.dumps({"command": identity.id, "version": identity.version}).encode(),
    }
    if clash := next((name for name in language if inside[name] is not language[name]), None):
        raise ParsemendError(f"{clash} cannot be packaged, since the package needs that name; rename it")
    facts = f"Name: {identity.module}\nVersion: {identity.version}\nSummary: The tools of {identity.title}\n"
    points = f"[console_scripts]\n{identity.id} = {identity.module}.__main__:main\n\n"
    points += f"[{ENTRY_POINTS}]\n{identity.id} = {identity.module}\n"
    return {
        **{f"{identity.module}/{path}": data for path, data in inside.items()},
        f"{information_folder(identity)}/METADATA": f"Metadata-Version: 2.1\n{facts}Requires-Python: >=3.11\n".encode(),
        f"{information_folder(identity)}/entry_points.txt": points.encode(),
    }


def information_folder(identity: Identity) -> str:
    return f"{identity.module}-{identity.version}.dist-info"


def _own_packages() -> Iterator[tuple[str, bytes]]:
    """The core is there twice if it is compiled, so that a machine which cannot load that has the other."""
    for package in _OWN_PACKAGES:
        spec = find_spec(package)
        assert spec and spec.origin
        top = Path(spec.origin).parent
        paths = sorted(path for path in top.rglob("*") if path.is_file() and path.suffix not in _LEFT_OUT)
        binaries = [path for path in paths if path.name.endswith(EXTENSION_SUFFIXES[0])]
        plain = [path for path in paths if path.suffix not in _BINARIES]
        for folder, own in ((_PLAIN, plain), (_COMPILED, plain + binaries if binaries else [])):
            yield from ((f"{folder}/{package}/{path.relative_to(top).as_posix()}", path.read_bytes()) for path in own)


def _libraries() -> Iterator[tuple[str, bytes]]:
    """With their licences, and without their compiled parts, since each runs without those."""
    names = list(_LIBRARIES)
    for name in names:
        try:
            library = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            raise ParsemendError(f"the library {name} was not installed by pip, so it cannot be packaged") from None
        needed = (re.split(r"[^\w.-]", line)[0] for line in library.requires or () if not _is_optional(line))
        names += [other for other in needed if other not in names]
        for file in library.files or ():
            is_licence = re.search("LICEN[CS]E|COPYING|AUTHORS|METADATA", file.name)
            is_code = file.suffix == ".py" and not file.parts[0].startswith("..")
            if is_code or (is_licence and file.parts[0].endswith(".dist-info")):
                yield file.as_posix(), file.read_binary()


def _is_optional(requirement: str) -> bool:
    """For an extra, or for a Python older than any that Parsemend runs on."""
    condition = requirement.partition(";")[2]
    return "extra" in condition or bool(re.search(r"""python_version\s*<\s*["']3\.(\d|1[01])["']""", condition))
