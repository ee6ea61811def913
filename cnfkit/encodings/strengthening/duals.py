"""Lower bounds from the multipliers of the linear relaxation.

For the cost c x, the rows A x >= b and any multipliers y >= 0,

    c x = y b + (c - y A) x + y (A x - b).

With each variable's sign chosen so that its reduced cost is positive, no term after the constant is
negative, so they all share the gap between that constant and the bound. A variable whose reduced
cost passes the gap is fixed, a row may exceed its bound only a little, and the rest is one sum.
"""

from typing import NamedTuple

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.sums import AT_LEAST, EQUAL, Sums
from cnfkit.encodings.constraints import Constraints
from cnfkit.encodings.strengthening.cost import Cost
from cnfkit.encodings.strengthening.cuts import tightened_bound
from cnfkit.encodings.strengthening.relaxation import MAX_WEIGHT, Bound, Relaxation

_MAX_ROWS = 60_000
_MAX_TERMS = 1_000_000
# The sum of reduced costs is rounded down to so many levels, which keeps its diagram small.
_LEVELS = 50
# Up to this mean weight, a row's slack is counted with each literal repeated.
_REPEAT_UP_TO = 3
_MOST_COUNTED = 2_000


class Duals(NamedTuple):
    """The `cost` has the variables' reduced costs and the gap, in the unit of the `bound`."""

    cost: Cost
    rows: Sums
    bound: Bound

    def enforce(self, constraints: Constraints) -> None:
        """Add each row's slack to the cost, or where that has many values, only limit it."""
        cost, rows = self.cost, self.rows
        prices = np.abs(self.bound.multipliers[: len(rows.lengths)])
        priced = (prices > 0) & (rows.relations != EQUAL)
        for row, price in zip(rows.select(priced).each(), prices[priced].tolist(), strict=True):
            # The row's slack is the weight of these literals, less their `gap`.
            slack, most = Cost.of_row(row._replace(relations=-row.relations)), cost.gap // price
            total, degree = sum(slack.weights.values()), slack.gap
            is_light = total <= _REPEAT_UP_TO * len(slack.weights)
            is_short = 0 < total * min(degree, total - degree) <= _MOST_COUNTED
            if is_light and is_short and most <= _LEVELS:
                repeated = [x for x, weight in slack.weights.items() for _ in range(weight)]
                cost.charge_excess(constraints, repeated, degree, price)
            elif 2 * most < total - degree:
                Cost(slack.weights, degree + most).enforce(constraints)
        cost.coarsened(_LEVELS).enforce(constraints)


def relaxed(rows: Sums, goal: Sums, cnf: Formula) -> Duals | None:
    """The rows and the goal must be over variables.

    None if the relaxation is too large, or the goal's weights are too great for floats.
    """
    if len(rows.lengths) + cnf.clause_count > _MAX_ROWS:
        return None
    rows = _saturated(Sums.joined([rows, Sums.from_clauses(cnf.flat()).over_variables()]))
    rows = rows.select(rows.totals(np.abs(rows.weights)) + np.abs(rows.bounds) <= MAX_WEIGHT)
    if not 0 < len(rows.literals) <= _MAX_TERMS or np.abs(goal.weights).max(initial=0) > MAX_WEIGHT:
        return None
    sign, costs = -int(goal.relations[0]), np.zeros(cnf.variable_count, dtype=np.int64)
    costs[goal.literals - 1], limit = sign * goal.weights, sign * int(goal.bounds[0])
    if (bound := tightened_bound(Relaxation(rows, costs), limit)) is None:
        bound = Bound(limit + 1, 0 * costs, 1, np.empty(0), costs[:0])
    literals = np.where(bound.reduced < 0, -1, 1) * np.arange(1, len(costs) + 1)
    terms = zip(literals.tolist(), np.abs(bound.reduced).tolist(), strict=True)
    return Duals(Cost({x: w for x, w in terms if w}, limit * bound.unit - bound.least), rows, bound)


def _saturated(rows: Sums) -> Sums:
    """In an inequality, no weight need pass what the row can lack. Less weight relaxes less."""
    rows, equations = rows.select(rows.relations != EQUAL), rows.select(rows.relations == EQUAL)
    weights = rows.weights * np.repeat(rows.relations, rows.lengths)
    degrees = np.maximum(rows.bounds * rows.relations - rows.totals(np.minimum(weights, 0)), 0)
    capped = np.minimum(np.abs(weights), np.repeat(degrees, rows.lengths))
    literals = np.where(weights < 0, -rows.literals, rows.literals)
    rows = Sums.of(literals, capped, rows.lengths, AT_LEAST, degrees).select(degrees > 0)
    return Sums.joined([rows.over_variables(), equations])
