"""The variables of a graph's edges, seen from its vertices."""

from collections.abc import Iterator

import numpy as np

from cnfkit.cnf.literals import Literals
from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import Indices, distinct


def edges_at_vertices(graph: Graph, x: Literals) -> Iterator[tuple[Indices, Literals]]:
    """For each degree: the vertices that have it, and a row for each with its edges' variables."""
    by_vertex, degrees = x[np.argsort(graph.edges, axis=None, kind="stable") // 2], graph.degrees
    starts = np.cumsum(degrees) - degrees
    for degree in distinct(degrees).tolist():
        vertices = np.flatnonzero(degrees == degree)
        yield vertices, by_vertex[starts[vertices, None] + np.arange(degree)]
