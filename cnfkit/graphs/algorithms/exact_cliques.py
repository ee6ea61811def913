"""Exact searches for a largest or a heaviest clique.

The vertices are put in some order. Each in turn is the *root*: the last vertex of a clique, whose
other vertices are then sought among its earlier neighbours by one of the compiled searches.
"""

import threading
from collections.abc import Callable, Generator, Iterator
from functools import partial
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms.bit_matrix import BitMatrices
from cnfkit.graphs.algorithms.clique_search import BitsetSearch
from cnfkit.graphs.algorithms.degeneracy import degeneracy_order
from cnfkit.graphs.algorithms.greedy_coloring import Colors
from cnfkit.graphs.algorithms.heavy_search import HeavySearch
from cnfkit.graphs.graph import Graph, Vertices
from cnfkit.graphs.weights import Units
from cnfkit.support.errors import warn
from cnfkit.support.steps import STEP_SECONDS, Steps, work_per_step

Found: TypeAlias = Callable[[list[int]], None]
# It gets a graph, its weights, the weight to beat, and where to send a heavier clique.
SearchMaker: TypeAlias = Callable[[Graph, Units, Callable[[], int], Found], "BranchAndBound"]

_WORK_PER_STEP = work_per_step(per_second=9e8)
_WORK_PER_ROOT, _WORK_PER_SEARCH = 1000, 30_000
# Up to this many vertices, a careful order is worth its quadratic time.
_ORDERED_EXACTLY = 5000
_SAMPLED_ROOTS = 40
_SAMPLES_PER_ROOT = 10
_FADING = 0.8
_MAX_TREE_BYTES = 2_000_000_000


