"""The objective function of a formula, as weighted literals."""

from bisect import bisect_right
from dataclasses import dataclass
from itertools import accumulate

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import MAX_WEIGHT, Formula
from cnfkit.cnf.literals import Literals
from cnfkit.cnf.weights import exact
from cnfkit.encodings.cardinality.sinz_parallel import bound_binary_number
from cnfkit.encodings.constraints import Constraints
from cnfkit.support.errors import LimitError


@dataclass(frozen=True)
class Scale:
    """Converts between a cost, which is minimised, and the problem's own value."""

    offset: int = 0
    maximise: bool = False

    def value(self, cost: int) -> int:
        return self.offset - cost if self.maximise else self.offset + cost

    def cost(self, value: int) -> int:
        return self.offset - value if self.maximise else value - self.offset


@dataclass(frozen=True)
class Objective:
    """The cost of a model is the total weight of its true `penalties`.

    The cost may overstate how bad the decoded solution is, but it is exact for some model of an
    optimal solution. In a `chain`, each penalty implies the one before. If it is `binary`, the
    penalties are the digits of the cost, lowest first.
    """

    penalties: Literals
    weights: ArrayLike = 1
    scale: Scale = Scale()
    chain: bool = False
    binary: bool = False

    @classmethod
    def most_of(cls, literals: Literals) -> "Objective":
        """Maximise the number of true literals."""
        return cls(-literals, scale=Scale(len(literals), maximise=True))

    @classmethod
    def sum_of(
        cls, literals: ArrayLike, weights: ArrayLike, *, maximise: bool = False, constant: int = 0
    ) -> "Objective":
        """Minimise or maximise a constant plus the weights of the true literals, of any sign."""
        x, each = np.asarray(literals, dtype=np.int32), exact(weights)
        rewarded = each > 0 if maximise else each < 0
        best = constant + int(each[rewarded].sum())
        return cls(np.where(rewarded, -x, x), np.abs(each), Scale(best, maximise))

    @classmethod
    def prefix_of(cls, cnf: Formula, count: int) -> "Objective":
        """Minimise the highest index in use, among `count` things such as colours."""
        used = cnf.auxiliaries(count)
        cnf.add_each(-used[1:], used[:-1])
        return cls(used, chain=True)

    def restrict(self, cnf: Formula, constraints: Constraints, k: int | None) -> None:
        """Admit only models whose value is k or better."""
        if k is None:
            return
        cost = self.scale.cost(k)
        if self.chain and cost >= 0:
            totals = accumulate(np.broadcast_to(self.weights, self.penalties.shape).tolist())
            affordable = bisect_right(list(totals), cost)
            cnf.add_each(-self.penalties[affordable : affordable + 1])
        elif self.binary and 0 <= cost < 1 << len(self.penalties):
            bound_binary_number(cnf, self.penalties.tolist(), cost)
        else:
            constraints.cost_at_most(self.penalties, self.weights, cost)

    def soften(self, cnf: Formula) -> None:
        weights = np.broadcast_to(self.weights, self.penalties.shape)
        if weights.size and weights.max() > MAX_WEIGHT:
            raise LimitError("MaxSAT takes no weights above 2^63 - 2", "give -k, or just --solve")
        cnf.add_soft_each(-self.penalties[weights > 0], weights[weights > 0].astype(np.int64))
