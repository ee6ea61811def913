"""The fractional chromatic number as a lower bound, by column generation (Mehrotra and Trick 1996).

Give the vertices any weights. No colour class is heavier than the heaviest independent set, so the
total weight over that set's weight bounds the number of colours. A linear program only proposes the
weights. They are then rounded to integers and the heaviest set is found exactly, so no error of
floating point can reach the bound (Held, Cook and Sewell 2012).
"""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from cnfkit.core.optimisation import Bounds
from cnfkit.core.problem import Record
from cnfkit.graphs.algorithms.bit_matrix import BitMatrices
from cnfkit.graphs.algorithms.greedy_coloring import Colors, color_count
from cnfkit.graphs.algorithms.heavy_search import HeavySearch
from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import Indices
from cnfkit.support.steps import STEP_SECONDS, Steps, work_per_step

_MAX_ORDER = 600
_MAX_MEAN_CLASS = 16  # With larger independent sets, the search for the heaviest does not end.
_SETS_PER_ROUND = 100
_TOLERANCE = 1e-3
_UNIT = 1 << 24
_WORK_PER_STEP = work_per_step(per_second=1e9)
_SECONDS_PER_PIVOT_AND_ROW = 4e-7
_SECONDS_PER_ROUND = 1e-3
# The duals of the linear program swing widely, so they are mixed with the best weights so far.
_SMOOTHING = 0.6

_Weights = NDArray[np.float64]


def suits(graph: Graph, colors: int) -> bool:
    return graph.order <= min(_MAX_ORDER, _MAX_MEAN_CLASS * colors)


def fractional_bound(graph: Graph, colors: Colors, bounds: Bounds, numbers: Indices) -> Steps:
    """Raise the dual bound for as long as that is possible.

    `colors` is a good colouring, and `numbers` has each vertex's number in a certificate.
    """
    program, sets = _CoveringProgram(graph.order), _IndependentSets(graph, bounds.certifying)
    for color in range(color_count(colors)):
        program.add(sets.maximal(np.flatnonzero(colors == color)))
    weights, best = 1 / np.bincount(colors)[colors], np.zeros(graph.order)
    while True:
        whole = (weights * _UNIT).astype(np.int64)
        heaviest, found = yield from sets.heaviest(whole)
        bounds.prove(-(-int(whole.sum()) // heaviest), "fractional", lambda: sets.witness(numbers))
        # Scale the weights down until no set weighs more than 1: only some, if all such are known.
        excess = np.full(graph.order, 1.0 if len(found) < _SETS_PER_ROUND else heaviest / _UNIT)
        for members in found:
            excess[members] = np.maximum(excess[members], weights[members].sum())
            program.add(members)
        was_best, best = weights is best, max(best, weights / excess, key=np.sum)
        if best.sum() > bounds.dual + _TOLERANCE and not was_best:
            weights = best
            continue
        value, duals, pivots = program.solve()
        if value < bounds.dual + _TOLERANCE:
            return
        weights = _SMOOTHING * best + (1 - _SMOOTHING) * duals
        yield _SECONDS_PER_ROUND + _SECONDS_PER_PIVOT_AND_ROW * pivots * graph.order


class _IndependentSets:
    def __init__(self, graph: Graph, recording: bool) -> None:
        self._recording = recording
        self._apart = ~(graph.matrix() | np.eye(graph.order, dtype=np.bool_))
        self._complement = BitMatrices(Graph(graph.order, np.argwhere(np.triu(self._apart))))

    def heaviest(
        self, weights: NDArray[np.int64]
    ) -> Generator[float, None, tuple[int, list[NDArray[np.intp]]]]:
        """Returns a weight that no set passes, and sets that weigh more than one unit.

        Those are all such sets, unless there are _SETS_PER_ROUND of them or more.
        """
        vertices = np.argsort(weights, kind="stable")[(weights == 0).sum() :].astype(np.int32)
        heaviest, found = _UNIT, list[NDArray[np.intp]]()
        matrix, each = self._complement.matrix(vertices), weights[vertices]
        search = HeavySearch(matrix, each, np.cumsum(each), heaviest, self._recording)
        self._last = vertices, each, search
        while not search.finished:
            before = search.work
            beat = _UNIT if len(found) < _SETS_PER_ROUND else heaviest
            if members := search.run(beat, _WORK_PER_STEP):
                heaviest = max(heaviest, int(each[members].sum()))
                found.append(self.maximal(vertices[members].astype(np.intp)))
            yield STEP_SECONDS * (search.work - before) / _WORK_PER_STEP
        return heaviest, found

    def witness(self, numbers: Indices) -> Record:
        """The last weights, with the tree that bounds their heaviest set."""
        vertices, weights, search = self._last
        return {
            "kind": "fractional",
            "vertices": numbers[vertices],
            "weights": weights,
            "tree": search.tree,
        }

    def maximal(self, members: NDArray[np.intp]) -> NDArray[np.intp]:
        while (free := self._apart[members].all(axis=0)).any():
            members = np.append(members, free.argmax())
        return members


class _CoveringProgram:
    """Cover each vertex once, by fractions of the independent sets that have been added."""

    def __init__(self, order: int) -> None:
        from highspy import Highs

        self._highs = Highs()
        self._highs.silent()
        self._highs.setOptionValue("threads", 1)
        self._highs.setOptionValue("simplex_strategy", 4)  # Primal, as only columns are added.
        self._highs.addRows(order, np.ones(order), np.full(order, np.inf), 0, [], [], [])

    def add(self, members: NDArray[np.intp]) -> None:
        self._highs.addCol(1, 0, np.inf, len(members), members, np.ones(len(members)))

    def solve(self) -> tuple[float, _Weights, int]:
        """Returns the least cover, each vertex's dual value, and the number of pivots."""
        self._highs.run()
        info = self._highs.getInfo()
        duals = np.clip(np.nan_to_num(self._highs.getSolution().row_dual), 0, 1)
        return info.objective_function_value, duals, info.simplex_iteration_count
