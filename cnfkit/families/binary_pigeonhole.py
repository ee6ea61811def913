"""The binary pigeonhole principle. Each pigeon has bits that spell its hole, counted from 0."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import bits_for, spelling
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import Family, checked_values, numbered
from cnfkit.families.shared.subsets import pairs
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class BinaryPigeonhole(Family):
    """Pigeons in holes numbered in binary.

    No two pigeons share a hole. That is impossible if there are more pigeons than holes.
    """

    pigeons: Annotated[int, Argument()]
    holes: Annotated[int, Argument(most=2**62)]

    name = "binary-pigeonhole"
    examples = ("17 16 > pigeons.cnf", "3 5 --count")

    def goal(self) -> str:
        return f"way to put {counted(self.pigeons, 'pigeon')} in {counted(self.holes, 'hole')}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        width = bits_for(self.holes)
        bits, spare = cnf.declare("bit", self.pigeons, width), 2**width - self.holes
        cnf.reserve(self.pigeons * spare + math.comb(self.pigeons, 2) * self.holes)
        if self.pigeons:  # No pigeon spells a number that is not a hole.
            cnf.add_copies(_forbidding(cnf, 1, width, self.holes, 2**width), bits.variables())
        if self.pigeons > 1 and self.holes:  # No two spell the same hole.
            clash = _forbidding(cnf, 2, width, 0, self.holes)
            cnf.add_copies(clash, bits.variables(), pairs(cnf, self.pigeons))
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"holes": numbered(1 + values["bit"] @ 2 ** np.arange(values["bit"].shape[1]))}

    def check(self, solution: Solution) -> None:
        holes = checked_values(solution["holes"], self.pigeons, self.holes, "hole")
        require(len(set(holes)) == len(holes), "two pigeons share a hole")

    def listing(self, solution: Solution) -> Listing:
        headline = f"{counted(self.pigeons, 'pigeon')}, each in a hole of its own"
        return Listing(headline, ["pigeon", "hole"], list(solution["holes"].items()))


def _forbidding(cnf: Formula, pigeons: int, width: int, start: int, stop: int) -> Formula:
    """A pattern of clauses: for each number in the range, not all of so many pigeons spell it."""
    pattern, count = Formula(cnf.max_clauses), stop - start
    pattern.reserve_spelt_out(count, count * pigeons * width)
    spelt = spelling(pattern.variables("bit", pigeons, width), np.arange(start, stop)[:, None])
    pattern.add_rows(-spelt.reshape(count, pigeons * width))
    return pattern
