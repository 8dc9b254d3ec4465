"""The command of a packaged language. It runs the Parsemend that is in this package, and no other."""

import os
import sys

HERE = os.path.dirname(os.path.abspath(__file__))


def _can_load(compiled: str) -> bool:
    """Python passes over what was compiled for another version of it. For another system, the import fails."""
    import importlib

    sys.path.insert(0, compiled)
    try:
        is_loaded = bool(importlib.import_module("parsemend.scan.matcher").is_compiled())
    except ImportError:
        is_loaded = False
    sys.path.remove(compiled)
    if not is_loaded:
        for name in [name for name in sys.modules if name.partition(".")[0] == "parsemend"]:
            del sys.modules[name]
    return is_loaded


def main() -> int:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("This needs Python 3.11 or later. Install it from python.org, or with your system's packages.")
    sys.path[:] = [folder for folder in sys.path if os.path.abspath(folder) != HERE]  # its Python must hide no module
    import json

    compiled, plain = (os.path.join(HERE, "site-packages", name) for name in ("compiled", "plain"))
    folders = [compiled, plain] if os.path.isdir(compiled) and _can_load(compiled) else [plain]
    folders += [folder for folder in [os.path.dirname(HERE)] if folder not in sys.path]  # it has the entry point
    sys.path[:0] = folders
    # For the processes that Parsemend starts.
    os.environ["PYTHONPATH"] = os.pathsep.join([*folders, *filter(None, [os.environ.get("PYTHONPATH")])])
    from parsemend_cli.main import Packaged
    from parsemend_cli.main import main as run

    with open(os.path.join(HERE, "identity.json"), encoding="utf-8") as file:
        identity = json.load(file)
    return run(packaged=Packaged(identity["command"], identity["version"], os.path.join(HERE, "language.grammar")))


if __name__ == "__main__":
    sys.exit(main())
