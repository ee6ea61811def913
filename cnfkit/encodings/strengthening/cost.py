"""`Cost`: a bound on a weighted sum, from which lower bounds are taken out."""

from dataclasses import dataclass, field

import numpy as np

from cnfkit.cnf.sums import Sums
from cnfkit.encodings.constraints import Constraints

# A counter gets at most about so many literals times outputs, but always a few outputs.
_COUNTER_CELLS = 600
_FEW_OUTPUTS = 3


@dataclass
class Cost:
    """The positive `weights` of the true literals sum to at most `gap`.

    `uncounted` has, for each counter that was cut short, the cost at which its outputs end.
    """

    weights: dict[int, int]
    gap: int
    uncounted: list[int] = field(default_factory=list)

    @classmethod
    def of_row(cls, row: Sums) -> "Cost":
        """From one inequality over different variables, whose weights may have any sign."""
        sign = -int(row.relations[0])
        weights, gap = {}, sign * int(row.bounds[0])
        for literal, weight in zip(
            row.literals.tolist(), (sign * row.weights).tolist(), strict=True
        ):
            if weight:
                weights[literal if weight > 0 else -literal] = abs(weight)
                gap -= min(weight, 0)
        return cls(weights, gap)

    @property
    def is_exact(self) -> bool:
        """Whether no counter can pass its last output within the gap."""
        return all(cost > self.gap for cost in self.uncounted)

    def charge_excess(
        self, constraints: Constraints, literals: list[int], degree: int, price: int
    ) -> tuple[list[int], list[list[int]]]:
        """At least `degree` of the literals are true. Let each further one cost `price`.

        Returns new literals that count those in unary, and the clauses that were added for them.
        """
        from pysat.card import ITotalizer

        cnf, possible = constraints.formula, len(literals) - degree
        outputs = min(
            possible, self.gap // price + 1, max(_COUNTER_CELLS // len(literals), _FEW_OUTPUTS)
        )
        if outputs < 1:
            return [], []
        if possible == 1:
            excess = [int(cnf.auxiliary())]
            clauses = [[*(-literal for literal in literals), *excess]]
        else:
            with ITotalizer(literals, degree + outputs - 1, cnf.variable_count) as counter:
                cnf.auxiliaries(counter.top_id - cnf.variable_count)
                excess, clauses = counter.rhs[degree : degree + outputs], counter.cnf.clauses
        for clause in clauses:
            cnf.add(clause)
        self.weights |= dict.fromkeys(excess, price)
        self.uncounted += [price * outputs] * (outputs < possible)
        return excess, clauses

    def too_dear(self) -> list[int]:
        """The literals that must be false."""
        return [literal for literal, weight in self.weights.items() if weight > self.gap]

    def coarsened(self, levels: int) -> "Cost":
        """A bound that follows from this one, with a gap of at most `levels`."""
        if self.gap <= levels:
            return self
        steps = {x: w * (levels + 1) // (self.gap + 1) for x, w in self.weights.items()}
        return Cost({x: w for x, w in steps.items() if w}, levels)

    def enforce(self, constraints: Constraints) -> None:
        literals = np.array([*self.weights], dtype=np.int32)
        constraints.weighing_at_most(literals, [*self.weights.values()], self.gap)
