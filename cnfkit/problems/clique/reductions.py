"""Leaving out the vertices and edges that lie in no clique of a given size."""

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms.degeneracy import others, peeled
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units
from cnfkit.support.arrays import ranges

# Triangles are not counted above this many wedges (paths of two edges), and else in batches.
_MAX_WEDGES = 30_000_000
_WEDGE_BATCH = 1 << 20


def clique_core(
    graph: Graph, size: int, removed: list[list[int]] | None = None
) -> tuple[NDArray[np.intp], Graph]:
    """Some vertices, and a graph on them that keeps every clique of at least `size`.

    In such a clique a vertex has size - 1 neighbours, and an edge lies in size - 2 triangles.
    `removed` gets each vertex and edge that is left out, in order.
    """
    vertices = np.arange(graph.order)
    while True:
        kept = others(graph, gone := peeled(graph, size - 1))
        if removed is not None:
            removed += vertices[gone, None].tolist()
        vertices, graph = vertices[kept], graph.induced(kept)
        if size < 3 or (triangles := _triangles_on_edges(graph)) is None:
            return vertices, graph
        useful = triangles >= size - 2
        # Rounds that gain little are not worth their time.
        if np.count_nonzero(~useful) * 50 <= len(useful):
            return vertices, graph
        if removed is not None:
            removed += vertices[graph.edges[~useful]].tolist()
        graph = Graph(graph.order, graph.edges[useful])


def size_to_reach(weights: Units, total: int) -> int:
    """The fewest vertices that can weigh so much, or one more than all of them."""
    sums = np.cumsum(np.r_[0, np.sort(weights.clip(0))[::-1]])
    return int(sums.searchsorted(min(total, int(sums[-1]) + 1)))


def _triangles_on_edges(graph: Graph) -> NDArray[np.intp] | None:
    """How many triangles each edge is in. Each is found once, from its vertex of least degree."""
    rank = np.argsort(np.argsort(graph.degrees, kind="stable"))
    low, high = np.sort(rank[graph.edges], axis=1).T
    order = np.lexsort((high, low))
    low, high = low[order], high[order]
    keys = low * graph.order + high
    later = np.searchsorted(low, low, side="right") - np.arange(len(low)) - 1
    if later.sum() > _MAX_WEDGES:
        return None
    counts = np.zeros(len(keys), dtype=np.intp)
    cuts = np.flatnonzero(np.diff(np.cumsum(later) // _WEDGE_BATCH)) + 1
    for batch in np.split(np.arange(len(later)), cuts):
        first, second = np.repeat(batch, later[batch]), ranges(batch + 1, later[batch])
        wanted = high[first] * graph.order + high[second]
        third = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        closed = keys[third] == wanted
        for side in first, second, third:
            counts += np.bincount(side[closed], minlength=len(keys))
    return counts[np.argsort(order)]
