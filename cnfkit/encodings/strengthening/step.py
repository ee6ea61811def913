"""Holds a problem's sums back until its cost is known, and encodes them with what bounds show."""

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.sums import AT_MOST, EQUAL, Sums
from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.strengthening.cores import take_out_cores
from cnfkit.encodings.strengthening.cost import Cost
from cnfkit.encodings.strengthening.duals import relaxed
from cnfkit.encodings.unencoded import ForOpb
from cnfkit.support.errors import InputError


class Strengthening(ForOpb):
    _cost: Sums | None = None

    def cost_at_most(self, literals: ArrayLike, weights: ArrayLike, k: int) -> None:
        if self._cost is not None:
            self._kept.append(self._cost)
        self._cost = Sums.of(literals, weights, [np.size(literals)], AT_MOST, k)

    def encode_with(self, constraints: Constraints) -> None:
        if self._cnf.prefix:
            raise InputError("--strengthen is not for a formula with quantifiers")
        rows = self.kept()
        goal, rows = _longest_inequality(rows) if self._cost is None else (self._cost, rows)
        _strengthen(constraints, rows.over_variables(), goal.over_variables())


def _strengthen(constraints: Constraints, rows: Sums, goal: Sums) -> None:
    """Encode the rows and the goal, which is one more row. The formula has the other clauses."""
    cnf = constraints.formula
    duals = relaxed(rows, goal, cnf)
    if duals and duals.cost.gap < 0:
        cnf.add([])
        return
    false = np.array(duals.cost.too_dear() if duals else [], dtype=np.int32)
    cnf.add_each(-false)
    constraints.sums(rows.without(false))

    goal = goal.without(false)
    cost = Cost.of_row(goal)
    take_out_cores(constraints, cost)
    cost.enforce(constraints)
    if not cost.is_exact:
        constraints.sums(goal)
    # The sum of reduced costs only repeats the goal, so it is left out if the cores did far better.
    if duals and duals.cost.gap <= 2 * cost.gap * duals.bound.unit:
        duals.enforce(constraints)


def _longest_inequality(rows: Sums) -> tuple[Sums, Sums]:
    """With no objective, this takes its place. Returns it, and the other rows."""
    lengths = rows.lengths * (rows.relations != EQUAL)
    if not lengths.any():
        return Sums.of([], [], [0], AT_MOST, 0), rows
    chosen = np.arange(len(lengths)) == lengths.argmax()
    return rows.select(chosen), rows.select(~chosen)
