"""Edge colouring by Kempe chains, and a test for the overfull subgraphs that need more colours."""

from collections.abc import Iterator
from random import Random

import numpy as np

from cnfkit.graphs.algorithms.degeneracy import degeneracy_order
from cnfkit.graphs.graph import Graph

WORK_PER_PAUSE = 10_000


class EdgeColors:
    """A proper colouring of some of the edges. Colours count from 0, and edges may be parallel."""

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._across: list[dict[int, int]] = [{} for _ in range(graph.order)]  # By colour.
        self._taken = [0] * graph.order  # A bit for each colour.
        self._work = 0

    def as_list(self) -> list[int]:
        """The colours, in the order of the graph's edges. Those of parallel edges rise."""
        rows = enumerate(self._across)
        return [
            c for _, _, c in sorted((u, v, c) for u, row in rows for c, v in row.items() if u < v)
        ]

    def fill(self) -> None:
        """Misra and Gries (1992): colour all edges, with at most the maximum degree plus one."""
        for u, v in self._graph.edges.tolist():
            common = _lowest_missing(self._taken[u] | self._taken[v])
            if common <= self._graph.max_degree:
                self._paint(u, v, common)
            else:
                self._fan(u, v)

    def drop_color(self, last: int, random: Random) -> Iterator[tuple[int, int]]:
        """Remove the colour `last`. Now and then, yields the edge that is still without one."""
        waiting = [(u, row[last]) for u, row in enumerate(self._across) if row.get(last, -1) > u]
        for u, _ in waiting:
            self._clear(u, last)
        for u, v in waiting:
            for edge in self.insert((u, v), last, random):
                if self._work >= WORK_PER_PAUSE:
                    self._work = 0
                    yield edge

    def insert(
        self, edge: tuple[int, int], colors: int, random: Random
    ) -> Iterator[tuple[int, int]]:
        """Colour one more edge by a random walk. On a bipartite graph, the first swap succeeds.

        After each swap, yields the edge that is then without a colour.
        """
        u, v = edge
        while (common := _lowest_missing(self._taken[u] | self._taken[v])) >= colors:
            a, b = self._any_missing(u, colors, random), self._any_missing(v, colors, random)
            if self._swap(v, a, b) == u:
                # An odd cycle. Uncolour the next edge instead, and swap at random there.
                u, v = (u, v) if random.random() < 0.5 else (v, u)
                color = self._any_missing(u, colors, random)
                beyond = self._clear(v, color)
                self._paint(u, v, color)
                u, v = v, beyond
                self._swap(v, int(random.random() * colors), self._any_missing(v, colors, random))
            yield u, v
        self._paint(u, v, common)

    def closure(self, u: int, v: int, colors: int) -> list[int]:
        """Tashkinov's tree: u, v, and all that is reached by colours which the tree misses.

        If the edge cannot be coloured because some vertices are overfull, it lies among those.
        """
        tree, missing, before = {u, v}, 0, 0
        while len(tree) > before:
            before = len(tree)
            for vertex in tree:
                missing |= ~self._taken[vertex] & (1 << colors) - 1
            growing = list(tree)
            for vertex in growing:
                for color, other in self._across[vertex].items():
                    if missing >> color & 1 and other not in tree:
                        tree.add(other)
                        growing.append(other)
        return list(tree)

    def _fan(self, u: int, v: int) -> None:
        """Colour (u, v) by a Vizing fan: each next edge at u has a colour free at the last end."""
        spokes, colors = [v], list[int]()
        while (d := _lowest_missing(self._taken[spokes[-1]])) in self._across[u]:
            if d in colors:
                # The fan has closed. After this swap, d is missing at u and at some spoke's end.
                c = _lowest_missing(self._taken[u])
                self._swap(u, d, c)
                colors[colors.index(d)] = c
                break
            spokes.append(self._across[u][d])
            colors.append(d)
        for spoke, color in zip(spokes, [*colors, d], strict=True):
            if d not in self._across[spoke]:
                self._paint(u, spoke, d)
                return
            self._clear(u, color)
            self._paint(u, spoke, color)

    def _swap(self, start: int, a: int, b: int) -> int:
        """Swap a and b on the path from `start`, which lacks b, and return the path's end."""
        across, end, color = self._across, start, a
        while True:
            row = across[end]
            self._work += 1
            following, previous = row.pop(color, None), row.pop(a + b - color, None)
            if previous is not None:
                row[color] = previous
            if following is None:
                break
            row[a + b - color] = following
            end, color = following, a + b - color
        if end != start:
            self._taken[start] ^= 1 << a | 1 << b
            self._taken[end] ^= 1 << a | 1 << b
        return end

    def _paint(self, u: int, v: int, color: int) -> None:
        self._across[u][color], self._across[v][color] = v, u
        self._taken[u] |= 1 << color
        self._taken[v] |= 1 << color

    def _clear(self, u: int, color: int) -> int:
        v = self._across[u].pop(color)
        del self._across[v][color]
        self._taken[u] ^= 1 << color
        self._taken[v] ^= 1 << color
        return v

    def _any_missing(self, vertex: int, colors: int, random: Random) -> int:
        above = _lowest_missing(self._taken[vertex] | (1 << int(random.random() * colors)) - 1)
        return above if above < colors else _lowest_missing(self._taken[vertex])


def overfull_part(graph: Graph) -> list[int]:
    """Some n vertices with more edges than the maximum degree times floor(n / 2), or none.

    It tries the prefixes of a degeneracy order, within each 2-edge-connected component.
    """
    order, _ = degeneracy_order(graph)
    part = Graph(graph.order, _without_bridges(graph)).components()
    order = order[np.argsort(part[order], kind="stable")]
    edges = graph.edges[part[graph.edges[:, 0]] == part[graph.edges[:, 1]]]
    # Along `order`, the edges and the vertices so far within each part.
    closed = np.bincount(np.argsort(order)[edges].max(axis=1), minlength=graph.order)
    first = np.searchsorted(part[order], part[order])
    within = np.cumsum(closed) - (np.cumsum(closed) - closed)[first]
    ends = np.flatnonzero(within > graph.max_degree * ((np.arange(graph.order) - first + 1) // 2))
    return list(order[first[ends[0]] : ends[0] + 1]) if len(ends) else []


def _without_bridges(graph: Graph) -> list[tuple[int, int]]:
    """A spanning forest of the 2-edge-connected components, from one depth-first search."""
    depth, low, kept = [-1] * graph.order, [0] * graph.order, []
    for root in range(graph.order):
        stack = [(root, iter(graph.neighbours(root).tolist()))] if depth[root] < 0 else []
        depth[root] = max(depth[root], 0)
        while stack:
            u, neighbours = stack[-1]
            v = next(neighbours, None)
            if v is None:
                stack.pop()
                if stack and low[u] < depth[u]:
                    parent = stack[-1][0]
                    kept.append((parent, u))
                    low[parent] = min(low[parent], low[u])
            elif depth[v] < 0:
                depth[v] = low[v] = len(stack)
                stack.append((v, iter(graph.neighbours(v).tolist())))
            elif depth[v] < depth[u] - 1:
                low[u] = min(low[u], depth[v])
    return kept


def _lowest_missing(taken: int) -> int:
    return (~taken & (taken + 1)).bit_length() - 1
