"""The Boolean Pythagorean triples problem, which Heule, Kullmann and Marek settled in 2016."""

import math
from dataclasses import dataclass
from itertools import combinations
from typing import Annotated

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Solution, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import TwoColoring
from cnfkit.support.arrays import ranges
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Pythagorean(TwoColoring):
    """Two colours in each Pythagorean triple.

    Each of 1..N gets colour 1 or 2, and no a, b and c with a^2 + b^2 = c^2 have the same colour.
    That is possible up to N = 7824.
    """

    n: Annotated[int, Argument()]

    name = "pythagorean"
    examples = ("7825 > triples.cnf", "30 --solve")

    def goal(self) -> str:
        return f"colouring of {counted(self.n, 'number')} with no Pythagorean triple in one colour"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        cnf.declare("color", self.n)
        triples = self._triples(cnf)
        cnf.add_rows(np.stack([triples, -triples], axis=1))
        return Layout(countable=True)

    def _triples(self, cnf: Formula) -> NDArray[np.int32]:
        """Euclid's formula gives each primitive triple once. The others are their multiples."""
        found, count = [np.empty((0, 3), dtype=np.int32)], 0
        for p in range(2, math.isqrt(self.n) + 1):
            q = np.arange(1 + p % 2, p, 2, dtype=np.int32)
            q = q[(np.gcd(p, q) == 1) & (q * q <= self.n - p * p)]
            found.append(np.sort(np.column_stack([p * p - q * q, 2 * p * q, p * p + q * q])))
            count += int((self.n // found[-1][:, 2]).sum())
            cnf.reserve_spelt_out(2 * count, 6 * count)
        primitive = np.concatenate(found)
        multiples = self.n // primitive[:, 2].astype(np.intp)
        factors = ranges(np.ones_like(multiples), multiples).astype(np.int32)
        return np.repeat(primitive, multiples, axis=0) * factors[:, None]

    def check(self, solution: Solution) -> None:
        for numbers in self._classes(solution):
            roots = {number * number: number for number in numbers}
            for a, b in (pair for pair in combinations(roots, 2) if sum(pair) in roots):
                require(False, f"{roots[a]}, {roots[b]} and {roots[a + b]} have one colour")
