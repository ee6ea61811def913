"""A maximum matching by Edmonds's algorithm, with the barrier that proves it maximum.

networkx has only the weighted algorithm, which is cubic and gives no proof.
"""

import numpy as np

from cnfkit.graphs.algorithms.degeneracy import others
from cnfkit.graphs.graph import Graph

_NONE = -1


def maximum_matching(graph: Graph) -> tuple[list[tuple[int, int]], list[int]]:
    """The edges of the matching, and the vertices of a Tutte-Berge barrier."""
    forest = _Forest(graph)
    for root in range(graph.order):
        if forest.mate[root] == _NONE:
            forest.grow(root)
    return [(u, v) for u, v in enumerate(forest.mate) if u < v], forest.barrier


def matching_bound(graph: Graph, barrier: list[int]) -> int:
    """The Tutte-Berge bound: each edge uses a barrier vertex, or two of one other component."""
    sizes = np.bincount(graph.induced(others(graph, barrier)).components())
    return len(barrier) + int((sizes // 2).sum())


class _Forest:
    def __init__(self, graph: Graph) -> None:
        self._neighbours = [graph.neighbours(vertex).tolist() for vertex in range(graph.order)]
        self.mate = [_NONE] * graph.order
        self.barrier: list[int] = []
        # A tree with no augmenting path is never part of one later, and is left out for good.
        self._dead = [False] * graph.order
        degrees = graph.degrees.tolist()
        for u in np.argsort(graph.degrees, kind="stable").tolist():
            free = [v for v in self._neighbours[u] if self.mate[v] == _NONE]
            if free and self.mate[u] == _NONE:
                v = min(free, key=degrees.__getitem__)
                self.mate[u], self.mate[v] = v, u

    def grow(self, root: int) -> None:
        """Search breadth first for an augmenting path from `root`, and use it."""
        mate, dead = self.mate, self._dead
        self._parent: dict[int, int] = {}
        self._base = {root: root}  # For the even vertices: a union-find of the blossoms.
        self._queue = [root]
        for u in self._queue:
            for v in self._neighbours[u]:
                if v in self._base:
                    self._contract(u, v)
                elif v not in self._parent and not dead[v]:
                    self._parent[v] = u
                    if mate[v] == _NONE:
                        self._augment(v)
                        return
                    self._base[mate[v]] = mate[v]
                    self._queue.append(mate[v])
        self.barrier += [v for v in self._parent if v not in self._base]
        for v in (*self._parent, *self._base):
            dead[v] = True

    def _augment(self, v: int) -> None:
        while v != _NONE:
            u = self._parent[v]
            self.mate[v], self.mate[u], v = u, v, self.mate[u]

    def _contract(self, u: int, v: int) -> None:
        if self._find(u) == self._find(v):
            return
        top, merged = self._common_ancestor(u, v), list[int]()
        for x, across in (u, v), (v, u):
            while self._find(x) != top:
                self._parent[x], across = across, self.mate[x]
                if across not in self._base:
                    self._base[across] = across
                    self._queue.append(across)
                merged += x, across
                x = self._parent[across]
        for x in merged:
            self._base[self._find(x)] = top

    def _common_ancestor(self, u: int, v: int) -> int:
        seen = set()
        while True:
            if u != _NONE:
                u = self._find(u)
                if u in seen:
                    return u
                seen.add(u)
                u = _NONE if self.mate[u] == _NONE else self._parent[self.mate[u]]
            u, v = v, u

    def _find(self, v: int) -> int:
        base = self._base
        while base[v] != v:
            base[v] = base[base[v]]
            v = base[v]
        return v
