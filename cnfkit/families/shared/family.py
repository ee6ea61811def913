"""`Family`: a problem that a few numbers, flags or graphs define; and two kinds of it."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations
from typing import ClassVar, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.literals import Bits
from cnfkit.core.names import indexed
from cnfkit.core.problem import Listing, Problem, Record, Solution, Values, require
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


class TwoColoring(Family):
    """Colour the numbers 1..n with two colours. Variable i says that i has colour 2."""

    n: int

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"colors": numbered(values["color"] + 1)}

    def axes(self) -> Axes:
        return [self.n, [2]]

    def listing(self, solution: Solution) -> Listing:
        headline = f"a colouring of {counted(self.n, 'number')}"
        return Listing(headline, ["number", "colour"], [*solution["colors"].items()], grouped=True)

    def _classes(self, solution: Solution) -> list[list[int]]:
        """The numbers of colour 1, and those of colour 2."""
        colors = checked_values(solution["colors"], self.n, 2, "colour")
        return [[i for i, c in enumerate(colors, 1) if c == color] for color in (1, 2)]


class UnknownGraph(Family):
    """A solution is a graph on 1..n.

    Each pair has a variable, in lexicographic order. The noun of the `table` names them.
    """

    n: int

    table = Table("edges", "edge", ["from", "to"])

    def decode(self, values: Values, notes: Record) -> Solution:
        pairs = np.argwhere(~np.tri(self.n, dtype=np.bool_)) + 1
        return {self.table.key: pairs[values[self.table.noun]].tolist()}

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        if name == self.table.noun:
            return indexed(name, combinations(range(1, self.n + 1), 2))
        return indexed(name, *shape)

    def _neighbours(self, solution: Solution) -> dict[int, set[int]]:
        """Raises CheckError unless the solution is a simple graph on 1..n."""
        neighbours: dict[int, set[int]] = {v: set() for v in range(1, self.n + 1)}
        for u, v in solution[self.table.key]:
            require(u != v and u in neighbours and v in neighbours, f"{u} and {v} are not a pair")
            require(v not in neighbours[u], f"{u} and {v} are paired twice")
            neighbours[u].add(v)
            neighbours[v].add(u)
        return neighbours


def numbered(values: ArrayLike) -> dict[str, int]:
    """As a solution gives a colour or a hole for each of the things 1..n."""
    return {str(thing): value for thing, value in enumerate(np.asarray(values).tolist(), 1)}


def chosen_columns(rows: Bits) -> list[int]:
    """For each row, its first true column, counted from 1; or 0 if it has none."""
    return [int(row.argmax()) + 1 if row.any() else 0 for row in rows]


def checked_values(given: Mapping[str, int], n: int, most: int, noun: str) -> list[int]:
    """The values of 1..n, each of which must be from 1 to `most`."""
    values = [given.get(str(thing), 0) for thing in range(1, n + 1)]
    require(
        len(given) == n and all(1 <= v <= most for v in values), f"a {noun} is missing or wrong"
    )
    return values
