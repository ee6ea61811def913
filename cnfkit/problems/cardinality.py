"""One bare cardinality constraint over the variables 1..n."""

from dataclasses import dataclass

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.encodings.constraints import Constraints
from cnfkit.errors import InputError
from cnfkit.problems.base import (
    Layout,
    Listing,
    Options,
    Problem,
    Record,
    Solution,
    Values,
    require,
)
from cnfkit.text.wording import counted


@dataclass(frozen=True)
class Cardinality(Problem):
    """Make between `at_least` and `at_most` of n variables true. Either bound may be left out."""

    name = "cardinality"

    n: int
    at_least: int | None = None
    at_most: int | None = None

    def __post_init__(self) -> None:
        if self.n < 0:
            raise InputError("the number of variables cannot be negative")

    def input(self) -> Record:
        return {"format": None, "variables": self.n}

    def goal(self) -> str:
        bounds = {"at least": self.at_least, "at most": self.at_most}
        if self.at_least == self.at_most:
            bounds = {"exactly": self.at_least}
        amount = " and ".join(f"{words} {k}" for words, k in bounds.items() if k is not None)
        return f"choice of {amount or 'any'} of {counted(self.n, 'variable')}"

    def encode(self, cnf: Formula, constraints: Constraints, options: Options) -> Layout:
        constraints.reserve(1, self.n, self.at_least, self.at_most)
        constraints.between(cnf.variables("input", self.n), self.at_least, self.at_most)
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"true": (np.flatnonzero(values["input"]) + 1).tolist()}

    def check(self, solution: Solution) -> None:
        chosen = solution["true"]
        require(len(set(chosen)) == len(chosen), "a variable is listed twice")
        require(all(1 <= v <= self.n for v in chosen), "a variable is not among the inputs")
        require(self.at_least is None or len(chosen) >= self.at_least, "too few inputs are true")
        require(self.at_most is None or len(chosen) <= self.at_most, "too many inputs are true")

    def listing(self, solution: Solution) -> Listing:
        headline = f"{len(solution['true']):,} of {counted(self.n, 'variable')} true"
        return Listing(headline, ["true"], [[variable] for variable in solution["true"]])
