"""The two searches for large cliques, as steps that each yield an estimate of their seconds."""

import threading
from collections.abc import Callable, Generator
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms import clique_tabu
from cnfkit.graphs.algorithms.bit_matrix import BitMatrices
from cnfkit.graphs.algorithms.clique_search import BitsetSearch
from cnfkit.graphs.algorithms.degeneracy import degeneracy_order
from cnfkit.graphs.algorithms.greedy_coloring import Colors
from cnfkit.graphs.graph import Graph, Vertices
from cnfkit.support.errors import warn
from cnfkit.support.steps import STEP_SECONDS, Steps, work_per_step

Found: TypeAlias = Callable[[list[int]], None]

_WORK_PER_STEP = work_per_step(per_second=9e8)
_WORK_PER_ROOT = 30_000
# Up to this many vertices, the exact order by degrees is worth its quadratic time.
_ORDERED_EXACTLY = 5000
_SAMPLED_ROOTS = 40
_SAMPLES_PER_ROOT = 10
_MAX_TREE_BYTES = 2_000_000_000


def tabu_search(graph: Graph, seed: int, found: Found) -> Steps:
    """Pass ever larger cliques to `found`, without end."""
    for clique in clique_tabu.ever_larger_cliques(graph, seed):
        if clique is None:
            yield STEP_SECONDS
        else:
            found(clique)


def clique_number(
    graph: Graph, *, recording: bool = False
) -> Generator[float, None, tuple[int, "BranchAndBound"]]:
    """Returns the size of a largest clique, and the finished search. Needs a vertex."""
    sizes = [1]
    search = BranchAndBound(
        graph, lambda: sizes[-1], lambda clique: sizes.append(len(clique)), recording=recording
    )
    yield from search.steps()
    return sizes[-1], search


class _Ordering:
    """Splits the search by the last vertex of a clique, its root. Roots are taken in this order."""

    def __init__(self, graph: Graph, order: Vertices, *, by_degree: bool) -> None:
        self._graph, self.order, self._by_degree = graph, order, by_degree
        self._places = np.argsort(order)
        self.earlier = np.bincount(self._places[graph.edges].max(axis=1), minlength=graph.order)
        self.taken = self.finished = 0
        self.trees: dict[int, tuple[Vertices, bytearray]] = {}  # By root.
        self.recorded = 0  # The bytes in the trees of finished roots.

    def search(
        self, root: int, size: int, matrices: BitMatrices, recording: bool = False
    ) -> tuple[Vertices, BitsetSearch]:
        """The root's earlier neighbours, and the search among them for `size` vertices."""
        places = self._places[self._graph.neighbours(self.order[root])]
        vertices = self.order[np.sort(places[places < root])]
        if self._by_degree:
            vertices = matrices.smallest_last(vertices)
        return vertices, BitsetSearch(matrices.matrix(vertices), len(vertices), size - 1, recording)

    def work_left(self, size: int, matrices: BitMatrices) -> float:
        """An estimate of the work to show that no clique has more than `size` vertices."""
        stride = max((len(self.order) - self.finished) // _SAMPLED_ROOTS, 1)
        work, random = 0.0, np.ones(1, dtype=np.int64)
        for root in range(len(self.order) - 1, self.finished, -stride):
            search = self.search(root, size, matrices)[1]
            work += sum(search.sample(size - 1, random) for _ in range(_SAMPLES_PER_ROOT))
        return work * stride / _SAMPLES_PER_ROOT


class BranchAndBound:
    """Passes each clique larger than `best_size()` to `found`, and calls `done` if none is left.

    Any number of threads may each run their own `steps()`. The best size must be at least 1.
    A search that is `recording` keeps its trees for a certificate.
    """

    def __init__(
        self,
        graph: Graph,
        best_size: Callable[[], int],
        found: Found,
        done: Callable[[], None] = lambda: None,
        *,
        recording: bool = False,
    ) -> None:
        self._recording = recording
        self.finished = False
        self._graph, self._best_size, self._found, self._done = graph, best_size, found, done
        self._lock = threading.Lock()
        self._ordering: _Ordering | None = None

    def steps(self) -> Steps:
        matrices, work = BitMatrices(self._graph), 0
        while True:
            ordering = self._current(matrices)
            with self._lock:
                root, ordering.taken = ordering.taken, ordering.taken + 1
            if root >= len(ordering.order):
                break
            if ordering.earlier[root] >= (size := self._best_size()):
                vertices, search = ordering.search(root, size, matrices, self._recording)
                work += _WORK_PER_ROOT + 2 * len(vertices) ** 2
                while not search.finished and ordering is self._ordering:
                    work -= search.work_done
                    if clique := search.run(self._best_size() - 1, _WORK_PER_STEP):
                        self._found([int(ordering.order[root]), *vertices[clique].tolist()])
                    work += search.work_done
                    if work >= _WORK_PER_STEP:
                        yield STEP_SECONDS * work / _WORK_PER_STEP
                        work = 0
                    if ordering.recorded + len(search.tree) > _MAX_TREE_BYTES:
                        warn(
                            "branch and bound is given up: its tree is too large for a certificate"
                        )
                        return
                if not search.finished:
                    continue
                if self._recording:
                    ordering.trees[root] = vertices, search.tree
                    ordering.recorded += len(search.tree)
            with self._lock:
                ordering.finished += 1
        if ordering.finished == len(ordering.order):
            self.finished = True
            self._done()

    def witness(self, numbers: NDArray[np.integer]) -> dict[str, Any]:
        """The finished search as a part of a certificate, where the vertices have these numbers."""
        assert self._ordering is not None
        order, trees = self._ordering.order, self._ordering.trees
        records = {
            root: {"vertices": numbers[v], "tree": tree} for root, (v, tree) in trees.items()
        }
        in_order = [records.get(root) for root in range(len(order))]
        return {"kind": "branches", "order": numbers[order], "trees": in_order}

    def consider(self, colors: Colors) -> None:
        """Start again with the vertices sorted by colour class, if that promises far less work."""
        matrices, size = BitMatrices(self._graph), self._best_size()
        order = np.lexsort((-self._graph.degrees, colors, -np.bincount(colors)[colors]))
        other = _Ordering(self._graph, order.astype(np.int32), by_degree=False)
        present = self._current(matrices)
        if 4 * other.work_left(size, matrices) < present.work_left(size, matrices):
            with self._lock:
                # Once all roots are taken, the threads end, and none would take up the new ones.
                if present.taken < len(present.order):
                    self._ordering = other

    def _current(self, matrices: BitMatrices) -> _Ordering:
        with self._lock:
            if self._ordering is None:
                order = degeneracy_order(self._graph)[0].astype(np.int32)
                if len(order) <= _ORDERED_EXACTLY:
                    order = matrices.smallest_last(order)
                self._ordering = _Ordering(self._graph, order, by_degree=True)
            return self._ordering
