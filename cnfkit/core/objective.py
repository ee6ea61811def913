"""What a formula says of a solution's value."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.encodings.constraints import Constraints


@dataclass(frozen=True)
class Scale:
    """From a cost, which is to be low, to the problem's own value, and back."""

    offset: int = 0
    maximise: bool = False

    def value(self, cost: int) -> int:
        return self.offset - cost if self.maximise else self.offset + cost

    def cost(self, value: int) -> int:
        return self.offset - value if self.maximise else value - self.offset


@dataclass(frozen=True)
class Objective:
    """Each of `penalties` that holds costs its weight.

    A model's solution is at least as good as its cost says, and some model of an optimal solution
    has just the cost of it. In a `chain`, each weighs 1 and implies the one before.
    """

    penalties: Literals
    weights: ArrayLike = 1
    scale: Scale = Scale()
    chain: bool = False

    @classmethod
    def most_of(cls, literals: Literals) -> "Objective":
        """As many as possible are to hold."""
        return cls(-literals, scale=Scale(len(literals), maximise=True))

    @classmethod
    def prefix_of(cls, cnf: Formula, count: int) -> "Objective":
        """Of so many things in a row, such as colours, all are paid for up to the last in use."""
        used = cnf.auxiliaries(count)
        cnf.add_each(-used[1:], used[:-1])
        return cls(used, chain=True)

    def restrict(self, cnf: Formula, constraints: Constraints, k: int | None) -> None:
        """Admit only models whose value is k or better."""
        if k is None:
            return
        cost = self.scale.cost(k)
        if self.chain and cost >= 0:
            cnf.add_each(-self.penalties[cost : cost + 1])
        else:
            constraints.weighing_at_most(self.penalties, self.weights, cost)

    def soften(self, cnf: Formula) -> None:
        weights = np.broadcast_to(self.weights, self.penalties.shape)
        cnf.add_soft_each(-self.penalties[weights > 0], weights[weights > 0])
