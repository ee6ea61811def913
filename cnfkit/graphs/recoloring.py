"""Removing one colour, by the conflict optimiser of Crombez and others (CG:SHOP 2022).

An uncoloured vertex takes the colour whose conflicting neighbours have the least total weight, and
those become uncoloured. A vertex gains weight with each move, so the hard ones come to stay put.
"""

from collections.abc import Generator
from random import Random

import cython
import numpy as np

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.greedy import Colors, color_count, largest_class_first, without_gaps
from cnfkit.support.budget import STEP_SECONDS, work_per_step

if not cython.compiled:
    from cnfkit.support.native import Int, Ints, Longs, ints_of, longs_of, random_below

_WORK_PER_STEP = work_per_step(per_second=1.2e9)


def with_one_fewer(graph: Graph, start: Colors, random: Random) -> Generator[float, None, Colors]:
    """Returns a colouring with one colour fewer. Until then, it yields estimates of its seconds."""
    k = color_count(start) - 1
    # The smallest colour class is renumbered to k, which means uncoloured.
    colors = largest_class_first(start).astype(np.int32)
    search = _ConflictOptimiser(graph, colors, k, random.getrandbits(48))
    while not search.run(_WORK_PER_STEP):
        yield STEP_SECONDS
    return without_gaps(colors.astype(np.intp))


@cython.final
@cython.cclass
class _ConflictOptimiser:
    arrays: object
    order: Int
    k: Int
    starts: Longs
    neighbours: Ints
    colors: Ints
    queue: Ints  # The uncoloured vertices, in a ring: `waiting` of them, from `first` on.
    first: Int
    waiting: Int
    moves: Longs
    weights: Longs
    costs: Longs
    random: Longs

    def __init__(self, graph: Graph, colors: object, k: Int, seed: Int) -> None:
        starts, neighbours = graph.adjacency
        uncolored = np.flatnonzero(np.asarray(colors) == k)
        queue = np.resize(uncolored, graph.order).astype(np.int32)
        moves, weights = np.zeros(graph.order, np.int64), np.full(graph.order, 1000, np.int64)
        costs, random = np.zeros(k + 1, np.int64), np.array([seed], np.int64)
        self.arrays = starts, neighbours, colors, queue, moves, weights, costs, random
        self.order, self.k, self.first, self.waiting = graph.order, k, 0, len(uncolored)
        self.starts, self.neighbours = longs_of(starts), ints_of(neighbours)
        self.colors, self.queue = ints_of(colors), ints_of(queue)
        self.moves, self.weights = longs_of(moves), longs_of(weights)
        self.costs, self.random = longs_of(costs), longs_of(random)

    def run(self, work: Int) -> bool:
        """Move vertices until the work is spent. Returns whether all have a colour."""
        with cython.nogil:
            while self.waiting and work > 0:
                work -= self._move()
        return not self.waiting

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _move(self) -> Int:
        colors, costs, neighbours = self.colors, self.costs, self.neighbours
        vertex = self.queue[self.first]
        self.first, self.waiting = (self.first + 1) % self.order, self.waiting - 1
        start, end = self.starts[vertex], self.starts[vertex + 1]
        for color in range(self.k + 1):
            costs[color] = 0
        for index in range(start, end):
            costs[colors[neighbours[index]]] += self.weights[neighbours[index]]
        cheapest: Int = 0
        for color in range(1, self.k):
            if costs[color] < costs[cheapest]:
                cheapest = color
        colors[vertex] = cheapest
        self.moves[vertex] += 1
        weight = (1 + self.moves[vertex] ** 1.2) * (1000 + random_below(self.random, 100))
        self.weights[vertex] = cython.cast(Int, weight)
        for index in range(start, end if costs[cheapest] else start):
            if colors[neighbours[index]] == cheapest:
                colors[neighbours[index]] = self.k
                self.queue[(self.first + self.waiting) % self.order] = neighbours[index]
                self.waiting += 1
        return 2 * (end - start) + self.k + 60
