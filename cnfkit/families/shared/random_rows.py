"""What random clauses and random equations share: each is a row of literals, drawn by itself."""

from abc import abstractmethod
from functools import cached_property
from typing import Annotated, TypeAlias

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits, Literals, frozen
from cnfkit.core.problem import Listing, Record, Solution, Values, require
from cnfkit.families.shared.family import Family
from cnfkit.support.draws import Draws
from cnfkit.support.errors import InputError
from cnfkit.support.parameters import Argument, Option
from cnfkit.support.wording import counted

Width: TypeAlias = Annotated[int, Argument(metavar="K", least=1)]
Planted: TypeAlias = Annotated[bool, Option("Draw only what a hidden assignment satisfies.")]
Seed: TypeAlias = Annotated[int, Option("Chooses the formula (default 0).", most=2_000_000_000)]

# About this many literals are drawn at a time. Changing it would change what each seed gives.
_BATCH = 1 << 15


class RandomRows(Family):
    width: int
    variables: int
    planted: bool
    seed: int

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.width > self.variables:
            raise InputError(f"K is {self.width:,}, so there must be at least that many variables")

    @property
    @abstractmethod
    def _count(self) -> int:
        """The number of rows."""

    @abstractmethod
    def _holds(self, truths: Bits) -> Bits:
        """For each row of literals' values, whether it is satisfied."""

    def _drawn_for(self, cnf: Formula) -> Literals:
        """Declare the variables and return the rows, unless the limits forbid so many."""
        cnf.declare("x", self.variables)
        cnf.reserve_spelt_out(self._count, self._count * self.width)
        return self._rows

    @cached_property
    def _rows(self) -> Literals:
        draws, step = Draws(self.seed), max(_BATCH // self.width, 1)
        hidden = draws.coins(1, self.variables)[0] if self.planted else None
        rows = np.empty((self._count, self.width), dtype=np.int32)
        for start in range(0, self._count, step):
            batch = rows[start : start + step]
            chosen = draws.subsets(self.variables, self.width, len(batch))
            negative = draws.coins(*batch.shape)
            if hidden is not None:
                values, false = hidden[chosen], np.arange(len(batch))
                while len(false := false[~self._holds(values[false] ^ negative[false])]):
                    negative[false] = draws.coins(len(false), self.width)
            batch[:] = (chosen + 1) * (1 - 2 * negative.view(np.int8))
        return frozen(rows)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"model": (np.arange(1, self.variables + 1) * (2 * values["x"] - 1)).tolist()}

    def check(self, solution: Solution) -> None:
        model, rows = np.array(solution["model"], dtype=np.int64), self._rows
        whole = np.array_equal(abs(model), np.arange(1, self.variables + 1))
        require(whole, "the model does not list each variable once, in order")
        for index in np.flatnonzero(~self._holds(model[abs(rows) - 1] == rows)):
            require(False, f"constraint {index + 1} is false")

    def listing(self, solution: Solution) -> Listing:
        model = solution["model"]
        headline = f"{sum(v > 0 for v in model):,} of {counted(len(model), 'variable')} true"
        rows = [(abs(v), "true" if v > 0 else "false") for v in model]
        return Listing(headline, ["variable", "value"], rows, grouped=True)
