"""Optional dependencies, which only some commands need."""

from importlib.util import find_spec

from cnfkit.support.errors import CnfkitError

_MODULES = {"bdd": "dd", "cluster": "distributed", "plot": "matplotlib", "proof": "dratify"}


def remedy(extra: str) -> str:
    return f"the extra '{extra}': run pip install '.[{extra}]' in cnfkit's source folder"


def require_extra(extra: str, purpose: str) -> None:
    if find_spec(_MODULES[extra]) is None:
        raise CnfkitError(f"{purpose} needs {remedy(extra)}")
