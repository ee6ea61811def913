"""Quick cliques, for symmetry breaking and first bounds, by a small branch and bound.

The bound is a greedy colouring, as in Tomita's MCS and San Segundo's BBMC. Work is counted, never
timed, so the result is the same on any machine at any load. The bytes of formulas depend on which
clique it finds, so it must not change. exact_cliques.py has the search for a maximum clique.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms.degeneracy import degeneracy_order
from cnfkit.graphs.graph import Graph

# A unit of work is one vertex coloured in one bound.
DEFAULT_WORK = 1_000_000
WORK_PER_PAUSE = 50_000
# Up to this many vertices, reductions and local search cost more than they save.
SMALL = 16
# This many vertices of the densest cores are searched at once, and the rest one by one.
_SEARCHED_TOGETHER = 2048
_WORK_PER_NEIGHBOURHOOD = 100
_WORK_ON_FULL_CLIQUES = 500_000


def large_clique(graph: Graph, enough: int, seed: int = 0, work: int = DEFAULT_WORK) -> list[int]:
    """The largest clique found within the `work` budget, or the first with `enough` vertices."""
    search, best = CliqueSearch(graph, 0, seed), []
    for best in search.within(work):
        search.lower_bound = len(best)
        if len(best) >= enough:
            break
    return best


def largest_clique(graph: Graph) -> list[int]:
    """A maximum clique of a `SMALL` graph. Ordering its vertices would cost more than it saves."""
    adjacent = [0] * graph.order
    for u, v in graph.edges.tolist():
        adjacent[u] |= 1 << v
        adjacent[v] |= 1 << u
    search, best = CliqueSearch(graph, 0), []
    for clique in filter(None, search.search_bitsets(adjacent, 0)):
        best, search.lower_bound = clique.copy(), len(clique)
    return best


def cliques_of(graph: Graph, size: int, most: int, work: int = DEFAULT_WORK) -> list[list[int]]:
    """Up to `most` different cliques of `size` vertices, found within the `work` budget."""
    found = islice(CliqueSearch(graph, size - 1).within(work), most)
    return [list(clique) for clique in dict.fromkeys(tuple(sorted(c[:size])) for c in found)]


def full_cliques(graph: Graph, colors: int) -> NDArray[np.intp]:
    """A row for each of some cliques that have as many vertices as there are colours."""
    found = cliques_of(graph, colors, graph.order, _WORK_ON_FULL_CLIQUES)
    return np.array(found, dtype=np.intp).reshape(-1, colors)


class CliqueSearch:
    """Yields cliques larger than `lower_bound`, which the caller may raise at any time.

    It yields None now and then, as a chance to pause. If it ends, there is no larger clique.
    """

    def __init__(self, graph: Graph, lower_bound: int, seed: int = 0) -> None:
        self._graph = graph
        self._seed = seed
        self._slot = np.full(graph.order, -1, dtype=np.int32)
        self._work = 0
        self.lower_bound = lower_bound

    def within(self, work: int) -> Iterator[list[int]]:
        for clique in self:
            if clique is not None:
                yield clique
            elif (work := work - WORK_PER_PAUSE) <= 0:
                return

    def __iter__(self) -> Iterator[list[int] | None]:
        order, core = degeneracy_order(self._graph, self._seed)
        yield from self._extensions([], order[:_SEARCHED_TOGETHER])
        position = np.argsort(order)
        for vertex in order[_SEARCHED_TOGETHER:]:
            if core[vertex] < self.lower_bound:
                return
            self._work += _WORK_PER_NEIGHBOURHOOD
            earlier = position[self._graph.neighbours(vertex)]
            candidates = order[np.sort(earlier[earlier < position[vertex]])]
            yield from self._extensions([int(vertex)], candidates)

    def _extensions(
        self, clique: list[int], candidates: NDArray[np.intp]
    ) -> Iterator[list[int] | None]:
        """Search the cliques that extend `clique` by `candidates`, which are all adjacent to it."""
        if len(clique) + len(candidates) > self.lower_bound:
            # The highest bit is the cheapest to find, so it stands for the first candidate.
            vertices = candidates[::-1]
            for found in self.search_bitsets(self._bitsets(vertices), len(clique)):
                yield None if found is None else clique + vertices[found].tolist()

    def _bitsets(self, vertices: NDArray[np.intp]) -> list[int]:
        size = len(vertices)
        self._slot[vertices] = np.arange(size)
        matrix = np.zeros((size, size + 1), dtype=np.bool_)
        rows = np.repeat(np.arange(size), self._graph.degrees[vertices])
        matrix[rows, self._slot[self._graph.neighbours_of_each(vertices)]] = True
        self._slot[vertices] = -1
        self._work += 10 * size + len(rows) // 10
        packed = np.packbits(matrix[:, :size], axis=1, bitorder="little")
        return [int.from_bytes(row.tobytes(), "little") for row in packed]

    def search_bitsets(self, adjacent: list[int], base: int) -> Iterator[list[int] | None]:
        """Branch and bound on bitsets of neighbours. `base` other vertices are chosen already."""
        everyone = (1 << len(adjacent)) - 1
        # Both tables are indexed by `bit_length()`, which is the vertex plus one.
        bit = [0, *(1 << v for v in range(len(adjacent)))]
        non_neighbours = [0, *(everyone ^ row ^ (1 << v) for v, row in enumerate(adjacent))]

        # A greedy clique comes first: on a large dense graph, one dive can use up all the work.
        path, candidates = [], everyone
        while candidates:
            path.append(candidates.bit_length() - 1)
            candidates &= adjacent[path[-1]]
        if base + len(path) > self.lower_bound:
            yield path

        path, candidates = [], everyone
        stack: list[tuple[int, list[tuple[int, int]]]] = []
        while True:
            size = base + len(path)
            if not candidates and size > self.lower_bound:
                yield path
            self._work += candidates.bit_count() + 4
            if self._work >= WORK_PER_PAUSE:
                self._work -= WORK_PER_PAUSE
                yield None
            lower_bound = self.lower_bound
            branches = _branches(candidates, size, lower_bound, bit, non_neighbours)
            while not branches or branches[-1][0] <= lower_bound:
                if not stack:
                    return
                candidates, branches = stack.pop()
                path.pop()
            _, length = branches.pop()
            path.append(length - 1)
            stack.append((candidates ^ bit[length], branches))
            candidates &= adjacent[length - 1]


def _branches(
    candidates: int, size: int, lower_bound: int, bit: list[int], non_neighbours: list[int]
) -> list[tuple[int, int]]:
    """Colour greedily. List (upper bound, vertex + 1) for each vertex that is worth a branch."""
    branches = []
    # This is the innermost loop, so it is written twice to keep a test out of it.
    while candidates and size < lower_bound:
        size += 1
        free = candidates
        while free:
            length = free.bit_length()
            free &= non_neighbours[length]
            candidates ^= bit[length]
    while candidates:
        size += 1
        free = candidates
        while free:
            length = free.bit_length()
            free &= non_neighbours[length]
            candidates ^= bit[length]
            branches.append((size, length))
    return branches
