"""One bare cardinality constraint over the variables 1..n."""

from dataclasses import dataclass
from functools import partial
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Listing, Problem, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.support.errors import InputError, UsageError
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted

_bound = partial(Option, metavar="K", least=None)


@dataclass(frozen=True)
class Cardinality(Problem):
    """Make between `at_least` and `at_most` of n variables true. Either bound may be left out."""

    n: int
    at_least: int | None = None
    at_most: int | None = None

    name = "cardinality"
    examples = ("10 --at-most 3 --card sinz --plain", "8 --at-least 2 --at-most 3 --count")

    @classmethod
    def from_arguments(
        cls,
        n: Annotated[int, Argument()],
        at_most: Annotated[int | None, _bound("At most K are true.")] = None,
        at_least: Annotated[int | None, _bound("At least K are true.")] = None,
        exactly: Annotated[int | None, _bound("Exactly K are true.")] = None,
    ) -> "Cardinality":
        """Bound how many of the variables 1..N are true."""
        if (exactly is None) == (at_most is None and at_least is None):
            raise UsageError("give --at-most, --at-least or both; or else --exactly")
        return cls(n, at_least, at_most) if exactly is None else cls(n, exactly, exactly)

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

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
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
