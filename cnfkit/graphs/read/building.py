"""Turning a file's edges into a simple graph, with a record of what was dropped."""

from array import array
from collections.abc import Hashable, Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cnfkit.graphs.attributes import MISSING, Attributes, Floats, differ
from cnfkit.graphs.graph import Graph, Origin, check_size, pair_keys
from cnfkit.support.errors import warn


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


def _if_any(weights: ArrayLike) -> Floats | None:
    given = np.asarray(weights, dtype=np.float64)
    return None if np.isnan(given).all() else given


def _repeats(order: int, pairs: NDArray[np.integer]) -> NDArray[np.int64]:
    """The key u * order + v of each pair (u, v) that repeats an earlier one."""
    keys = pair_keys(order, *pairs.T)
    keys.sort()
    return np.asarray(keys[1:][keys[1:] == keys[:-1]])
