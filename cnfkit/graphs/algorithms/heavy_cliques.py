"""Two exact searches for a heaviest clique, as steps that each yield an estimate of their seconds.

Either may be a hundred times as fast as the other, so a portfolio runs both.
"""

from collections.abc import Callable

import numpy as np

from cnfkit.graphs.algorithms.bit_matrix import BitMatrices
from cnfkit.graphs.algorithms.clique_steps import Found
from cnfkit.graphs.algorithms.degeneracy import degeneracy_order
from cnfkit.graphs.algorithms.heavy_search import HeavySearch
from cnfkit.graphs.graph import Graph, Vertices
from cnfkit.graphs.weights import Units
from cnfkit.support.steps import STEP_SECONDS, Steps, work_per_step

# Up to this many vertices, an order by weights is worth its quadratic time.
ORDERED_EXACTLY = 5000
_WORK_PER_STEP = work_per_step(per_second=1e9)
_WORK_PER_ROOT = 30_000
_FADING = 0.8


def branch_and_bound(graph: Graph, weights: Units, best: Callable[[], int], found: Found) -> Steps:
    """Passes on cliques that weigh more than `best()`, and ends when there is none."""
    if graph.order > ORDERED_EXACTLY:
        order = degeneracy_order(graph)[0].astype(np.int32)
    else:
        order = _removal_order(graph, weights, lambda around: (around + weights).argmin(), np.inf)
        order = order[::-1]
    yield from _by_roots(graph, weights, order, best, found)


def russian_dolls(graph: Graph, weights: Units, found: Found) -> Steps:
    """Ostergard (2001): solve each prefix of the vertices, and use its optimum as a bound.

    The order makes those optima rise slowly: the lightest first, and of those the best connected.
    A tie goes to the vertex with the fewest neighbours among those just before it.
    """
    recent = np.zeros(graph.order)

    def next_vertex(around: np.ndarray) -> np.intp:
        scores = np.where(weights == weights[np.isfinite(around)].min(), around, -np.inf)
        vertex = np.where(scores == scores.max(), recent, np.inf).argmin()
        recent[:] *= _FADING
        recent[graph.neighbours(int(vertex))] += 1
        return vertex

    order = _removal_order(graph, weights, next_vertex, -np.inf)
    yield from _by_roots(graph, weights, order, lambda: 0, found)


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


def _by_roots(
    graph: Graph, weights: Units, order: Vertices, floor: Callable[[], int], found: Found
) -> Steps:
    """Take each vertex in turn as the last of a clique. Cliques up to `floor()` are passed over."""
    matrices, places = BitMatrices(graph), np.argsort(order)
    ceilings, ceiling, work = np.zeros(graph.order, np.int64), 0, 0
    for place, root in enumerate(order.tolist()):
        own, earlier = int(weights[root]), places[graph.neighbours(root)]
        earlier = np.sort(earlier[earlier < place])
        vertices, most = order[earlier], ceiling + own
        if own > (ceiling := max(ceiling, floor())):
            found([root])
            ceiling = own
        most, work = min(most, own + int(weights[vertices].sum())), work + _WORK_PER_ROOT
        if most > ceiling:
            matrix = matrices.matrix(vertices)
            search = HeavySearch(matrix, weights[vertices], ceilings[earlier], ceiling - own)
            work += 2 * len(vertices) ** 2
        while most > ceiling and not search.finished:
            work -= search.work_done
            if clique := search.run(ceiling - own, _WORK_PER_STEP):
                found([root, *vertices[clique].tolist()])
                ceiling = own + int(weights[vertices[clique]].sum())
            ceiling, work = max(ceiling, floor()), work + search.work_done
            if work >= _WORK_PER_STEP:
                yield STEP_SECONDS * work / _WORK_PER_STEP
                work = 0
        ceilings[place] = ceiling
        if work >= _WORK_PER_STEP:
            yield STEP_SECONDS * work / _WORK_PER_STEP
            work = 0
