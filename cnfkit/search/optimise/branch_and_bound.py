"""Branch and bound on the linear relaxation of a problem.

Clause learning is poor at arithmetic, and a relaxation is poor at logic. So this runs beside the
solver, for problems that are mostly weighted sums.
"""

import heapq
import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np

from cnfkit.cnf.model import Model
from cnfkit.cnf.sums import EQUAL, Sums
from cnfkit.core.linear import state_problem
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Steps
from cnfkit.encodings.strengthening.relaxation import MAX_WEIGHT, Bound, Box, Floats, Relaxation
from cnfkit.support.errors import CheckError, LimitError
from cnfkit.support.steps import STEP_SECONDS

PROOF = "linear-programming"

_MAX_CONSTRAINTS = 30_000
_MAX_TERMS = 1_000_000
_MAX_BYTES = 1 << 28  # Of the open nodes. Past that, the search goes depth first.
_TOLERANCE = 1e-6
_ALONE_SECONDS = 0.7
_HIGHS_NODES, _HIGHS_SECONDS, _HIGHS_TERMS = 100, 1.5, 40_000


class _Node(NamedTuple):
    """`cost` is a lower bound. The rest says how the node came from its parent."""

    cost: int
    number: int
    box: Box
    variable: int = -1
    value: int = 0
    distance: float = 0
    parent_cost: float = 0


def branch_and_bound(bounds: Bounds, options: EncodeOptions) -> Steps:
    """It ends at once if the problem is too large, or its weights are too great for floats."""
    options = replace(
        options, weighted=True, max_clauses=min(options.max_clauses, _MAX_CONSTRAINTS)
    )
    try:
        search = _Search(bounds, options)
    except LimitError:
        return
    waiting = 0.0
    for seconds in search.run_with_help():
        if (waiting := waiting + seconds) > STEP_SECONDS:
            yield waiting
            waiting = 0


