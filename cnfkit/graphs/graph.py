"""`Graph`: simple and undirected, with vertices 0..order-1 and the user's names for them.

`simple_graph` and `GraphBuilder` make one from edges that may have loops, repeats and weights.
"""

import copy
from array import array
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.graphs.attributes import MISSING, Attributes, Floats, as_weight, differ
from cnfkit.support.arrays import differs_from_previous, ranges
from cnfkit.support.errors import InputError, LimitError, warn
from cnfkit.support.registry import nearest
from cnfkit.support.wording import counted
from cnfkit.tables.reading import Reading, as_input

Vertices: TypeAlias = NDArray[np.int32]

MAX_VERTICES = 10_000_000
MAX_EDGES = 50_000_000
_SUGGESTED_AMONG = 200_000


@dataclass(frozen=True)
class Origin:
    """Where a graph came from, and what was dropped to make it simple and unweighted.

    `repeated` counts the edges that were given again in the same direction, and `first_repeated`
    names the ends of one. `weighted` says that the edges had weights, and not all the same.
    `may_be_groups` says that the file's rows and columns list different things, which were read as
    the two sides of a bipartite graph. `reading` is that of its table, if it had titles or further
    columns. `other_tables` are those that gave it weights or colours.
    """

    format: str | None = None
    source: str | None = None
    repeated: int = 0
    first_repeated: tuple[str, str] | None = None
    weighted: bool = False
    may_be_groups: bool = False
    had_loops: bool = False
    reading: Reading | None = None
    other_tables: tuple[Reading, ...] = ()

    def in_format(self, format: str) -> "Origin":
        return replace(self, format=format)


