"""Small subgraphs that may need as many colours as the whole graph.

A solver often refutes k on a hundred well-chosen vertices, where it would never finish on all of
them. The vertices chosen are those that a local search finds hardest to colour.
"""

import math
from collections.abc import Callable, Iterator

import numpy as np

from cnfkit.graphs.algorithms import partialcol
from cnfkit.graphs.algorithms.greedy_coloring import Colors
from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import Indices

_RANKING_SECONDS = 0.1
_TRIAL_SECONDS = 0.015
_GROWTH = 1.2


class HardSubgraphs:
    """Each subgraph for one k is larger than the last. `best` gives the best colouring so far."""

    def __init__(self, graph: Graph, best: Callable[[], Colors]) -> None:
        self._graph, self._best = graph, best
        self._k = 0
        self._subgraphs: Iterator[Indices] = iter(())

    def next_for(self, k: int) -> Indices | None:
        """A subgraph's vertices, or None once it would be too large to be easier than the graph."""
        if k != self._k:
            self._k, self._subgraphs = k, _growing(self._graph, self._best(), k)
        return next(self._subgraphs, None)


def _growing(graph: Graph, colors: Colors, k: int) -> Iterator[Indices]:
    """Ever more of the hardest vertices, beginning where the local search fails on them."""
    hardness = partialcol.hardness(graph, colors, k, _RANKING_SECONDS)
    if hardness is None:
        return
    hardest_first, size, failed = np.argsort(-hardness, kind="stable"), k, False
    while 2 * (size := math.ceil(size * _GROWTH)) <= graph.order:
        vertices = np.sort(hardest_first[:size])
        # The first size to fail is passed over: so near the threshold, either verdict is slow.
        if failed:
            yield vertices
        else:
            subgraph = graph.induced(vertices)
            failed = partialcol.hardness(subgraph, colors[vertices], k, _TRIAL_SECONDS) is not None