class _Search:
    def __init__(self, bounds: Bounds, options: EncodeOptions) -> None:
        problem, any_solution = bounds.problem, bounds.deciding
        self._whole = whole = state_problem(problem, options, "opb", quiet=True)
        self._bounds, system = bounds, whole.system
        assert system.goal
        self._scale = None if any_solution else whole.scale
        sums = Sums.joined([system.sums, Sums.from_clauses(system.clauses)]).over_variables()
        numbers = sums.weights, sums.bounds, system.goal.weights
        if not 0 < len(sums.literals) <= _MAX_TERMS or any(
            np.abs(each).max(initial=0) > MAX_WEIGHT for each in numbers
        ):
            raise LimitError("the relaxation is too large")
        costs = np.zeros(system.variables, dtype=np.int64)
        if any_solution:
            self._limit = _take_as_cost(sums, costs)
        else:
            costs[system.goal.literals - 1] = system.goal.weights
            self._limit = int(np.maximum(costs, 0).sum())
        self._relaxation = Relaxation(sums, costs)
        self._least = int(np.minimum(costs, 0).sum())
        # For each value and variable: the total gain in cost of such branches, and their number.
        self._gains, self._branches = np.zeros((2, 2, system.variables))
        self._numbers = count(0, -1)

    def run_with_help(self) -> Iterator[float]:
        """If a short search does not settle it, HiGHS's own looks for a good solution, once."""
        spent = 0.0 if len(self._relaxation.sums.literals) <= _HIGHS_TERMS else math.inf
        for seconds in self.run():
            yield seconds
            if spent <= _ALONE_SECONDS < (spent := spent + seconds):
                if (
                    point := self._relaxation.whole_point(_HIGHS_NODES, _HIGHS_SECONDS)
                ) is not None:
                    self._offer(point)
                yield _ALONE_SECONDS

    def run(self) -> Iterator[float]:
        """Dive until a node is cut off, and go on from the open node of the lowest cost."""
        heap: list[_Node] = []
        stack = [_Node(self._least, 0, self._relaxation.whole_box)]
        while stack or heap:
            node = stack.pop() if stack else heapq.heappop(heap)
            if self._scale and not stack:
                lowest = min(node.cost, heap[0].cost if heap else node.cost, self._cutoff() + 1)
                self._bounds.prove(self._scale.value(lowest), PROOF)
            if node.cost > self._cutoff():
                continue
            bound = yield from self._relaxation.solve(node.box)
            if bound is None:
                continue
            self._learn(node, bound)
            if children := self._children(node, bound):
                if len(heap) * node.box.nbytes < _MAX_BYTES:
                    heapq.heappush(heap, children.pop(0))
                stack += children
        if self._scale and self._bounds.known.primal is not None:
            self._bounds.prove(self._scale.value(self._cutoff() + 1), PROOF)
        elif self._bounds.known.primal is None:
            self._bounds.refute(None, PROOF)

    def _cutoff(self) -> int:
        """The highest cost that is still of interest."""
        best = self._bounds.known.primal
        return self._scale.cost(best) - 1 if self._scale and best is not None else self._limit

    def _children(self, node: _Node, bound: Bound) -> list[_Node]:
        """The two halves of a node, the more promising last. None if it is settled."""
        box, point = node.box, bound.point
        if bound.cost <= self._cutoff() and np.abs(point - point.round()).max() < _TOLERANCE:
            self._offer(point)
        room = self._cutoff() * bound.unit - bound.least
        if room < 0:
            return []
        fixed = (box[0] != box[1]) & (np.abs(bound.reduced) > min(room, 2**62))
        box[:, fixed] = bound.reduced[fixed] < 0
        free = np.flatnonzero(box[0] != box[1])
        if not len(free):
            self._offer(box[0].astype(np.float64))
            return []
        variable = int(free[self._scores(free, point[free]).argmax()])
        children, cost = [], max(bound.cost, node.cost)
        for value in (0, 1) if point[variable] >= 0.3 else (1, 0):
            half = box.copy()
            half[:, variable] = value
            origin = variable, value, abs(value - point[variable]), bound.least / bound.unit
            children.append(_Node(cost, next(self._numbers), half, *origin))
        return children

    def _scores(self, variables: np.ndarray, point: Floats) -> Floats:
        """Pseudo-costs: the product of the gains that earlier branches promise for both halves."""
        gains, branches = self._gains[:, variables], self._branches[:, variables]
        mean = (self._gains.sum(axis=1) + 1) / (self._branches.sum(axis=1) + 1)
        rates = np.where(branches > 0, gains / np.maximum(branches, 1), mean[:, None])
        distances = np.clip([point, 1 - point], 0, 1)
        return np.asarray(((rates + 1e-3 * mean[:, None]) * distances).prod(axis=0))

    def _learn(self, node: _Node, bound: Bound) -> None:
        if node.distance > _TOLERANCE:
            gain = max(bound.least / bound.unit - node.parent_cost, 0)
            self._gains[node.value, node.variable] += gain / node.distance
            self._branches[node.value, node.variable] += 1

    def _offer(self, point: Floats) -> None:
        """Offer the nearest assignment, if it is a solution."""
        true = point > 0.5
        try:
            self._whole.system.check(true)
        except CheckError:
            return
        model = Model(np.flatnonzero(true) + 1, len(true))
        self._bounds.offer(self._whole.clauses.solution(model))


def _take_as_cost(sums: Sums, costs: np.ndarray) -> int:
    """With no objective, let the heaviest inequality guide the search. Returns its bound."""
    heaviness = sums.totals(np.abs(sums.weights)) * (sums.relations != EQUAL)
    row = int(heaviness.argmax())
    sign, start = -int(sums.relations[row]), int(sums.lengths[:row].sum())
    terms = slice(start, start + sums.lengths[row])
    costs[sums.literals[terms] - 1] = sign * sums.weights[terms]
    return sign * int(sums.bounds[row])
