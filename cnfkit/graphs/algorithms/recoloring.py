"""Completing a colouring, by the conflict optimiser of Crombez and others (CG:SHOP 2022).

An uncoloured vertex takes the colour whose conflicting neighbours have the least total weight, and
those become uncoloured. A vertex gains weight with each move, so the hard ones come to stay put.
To enter a class that is full and holds none of its neighbours, it evicts a member at random.
"""

from collections.abc import Generator
from random import Random
from typing import NamedTuple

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
    from cnfkit.support.native import (
        Bytes,
        Int,
        Ints,
        Longs,
        bytes_of,
        ints_of,
        longs_of,
        random_below,
    )

_WORK_PER_STEP = work_per_step(per_second=1.2e9)
_LEAST_WORK, _WORK_PER_EDGE, _MOST_WORK = 100_000, 10_000, 300_000_000


class Limits(NamedTuple):
    """Vertex v may take colour c if `table[row_of[v], c]`. A `size` of 0 is no limit."""

    row_of: NDArray[np.int32]
    table: NDArray[np.bool_]
    size: int = 0


def with_one_fewer(graph: Graph, start: Colors, random: Random) -> Generator[float, None, Colors]:
    """Returns a colouring with one colour fewer. Until then, it yields estimates of its seconds."""
    limits = _one_fewer(start)
    return without_gaps((yield from completed(graph, largest_class_first(start), limits, random)))


def with_fewer(graph: Graph, best: Colors, enough: int, seed: int) -> Colors:
    """As few colours as a fixed amount of work finds. It stops early at `enough`."""
    random, left = Random(seed), min(_WORK_PER_EDGE * len(graph.edges), _MOST_WORK)
    while left > 0 and color_count(best) > max(enough, 1):
        colors = largest_class_first(best).astype(np.int32)
        search = _ConflictOptimiser(graph, colors, _one_fewer(best), random.getrandbits(48))
        left -= 100 * graph.order
        while not (is_done := search.run(_LEAST_WORK)) and left > 0:
            left -= _LEAST_WORK
        best = without_gaps(colors.astype(np.intp)) if is_done else best
    return best


def _one_fewer(colors: Colors) -> Limits:
    """After `largest_class_first`, these limits take the smallest class's colour away."""
    return Limits(np.zeros(len(colors), np.int32), np.ones((1, color_count(colors) - 1), np.bool_))


def completed(
    graph: Graph, start: Colors, limits: Limits, random: Random
) -> Generator[float, None, Colors]:
    """Colour the vertices whose colour is one past the table's last. Each must be allowed one."""
    colors = start.astype(np.int32)
    search = _ConflictOptimiser(graph, colors, limits, random.getrandbits(48))
    while not search.run(_WORK_PER_STEP):
        yield STEP_SECONDS
    return colors.astype(np.intp)


@cython.final
@cython.cclass
class _ConflictOptimiser:
    """The vertices without a colour have the colour k."""

    arrays: object
    order: Int
    k: Int
    size: Int  # 0 if the classes have no limit.
    starts: Longs
    neighbours: Ints
    row_of: Ints
    table: Bytes
    colors: Ints
    members: Ints  # A row of `size` for each colour.
    counts: Ints
    places: Ints  # Each vertex's place in its row.
    queue: Ints  # The vertices without a colour, in a ring: `waiting` of them, from `first` on.
    first: Int
    waiting: Int
    moves: Longs
    weights: Longs
    costs: Longs
    random: Longs

    def __init__(self, graph: Graph, colors: object, limits: Limits, seed: Int) -> None:
        (starts, neighbours), (row_of, table, size) = graph.adjacency, limits
        order, k, size = graph.order, table.shape[1], size if size < graph.order else 0
        members = np.zeros(size * k + 1, np.int32)
        lists, numbers = np.zeros((3, order + k), np.int32), np.zeros((4, order + k), np.int64)
        numbers[1], numbers[3] = 1000, seed
        self.arrays = starts, neighbours, row_of, table, colors, members, lists, numbers
        self.order, self.k, self.size, self.first, self.waiting = order, k, size, 0, 0
        self.starts, self.neighbours = longs_of(starts), ints_of(neighbours)
        self.row_of, self.table = ints_of(row_of), bytes_of(table.view(np.uint8).ravel())
        self.colors, self.members = ints_of(colors), ints_of(members)
        self.counts, self.places = ints_of(lists[0]), ints_of(lists[1])
        self.queue = ints_of(lists[2])
        self.moves, self.weights = longs_of(numbers[0]), longs_of(numbers[1])
        self.costs, self.random = longs_of(numbers[2]), longs_of(numbers[3])
        for vertex in range(self.order):
            self._enter(vertex, self.colors[vertex])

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
        vertex: Int = self.queue[self.first]
        self.first, self.waiting = (self.first + 1) % self.order, self.waiting - 1
        start, end = self.starts[vertex], self.starts[vertex + 1]
        for color in range(self.k + 1):
            self.costs[color] = 0
        costs, colors, neighbours, weights = self.costs, self.colors, self.neighbours, self.weights
        for index in range(start, end):
            costs[colors[neighbours[index]]] += weights[neighbours[index]]
        seat: Int = random_below(self.random, self.size)
        cheapest: Int = self._cheapest(vertex, seat)
        for index in range(start, end if self.costs[cheapest] else start):
            if self.colors[self.neighbours[index]] == cheapest:
                self._evict(self.neighbours[index])
        if self.size and self.counts[cheapest] == self.size:
            self._evict(self.members[cheapest * self.size + seat])
        self._enter(vertex, cheapest)
        self.moves[vertex] += 1
        growth = 1 + self.moves[vertex] ** 1.2
        self.weights[vertex] = cython.cast(Int, growth * (1000 + random_below(self.random, 100)))
        return 2 * (end - start) + 3 * self.k + 80

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _cheapest(self, vertex: Int, seat: Int) -> Int:
        costs, row = self.costs, self.row_of[vertex] * self.k
        cheapest: Int = -1
        for color in range(self.k):
            if self.size and self.counts[color] == self.size and not costs[color]:
                costs[color] = self.weights[self.members[color * self.size + seat]]
            if self.table[row + color] and (cheapest < 0 or costs[color] < costs[cheapest]):
                cheapest = color
        return cheapest

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _evict(self, vertex: Int) -> Int:
        color: Int = self.colors[vertex]
        if self.size:
            self.counts[color] -= 1
            last: Int = self.members[color * self.size + self.counts[color]]
            self.members[color * self.size + self.places[vertex]] = last
            self.places[last] = self.places[vertex]
        return self._enter(vertex, self.k)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _enter(self, vertex: Int, color: Int) -> Int:
        self.colors[vertex] = color
        if color == self.k:
            self.queue[(self.first + self.waiting) % self.order] = vertex
            self.waiting += 1
        elif self.size:
            self.members[color * self.size + self.counts[color]] = vertex
            self.places[vertex] = self.counts[color]
            self.counts[color] += 1
        return 0
