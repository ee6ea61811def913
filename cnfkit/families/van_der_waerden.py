"""Van der Waerden's theorem: two colours cannot avoid arithmetic progressions for ever."""

import math
from dataclasses import dataclass
from typing import Annotated

from numpy.lib.stride_tricks import sliding_window_view

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import negated
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Solution, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import TwoColoring
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class VanDerWaerden(TwoColoring):
    """A colouring that shows W(K1, K2) > N.

    Each of 1..N gets colour 1 or 2. No arithmetic progression of K1 numbers has colour 1
    throughout, and none of K2 numbers has colour 2.
    """

    n: Annotated[int, Argument()]
    k1: Annotated[int, Argument(least=1)]
    k2: Annotated[int, Argument(least=1)]

    name = "van-der-waerden"
    examples = ("34 4 4 --solve", "178 5 5 > waerden.cnf")

    def goal(self) -> str:
        lengths = f"{self.k1:,} in colour 1 or of {self.k2:,} in colour 2"
        return f"colouring of {counted(self.n, 'number')} without a progression of {lengths}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        colors, clauses = cnf.declare("color", self.n), 0
        for k in self.k1, self.k2:
            steps = len(self._steps(k))
            progressions = steps * self.n - (k - 1) * math.comb(steps + 1, 2)
            cnf.reserve(progressions, width=k)
            cnf.reserve(clauses := clauses + progressions)
        x = colors.variables()
        for k, other_color in (self.k1, x), (self.k2, negated(x)):
            for step in self._steps(k):
                cnf.add_rows(sliding_window_view(other_color, (k - 1) * step + 1)[:, ::step])
        return Layout(countable=True)

    def _steps(self, k: int) -> range:
        """The differences that a progression of k numbers can have."""
        return range(1, 1 + ((self.n - 1) // (k - 1) if k > 1 else min(self.n, 1)))

    def check(self, solution: Solution) -> None:
        for numbers, length in zip(self._classes(solution), (self.k1, self.k2), strict=True):
            members = sum(1 << number for number in numbers)
            for step in range(1, self.n // max(length - 1, 1) + 1):
                starts, terms = members, 1
                while starts and terms < length:
                    starts, terms = starts & members >> terms * step, terms + 1
                require(not starts, f"{length} numbers of one colour lie {step} apart")
