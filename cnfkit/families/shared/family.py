"""`Family`: a problem that a few numbers, flags or graphs define."""

from collections.abc import Iterable, Sequence
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np

from cnfkit.core.names import indexed
from cnfkit.core.problem import Listing, Problem, Record, Solution
from cnfkit.support.errors import InputError
from cnfkit.support.parameters import Argument, declared_by
from cnfkit.support.wording import counted

# For each axis of an array of variables, its labels or its length.
Axes: TypeAlias = Sequence[int | Iterable[object]]


class Table(NamedTuple):
    """How to show a solution that is one list: its key, a word for one row, and the columns."""

    key: str
    noun: str
    columns: Sequence[str]


class Family(Problem):
    """Its whole numbers are checked against their declarations, also when Python supplies them."""

    table: ClassVar[Table]  # Unless it has a `listing` of its own.

    def __post_init__(self) -> None:
        for name, declared in declared_by(type(self)).items():
            if declared.type is int:
                value, least, most = getattr(self, name), declared.least or 0, declared.most
                if not (isinstance(value, int | np.integer) and least <= value <= (most or value)):
                    wanted = f"a whole number from {least}" + (f" to {most:,}" if most else "")
                    raise InputError(f"{name} must be {wanted}, not {value!r}")
                object.__setattr__(self, name, int(value))  # NumPy's integers would overflow.

    def input(self) -> Record:
        arguments = [p.name for p in declared_by(type(self)).values() if isinstance(p, Argument)]
        return {"format": None} | {name: getattr(self, name) for name in arguments}

    def axes(self) -> Axes:
        """The labels of its variables, if those are not just 1, 2 and so on."""
        return ()

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        return indexed(name, *(self.axes() or shape))

    def listing(self, solution: Solution) -> Listing:
        key, noun, columns = self.table
        rows = solution[key] if len(columns) > 1 else [[cell] for cell in solution[key]]
        return Listing(counted(len(rows), noun, key), columns, rows)
