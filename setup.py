"""Compiles the inner loops. The rest of the package is described in pyproject.toml."""

import os
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup

loops = [path for path in sorted(Path("cnfkit").rglob("*.pxd")) if path.stem != "native"]
extensions = cythonize(
    [
        Extension(
            ".".join(path.with_suffix("").parts),
            [str(path.with_suffix(".py"))],
            extra_compile_args=["-O3", "-g0"] if os.name == "posix" else [],
        )
        for path in loops
    ],
    build_dir="build",
    compiler_directives={
        "boundscheck": False,
        "wraparound": False,
        "cdivision": True,
        "cpow": True,
        "infer_types": True,
        "auto_pickle": False,
    },
)
for extension in extensions:
    extension.optional = True  # Without a compiler, the same source runs as Python.

setup(ext_modules=extensions, options={"build_ext": {"parallel": os.cpu_count()}})
