"""Maximum flows and minimum cuts between sets of nodes, by Dinic's algorithm."""

from collections.abc import Sequence
from typing import Any

import cython
import numpy as np
from numpy.typing import ArrayLike, NDArray

if not cython.compiled:
    from cnfkit.support.native import Int, Longs, longs_of

UNBOUNDED = 1 << 62


@cython.final
@cython.cclass
class FlowNetwork:
    """Arcs are sorted by their tails, and each has a `reverse` of no capacity.

    Of the shortest augmenting paths, it always takes the first in the order that the arcs came in.
    """

    arrays: Any  # They keep the pointers below valid.
    given: Any  # Where each of the given arcs went.
    nodes: Int
    starts: Longs
    heads: Longs
    reverse: Longs
    capacities: Longs
    residual: Longs
    levels: Longs  # The distance to a sink, or -1.
    current: Longs  # The next arc to try from each node.
    stack: Longs
    work = cython.declare(Int, visibility="readonly")  # The arcs that the last cut scanned.

    def __init__(self, nodes: Int, arcs: ArrayLike) -> None:
        """An arc is a tail, a head and a capacity."""
        tails, heads, capacities = np.asarray(arcs, np.int64).reshape(-1, 3).T
        tails, heads = np.c_[tails, heads].ravel(), np.c_[heads, tails].ravel()
        order = np.argsort(tails, kind="stable")
        starts = np.searchsorted(tails[order], np.arange(nodes + 1)).astype(np.int64)
        place = np.empty(len(order), np.int64)
        place[order] = np.arange(len(order))
        reverse = place[order ^ 1]
        heads, capacities = heads[order], np.c_[capacities, 0 * capacities].ravel()[order]
        residual, (levels, current, stack) = capacities.copy(), np.zeros((3, nodes), np.int64)
        self.arrays = starts, heads, reverse, capacities, residual, levels, current, stack
        self.given = place[::2]
        self.nodes, self.starts, self.heads = nodes, longs_of(starts), longs_of(heads)
        self.reverse, self.capacities = longs_of(reverse), longs_of(capacities)
        self.residual, self.levels = longs_of(residual), longs_of(levels)
        self.current, self.stack = longs_of(current), longs_of(stack)

    def cut(self, sources: Sequence[int], sinks: Sequence[int]) -> int:
        """The least capacity that parts the sources from the sinks. It must be bounded."""
        array = np.array([*sources, *sinks], np.int64)
        terminals: Longs = longs_of(array)
        split: Int = len(sources)
        end: Int = len(array)
        flow: Int = 0
        before: Int = -1
        with cython.nogil:
            self.work = 0
            for arc in range(self.starts[self.nodes]):
                self.residual[arc] = self.capacities[arc]
            while flow > before:
                before = flow
                self._find_levels(terminals, split, end)
                for index in range(split):
                    flow += self._saturate(terminals[index])
                self.work += self.starts[self.nodes]
        return flow

    def flows(self) -> NDArray[np.int64]:
        """After `cut`: a maximum flow, for each arc that was given."""
        _, _, reverse, _, residual, *_ = self.arrays
        return np.asarray(residual[reverse[self.given]])

    def near_sinks(self) -> NDArray[np.bool_]:
        """After `cut`: the nodes on the sinks' side, of the minimum cut that has the fewest."""
        return np.array([self.levels[node] >= 0 for node in range(self.nodes)], dtype=np.bool_)

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _find_levels(self, terminals: Longs, first: Int, end: Int) -> Int:
        """By breadth-first search from the sinks."""
        levels, queue = self.levels, self.stack
        for node in range(self.nodes):
            levels[node], self.current[node] = -1, self.starts[node]
        size: Int = 0
        for index in range(first, end):
            if levels[terminals[index]]:
                levels[terminals[index]], queue[size] = 0, terminals[index]
                size += 1
        index = 0
        while index < size:
            node = queue[index]
            index += 1
            for arc in range(self.starts[node], self.starts[node + 1]):
                other = self.heads[arc]
                if levels[other] < 0 and self.residual[self.reverse[arc]]:
                    levels[other], queue[size] = levels[node] + 1, other
                    size += 1
        return 0

    @cython.cfunc
    @cython.nogil
    @cython.exceptval(check=False)
    def _saturate(self, source: Int) -> Int:
        """Push flow down the levels until no such path is left. Returns how much."""
        levels, residual, path = self.levels, self.residual, self.stack
        flow: Int = 0
        depth: Int = 0
        while levels[source] > 0:
            node = self.heads[path[depth - 1]] if depth else source
            arc = self.current[node]
            if levels[node] == 0:
                amount = residual[path[0]]
                for index in range(depth):
                    amount = min(amount, residual[path[index]])
                for index in range(depth):
                    residual[path[index]] -= amount
                    residual[self.reverse[path[index]]] += amount
                flow, depth = flow + amount, 0
            elif arc == self.starts[node + 1]:
                levels[node] = -1
                depth -= 1
            elif residual[arc] and levels[self.heads[arc]] == levels[node] - 1:
                path[depth] = arc
                depth += 1
            else:
                self.current[node] += 1
        return flow
