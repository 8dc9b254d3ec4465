"""parsemend trust"""

from __future__ import annotations

from argparse import Namespace

from parsemend.project import trust
from parsemend_cli.main import FINE
from parsemend_cli.terminal import harmless


def run(options: Namespace) -> int:
    if options.folder:
        trust.set_trusted(options.folder, not options.revoke)
    print(f"Python beside a grammar may run in these folders (listed in {trust.list_path()}):")
    for folder in trust.trusted_folders() or ["(none)"]:
        print(f"  {harmless(folder)}")
    return FINE
