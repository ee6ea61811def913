"""The k-core of a graph: what is left when vertices with fewer than k neighbours are removed."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import Indices, distinct


def peeled(graph: Graph, k: int) -> list[int]:
    """The vertices outside the k-core, in an order in which each leaves with degree below k."""
    degree, gone = graph.degrees.copy(), np.zeros(graph.order, dtype=np.bool_)
    waves = _waves(graph, np.flatnonzero(degree < k), k, degree, gone)
    return [vertex for wave in waves for vertex in wave.tolist()]


def degeneracy_order(graph: Graph, seed: int = 0) -> tuple[Indices, Indices]:
    """The vertices with the innermost core first, and each vertex's core number.

    No vertex has more neighbours before it than its core number. `seed` breaks the ties.
    """
    degree, gone = graph.degrees.copy(), np.zeros(graph.order, dtype=np.bool_)
    core, wave_of = np.zeros((2, graph.order), dtype=np.intp)
    left, count = np.arange(graph.order), 0
    while len(left):
        level = degree[left].min()
        for wave in _waves(graph, left[degree[left] == level], level + 1, degree, gone):
            core[wave], wave_of[wave], count = level, count, count + 1
        left = left[~gone[left]]
    ties = np.random.PCG64(seed).random_raw(graph.order) if seed else np.arange(graph.order)
    return np.lexsort((ties, -degree, -wave_of)), core


def others(graph: Graph, vertices: list[int] | Indices) -> Indices:
    return np.delete(np.arange(graph.order), vertices)


def _waves(
    graph: Graph, wave: Indices, k: int, degree: Indices, gone: NDArray[np.bool_]
) -> Iterator[Indices]:
    """Remove `wave`, then the vertices whose degree has fallen below k, and so on.

    `degree` and `gone` are updated in place.
    """
    while len(wave):
        yield wave
        gone[wave] = True
        touched = graph.neighbours_of_each(wave)
        touched = touched[~gone[touched]]
        np.subtract.at(degree, touched, 1)
        wave = distinct(touched[degree[touched] < k]).astype(np.intp)