class _Roots:
    """An order of the vertices, and how far the search has come in it. Roots are places in it."""

    def __init__(
        self, graph: Graph, order: Vertices, weights: Units | None = None, *, resort: bool = False
    ) -> None:
        """With `resort`, the neighbours of each root are sorted again, by their degrees."""
        self._graph, self.order, self._weights, self._resort = graph, order, weights, resort
        self._places = np.argsort(order)
        self.own = np.ones(graph.order, np.int64) if weights is None else weights[order]
        earlier, later = np.sort(self._places[graph.edges], axis=1).T
        self._with_neighbours = self.own.copy()
        np.add.at(self._with_neighbours, later, self.own[earlier])
        # With weights: no clique of the vertices up to a finished root is heavier than its ceiling.
        self.ceilings = np.zeros(graph.order, np.int64)
        self.taken = self.finished = 0
        self.trees: dict[int, tuple[Vertices, bytearray]] = {}
        self.recorded = 0  # The bytes in those trees.

    def most(self, root: int) -> int:
        """No clique with this root weighs more."""
        most = int(self._with_neighbours[root])
        if self._weights is None or root == 0:
            return most
        return min(most, int(self.ceilings[root - 1] + self.own[root]))

    def search(
        self, root: int, beat: int, matrices: BitMatrices, recording: bool = False
    ) -> tuple[Vertices, Any]:
        """The root's earlier neighbours, and the search among them for more than `beat`."""
        places = self._places[self._graph.neighbours(self.order[root])]
        places = np.sort(places[places < root])
        vertices = self.order[places]
        if self._resort:
            vertices = matrices.smallest_last(vertices)
        matrix = matrices.matrix(vertices)
        if self._weights is None:
            return vertices, BitsetSearch(matrix, len(vertices), beat, recording)
        return vertices, HeavySearch(matrix, self._weights[vertices], self.ceilings[places], beat)

    def work_left(self, size: int, matrices: BitMatrices) -> float:
        """An estimate of the work to show that no clique has more than `size` vertices."""
        stride = max((len(self.order) - self.finished) // _SAMPLED_ROOTS, 1)
        work, random = 0.0, np.ones(1, dtype=np.int64)
        for root in range(len(self.order) - 1, self.finished, -stride):
            search = self.search(root, size - 1, matrices)[1]
            work += sum(search.sample(size - 1, random) for _ in range(_SAMPLES_PER_ROOT))
        return work * stride / _SAMPLES_PER_ROOT


class BranchAndBound:
    """Passes each clique that beats `best()` to `found`, and calls `done` if none is left.

    By default it seeks a largest clique. Then any number of threads may each run their own
    `steps()`, and if it is `recording`, it keeps its trees for a certificate.
    """

    def __init__(
        self,
        graph: Graph,
        best: Callable[[], int],
        found: Found,
        done: Callable[[], None] = lambda: None,
        *,
        recording: bool = False,
        roots: Callable[[], _Roots] | None = None,
    ) -> None:
        self._graph, self._best, self._found, self._done = graph, best, found, done
        self._recording, self._first_roots = recording, roots or partial(_by_degree, graph)
        self._lock = threading.Lock()
        self._roots: _Roots | None = None
        self.finished = False

    def steps(self) -> Steps:
        matrices, work = BitMatrices(self._graph), 0
        while True:
            roots = self._current()
            with self._lock:
                root, roots.taken = roots.taken, roots.taken + 1
            if root >= len(roots.order):
                break
            for spent in self._search(roots, root, matrices):
                if (work := work + spent) >= _WORK_PER_STEP:
                    yield STEP_SECONDS * work / _WORK_PER_STEP
                    work = 0
            if roots.recorded > _MAX_TREE_BYTES:
                warn("branch and bound is given up: its tree is too large for a certificate")
                return
        if roots.finished == len(roots.order):
            self.finished = True
            self._done()

    def witness(self, numbers: NDArray[np.integer]) -> dict[str, Any]:
        """The finished search as a part of a certificate, where the vertices have these numbers."""
        roots = self._current()
        trees = {root: {"vertices": numbers[v], "tree": t} for root, (v, t) in roots.trees.items()}
        in_order = [trees.get(root) for root in range(len(roots.order))]
        return {"kind": "branches", "order": numbers[roots.order], "trees": in_order}

    def consider(self, colors: Colors) -> None:
        """Start again with the vertices sorted by colour class, if that promises far less work."""
        matrices, size = BitMatrices(self._graph), self._best()
        order = np.lexsort((-self._graph.degrees, colors, -np.bincount(colors)[colors]))
        other, present = _Roots(self._graph, order.astype(np.int32)), self._current()
        if 4 * other.work_left(size, matrices) < present.work_left(size, matrices):
            with self._lock:
                # Once all roots are taken, the threads end, and none would take up the new ones.
                if present.taken < len(present.order):
                    self._roots = other

    def _search(self, roots: _Roots, root: int, matrices: BitMatrices) -> Iterator[int]:
        """Search the cliques of one root, and yield the work done. The root may be abandoned."""
        vertex, own, most = int(roots.order[root]), int(roots.own[root]), roots.most(root)
        if own > self._best():
            self._found([vertex])
        if most > self._best():
            vertices, search = roots.search(root, self._best() - own, matrices, self._recording)
            yield _WORK_PER_SEARCH + 2 * len(vertices) ** 2
            while not search.finished and most > self._best():
                before = search.work
                if clique := search.run(self._best() - own, _WORK_PER_STEP):
                    self._found([vertex, *vertices[clique].tolist()])
                yield search.work - before
                if roots is not self._roots or roots.recorded + len(search.tree) > _MAX_TREE_BYTES:
                    break
            roots.recorded += len(search.tree)
            if not search.finished and most > self._best():
                return
            if self._recording and search.finished:
                roots.trees[root] = vertices, search.tree
        roots.ceilings[root] = self._best()
        with self._lock:
            roots.finished += 1
        yield _WORK_PER_ROOT

    def _current(self) -> _Roots:
        with self._lock:
            self._roots = self._roots or self._first_roots()
            return self._roots


def clique_number(
    graph: Graph, *, recording: bool = False
) -> Generator[float, None, tuple[int, BranchAndBound]]:
    """Returns the size of a largest clique, and the finished search."""
    sizes = [0]
    search = BranchAndBound(
        graph, lambda: sizes[-1], lambda clique: sizes.append(len(clique)), recording=recording
    )
    yield from search.steps()
    return sizes[-1], search


def searches_for(weights: Units, order: int, *, recording: bool = False) -> list[SearchMaker]:
    """The searches to run side by side, on graphs of these weights and this `order`.

    With equal weights, the search for a largest clique has the strongest bounds. Otherwise either
    of two may be a hundred times as fast as the other.
    """
    if (weights == weights[0]).all():
        return [partial(_by_size, recording=recording)]
    return [by_weight, russian_dolls] if order <= _ORDERED_EXACTLY else [by_weight]


def by_weight(
    graph: Graph, weights: Units, best: Callable[[], int], found: Found
) -> BranchAndBound:
    """The vertex with the least weight in and around it comes last."""

    def roots() -> _Roots:
        if graph.order > _ORDERED_EXACTLY:
            return _Roots(graph, degeneracy_order(graph)[0].astype(np.int32), weights)
        order = _removal_order(graph, weights, lambda around: (around + weights).argmin(), np.inf)
        return _Roots(graph, order[::-1], weights)

    return BranchAndBound(graph, best, found, roots=roots)


def russian_dolls(
    graph: Graph, weights: Units, _: Callable[[], int], found: Found
) -> BranchAndBound:
    """Ostergard (2001): solve each prefix of the vertices, and use its optimum as a bound.

    The order makes those optima rise slowly: the lightest first, and of those the best connected.
    A tie goes to the vertex with the fewest neighbours among those just before it.
    """
    recent, optima = np.zeros(graph.order), [0]

    def next_vertex(around: np.ndarray) -> np.intp:
        scores = np.where(weights == weights[np.isfinite(around)].min(), around, -np.inf)
        vertex = np.where(scores == scores.max(), recent, np.inf).argmin()
        recent[:] *= _FADING
        recent[graph.neighbours(int(vertex))] += 1
        return vertex

    def roots() -> _Roots:
        return _Roots(graph, _removal_order(graph, weights, next_vertex, -np.inf), weights)

    def take(clique: list[int]) -> None:
        optima.append(int(weights[clique].sum()))
        found(clique)

    return BranchAndBound(graph, lambda: optima[-1], take, roots=roots)


def _by_size(
    graph: Graph, weights: Units, best: Callable[[], int], found: Found, *, recording: bool
) -> BranchAndBound:
    return BranchAndBound(graph, lambda: best() // int(weights[0]), found, recording=recording)


def _by_degree(graph: Graph) -> _Roots:
    order = degeneracy_order(graph)[0].astype(np.int32)
    if len(order) <= _ORDERED_EXACTLY:
        order = BitMatrices(graph).smallest_last(order)
    return _Roots(graph, order, resort=True)


def _removal_order(
    graph: Graph, weights: Units, choose: Callable[[np.ndarray], np.intp], gone: float
) -> Vertices:
    """`choose` gets for each vertex the weight of the neighbours that are left, or else `gone`."""
    around = np.bincount(graph.edges.ravel(), weights[graph.edges[:, ::-1]].ravel(), graph.order)
    around, order = around.astype(np.float64), np.empty(graph.order, np.int32)
    for place in range(graph.order):
        order[place] = vertex = int(choose(around))
        around[graph.neighbours(vertex)] -= weights[vertex]
        around[vertex] = gone
    return order
