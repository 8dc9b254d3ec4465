"""Compiles each module that has a .pxd file. Without a C compiler, the same modules run interpreted."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup
from setuptools.command.build_ext import build_ext

SHARED = "parsemend.scan._views"


class AllOrNothing(build_ext):
    """The compiled modules call each other in C, so if one cannot be built, none is kept."""

    def build_extensions(self):
        try:
            super().build_extensions()
        except Exception as error:
            if os.environ.get("PARSEMEND_REQUIRE_COMPILED"):
                raise
            self.warn(f"Parsemend will run interpreted, since its loops could not be compiled: {error}")
            for extension in self.extensions:
                Path(self.get_ext_fullpath(extension.name)).unlink(missing_ok=True)
            self.extensions = []


def extensions():
    level = [] if "-O" in os.environ.get("CFLAGS", "") else ["-O3"]
    # No fused multiply-add: compiled and interpreted code must round alike.
    flags = [] if os.name == "nt" else [*level, "-g0", "-ffp-contract=off"]
    modules = [
        Extension(".".join(path.with_suffix("").parts[1:]), [str(path.with_suffix(".py"))], extra_compile_args=flags)
        for path in sorted(Path("core").rglob("*.pxd"))
    ]
    # Cython generates this one. It has the code for views of arrays, which would else be half of each module.
    modules.append(Extension(SHARED, [], extra_compile_args=flags))
    directives = {"language_level": 3, "annotation_typing": False, "initializedcheck": False}
    return cythonize(
        modules,
        compiler_directives=directives,
        include_path=["core"],
        build_dir="build",
        quiet=True,
        shared_utility_qualified_name=SHARED,
    )


setup(
    package_dir={
        "parsemend": "core/parsemend",
        "parsemend_cli": "server/parsemend_cli",
        "parsemend_lsp": "server/parsemend_lsp",
        "parsemend_grammars": "grammars",
    },
    packages=[*find_packages("core"), *find_packages("server"), "parsemend_grammars"],
    package_data={
        "": ["py.typed", "*.pxd", "weights.json"],
        "parsemend_cli": ["clients/*", "clients/vscode/*"],
        "parsemend_grammars": ["*/*.grammar", "*/*.py", "*/repair-counts.json", "*/samples/*", "*/cases/*"],
    },
    include_package_data=False,
    ext_modules=extensions(),
    cmdclass={"build_ext": AllOrNothing},
    options={"build_ext": {"parallel": os.cpu_count()}},
)
