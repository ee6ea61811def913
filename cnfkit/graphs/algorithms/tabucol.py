"""TabuCol (Hertz and de Werra 1987): lessen the conflicts of an assignment of k colours.

A conflict is an edge whose ends have the same colour. Each move gives one end of one a new colour,
the best that is allowed. The old colour is then tabu for a time (Galinier and Hao 1999).
"""

import cython
import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph

if not cython.compiled:
    from cnfkit.support.native import (
        Int,
        Ints,
        Longs,
        Short,
        Shorts,
        ints_of,
        longs_of,
        random_below,
        shorts_of,
        tail,
    )

# A cost is a 16-bit number of neighbours. This is added to it if the colour may not be taken.
_BARRED = cython.declare(Int, 1 << 14)
MAX_DEGREE = (1 << 14) - 1


@cython.final
@cython.cclass
class TabuCol:
    """After `start`, `best` is the latest assignment that has the `fewest` conflicts so far."""

    best = cython.declare(object, visibility="readonly")
    fewest = cython.declare(Int, visibility="readonly")
    moves = cython.declare(Int, visibility="readonly")
    arrays: object
    order: Int
    k: Int
    width: Int  # k, rounded up for vector instructions.
    starts: Longs
    neighbours: Ints
    colors: Ints
    best_colors: Ints
    costs: Shorts  # For each vertex and colour, the neighbours that have that colour.
    conflicts: Int
    troubled: Ints  # The vertices that are in a conflict.
    troubled_count: Int
    places: Ints  # Where each of those stands in `troubled`.
    tabu: Longs  # Pairs of an index in `costs` and the move at which it is allowed again.
    tabu_count: Int
    random: Longs

    def __init__(self, graph: Graph, k: Int, seed: Int) -> None:
        self.order, self.k, self.width = graph.order, k, (k + 7) // 8 * 8
        starts, neighbours = graph.adjacency
        lists = np.zeros((4, graph.order), np.int32)
        costs = np.zeros(graph.order * self.width, np.int16)
        tabu, random = np.zeros(2 * (graph.order + 12), np.int64), np.array([seed], np.int64)
        self.arrays, self.best = (starts, neighbours, lists, costs, tabu, random), lists[0]
        self.starts, self.neighbours = longs_of(starts), ints_of(neighbours)
        self.best_colors, self.colors = ints_of(lists[0]), ints_of(lists[1])
        self.troubled, self.places = ints_of(lists[2]), ints_of(lists[3])
        self.costs, self.tabu, self.random = shorts_of(costs), longs_of(tabu), longs_of(random)

    def start(self, colors: NDArray[np.intp]) -> None:
        self.best[:] = colors
        self.moves = self.conflicts = self.troubled_count = self.tabu_count = 0
        with cython.nogil:
            for vertex in range(self.order):
                row = tail(self.costs, vertex * self.width)
                for color in range(self.width):
                    row[color] = 0 if color < self.k else _BARRED
                for index in range(self.starts[vertex], self.starts[vertex + 1]):
                    row[self.best_colors[self.neighbours[index]]] += 1
                own: Int = self.best_colors[vertex]
                if row[own]:
                    self._add(vertex)
                self.conflicts += row[own]
                self.colors[vertex] = own
                row[own] += _BARRED
        self.fewest = self.conflicts = self.conflicts // 2

    def run(self, last_move: Int, budget: Int) -> int:
        """Move until no conflict is left, or up to either limit. Returns the work done."""
        work: Int = 0
        with cython.nogil:
            while self.conflicts and self.moves < last_move and work < budget:
                work += self.troubled_count * (self.width // 8 + 4) + 40
                self.moves += 1
                self._release()
                vertex: Int = self._best_vertex()
                if vertex >= 0:
                    self._move(vertex)
                    work += 2 * (self.starts[vertex + 1] - self.starts[vertex])
                if self.conflicts <= self.fewest:
                    self.fewest = self.conflicts
                    for i in range(self.order):
                        self.best_colors[i] = self.colors[i]
                    work += self.order // 4
        return work

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _release(self) -> Int:
        tabu = self.tabu
        for i in range(self.tabu_count - 1, -1, -1):
            if tabu[2 * i + 1] <= self.moves:
                self.costs[tabu[2 * i]] -= _BARRED
                self.tabu_count -= 1
                tabu[2 * i] = tabu[2 * self.tabu_count]
                tabu[2 * i + 1] = tabu[2 * self.tabu_count + 1]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _best_vertex(self) -> Int:
        """One of the vertices that have the best move, or -1 if every move is tabu."""
        chosen: Int = -1
        least: Int = 2 * _BARRED
        ties: Int = 0
        for i in range(self.troubled_count):
            vertex: Int = self.troubled[i]
            row = tail(self.costs, vertex * self.width)
            cheapest: Int = _least(row, self.width)
            change: Int = cheapest - row[self.colors[vertex]]
            if change <= least and cheapest < _BARRED:
                ties = ties + 1 if change == least else 1
                least = change
                if random_below(self.random, ties) == 0:
                    chosen = vertex
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _move(self, vertex: Int) -> Int:
        width, costs, colors = self.width, self.costs, self.colors
        row = tail(costs, vertex * width)
        cheapest: Int = _least(row, width)
        old: Int = colors[vertex]
        new: Int = 0
        ties: Int = 0
        for color in range(self.k):
            if row[color] == cheapest:
                ties += 1
                new = color if random_below(self.random, ties) == 0 else new
        self.conflicts += cheapest + _BARRED - row[old]
        colors[vertex] = new
        row[new] += _BARRED  # The old colour stays barred, now because it is tabu.
        if not cheapest:
            self._remove(vertex)
        for index in range(self.starts[vertex], self.starts[vertex + 1]):
            other: Int = self.neighbours[index]
            theirs = tail(costs, other * width)
            theirs[old] -= 1
            theirs[new] += 1
            if colors[other] == old and theirs[old] == _BARRED:
                self._remove(other)
            elif colors[other] == new and theirs[new] == _BARRED + 1:
                self._add(other)
        tenure: Int = 1 + random_below(self.random, 10) + self.troubled_count * 3 // 5
        self.tabu[2 * self.tabu_count] = vertex * width + old
        self.tabu[2 * self.tabu_count + 1] = self.moves + 1 + tenure
        self.tabu_count += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _add(self, vertex: Int) -> Int:
        self.troubled[self.troubled_count], self.places[vertex] = vertex, self.troubled_count
        self.troubled_count += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _remove(self, vertex: Int) -> Int:
        self.troubled_count -= 1
        last: Int = self.troubled[self.troubled_count]
        self.troubled[self.places[vertex]], self.places[last] = last, self.places[vertex]
        return 0


@cython.cfunc
@cython.inline
@cython.nogil
@cython.exceptval(check=False)
def _least(row: Shorts, width: Int) -> Int:
    least: Short = row[0]
    for color in range(width):
        least = min(least, row[color])
    return least