class Graph:
    """`edges` has a row (u, v) with u < v for each edge, in sorted order.

    Edges may be given in any order and more than once. Without `names`, the vertices are called
    "1", "2", ..., as in DIMACS. `attributes` keeps the weights and repeats that its file had.
    """

    origin = Origin()
    attributes = Attributes()

    def __init__(self, order: int, edges: ArrayLike = (), names: Sequence[str] | None = None):
        pairs = np.asarray(edges)
        if pairs.size == 0:
            pairs = np.empty((0, 2), dtype=np.int32)
        if order < 0 or pairs.ndim != 2 or pairs.shape[1] != 2 or pairs.dtype.kind not in "iu":
            raise InputError("a graph needs a number of vertices and pairs of vertex numbers")
        check_size(order, 0)
        if pairs.size and not 0 <= pairs.min() <= pairs.max() < order:
            raise InputError(f"an edge has an end outside 0..{order - 1}")
        if (pairs[:, 0] == pairs[:, 1]).any():
            raise InputError("an edge joins a vertex to itself")
        names = None if names is None else [str(name) for name in names]
        if names is not None and not len(names) == len(set(names)) == order:
            raise InputError("each vertex needs a name of its own")
        self.order = order
        self.edges = _sorted_unique(order, pairs)
        self.given_names = names

    @classmethod
    def from_edges(cls, edges: Iterable[Any], vertices: Iterable[object] = ()) -> "Graph":
        """A graph from pairs of names, a mapping of neighbours, a networkx graph or a matrix.

        `vertices` come first in the graph's order, and need not have an edge.
        """
        from cnfkit.graphs.read.objects import WANTED, listing_of

        builder = GraphBuilder(None)
        try:
            listing = listing_of(edges)
            builder.vertex_weights.update(listing.vertex_weights)
            for vertex in chain(vertices, listing.vertices):
                builder.add_vertex(vertex)
            for edge in listing.edges:
                builder.add_edge(*edge)
        except TypeError as error:
            raise InputError(f"expected {WANTED}, but {error}") from None
        return builder.graph()

    @classmethod
    def from_record(cls, record: dict[str, Any]) -> "Graph":
        ends = np.array(record["edges"], dtype=np.int32).reshape(-1, 2)
        return cls(record["vertices"], ends - 1, record.get("names"))

    def record(self) -> dict[str, Any]:
        """The graph as a header stores it."""
        names = {} if self.given_names is None else {"names": self.given_names}
        return {"vertices": self.order, **names, "edges": self.edges + 1}

    def input(self) -> dict[str, Any]:
        """What was read, for a result's key `input`."""
        sizes = {"format": self.origin.format, "vertices": self.order, "edges": len(self.edges)}
        return sizes | as_input(self.origin.reading, self.origin.other_tables)

    def beside(self, table: Reading) -> "Graph":
        """The same graph, with a record of one more table that was read for it."""
        graph = copy.copy(self)
        graph.origin = replace(self.origin, other_tables=(*self.origin.other_tables, table))
        return graph

    def with_weights(self, weights: Mapping[Any, Any]) -> "Graph":
        """The same graph with these weights, by name, on its vertices."""
        by_vertex = np.full(self.order, MISSING)
        for name, weight in weights.items():
            by_vertex[self.number_of(name)] = as_weight(weight)
        graph = copy.copy(self)
        graph.attributes = replace(
            self.attributes, vertex_weights=by_vertex, fault=None, notice=None
        )
        return graph

    def number_of(self, name: object) -> int:
        """The vertex of this name. If there is none, the InputError suggests one."""
        if (number := self.numbers.get(str(name))) is None:
            close = nearest(str(name), self.names[:_SUGGESTED_AMONG])
            some = ", ".join(map(repr, self.names[:3]))
            hint = f"did you mean {close!r}?" if close else f"the graph has names such as {some}"
            raise InputError(f"unknown vertex {str(name)[:80]!r}; {hint}")
        return number

    def __repr__(self) -> str:
        return f"<Graph: {self.describe()}>"

    def describe(self) -> str:
        return f"{counted(self.order, 'vertex', 'vertices')} and {counted(len(self.edges), 'edge')}"

    def describe_edge(self, u: int, v: int) -> str:
        return f"the edge from {self.names[u]!r} to {self.names[v]!r}"

    @cached_property
    def names(self) -> list[str]:
        return self.given_names or [str(number) for number in range(1, self.order + 1)]

    @cached_property
    def degrees(self) -> NDArray[np.intp]:
        return np.bincount(self.edges.ravel(), minlength=self.order)

    @cached_property
    def numbers(self) -> dict[str, int]:
        return {name: number for number, name in enumerate(self.names)}

    @cached_property
    def max_degree(self) -> int:
        return int(self.degrees.max(initial=0))

    def joins(self, u: ArrayLike, v: ArrayLike) -> NDArray[np.bool_]:
        """For each pair of vertices, whether it is an edge."""
        wanted = edge_keys(self.order, u, v)
        joined: NDArray[np.bool_] = self._edge_keys[self._edge_keys.searchsorted(wanted)] == wanted
        return joined

    def edge_numbers(self, u: ArrayLike, v: ArrayLike) -> NDArray[np.intp]:
        """For each pair of adjacent vertices, its row in `edges`."""
        return self._edge_keys.searchsorted(edge_keys(self.order, u, v))

    @cached_property
    def _edge_keys(self) -> NDArray[np.int64]:
        return np.append(pair_keys(self.order, *self.edges.T), self.order**2)

    def neighbours(self, vertex: int) -> Vertices:
        starts, targets = self.adjacency
        return targets[starts[vertex] : starts[vertex + 1]]

    def neighbours_of_each(self, vertices: NDArray[np.integer]) -> Vertices:
        """The vertices' neighbours, one list after another."""
        starts, targets = self.adjacency
        return targets[ranges(starts[vertices], self.degrees[vertices])]

    def induced(self, vertices: NDArray[np.integer]) -> "Graph":
        """The subgraph on `vertices`, which are numbered anew in the order given."""
        number = np.full(self.order, -1, dtype=np.int32)
        number[vertices] = np.arange(len(vertices))
        ends = number[self.edges]
        return Graph(len(vertices), ends[(ends[:, 0] >= 0) & (ends[:, 1] >= 0)])

    def complement(self) -> "Graph":
        """It takes memory for every pair of vertices."""
        return Graph(self.order, np.argwhere(np.triu(~self.matrix(), 1)))

    def matrix(self) -> NDArray[np.bool_]:
        joined = np.zeros((self.order, self.order), dtype=np.bool_)
        u, v = self.edges.T
        joined[u, v] = joined[v, u] = True
        return joined

    def bitsets(self) -> list[int]:
        """For each vertex, a number whose bit v is set if v is a neighbour."""
        rows = np.zeros((self.order, self.order // 8 + 1), dtype=np.uint8)
        for u, v in self.edges.T, self.edges.T[::-1]:
            np.bitwise_or.at(rows, (u, v >> 3), (1 << (v & 7)).astype(np.uint8))
        return [int.from_bytes(row.tobytes(), "little") for row in rows]

    def components(self) -> NDArray[np.intp]:
        """For each vertex, the lowest vertex of its connected component."""
        root = np.arange(self.order)
        ends = root[self.edges]
        while len(ends):
            np.minimum.at(root, ends.max(axis=1), ends.min(axis=1))
            while (root != (above := root[root])).any():
                root = above
            ends = root[ends]
            ends = ends[ends[:, 0] != ends[:, 1]]
        return root

    @cached_property
    def adjacency(self) -> tuple[NDArray[np.int64], Vertices]:
        """Where each vertex's neighbours start, and all the neighbours in one array."""
        u, v = self.edges.T
        arcs = np.concatenate([pair_keys(self.order, u, v), pair_keys(self.order, v, u)])
        arcs.sort()
        arcs %= max(self.order, 1)
        return np.concatenate([[0], np.cumsum(self.degrees)], dtype=np.int64), arcs.astype(np.int32)


def simple_graph(
    order: int,
    pairs: NDArray[np.integer],
    names: Sequence[str] | None,
    source: str | None,
    *,
    weights: ArrayLike = (),
    vertex_weights: ArrayLike = (),
    lines: NDArray[np.integer] | None = None,
) -> Graph:
    """`pairs` has a row of two vertex numbers, from 0, for each edge, and `lines` has its line.

    A self-loop is dropped with a warning. Repeated edges and weights go to the graph's
    `attributes`, since they matter to some problems and not to others.
    """

    def name(vertex: int) -> str:
        return str(vertex + 1) if names is None else names[vertex]

    loops, arc_weights = pairs[:, 0] == pairs[:, 1], _if_any(weights)
    if count := int(loops.sum()):
        first, more = int(loops.argmax()), f", and {count - 1:,} more" if count > 1 else ""
        line = None if lines is None else int(lines[first])
        warn(f"dropped the self-loop at vertex {name(pairs[first, 0])}{more}", source, line)
        pairs = np.compress(~loops, pairs, axis=0)
        if arc_weights is not None:
            arc_weights = arc_weights[~loops]
    graph = Graph(order, pairs, names)
    check_size(0, len(graph.edges))
    again = _repeats(order, pairs if len(graph.edges) < len(pairs) else pairs[:0])
    ends = divmod(int(again[0]), order) if len(again) else None
    graph.origin = Origin(
        source=source,
        repeated=len(again),
        first_repeated=ends and (name(ends[0]), name(ends[1])),
        weighted=differ(arc_weights),
        had_loops=bool(count),
    )
    plain = arc_weights is None and len(graph.edges) == len(pairs)
    graph.attributes = Attributes(None if plain else pairs, arc_weights, _if_any(vertex_weights))
    return graph


class GraphBuilder:
    """Collects a graph one vertex and one edge at a time. Vertices are numbered as they appear."""

    def __init__(self, source: str | None) -> None:
        self.numbers: dict[Hashable, int] = {}
        self._source = source
        self._ends = array("i")
        self._weights = array("d")
        self.vertex_weights: dict[Hashable, float] = {}

    def add_vertex(self, key: Hashable) -> int:
        return self.numbers.setdefault(key, len(self.numbers))

    def add_edge(self, u: Hashable, v: Hashable, weight: float = MISSING) -> None:
        self._ends.extend((self.add_vertex(u), self.add_vertex(v)))
        self._weights.append(weight)
        if not len(self._ends) % (1 << 20):
            check_size(len(self.numbers), len(self._ends) // 4)  # Each edge may come both ways.

    def graph(self, labels: Mapping[Any, str] | None = None) -> Graph:
        """Vertices are named by their labels if all have distinct ones, and else by their keys."""
        names = [labels.get(key, "") for key in self.numbers] if labels else []
        if not (labels and all(names) and len(set(names)) == len(names)):
            names = [str(key) for key in self.numbers]
        pairs = np.array(self._ends, dtype=np.int32).reshape(-1, 2)
        known = self.vertex_weights
        by_vertex = [known.get(key, MISSING) for key in self.numbers] if known else ()
        return simple_graph(
            len(names), pairs, names, self._source, weights=self._weights, vertex_weights=by_vertex
        )


def check_size(vertices: int, edges: int) -> None:
    for count, things, limit in (vertices, "vertices", MAX_VERTICES), (edges, "edges", MAX_EDGES):
        if count > limit:
            raise LimitError(f"the graph has more than {limit:,} {things}, which is the limit")


def pair_keys(
    order: int, first: NDArray[np.integer], second: NDArray[np.integer]
) -> NDArray[np.int64]:
    """One number for each pair, which sorts as the pairs do."""
    keys = first.astype(np.int64)
    keys *= order
    keys += second
    return keys


def edge_keys(order: int, u: ArrayLike, v: ArrayLike) -> NDArray[np.int64]:
    """As `pair_keys`, with the lower end of each pair first."""
    return pair_keys(order, np.minimum(u, v), np.maximum(u, v))


def pairs_of_ranks(order: int, ranks: NDArray[np.int64]) -> NDArray[np.int64]:
    """The pairs at these places in the list 01, 02, 12, 03, ... Places past its end are dropped."""
    ranks = ranks[ranks < order * (order - 1) // 2]
    pairs_below = np.arange(order, dtype=np.int64) * np.arange(-1, order - 1) // 2
    v = pairs_below.searchsorted(ranks, side="right") - 1
    return np.stack([ranks - pairs_below[v], v], axis=1)


def _if_any(weights: ArrayLike) -> Floats | None:
    given = np.asarray(weights, dtype=np.float64)
    return None if np.isnan(given).all() else given


def _repeats(order: int, pairs: NDArray[np.integer]) -> NDArray[np.int64]:
    """The key u * order + v of each pair (u, v) that repeats an earlier one."""
    keys = pair_keys(order, *pairs.T)
    keys.sort()
    return np.asarray(keys[1:][keys[1:] == keys[:-1]])


def _sorted_unique(order: int, pairs: NDArray[np.integer]) -> Vertices:
    keys = edge_keys(order, *pairs.astype(np.int32, copy=False).T)
    keys.sort()
    first = differs_from_previous(keys)
    if not first.all():
        keys = keys[first]
    edges = np.empty((len(keys), 2), dtype=np.int32)
    np.divmod(keys, max(order, 1), edges[:, 0], edges[:, 1], casting="unsafe")
    edges.flags.writeable = False
    return edges
