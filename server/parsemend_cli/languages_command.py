"""parsemend languages"""

from __future__ import annotations

import json
import os
from argparse import Namespace

from parsemend.project.catalog import Catalog
from parsemend_cli.main import FINE
from parsemend_cli.terminal import harmless, shown_path


def run(options: Namespace) -> int:
    offers = Catalog().offers(os.getcwd())
    if options.output == "json":
        print(json.dumps([offer._asdict() for offer in offers], indent=2))
        return FINE
    rows = [(o.name, shown_path(o.path) if o.origin == "project" else o.origin, " ".join(o.files)) for o in offers]
    widths = [max(len(row[column]) for row in rows) for column in (0, 1)]
    for name, origin, files in rows:
        print(harmless(f"{name:{widths[0]}}  {origin:{widths[1]}}  {files}"))
    return FINE
