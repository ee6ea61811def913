"""An upper bound from a partition: no clique is larger than the parts' largest cliques together.

Colour classes give such a bound. Larger parts give a better one where the graph is nearly a join,
so that most pairs of non-adjacent vertices lie within a part. Those parts are the communities of
the complement, and label propagation finds them (Raghavan, Albert and Kumara 2007).
"""

from collections.abc import Generator

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms.exact_cliques import BranchAndBound, clique_number
from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import Indices

MAX_ORDER = 1000
_ROUNDS = 10
_SECONDS_PER_VERTEX = 2e-5


def partition_bound(
    graph: Graph, seed: int, *, recording: bool = False
) -> Generator[float, None, tuple[int, list[tuple[Indices, BranchAndBound]]] | None]:
    """Returns the bound, and each part with its finished search. None if no parts are useful."""
    labels = yield from _communities(~graph.matrix(), np.random.default_rng(seed))
    if 2 * np.bincount(labels).max() > graph.order + 1:
        return None
    bound, parts = 0, []
    for label in np.unique(labels):
        vertices = np.flatnonzero(labels == label)
        size, search = yield from clique_number(graph.induced(vertices), recording=recording)
        if not search.finished:
            return None
        bound += size
        parts.append((vertices, search))
    return bound, parts


def _communities(
    joined: NDArray[np.bool_], random: np.random.Generator
) -> Generator[float, None, NDArray[np.intp]]:
    """Each vertex takes its neighbours' commonest label. An edge in many triangles counts more."""
    order = len(joined)
    weights = joined.astype(np.float32)
    weights *= weights @ weights
    np.fill_diagonal(weights, 0)
    labels = np.arange(order)
    for _ in range(_ROUNDS):
        before = labels.copy()
        for vertex in random.permutation(order):
            votes = np.bincount(labels, weights[vertex], order)
            votes[labels[vertex]] += 0.5
            labels[vertex] = votes.argmax()
        yield _SECONDS_PER_VERTEX * order
        if (labels == before).all():
            break
    return labels
