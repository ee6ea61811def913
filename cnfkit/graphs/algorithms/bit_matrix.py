"""The subgraphs that the clique search works on, each as a matrix of bits."""

import cython
import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph, Vertices

if not cython.compiled:
    from cnfkit.support.native import (
        Int,
        Ints,
        Longs,
        Word,
        Words,
        bit,
        ints_of,
        longs_of,
        lowest_bit,
        words_of,
    )


class BitMatrices:
    """Cuts subgraphs out of one graph. It has scratch space, so each thread needs its own."""

    def __init__(self, graph: Graph) -> None:
        # Each edge is kept at its end of lower degree, so that no vertex has a long list.
        ends = graph.edges
        swapped = graph.degrees[ends[:, 0]] > graph.degrees[ends[:, 1]]
        tails, heads = np.where(swapped, ends.T[::-1], ends.T)
        self._heads = heads[np.argsort(tails, kind="stable")].astype(np.int32)
        self._starts = np.zeros(graph.order + 1, np.int64)
        np.cumsum(np.bincount(tails, minlength=graph.order), out=self._starts[1:])
        self._places = np.full(graph.order, -1, np.int32)

    def matrix(self, vertices: Vertices) -> NDArray[np.uint64]:
        """A row of words for each vertex. Bit j of row i says whether those two are adjacent."""
        size: Int = len(vertices)
        width: Int = (size + 63) >> 6
        matrix = np.zeros(size * width, np.uint64)
        rows: Words = words_of(matrix)
        members: Ints = ints_of(vertices)
        places: Ints = ints_of(self._places)
        heads: Ints = ints_of(self._heads)
        starts: Longs = longs_of(self._starts)
        with cython.nogil:
            for i in range(size):
                places[members[i]] = i
            for i in range(size):
                for index in range(starts[members[i]], starts[members[i] + 1]):
                    j: Int = places[heads[index]]
                    if j >= 0:
                        rows[i * width + (j >> 6)] |= bit(j)
                        rows[j * width + (i >> 6)] |= bit(i)
            for i in range(size):
                places[members[i]] = -1
        return matrix

    def smallest_last(self, vertices: Vertices) -> Vertices:
        """The vertices in an order in which each has the least degree among those up to it."""
        size: Int = len(vertices)
        width: Int = (size + 63) >> 6
        matrix = self.matrix(vertices)
        degrees, order = np.zeros(size, np.int32), np.arange(size, dtype=np.int32)
        rows: Words = words_of(matrix)
        degree: Ints = ints_of(degrees)
        left: Ints = ints_of(order)
        with cython.nogil:
            for i in range(size):
                _add_to_neighbours(degree, rows, i, width, 1)
            for last in range(size - 1, 0, -1):
                least: Int = last
                for i in range(last):
                    if degree[left[i]] < degree[left[least]]:
                        least = i
                left[least], left[last] = left[last], left[least]
                _add_to_neighbours(degree, rows, left[last], width, -1)
        return vertices[order]


@cython.cfunc
@cython.nogil
@cython.exceptval(check=False)
def _add_to_neighbours(degree: Ints, rows: Words, vertex: Int, width: Int, change: Int) -> Int:
    for i in range(width):
        word: Word = rows[vertex * width + i]
        while word:
            degree[64 * i + lowest_bit(word)] += change
            word &= word - 1
    return 0
