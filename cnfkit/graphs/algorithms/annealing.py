"""Heavy independent sets by simulated annealing.

A move adds a random vertex and evicts its neighbours. Judging it takes one look at an array, so a
sweep through a sparse graph of any size takes linear time. Each round cools more slowly.
"""

from collections.abc import Callable

import cython
import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph
from cnfkit.support.steps import STEP_SECONDS, Steps, work_per_step

if not cython.compiled:
    from cnfkit.support.native import (
        Bytes,
        Int,
        Ints,
        Longs,
        bytes_of,
        ints_of,
        longs_of,
        lowest_bit,
        random_below,
    )

_WORK_PER_STEP = work_per_step(per_second=5e8)
# A move that loses this share of the mean weight is made half of the time.
_HOT, _COLD = 0.17, 0.04
_STAGES = 20


def anneal(
    graph: Graph, weights: NDArray[np.int64], seed: int, found: Callable[[NDArray[np.bool_]], None]
) -> Steps:
    """Pass the best set of each round to `found`, without end. The weights must be positive."""
    chosen, best = np.zeros((2, graph.order), np.uint8)
    search, sweeps, work = _Annealing(graph, weights, chosen, best, seed % 2**48), 1.0, 0
    temperatures = [*np.geomspace(_HOT, _COLD, _STAGES) * weights.mean(), 0]
    while True:
        for temperature in temperatures:
            moves = int(sweeps * graph.order)
            while moves:
                made, spent = search.run(int(temperature * 64), moves, _WORK_PER_STEP)
                moves, work = moves - made, work + spent + 2000
                if work >= _WORK_PER_STEP:
                    yield STEP_SECONDS * work / _WORK_PER_STEP
                    work = 0
        found(max(best, chosen, key=lambda members: weights @ members).astype(np.bool_))
        sweeps *= 1.5


@cython.final
@cython.cclass
class _Annealing:
    arrays: object
    order: Int
    starts: Longs
    neighbours: Ints
    weights: Longs
    chosen: Bytes
    losses: Longs  # What adding the vertex would lose: its chosen neighbours' weight, less its own.
    total: Int
    best: Bytes
    best_total: Int
    unsaved_work: Int
    random: Longs

    def __init__(
        self, graph: Graph, weights: NDArray[np.int64], chosen: object, best: object, seed: Int
    ) -> None:
        starts, neighbours = graph.adjacency
        losses, random = -weights, np.array([seed], np.int64)
        self.arrays = starts, neighbours, weights, chosen, best, losses, random
        self.starts, self.neighbours = longs_of(starts), ints_of(neighbours)
        self.weights, self.losses = longs_of(weights), longs_of(losses)
        self.chosen, self.best, self.random = bytes_of(chosen), bytes_of(best), longs_of(random)
        self.order, self.total, self.best_total, self.unsaved_work = graph.order, 0, 0, 0

    def run(self, temperature: Int, moves: Int, budget: Int) -> tuple[int, int]:
        """Returns the moves tried and the work done. The temperature is in 64ths of a unit."""
        made: Int = 0
        work: Int = 0
        with cython.nogil:
            while made < moves and work < budget:
                vertex: Int = random_below(self.random, self.order)
                # It is at least n with the probability 2^-n.
                luck: Int = lowest_bit(random_below(self.random, 1 << 24) | 1 << 24)
                if not self.chosen[vertex] and self.losses[vertex] <= luck * temperature >> 6:
                    work += self._add(vertex)
                made, work = made + 1, work + 4
        return made, work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _add(self, vertex: Int) -> Int:
        # A record is saved before it is lost, but not so often that copying takes the time.
        losing_record: Int = self.losses[vertex] > 0 and self.total > self.best_total
        if losing_record and 8 * self.unsaved_work > self.order:
            for other in range(self.order):
                self.best[other] = self.chosen[other]
            self.best_total, self.unsaved_work = self.total, 0
        work: Int = self._change(vertex, 1)
        for index in range(self.starts[vertex], self.starts[vertex + 1]):
            if self.chosen[self.neighbours[index]]:
                work += self._change(self.neighbours[index], -1)
        self.unsaved_work += work
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _change(self, vertex: Int, sign: Int) -> Int:
        weight: Int = sign * self.weights[vertex]
        start, end = self.starts[vertex], self.starts[vertex + 1]
        self.chosen[vertex], self.total = sign > 0, self.total + weight
        for index in range(start, end):
            self.losses[self.neighbours[index]] += weight
        return end - start + 10
