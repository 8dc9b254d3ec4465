"""parsemend learn"""

from __future__ import annotations

from argparse import Namespace

from parsemend.errors import ParsemendError
from parsemend_cli import learn_layout, learn_repairs


def run(options: Namespace) -> int:
    if options.what == "layout":
        return learn_layout.run(options)
    if options.breaks or options.most:
        raise ParsemendError("--breaks and --most go with `learn layout`")
    return learn_repairs.run(options)
