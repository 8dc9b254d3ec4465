"""parsemend serve"""

from __future__ import annotations

from argparse import Namespace

from parsemend.paragraph.options import Options
from parsemend_cli.inputs import Inputs
from parsemend_lsp.server import serve


def run(options: Namespace) -> int:
    return serve(Inputs(options).chosen, Options.of_flags(options.indent, options.width))
