"""Reduction rules: they shrink the graph, and keep at least one heaviest independent set."""

from collections import deque
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.literals import Bits
from cnfkit.graphs.algorithms.greedy_coloring import classes_of
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units
from cnfkit.problems.independent_set.clique_cover import matching_cover
from cnfkit.problems.independent_set.search.relaxation import heaviest_in_double_cover

# The rules are tried at vertices up to this degree, where they take little time and often apply.
_MAX_DEGREE = 50
_ROUNDS = 3


class _Removal(NamedTuple):
    """The vertex is in the set if none of its `rivals` is. With `like`, it is if one of them is."""

    vertex: int
    rivals: tuple[int, ...]
    like: bool = False


class Kernel:
    """What is left of a graph. Its optimum plus `offset` is the optimum of the whole.

    After `reduce`, no set weighs more than half of any component. If it is `recording`, all weights
    must be 1, and `reductions` lists the steps for a certificate: a rule, and then its vertices.
    """

    def __init__(self, graph: Graph, weights: Units, *, recording: bool = False) -> None:
        self.vertices = np.arange(graph.order)
        self.reductions: list[list[str | int]] = []
        self._recording = recording
        self.graph, self.weights, self.offset = graph, weights, 0
        self._removals: list[_Removal] = []
        self._keep(weights > 0)

    def reduce(self) -> None:
        for _ in range(_ROUNDS):
            if self.graph.order and self.graph.degrees.min() <= _MAX_DEGREE:
                self._apply_rules()
            before = self.graph.order
            self._apply_relaxation()
            if 100 * self.graph.order >= 99 * before:
                break

    def lift(self, chosen: Bits) -> NDArray[np.intp]:
        """The vertices of the whole graph's set that stands for this one."""
        members = set(self.vertices[chosen].tolist())
        for vertex, rivals, like in reversed(self._removals):
            if members.isdisjoint(rivals) != like:
                members.add(vertex)
        return np.fromiter(members, np.intp, len(members))

    def _apply_rules(self) -> None:
        rules = _Rules(self.graph, self.weights)
        rules.exhaust()
        name = self.vertices.tolist().__getitem__
        self._removals += [
            _Removal(name(vertex), tuple(map(name, rivals)), like)
            for vertex, rivals, like in rules.removals
        ]
        if self._recording:
            self.reductions += [[rule, *map(name, vertices)] for rule, vertices in rules.applied]
        ends = (w for u, around in enumerate(rules.closed) for v in around if u < v for w in (u, v))
        self.graph = Graph(self.graph.order, np.fromiter(ends, np.int32).reshape(-1, 2))
        self.weights, self.offset = np.array(rules.weights, np.int64), self.offset + rules.offset
        self._keep(np.array([bool(around) for around in rules.closed]))

    def _apply_relaxation(self) -> None:
        """Some optimum agrees with the relaxation wherever that is 0 or 1.

        A bipartite component is solved outright, since its double cover is two copies of it.
        """
        order, edges = self.graph.order, self.graph.edges
        left, right = heaviest_in_double_cover(self.graph, self.weights)
        double = Graph(2 * order, np.r_[edges, edges[:, ::-1]] + np.array([0, order]))
        on_left, on_right = double.components().reshape(2, order)
        left, right = (
            np.where(on_left > on_right, right, left),
            np.where(on_left < on_right, left, right),
        )
        self._removals += [_Removal(vertex, ()) for vertex in self.vertices[left & right].tolist()]
        self.offset += int(self.weights[left & right].sum())
        if self._recording:
            self._record_crown(left & right, left == right)
        self._keep(left != right)

    def _record_crown(self, taken: Bits, settled: Bits) -> None:
        """Each neighbour of the vertices taken can be matched with one of them, as a clique."""
        edges = self.graph.edges
        crown = Graph(self.graph.order, edges[taken[edges].any(axis=1)])
        cliques = classes_of(matching_cover(crown)[settled], self.vertices[settled])
        self.reductions += [["clique", *clique.tolist()] for clique in cliques]

    def _keep(self, kept: Bits) -> None:
        self.graph = self.graph.induced(np.flatnonzero(kept))
        self.vertices, self.weights = self.vertices[kept], self.weights[kept]


class _Rules:
    """`closed` has a set for each vertex: itself and its neighbours, or nothing if it is gone."""

    def __init__(self, graph: Graph, weights: Units) -> None:
        vertices = list(range(graph.order))  # So that all sets share one object for each number.
        self.closed = [
            {v, *map(vertices.__getitem__, graph.neighbours(v).tolist())} for v in vertices
        ]
        self.weights: list[int] = weights.tolist()
        self.removals: list[_Removal] = []
        self.applied: list[tuple[str, tuple[int, ...]]] = []
        self.offset = 0
        self._queue, self._waiting = deque(vertices), set(vertices)

    def exhaust(self) -> None:
        while self._queue:
            self._waiting.remove(vertex := self._queue.popleft())
            if 0 < len(self.closed[vertex]) <= _MAX_DEGREE + 1:
                self._try(vertex)

    def _try(self, v: int) -> None:
        closed, weights = self.closed, self.weights
        # A set with one of these could have v instead, since they have all of its neighbours.
        wider = [u for u in closed[v] if u != v and closed[v] <= closed[u]]
        neighbours = tuple(closed[v] - {v})
        if len(wider) == len(neighbours) or weights[v] >= sum(weights[u] for u in neighbours):
            self.applied.append(("clique", (v, *neighbours)))
            self._take_unless(v, neighbours)
        elif dominated := [u for u in wider if weights[u] <= weights[v]]:
            for u in dominated:
                self.applied.append(("dominated", (u, v)))
                self._remove(u)
        elif len(neighbours) == 2 and weights[v] >= max(weights[u] for u in neighbours):
            self._fold(v, *sorted(neighbours, key=lambda u: len(closed[u])))

    def _take_unless(self, v: int, neighbours: tuple[int, ...]) -> None:
        """Count v as taken. A neighbour that is taken instead earns only the difference."""
        self.offset += self.weights[v]
        self.removals.append(_Removal(v, neighbours))
        self._remove(v)
        for u in neighbours:
            self.weights[u] -= self.weights[v]
            if self.weights[u] <= 0:
                self._remove(u)

    def _fold(self, v: int, a: int, b: int) -> None:
        """Some optimum has v or else both its neighbours, so b can stand for the two of them."""
        self.offset += self.weights[v]
        self.applied.append(("fold", (v, a, b)))
        self.weights[b] += self.weights[a] - self.weights[v]
        self.removals += _Removal(v, (b,)), _Removal(a, (b,), like=True)
        self._remove(v)
        for u in self.closed[a] - {a}:
            self.closed[u].add(b)
            self.closed[b].add(u)
        self._remove(a)

    def _remove(self, vertex: int) -> None:
        around, self.closed[vertex] = self.closed[vertex], set()
        for other in around:
            self.closed[other].discard(vertex)
            if other not in self._waiting:
                self._waiting.add(other)
                self._queue.append(other)
