"""Telling edges, adjacency lists and matrices apart by their contents, where no key says which."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from cnfkit.graphs.attributes import MISSING
from cnfkit.graphs.read.formats import json_shapes as shapes
from cnfkit.graphs.read.formats.json_shapes import Edge, is_array
from cnfkit.graphs.read.formats.json_values import as_name
from cnfkit.support.errors import InputError


class Reading(NamedTuple):
    """One interpretation of the rows. `vertices` names them, and is empty if they are edges."""

    vertices: Sequence[str]
    edges: list[Edge]


def read_array(rows: Sequence[Any], names: Sequence[str], kind: str | None) -> Reading | None:
    """Edges, lists of neighbours or a matrix. The file may give `names` and suggest a `kind`."""
    as_edges = _as_edges(rows, kind)
    if as_edges and kind == "edges" and (len(rows) > 3 or shapes.is_simple(as_edges.edges)):
        return as_edges
    fits = {
        "edges": as_edges,
        "neighbours": _as_neighbours(rows, names, kind),
        "matrix": _as_matrix(rows, names, kind),
    }
    found = {key: fit for key, fit in fits.items() if fit}
    found = {key: fit for key, fit in found.items() if shapes.is_simple(fit.edges)} or found
    if kind in found:
        return found[kind]
    # Tuples are edges. Symmetric lists are neighbours: weighted edges look so only by chance.
    if "edges" in found and all(isinstance(row, tuple) for row in rows):
        return found["edges"]
    neighbours = found.get("neighbours")
    if neighbours and len(rows[0]) != 2 and shapes.is_symmetric(neighbours.edges):
        return neighbours
    graphs = {frozenset(frozenset(edge[:2]) for edge in fit.edges) for fit in found.values()}
    if len(graphs) > 1:
        ways = " or ".join(f'{{"{key}": [...]}}' for key in found)
        raise InputError(f"the array can be read as more than one graph; write {ways}")
    return next(reversed(found.values()), None)


def read_dictionary(
    rows: Mapping[str, Any], names: Sequence[str], kind: str | None
) -> Reading | None:
    """Edges under their ids, a matrix with names, or the neighbours of each key."""
    keys, values = list(rows), list(rows.values())
    if all(isinstance(row, dict) for row in values):
        if all(row.keys() == rows.keys() for row in values):
            entries = [[row[key] for key in keys] for row in values]
            if (edges := shapes.matrix(entries, keys)) is not None:
                return Reading(keys, edges)
        keyed = kind == "edges" and not any(row.keys() <= rows.keys() for row in values)
        if keyed and (edges := shapes.edge_array(values)) is not None:
            return Reading((), edges)
    edges = shapes.neighbour_lists(rows)
    if edges is None or not _are_neighbours(rows, edges):
        return None
    known = set(names or keys)
    if names and (strays := {*keys, *(edge.v for edge in edges)} - known):
        raise InputError(f"{min(strays)[:40]!r} is not among the nodes")
    if edges and kind != "neighbours" and not any(edge.v in known for edge in edges):
        raise InputError(
            "no neighbour has a key of its own, so this JSON may be no graph; if it is one, "
            'write {"neighbours": {...}} around it'
        )
    return Reading(keys, edges)


def _are_neighbours(rows: Mapping[str, Any], edges: Sequence[Edge]) -> bool:
    """False if the values look like matrix rows, whole edges, or (weight, neighbour) pairs."""
    if not edges:
        return None not in rows.values()
    if shapes.matrix(list(rows.values()), list(rows)) is not None and not shapes.is_simple(edges):
        return False
    if all(u == v for u, v, _ in edges):
        return False
    weights = {as_name(1 if edge.weight is MISSING else edge.weight) for edge in edges}
    in_pairs = len(weights) > 1 and all(map(is_array, rows.values()))
    return not (in_pairs and weights <= rows.keys() and any(v not in rows for _, v, _ in edges))


def _as_edges(rows: Sequence[Any], kind: str | None) -> Reading | None:
    edges = shapes.edge_array(rows) if kind in ("edges", None) else None
    if edges is None or kind == "edges":
        return None if edges is None else Reading((), edges)
    arrays = [row for row in rows if isinstance(row, list)]
    if any(is_array(row[0]) for row in arrays):  # These may as well be several lists of edges.
        return None
    if len(set(map(len, arrays))) > 1 and not any(isinstance(row[0], str) for row in arrays):
        return None
    if len(rows) > 2 and {end for edge in edges for end in edge[:2]} <= {"0", "1"}:
        return None
    return Reading((), edges)


def _as_neighbours(rows: Sequence[Any], names: Sequence[str], kind: str | None) -> Reading | None:
    """Rows as adjacency lists. Unless `kind` says so, they must be symmetric or one be empty."""
    if not all(map(is_array, rows)) or (names and len(names) != len(rows)):
        return None
    one_way: list[Reading] = []
    for keys in ([names] if names else []) + [_numbers(rows, 0), _numbers(rows, 1)]:
        edges = shapes.neighbour_lists(dict(zip(keys, rows, strict=True)))
        name = dict(zip(keys, names or keys, strict=True))
        if edges is None or not all(v in name for _, v, _ in edges):
            continue
        reading = Reading(names or keys, [Edge(name[u], name[v], w) for u, v, w in edges])
        if shapes.is_symmetric(edges):
            return reading
        if kind == "neighbours" or (not all(rows) and shapes.is_simple(edges)):
            one_way.append(reading)
    one_way = [fit for fit in one_way if shapes.is_simple(fit.edges)] or one_way
    if not names and len(one_way) > 1:
        raise InputError(
            "the neighbours may count from 0 or from 1; give each list a key, as in "
            '{"1": [2], "2": []}'
        )
    return next(iter(one_way), None)


def _as_matrix(rows: Sequence[Any], names: Sequence[str], kind: str | None) -> Reading | None:
    names = names or _numbers(rows, 0)
    edges = shapes.matrix(rows, names)
    if edges is None:
        return None
    symmetric = set(edges) == {(v, u, weight) for u, v, weight in edges}
    binary = all(edge.weight == 1 for edge in edges)
    if kind == "matrix" or binary or shapes.is_simple(edges) or (symmetric and len(rows) > 3):
        return Reading(names, edges)
    return None


def _numbers(rows: Sequence[Any], first: int) -> list[str]:
    return [str(number) for number in range(first, first + len(rows))]
