"""The parity principle: an odd number of things cannot be split into pairs."""

import math
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Solution, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import Table, UnknownGraph
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Parity(UnknownGraph):
    """Split N things into pairs.

    Each thing is in exactly one pair. That is impossible if N is odd.
    """

    n: Annotated[int, Argument()]

    name = "parity"
    examples = ("15 --amo pairwise > parity.cnf", "6 --count")
    table = Table("pairs", "pair", ["first", "second"])

    def goal(self) -> str:
        return f"way to split {counted(self.n, 'thing')} into pairs"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        n, others = self.n, max(self.n - 1, 0)
        pairs = cnf.declare("pair", math.comb(n, 2))
        constraints.reserve(n, others, 1, 1)
        paired, above = np.zeros((n, n), dtype=np.int32), ~np.tri(n, dtype=np.bool_)
        paired[above] = paired.T[above] = pairs.variables()
        constraints.exactly(paired[paired != 0].reshape(n, others), 1)
        return Layout(countable=True)

    def check(self, solution: Solution) -> None:
        for thing, partners in self._neighbours(solution).items():
            require(len(partners) == 1, f"{thing} has {counted(len(partners), 'partner')}")
