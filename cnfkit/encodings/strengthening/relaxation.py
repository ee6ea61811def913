"""The linear relaxation of 0-1 constraints, with bounds that no rounding error can make false.

HiGHS solves it in floating point, and only its multipliers for the constraints are used. Any
multipliers give a valid bound, so they are rounded to integers, and the bound is worked out exactly
(Neumaier and Shcherbina 2004).
"""

import math
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.cnf.sums import AT_LEAST, AT_MOST, Sums, row_totals

MAX_WEIGHT = 2**40  # Floats are too coarse for more.
_PIVOTS_PER_STEP = 200
_SECONDS_PER_CALL = 2.5e-4
_SECONDS_PER_PIVOT = 1e-5
_SECONDS_PER_TERM = 1e-8

Floats = NDArray[np.float64]
Integers = NDArray[np.int64]
# Two rows, with the least and the greatest value of each variable.
Box = NDArray[np.int8]


class Bound(NamedTuple):
    """Within the box, the cost is at least `least / unit`.

    It is higher by `abs(reduced[j]) / unit` unless variable j is 0 where that is positive, and 1
    where it is negative. `point` is the optimum of the relaxation, and the rows' `multipliers` are
    in the same unit.
    """

    least: int
    reduced: Integers
    unit: int
    point: Floats
    multipliers: Integers

    @property
    def cost(self) -> int:
        return -(-self.least // self.unit)


class Relaxation:
    """Minimise `costs` subject to `sums`, which must be over variables, with weights of 64 bits."""

    def __init__(self, sums: Sums, costs: Integers) -> None:
        from highspy import Highs

        self._costs, self.sums = costs, Sums.joined([])
        self._box = self.whole_box
        self._highs = highs = Highs()
        highs.silent()
        options = {"threads": 1, "presolve": "off", "simplex_iteration_limit": _PIVOTS_PER_STEP}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        highs.addCols(len(costs), costs, *self._box, 0, [], [], [])
        self.change(sums)

    def change(self, added: Sums, removed: ArrayLike = ()) -> None:
        """Remove the rows of these numbers, and put others at the end."""
        low = np.where(added.relations == AT_MOST, -np.inf, added.bounds)
        high = np.where(added.relations == AT_LEAST, np.inf, added.bounds)
        starts, columns = np.cumsum(added.lengths) - added.lengths, added.literals - 1
        self._highs.deleteRows(np.size(removed), removed)
        self._highs.addRows(len(low), low, high, len(columns), starts, columns, added.weights)

        kept = self.sums.select(~np.isin(np.arange(len(self.sums.lengths)), removed))
        self.sums = sums = Sums.joined([kept, added])
        self.sizes = (sums.totals(np.abs(sums.weights)) + np.abs(sums.bounds)).astype(np.float64)
        order = np.argsort(sums.literals, kind="stable")
        self._rows = np.repeat(np.arange(len(sums.lengths)), sums.lengths)[order]
        self._weights = sums.weights[order]
        self._heights = np.bincount(sums.literals - 1, minlength=len(self._costs))

    def combined(self, multipliers: Integers) -> Integers:
        """Each variable's weight in this sum of the rows."""
        return row_totals(multipliers[self._rows] * self._weights, self._heights)

    def tableau(self, point: Floats, most: int) -> Iterator[Floats]:
        """For each of the most fractional variables, the sum of rows that gives its value."""
        basic = np.asarray(self._highs.getBasicVariables()[1])
        distance = np.where(basic >= 0, np.minimum(point, 1 - point)[basic.clip(0)], 0)
        for row in np.argsort(-distance, kind="stable")[: min(most, (distance > 0.01).sum())]:
            yield np.asarray(self._highs.getBasisInverseRow(row)[1])

    @property
    def whole_box(self) -> Box:
        return np.repeat(np.array([[0], [1]], dtype=np.int8), len(self._costs), axis=1)

    def solve(self, box: Box, budget: float = math.inf) -> Generator[float, None, Bound | None]:
        """None if the box surely holds no solution. The budget is in estimated seconds."""
        from highspy import HighsModelStatus as Status

        highs, changed = self._highs, np.flatnonzero((box != self._box).any(axis=0))
        highs.changeColsBounds(len(changed), changed, *box[:, changed])
        self._box = box.copy()
        status = Status.kIterationLimit
        while status == Status.kIterationLimit and budget > 0:
            highs.run()
            status, pivots = (
                highs.getModelStatus(),
                highs.getInfoValue("simplex_iteration_count")[1],
            )
            work = _SECONDS_PER_TERM * len(self._rows)
            seconds = (
                _SECONDS_PER_CALL + 5 * work + max(pivots, 0) * (_SECONDS_PER_PIVOT + work / 2)
            )
            budget -= seconds
            yield seconds
        if status == Status.kInfeasible:
            ray = np.asarray(highs.getDualRay()[2], dtype=np.float64)
            if self._bound(ray / (np.abs(ray).max(initial=0) or 1), 0 * self._costs, box).least > 0:
                return None
        if status not in (Status.kOptimal, Status.kIterationLimit):
            return self._bound(0 * self.sizes, self._costs, box)
        solution = highs.getSolution()
        bound = self._bound(np.array(solution.row_dual), self._costs, box)
        return bound._replace(point=np.array(solution.col_value))

    def whole_point(self, nodes: int, seconds: float) -> Floats | None:
        """What HiGHS's own search takes for a good solution. Nothing about it is proved."""
        from highspy import Highs

        highs, count = Highs(), len(self._costs)
        highs.silent()
        options = {"threads": 1, "mip_max_nodes": nodes, "time_limit": seconds, "mip_rel_gap": 0.0}
        for name, value in options.items():
            highs.setOptionValue(name, value)
        highs.passModel(self._highs.getLp())
        highs.changeColsBounds(count, np.arange(count), *self.whole_box)
        highs.changeColsIntegrality(count, np.arange(count), np.ones(count, dtype=np.uint8))
        highs.run()
        solution = highs.getSolution()
        return np.array(solution.col_value) if solution.value_valid else None

    def solve_within(self, budget: float) -> tuple[Bound | None, float]:
        """The bound for the whole box, and the part of the budget that it took."""
        steps, spent = self.solve(self.whole_box, budget), 0.0
        try:
            while True:
                spent += next(steps)
        except StopIteration as stop:
            return stop.value, spent

    def _bound(self, multipliers: Floats, costs: Integers, box: Box) -> Bound:
        # The multiplier of an inequality must have the sign that keeps its direction.
        y = np.where(
            np.isfinite(multipliers) & (multipliers * self.sums.relations >= 0), multipliers, 0
        )
        magnitude = float(np.abs(y) @ self.sizes + np.abs(costs).sum()) + 1
        if magnitude >= 2**60:
            y, magnitude = 0 * y, 2**60
        unit = 1 << (61 - math.ceil(math.log2(magnitude)))  # Then nothing below can overflow.
        whole = (y * unit).astype(np.int64)
        reduced = costs * unit - self.combined(whole)
        least = whole @ self.sums.bounds + reduced @ np.where(reduced < 0, box[1], box[0])
        return Bound(int(least), reduced, unit, box.mean(axis=0), whole)
