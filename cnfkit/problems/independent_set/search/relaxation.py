"""The linear relaxation of an independent set, as a flow (Nemhauser and Trotter 1975).

Each vertex has a left copy that supplies its weight, and a right copy that demands it. An edge
carries any amount from either end's left copy to the other's right copy.
"""

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.algorithms.max_flow import UNBOUNDED, FlowNetwork
from cnfkit.graphs.graph import Graph


def heaviest_in_double_cover(graph: Graph, weights: NDArray[np.int64]) -> NDArray[np.bool_]:
    """A heaviest independent set among the copies: a row for the left ones, and one for the right.

    The mean of the rows is an optimum of the relaxation. All weights must be positive.
    """
    order, left = graph.order, np.arange(graph.order)
    u, v = np.r_[graph.edges, graph.edges[:, ::-1]].T
    # Each copy has a terminal of its own, so that one phase can use paths of many lengths.
    sources, sinks = left + 2 * order, left + 3 * order
    arcs = [
        np.c_[sources, left, weights],
        np.c_[u, v + order, np.full(len(u), UNBOUNDED)],
        np.c_[left + order, sinks, weights],
    ]
    network = FlowNetwork(4 * order, np.concatenate(arcs))
    network.cut(sources.tolist(), sinks.tolist())
    on_left, on_right = network.near_sinks()[: 2 * order].reshape(2, order)
    return np.stack([on_right, ~on_left])
