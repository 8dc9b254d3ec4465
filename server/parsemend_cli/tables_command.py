"""parsemend tables"""

from __future__ import annotations

import json
import sys
from argparse import Namespace

from parsemend.errors import GrammarError
from parsemend.language import Language
from parsemend.project.catalog import Catalog
from parsemend_cli.listings import LISTINGS, summary
from parsemend_cli.main import FINE, PROBLEMS
from parsemend_cli.terminal import complain, harmless


def _refused(error: GrammarError, output: str) -> int:
    """To report conflicts is this command's work; any other fault keeps it from running."""
    conflicts = [fault for fault in error.faults if fault.code == "conflict"]
    if not conflicts:
        raise error
    if output == "json":
        print(json.dumps({**error.figures, "faults": [str(fault) for fault in error.faults]}, indent=2))
    else:
        print(harmless("\n\n".join(map(str, error.faults))))
    return PROBLEMS


def run(options: Namespace) -> int:
    catalog = Catalog()
    try:
        language: Language = catalog.load(catalog.locate(options.language), options.method)
    except GrammarError as error:
        return _refused(error, options.output)
    for warning in language.warnings[:20]:
        complain(f"{warning.at}: warning: {warning.message}")
    if options.html:
        from parsemend.features.reference import reference_page

        sys.stdout.buffer.write(reference_page(language.bnf).encode("utf-8", "replace"))
    elif options.skeleton:
        from parsemend.semantics.action_stubs import skeleton

        print(skeleton(language.bnf), end="")
    elif options.output == "json":
        print(json.dumps(summary(language), indent=2))
    else:
        for key, value in summary(language).items():
            shown = ", ".join(f"{name}: {part}" for name, part in value.items()) if isinstance(value, dict) else value
            print(
                harmless(
                    f"{key.replace('_', ' ') + ':':19} {shown}".replace("'", "").replace("{", "(").replace("}", ")")
                )
            )
        wanted = LISTINGS if options.list == [] or "all" in (options.list or ()) else options.list or ()
        for name in wanted:
            print(f"\n{name.upper()}", *map(harmless, LISTINGS[name](language)), sep="\n")
        if options.list is None:
            print(f"\n--list shows more: {', '.join(LISTINGS)}")
    return FINE
