"""The graph in a list, a dictionary, or a type of networkx, NumPy, SciPy or pandas."""

from collections.abc import Hashable, Iterable, Mapping
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from cnfkit.graphs.attributes import as_weight
from cnfkit.support.errors import InputError

WANTED = "pairs of vertices, a mapping of neighbours, a networkx graph or an adjacency matrix"


class Listing(NamedTuple):
    """Each edge is two ends and a weight. An end need not be among the `vertices`."""

    edges: Iterable[tuple[Hashable, Hashable, float]]
    vertices: Iterable[Hashable] = ()
    vertex_weights: Iterable[tuple[Hashable, float]] = ()


def listing_of(given: Any) -> Listing:
    kind = type(given).__name__
    if isinstance(given, str | bytes):
        raise InputError(f"expected {WANTED}, not a {kind}; read_graph reads a file")
    if hasattr(given, "is_multigraph"):  # networkx
        weights = ((v, as_weight(w)) for v, w in given.nodes(data="weight"))
        return Listing(map(_edge, given.edges(data=True)), given.nodes, weights)
    if hasattr(given, "columns") and hasattr(given, "to_numpy"):  # pandas
        return _of_frame(given)
    if hasattr(given, "tocoo"):  # SciPy
        entries = given.tocoo()
        if entries.shape[0] != entries.shape[-1]:
            raise InputError(f"an adjacency matrix is square, but this {kind} is not")
        edges = zip(entries.row.tolist(), entries.col.tolist(), entries.data.tolist(), strict=True)
        return Listing((_edge(edge) for edge in edges if edge[2]), range(entries.shape[0]))
    if isinstance(given, Mapping):
        if not _has_edges_as_keys(given):
            return Listing(map(_edge, _listed_edges(given)), given)
        return Listing(
            _edge((*key, data) if len(key) == 2 or isinstance(data, Mapping) else key)
            for key, data in given.items()
        )
    if not isinstance(given, Iterable):
        raise InputError(f"expected {WANTED}, not a {kind}; pass the list of its edges")
    rows = given.tolist() if isinstance(given, np.ndarray) else list(given)
    if _is_matrix(rows, isinstance(given, np.ndarray)):
        return _of_matrix(np.array(rows), range(len(rows)))
    if isinstance(given, np.ndarray) and given.size and not given.ndim == 2 <= given.shape[1] <= 4:
        fault = "is neither an edge a row nor a square matrix"
        raise InputError(f"an array of the shape {given.shape} {fault}")
    return Listing(map(_edge, rows))


def _edge(edge: Any) -> tuple[Hashable, Hashable, float]:
    # "ab" is the edge from a to b, but a longer string is a name.
    is_name = isinstance(edge, str | bytes) and len(edge) > 2
    is_sequence = isinstance(edge, Iterable) and not isinstance(edge, Mapping) and not is_name
    ends = list(edge) if is_sequence else []
    if len(ends) < 2 or (isinstance(edge, set | frozenset) and len(ends) > 2):
        raise InputError(f"expected a pair of vertices, but found {repr(edge)[:60]}")
    data = ends[-1] if len(ends) > 2 else None
    weight = data.get("weight") if isinstance(data, Mapping) else data
    return ends[0], ends[1], as_weight(weight)


def _has_edges_as_keys(given: Mapping[Any, Any]) -> bool:
    """True of networkx's `G.edges` and of weights by edge, but not if tuples are the vertices."""
    return all(
        isinstance(key, tuple | frozenset)
        and not isinstance(value, list | set | frozenset | tuple)
        and not (isinstance(value, Mapping) and any(isinstance(inner, tuple) for inner in value))
        for key, value in given.items()
    )


def _listed_edges(neighbours: Mapping[Any, Any]) -> Iterable[Any]:
    for vertex, listed in neighbours.items():
        if isinstance(listed, str | bytes) or not isinstance(listed, Iterable):
            raise InputError(
                f"the neighbours of {vertex!r} must be a list, not {repr(listed)[:60]}"
            )
        for other in listed:
            if isinstance(listed, Mapping):
                yield vertex, other, listed[other]
            elif isinstance(other, tuple | list) and not isinstance(vertex, tuple):
                is_vertex = isinstance(other, tuple) and other in neighbours
                yield (vertex, other) if is_vertex else (vertex, *other)  # Else it has a weight.
            else:
                yield vertex, other


def _is_matrix(rows: list[Any], is_array: bool) -> bool:
    """Whether square rows of numbers are an adjacency matrix, and not edges with weights."""
    order = len(rows)
    if not order or not all(isinstance(row, list | tuple) and len(row) == order for row in rows):
        return False
    if not all(isinstance(entry, Real) for row in rows for entry in row):
        return False
    entries = np.array(rows)
    binary, zero_diagonal = np.isin(entries, (0, 1)).all(), not entries.diagonal().any()
    symmetric = (entries == entries.T).all()
    if order <= 2:
        return bool(is_array and symmetric and zero_diagonal and binary)
    if binary or (zero_diagonal and symmetric) or (order > 3 and (zero_diagonal or symmetric)):
        return True
    if order > 3:
        raise InputError("square rows of numbers may be a matrix or edges; pass pairs alone")
    return False


def _of_matrix(entries: Any, names: Any) -> Listing:
    rows, columns = np.nonzero(np.nan_to_num(entries.astype(float), posinf=0))
    places = zip(rows.tolist(), columns.tolist(), strict=True)
    return Listing(((names[u], names[v], as_weight(entries[u, v])) for u, v in places), names)


def _of_frame(frame: Any) -> Listing:
    if len(frame.columns) > 2 and list(frame.index) == list(frame.columns):
        return _of_matrix(frame.to_numpy(), list(frame.columns))
    if len(frame.columns) != 2 or list(frame.index) == list(frame.columns):
        raise InputError(
            "of a DataFrame, pass the two columns of the ends, as frame[['from', 'to']]"
        )
    if frame.isna().to_numpy().any():
        raise InputError("the DataFrame has an edge with a missing end")
    return Listing(map(_edge, frame.itertuples(index=False)))
