"""One grammar file in, a language server out. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from parsemend.api import Analysis, Language, load
    from parsemend.errors import GrammarError, ParsemendError
    from parsemend.names.definition import Definition
    from parsemend.parse.tree import Node
    from parsemend.repair.problems import Fix, Problem
    from parsemend.scan.edits import Edit
    from parsemend.scan.hook import Symbols
    from parsemend.semantics.actions import Actions, Parts, RunError
    from parsemend.semantics.graphs import Graph

__version__ = "0.1.0"

__all__ = [
    "Actions",
    "Analysis",
    "Definition",
    "Edit",
    "Fix",
    "GrammarError",
    "Graph",
    "Language",
    "Node",
    "ParsemendError",
    "Parts",
    "Problem",
    "RunError",
    "Symbols",
    "__version__",
    "load",
]

_HOMES = {
    "api": ("Analysis", "Language", "load"),
    "errors": ("GrammarError", "ParsemendError"),
    "repair.problems": ("Fix", "Problem"),
    "semantics.actions": ("Actions", "Parts", "RunError"),
    "names.definition": ("Definition",),
    "semantics.graphs": ("Graph",),
    "scan.edits": ("Edit",),
    "scan.hook": ("Symbols",),
    "parse.tree": ("Node",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """Each name is imported when it is first used, so that the command line starts quickly."""
        for module, names in _HOMES.items():
            if name in names:
                return getattr(import_module(f"parsemend.{module}"), name)
        raise AttributeError(f"module 'parsemend' has no attribute '{name}'")
