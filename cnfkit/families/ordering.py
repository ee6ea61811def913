"""The ordering principle: a finite partial order has a minimal element."""

import math
from dataclasses import dataclass
from itertools import permutations
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import Axes, Family, Table
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Ordering(Family):
    """Order N things so that none is minimal.

    The order is strict and partial, and each thing has another below it. That is impossible.
    """

    n: Annotated[int, Argument()]
    planted: Annotated[bool, Option("Let the last be minimal, which is satisfiable.")] = False

    name = "ordering"
    examples = ("30 > ordering.cnf", "4 --planted --count")
    table = Table("pairs", "pair", ["lower", "higher"])

    def goal(self) -> str:
        minimal = "at most the last" if self.planted else "none"
        return f"partial order of {counted(self.n, 'thing')} in which {minimal} is minimal"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        cnf.reserve(math.perm(n := self.n, 3))
        below, apart = np.full((n, n), FALSE, dtype=np.int32), ~np.eye(n, dtype=bool)
        below[apart] = cnf.variables("below", math.perm(n, 2))
        cnf.add_rows(below.T[: n - self.planted])  # Something is below each.
        # If i < j and j < k, then i < k; and never both i < j and j < i.
        cnf.add_each(-below[:, :, None], -below, np.where(apart, below, TRUE)[:, None])
        cnf.add_each(-below[np.triu(apart)], -below.T[np.triu(apart)])
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"pairs": (np.argwhere(~np.eye(self.n, dtype=bool))[values["below"]] + 1).tolist()}

    def axes(self) -> Axes:
        return [permutations(range(1, self.n + 1), 2)]

    def check(self, solution: Solution) -> None:
        under: dict[int, set[int]] = {thing: set() for thing in range(1, self.n + 1)}
        for low, high in solution["pairs"]:
            require(low != high and {low, high} <= under.keys(), f"{low} cannot be below {high}")
            under[high].add(low)
        for thing, lower in under.items():
            require(lower or (self.planted and thing == self.n), f"{thing} is minimal")
            require(all(under[v] <= lower for v in lower), f"it is not transitive below {thing}")
