"""Random k-CNF, in the model of fixed clause length."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.random_rows import Planted, RandomRows, Seed, Width
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class RandomCnf(RandomRows):
    """Random clauses of K literals each.

    Each clause is drawn by itself, with K different variables and fair signs.
    """

    width: Width
    variables: Annotated[int, Argument()]
    clauses: Annotated[int, Argument()]
    planted: Planted = False
    seed: Seed = 0

    name = "random"
    examples = ("3 100 426 --seed 7 > random.cnf", "3 20 200 --planted --solve")

    def goal(self) -> str:
        clauses = counted(self.clauses, "random clause")
        return f"model of {clauses} over {counted(self.variables, 'variable')}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        cnf.add_rows(self._drawn_for(cnf))
        return Layout(countable=True)

    @property
    def _count(self) -> int:
        return self.clauses

    def _holds(self, truths: Bits) -> Bits:
        return np.asarray(truths.any(axis=1))
