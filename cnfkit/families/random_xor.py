"""Random k-XOR: linear equations modulo 2. An equation is the XOR of k literals."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared import xors
from cnfkit.families.shared.random_rows import Planted, RandomRows, Seed, Width
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class RandomXor(RandomRows):
    """Random XORs of K variables each.

    Each equation is drawn by itself, with K different variables and a fair right side.
    """

    width: Width
    variables: Annotated[int, Argument()]
    equations: Annotated[int, Argument()]
    planted: Planted = False
    seed: Seed = 0

    name = "random-xor"
    examples = ("3 100 92 --seed 7 > xor.cnf", "8 20 18 --planted --encoding chain --count")
    encodings = xors.ENCODINGS

    def goal(self) -> str:
        equations = counted(self.equations, "random XOR")
        return f"model of {equations} over {counted(self.variables, 'variable')}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        xors.reserve(cnf, options, self.equations, self.width)
        xors.add_odd(constraints, options, self._drawn_for(cnf))
        return Layout(countable=True)

    @property
    def _count(self) -> int:
        return self.equations

    def _holds(self, truths: Bits) -> Bits:
        return np.asarray(truths.sum(axis=1) % 2 == 1)
