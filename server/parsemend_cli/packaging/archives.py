"""The wheel, and the zip files that it and the extension are."""

from __future__ import annotations

import csv
import hashlib
import io
import zipfile
from base64 import urlsafe_b64encode

from parsemend import __version__
from parsemend_cli.packaging.identity import Identity
from parsemend_cli.packaging.runtime import information_folder


def zipped(files: dict[str, bytes]) -> bytes:
    """The same files always give the same bytes."""
    with zipfile.ZipFile(buffer := io.BytesIO(), "w") as archive:
        for path, data in files.items():
            entry = zipfile.ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def wheel(identity: Identity, runtime: dict[str, bytes]) -> bytes:
    """It is for any platform, since it runs without its compiled part."""
    folder = information_folder(identity)
    facts = f"Wheel-Version: 1.0\nGenerator: parsemend {__version__}\nRoot-Is-Purelib: true\nTag: py3-none-any\n"
    files = {**runtime, f"{folder}/WHEEL": facts.encode()}
    csv.writer(record := io.StringIO(), lineterminator="\n").writerows(
        [*((path, _digest(data), len(data)) for path, data in files.items()), (f"{folder}/RECORD", "", "")]
    )
    return zipped({**files, f"{folder}/RECORD": record.getvalue().encode()})


def _digest(data: bytes) -> str:
    return "sha256=" + urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
