"""Detects the space physics package `pysat`, which has the same import name as python-sat."""

from importlib.util import find_spec
from pathlib import Path

CLASH = (
    "the unrelated package 'pysat' has taken the place of python-sat; "
    "run 'pip uninstall pysat', and then 'pip install --force-reinstall python-sat'"
)


def hides_python_sat() -> bool:
    """Whether `import pysat` finds a package that has no SAT solvers."""
    folder = _package_folder()
    return folder is not None and not (folder / "solvers.py").exists()


def overwrites_python_sat() -> bool:
    """Whether the package's `__init__.py` is not python-sat's. The solvers may still load."""
    folder = _package_folder()
    return folder is not None and b"'solvers'" not in (folder / "__init__.py").read_bytes()


def _package_folder() -> Path | None:
    spec = find_spec("pysat")
    origin = Path(spec.origin) if spec and spec.origin else None
    return origin.parent if origin and origin.name == "__init__.py" and origin.is_file() else None
