"""Large cliques by tabu search: add the vertex with the fewest conflicts, and evict those.

A conflict is a member of the clique that is not adjacent to the vertex. As in Pullan's phased local
search (2006), phases take turns to break ties at random and for the vertices that have been members
least often. The latter finds cliques that are hidden among vertices of low degree.
"""

from collections.abc import Callable

import cython
import numpy as np

from cnfkit.graphs.graph import Graph
from cnfkit.support.steps import STEP_SECONDS, Steps, work_per_step

if not cython.compiled:
    from cnfkit.support.native import (
        Bytes,
        Int,
        Ints,
        Longs,
        Short,
        Shorts,
        bytes_of,
        ints_of,
        longs_of,
        random_below,
        shorts_of,
        tail,
    )

# The search keeps a square matrix of bytes.
MAX_ORDER = 8000
_WORK_PER_STEP = work_per_step(per_second=2e9)

_MOVES_PER_PHASE = cython.declare(Int, 2000)
_MOVES_PER_KICK = cython.declare(Int, 100)
_TENURE = cython.declare(Int, 7)
# Added to the conflicts of a member, and of a vertex that is tabu.
_BARRED = cython.declare(Int, 1 << 14)


def tabu_search(graph: Graph, seed: int, found: Callable[[list[int]], None]) -> Steps:
    """Pass ever larger cliques to `found`, without end. The graph must have a vertex."""
    search, best = _TabuSearch(graph, seed % 2**48), 0
    while True:
        if clique := search.run(best, _WORK_PER_STEP):
            best = len(clique)
            found(clique)
        else:
            yield STEP_SECONDS


@cython.final
@cython.cclass
class _TabuSearch:
    arrays: object
    order: Int
    apart: Bytes  # For each pair of different vertices, whether they are not adjacent.
    conflicts: Shorts
    members: Ints
    size: Int
    tabu: Ints
    tabu_count: Int
    free_at: Longs  # For each tabu vertex, the move at which it may enter again.
    visits: Longs
    moves: Int
    random: Longs

    def __init__(self, graph: Graph, seed: Int) -> None:
        apart = ~graph.matrix()
        np.fill_diagonal(apart, False)
        conflicts, lists = np.zeros(graph.order, np.int16), np.zeros((2, graph.order), np.int32)
        counts, random = np.zeros((2, graph.order), np.int64), np.array([seed], np.int64)
        self.arrays = apart, conflicts, lists, counts, random
        self.apart, self.conflicts = bytes_of(apart.view(np.uint8).ravel()), shorts_of(conflicts)
        self.members, self.tabu = ints_of(lists[0]), ints_of(lists[1])
        self.free_at, self.visits = longs_of(counts[0]), longs_of(counts[1])
        self.order, self.random = graph.order, longs_of(random)
        self.size = self.tabu_count = self.moves = 0

    def run(self, beat: Int, work: Int) -> list[int] | None:
        """Move until the clique has more than `beat` vertices, or the work is spent."""
        with cython.nogil:
            while self.size <= beat and work > 0:
                self._release()
                vertex: Int = self._choose()
                if self.conflicts[vertex] < _BARRED:
                    self._enter(vertex)
                self.moves += 1
                work -= self.order + 150
        return [self.members[i] for i in range(self.size)] if self.size > beat else None

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _release(self) -> Int:
        for i in range(self.tabu_count - 1, -1, -1):
            if self.free_at[self.tabu[i]] <= self.moves:
                self.conflicts[self.tabu[i]] -= _BARRED
                self.tabu_count -= 1
                self.tabu[i] = self.tabu[self.tabu_count]
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _choose(self) -> Int:
        order, conflicts = self.order, self.conflicts
        if self.moves % _MOVES_PER_KICK == 0:
            return random_below(self.random, order)
        fewest: Short = conflicts[0]
        for vertex in range(order):
            fewest = min(fewest, conflicts[vertex])
        by_visits: Int = self.moves // _MOVES_PER_PHASE % 2
        chosen: Int = 0
        least: Int = -1
        for vertex in range(order):
            if conflicts[vertex] == fewest:
                key: Int = 1024 * by_visits * self.visits[vertex] + random_below(self.random, 2048)
                if least < 0 or key < least:
                    chosen, least = vertex, key
        return chosen

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _enter(self, vertex: Int) -> Int:
        order, conflicts = self.order, self.conflicts
        apart = tail(self.apart, vertex * order)
        for i in range(self.size - 1, -1, -1):
            member: Int = self.members[i]
            if apart[member]:
                row = tail(self.apart, member * order)
                for other in range(order):
                    conflicts[other] -= row[other]
                self.size -= 1
                self.members[i] = self.members[self.size]
                self.visits[member] += 1
                self.free_at[member] = self.moves + 2 + random_below(self.random, _TENURE)
                self.tabu[self.tabu_count] = member
                self.tabu_count += 1
        for other in range(order):
            conflicts[other] += apart[other]
        conflicts[vertex] += _BARRED
        self.members[self.size] = vertex
        self.size += 1
        return 0
