"""Optional dependencies, which only some commands need."""

from importlib.util import find_spec

from cnfkit.support.errors import CnfkitError

_MODULES = {"bdd": "dd", "cluster": "distributed", "plot": "matplotlib"}
# What to know before installing these extras and packages, which lack wheels for some systems.
_CAVEATS = {
    "count": " (only on Linux and Apple silicon, up to Python 3.13)",
    "pycosat": " (which takes a C compiler)",
    **dict.fromkeys(
        ["pycmsgen", "pyunigen"], " (which takes a C++ compiler on ARM, or after Python 3.12)"
    ),
}


def remedy(name: str, *, is_extra: bool = True) -> str:
    """How to get an extra of cnfkit, or else a package."""
    caveat = _CAVEATS.get(name, "")
    if not is_extra:
        return f"'pip install {name}'{caveat}"
    return f"the extra '{name}'{caveat}: run pip install '.[{name}]' in cnfkit's source folder"


def require_extra(extra: str, purpose: str) -> None:
    if find_spec(_MODULES[extra]) is None:
        raise CnfkitError(f"{purpose} needs {remedy(extra)}")
