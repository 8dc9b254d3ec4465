"""parsemend editor: a configuration for the languages that are available in the current folder."""

from __future__ import annotations

import os
import shutil
import sys
from argparse import Namespace

from parsemend.errors import ParsemendError
from parsemend.features.profile import Profile, profile
from parsemend.project.catalog import Catalog
from parsemend.project.discovery import Offer
from parsemend_cli.editor_configurations import WRITERS, Entry
from parsemend_cli.main import FINE
from parsemend_cli.terminal import complain


def _profile(catalog: Catalog, offer: Offer) -> Profile:
    try:
        language = catalog.load(offer.path)
        return profile(language.vocabulary, language.layout)
    except ParsemendError as error:
        complain(f"{offer.name} gets no comment marks: {str(error).splitlines()[0]}")
        return Profile(None, None, [], [])


def run(options: Namespace) -> int:
    catalog, folder, entries, left = Catalog(), os.getcwd(), [], []
    asked = [catalog.named(name, folder).name for name in options.also]
    for offer in catalog.offers(folder):
        configured = [pattern for pattern, name in catalog.project(folder).patterns.items() if name == offer.name]
        is_known = options.editor in offer.defers
        if is_known and offer.name not in asked:
            left.append(offer.name)
        else:
            entry = Entry.of(offer.name, offer.files, _profile(catalog, offer))
            entries.append(entry._replace(files=entry.files + ([] if is_known else configured), is_known=is_known))
        if is_known and configured:  # under another name, so that the language's other files stay with their tools
            entries.append(Entry(f"parsemend_{offer.name}", configured, [], _profile(catalog, offer), False))
    beside = shutil.which("parsemend", path=os.path.dirname(sys.executable))
    command = [beside] if beside else [sys.executable, "-P", "-m", "parsemend_cli"]  # -P: import nothing from a project
    print(WRITERS[options.editor](entries, [*command, "serve"]), end="")
    if left:
        complain(f"left to their usual servers: {', '.join(left)}; --also {left[0]} serves one as well")
    return FINE
