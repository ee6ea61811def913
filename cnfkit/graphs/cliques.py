"""Cliques by a branch and bound on bitsets, which can be stopped after any amount of work.

The bound is a greedy colouring, as in Tomita's MCS and San Segundo's BBMC. Work is counted, never
timed, so the result is the same on any machine at any load.
"""

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.cores import degeneracy_order
from cnfkit.graphs.graph import Graph

# A unit of work is one vertex coloured in one bound.
DEFAULT_WORK = 1_000_000
WORK_PER_PAUSE = 50_000
SECONDS_PER_PAUSE = 0.007
# Up to this many vertices, reductions and local search cost more than they save.
SMALL = 16
# The innermost vertices are searched together, and the rest one neighbourhood at a time.
_SEARCHED_TOGETHER = 2048
_WORK_PER_NEIGHBOURHOOD = 100


def large_clique(graph: Graph, enough: int, seed: int = 0, work: int = DEFAULT_WORK) -> list[int]:
    """The largest clique that `work` finds, or the first one with `enough` vertices."""
    search, best = CliqueSearch(graph, 0, seed), []
    for best in search.within(work):
        search.beat = len(best)
        if len(best) >= enough:
            break
    return best


def largest_clique(graph: Graph) -> list[int]:
    """For a `SMALL` graph, where ordering the vertices would take longer than the search."""
    adjacent = [0] * graph.order
    for u, v in graph.edges.tolist():
        adjacent[u] |= 1 << v
        adjacent[v] |= 1 << u
    search, best = CliqueSearch(graph, 0), []
    for clique in filter(None, search.branching(adjacent, 0)):
        best, search.beat = clique.copy(), len(clique)
    return best


def cliques_of(graph: Graph, size: int, most: int, work: int = DEFAULT_WORK) -> list[list[int]]:
    """Up to `most` different cliques of `size` vertices, as far as `work` finds them."""
    found = islice(CliqueSearch(graph, size - 1).within(work), most)
    return [list(clique) for clique in dict.fromkeys(tuple(sorted(c[:size])) for c in found)]


class CliqueSearch:
    """Yields cliques of more than `beat` vertices, which the caller may raise at any time.

    It yields None now and then, as a chance to pause. If it ends, there is no larger clique.
    """

    def __init__(self, graph: Graph, beat: int, seed: int = 0) -> None:
        self._graph = graph
        self._seed = seed
        self._slot = np.full(graph.order, -1, dtype=np.int32)
        self._work = 0
        self.beat = beat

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
            if core[vertex] < self.beat:
                return
            self._work += _WORK_PER_NEIGHBOURHOOD
            earlier = position[self._graph.neighbours(vertex)]
            candidates = order[np.sort(earlier[earlier < position[vertex]])]
            yield from self._extensions([int(vertex)], candidates)

    def _extensions(
        self, clique: list[int], candidates: NDArray[np.intp]
    ) -> Iterator[list[int] | None]:
        """Look among `candidates`, which are all joined to `clique`."""
        if len(clique) + len(candidates) > self.beat:
            # The highest bit is the cheapest to find, so it stands for the first candidate.
            vertices = candidates[::-1]
            for found in self.branching(self._bitsets(vertices), len(clique)):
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

    def branching(self, adjacent: list[int], base: int) -> Iterator[list[int] | None]:
        """The search itself, on a bitset of neighbours for each vertex, with `base` chosen."""
        everyone = (1 << len(adjacent)) - 1
        # Both tables are indexed by a bit's length, which is one more than its vertex.
        bit = [0, *(1 << v for v in range(len(adjacent)))]
        strangers = [0, *(everyone ^ row ^ (1 << v) for v, row in enumerate(adjacent))]

        # A greedy clique comes first: on a large dense graph, one dive can use up all the work.
        path, candidates = [], everyone
        while candidates:
            path.append(candidates.bit_length() - 1)
            candidates &= adjacent[path[-1]]
        if base + len(path) > self.beat:
            yield path

        path, candidates = [], everyone
        stack: list[tuple[int, list[tuple[int, int]]]] = []
        while True:
            size = base + len(path)
            if not candidates and size > self.beat:
                yield path
            self._work += candidates.bit_count() + 4
            if self._work >= WORK_PER_PAUSE:
                self._work -= WORK_PER_PAUSE
                yield None
            beat = self.beat
            branches = _branches(candidates, size, beat, bit, strangers)
            while not branches or branches[-1][0] <= beat:
                if not stack:
                    return
                candidates, branches = stack.pop()
                path.pop()
            _, length = branches.pop()
            path.append(length - 1)
            stack.append((candidates ^ bit[length], branches))
            candidates &= adjacent[length - 1]


def _branches(
    candidates: int, size: int, beat: int, bit: list[int], strangers: list[int]
) -> list[tuple[int, int]]:
    """Colour greedily, and list (bound, bit length) for the vertices above `beat`."""
    branches = []
    while candidates and size < beat:
        size += 1
        free = candidates
        while free:
            length = free.bit_length()
            free &= strangers[length]
            candidates ^= bit[length]
    while candidates:
        size += 1
        free = candidates
        while free:
            length = free.bit_length()
            free &= strangers[length]
            candidates ^= bit[length]
            branches.append((size, length))
    return branches
