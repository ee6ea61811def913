"""PartialCol (Blöchliger and Zufferey 2008), with weights on the vertices.

It keeps a proper colouring of some of the vertices. A move colours one more, and uncolours the
neighbours that had its colour. Each move is the one that leaves the least weight uncoloured, and a
vertex gains weight for as long as it has no colour. So the weights also show which are hard.
"""

from collections.abc import Generator
from random import Random

import cython
import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms.greedy_coloring import (
    Colors,
    color_count,
    largest_class_first,
    without_gaps,
)
from cnfkit.graphs.graph import Graph
from cnfkit.support.steps import STEP_SECONDS, work_per_step

if not cython.compiled:
    from cnfkit.support.native import Int, Ints, Longs, ints_of, longs_of, random_below, tail

_WORK_PER_STEP = work_per_step(per_second=8e8)
_MAX_COSTS = 4_000_000


def suits(graph: Graph, k: int) -> bool:
    """Whether the table of costs can hold this graph with k colours."""
    return graph.order * k <= _MAX_COSTS


def with_one_fewer(graph: Graph, start: Colors, random: Random) -> Generator[float, None, Colors]:
    """Returns a colouring with one colour fewer. Until then, it yields estimates of its seconds."""
    search = _PartialCol(graph, start, color_count(start) - 1, random.getrandbits(48))
    while not search.run(_WORK_PER_STEP):
        yield STEP_SECONDS
    return without_gaps(search.coloring.astype(np.intp))


def hardness(graph: Graph, start: Colors, k: int, seconds: float) -> NDArray[np.int64] | None:
    """How long each vertex stays uncoloured in a short search, or None if k colours suffice."""
    search = _PartialCol(graph, start, k, 0)
    return None if search.run(int(_WORK_PER_STEP * seconds / STEP_SECONDS)) else search.weighting


@cython.final
@cython.cclass
class _PartialCol:
    """The colour k means uncoloured. The search starts from the k largest classes of `start`."""

    coloring = cython.declare(object, visibility="readonly")
    weighting = cython.declare(object, visibility="readonly")
    arrays: object
    k: Int
    starts: Longs
    neighbours: Ints
    colors: Ints
    weights: Longs
    costs: Longs  # For each vertex and colour, the weight of the neighbours that have that colour.
    tabu: Longs  # For each vertex and colour, the last move at which it may not take that colour.
    uncolored: Ints
    waiting: Int  # How many are uncoloured.
    moves: Int
    random: Longs

    def __init__(self, graph: Graph, start: object, k: Int, seed: Int) -> None:
        starts, neighbours = graph.adjacency
        self.coloring = np.minimum(largest_class_first(np.asarray(start)), k).astype(np.int32)
        self.weighting = np.ones(graph.order, np.int64)
        costs, tabu = np.zeros((2, graph.order * k), np.int64)
        uncolored, random = np.zeros(graph.order, np.int32), np.array([seed], np.int64)
        self.arrays = starts, neighbours, costs, tabu, uncolored, random
        self.k, self.waiting, self.moves = k, 0, 0
        self.starts, self.neighbours = longs_of(starts), ints_of(neighbours)
        self.colors, self.weights = ints_of(self.coloring), longs_of(self.weighting)
        self.costs, self.tabu = longs_of(costs), longs_of(tabu)
        self.uncolored, self.random = ints_of(uncolored), longs_of(random)
        for vertex in range(graph.order):
            if self.colors[vertex] < k:
                self._charge(vertex, 1)
            else:
                self.uncolored[self.waiting] = vertex
                self.waiting += 1

    def run(self, work: Int) -> bool:
        """Move vertices until the work is spent. Returns whether all have a colour."""
        with cython.nogil:
            while self.waiting and work > 0:
                self.moves += 1
                work -= self.waiting * (self.k + 4) + 40
                choice: Int = self._best_move()
                work -= self._move(choice // self.k, choice % self.k)
                for place in range(self.waiting):
                    self.weights[self.uncolored[place]] += 1
        return not self.waiting

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _best_move(self) -> Int:
        """Returns `place * k + colour`, for a place in `uncolored`. Ties are broken at random."""
        k = self.k
        chosen: Int = random_below(self.random, self.waiting * k)
        least: Int = 0x7FFFFFFFFFFFFFFF
        ties: Int = 0
        for place in range(self.waiting):
            vertex: Int = self.uncolored[place]
            costs, tabu = tail(self.costs, vertex * k), tail(self.tabu, vertex * k)
            weight: Int = self.weights[vertex]
            for color in range(k):
                change: Int = costs[color] - weight
                if change <= least and (tabu[color] < self.moves or not costs[color]):
                    ties = ties + 1 if change == least else 1
                    least = change
                    if random_below(self.random, ties) == 0:
                        chosen = place * k + color
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _move(self, place: Int, color: Int) -> Int:
        """Returns the work done."""
        vertex: Int = self.uncolored[place]
        self.waiting -= 1
        self.uncolored[place] = self.uncolored[self.waiting]
        self.colors[vertex] = color
        work: Int = self._charge(vertex, self.weights[vertex])
        for index in range(self.starts[vertex], self.starts[vertex + 1]):
            other: Int = self.neighbours[index]
            if self.colors[other] == color:
                work += self._charge(other, -self.weights[other])
                self.colors[other] = self.k
                self.uncolored[self.waiting] = other
                self.waiting += 1
                self.tabu[other * self.k + color] = self.moves + 10 + random_below(self.random, 11)
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _charge(self, vertex: Int, weight: Int) -> Int:
        """Add a weight to what the vertex's colour costs its neighbours. Returns the work done."""
        k, neighbours, costs = self.k, self.neighbours, tail(self.costs, self.colors[vertex])
        start, end = self.starts[vertex], self.starts[vertex + 1]
        for index in range(start, end):
            costs[neighbours[index] * k] += weight
        return 2 * (end - start)
