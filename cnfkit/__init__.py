"""Turn combinatorial problems into CNF, solve them, and check the answer.

The public API is the names in `__init__.pyi`, and everything else is internal. Each name is
imported when it is first used, so that the command line and the solver workers start quickly.
"""

import os
from functools import cache
from importlib import import_module

from cnfkit.support.version import __version__ as __version__


@cache
def _homes() -> dict[str, str]:
    """The module of each public name."""
    with open(os.path.join(os.path.dirname(__file__), "__init__.pyi"), encoding="utf-8") as stub:
        imports = [line.split() for line in stub if line.startswith("from ")]
    return {words[3]: words[1] for words in imports}


def __getattr__(name: str) -> object:
    if name == "__all__":
        return __dir__()
    if name not in _homes():
        raise AttributeError(f"module 'cnfkit' has no attribute {name!r}")
    globals()[name] = value = getattr(import_module(_homes()[name]), name)
    return value


def __dir__() -> list[str]:
    return sorted(_homes())
