"""The ways in which JSON spells edges: one by one, as lists of neighbours, or as a matrix.

Where no key says which it is, the contents decide. A function returns None if the value does not
have its shape.
"""

from collections.abc import Collection, Mapping, Sequence
from math import isfinite
from typing import Any, NamedTuple, TypeGuard

from cnfkit.graphs.attributes import MISSING, as_weight
from cnfkit.support.errors import InputError
from cnfkit.text.literals import as_name

ID_KEYS = ("id", "key", "_id", "name", "label", "node", "vertex")
NEIGHBOUR_KEYS = ("neighbors", "neighbours", "adjacent", "adj", "adjacency", "edges", "links")
_END_KEYS = [
    *[("source", "target"), ("from", "to"), ("src", "dst"), ("src", "dest"), ("u", "v")],
    *[("source", "destination"), ("start", "end"), ("node1", "node2"), ("v1", "v2"), ("v", "w")],
    *[("tail", "head"), ("sourceid", "targetid"), ("startnode", "endnode")],
]
_HEAD_KEYS = ("to", "target", "neighbor", "neighbour", "node", "vertex", "id", "name")


class Edge(NamedTuple):
    u: str
    v: str
    weight: float = MISSING


class Reading(NamedTuple):
    """One interpretation of the rows. `vertices` names them, and is empty if they are edges."""

    vertices: Sequence[str]
    edges: list[Edge]


def read_array(rows: Sequence[Any], names: Sequence[str], kind: str | None) -> Reading | None:
    """Edges, lists of neighbours or a matrix. The file may give `names` and suggest a `kind`."""
    as_edges = _as_edges(rows, kind)
    if as_edges and kind == "edges" and (len(rows) > 3 or _is_simple(as_edges.edges)):
        return as_edges
    fits = {
        "edges": as_edges,
        "neighbours": _as_neighbours(rows, names, kind),
        "matrix": _as_matrix(rows, names, kind),
    }
    found = {key: fit for key, fit in fits.items() if fit}
    found = {key: fit for key, fit in found.items() if _is_simple(fit.edges)} or found
    if kind in found:
        return found[kind]
    # Tuples are edges. Symmetric lists are neighbours: weighted edges look so only by chance.
    if "edges" in found and all(isinstance(row, tuple) for row in rows):
        return found["edges"]
    neighbours = found.get("neighbours")
    if neighbours and len(rows[0]) != 2 and _is_symmetric(neighbours.edges):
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
            if (edges := _matrix(entries, keys)) is not None:
                return Reading(keys, edges)
        keyed = kind == "edges" and not any(row.keys() <= rows.keys() for row in values)
        if keyed and (edges := edge_array(values)) is not None:
            return Reading((), edges)
    if (edges := neighbour_lists(rows)) is None or not _are_neighbours(rows, edges):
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


def is_array(value: object) -> TypeGuard[Sequence[Any]]:
    return isinstance(value, list | tuple)


def fields(record: Mapping[str, Any]) -> dict[str, Any]:
    """A record's entries, also under lower-case keys, with "data" and "attributes" merged in."""
    entries: dict[str, Any] = {}
    for part in record.get("attributes"), record.get("data"), record:
        if isinstance(part, dict):
            entries |= {key.lower(): value for key, value in part.items()} | part
    return entries


def first_of(record: Mapping[str, Any], keys: Sequence[str]) -> Any:
    return next((record[key] for key in keys if key in record), None)


def edge(item: object) -> Edge | None:
    """`["a", "b"]`, `["a", "b", 2.5]`, `["a", "b", {...}]` or `{"source": "a", "target": "b"}`."""
    if isinstance(item, dict):
        record = fields(item)
        spellings = ((u, v) for u, v in _END_KEYS if u in record and v in record)
        item = next(((record[u], record[v], record) for u, v in spellings), None)
    if not is_array(item) or len(item) not in (2, 3):
        return None
    u, v = _end(item[0]), _end(item[1])
    weight = _weight(item[2]) if len(item) == 3 else MISSING
    return None if u is None or v is None or weight is None else Edge(u, v, weight)


def edge_array(items: Sequence[Any]) -> list[Edge] | None:
    edges = []
    for item in items:
        if (found := edge(item)) is None:
            return None
        edges.append(found)
    return edges


def neighbour_lists(rows: Mapping[str, Any]) -> list[Edge] | None:
    """For each vertex, `["b"]`, `[["b", 2]]`, `[{"id": "b"}]`, `{"b": 2}` or `{"b": {...}}`."""
    edges = []
    for vertex, row in rows.items():
        if isinstance(row, dict) and is_array(inner := first_of(row, NEIGHBOUR_KEYS)):
            row = inner
        if isinstance(row, dict):
            row = [(name, each) for name, value in row.items() for each in _parallel(value)]
        elif row is None:
            continue
        if not is_array(row):
            return None
        for entry in row:
            if (found := edge((vertex, *_neighbour(entry, rows)))) is None:
                return None
            edges.append(found)
    return edges


def _matrix(rows: Sequence[Any], names: Sequence[str]) -> list[Edge] | None:
    """Zero, null and infinity are no edge."""
    if len(rows) != len(names) or not all(is_array(row) and len(row) == len(rows) for row in rows):
        return None
    if not all(entry is None or isinstance(entry, int | float) for row in rows for entry in row):
        return None
    return [
        Edge(u, v, weight)
        for u, row in zip(names, rows, strict=True)
        for v, entry in zip(names, row, strict=True)
        if entry and isfinite(weight := as_weight(entry))
    ]


def _is_simple(edges: Sequence[Edge]) -> bool:
    """Whether there is no loop, and no edge comes twice in the same direction."""
    return len({(u, v) for u, v, _ in edges if u != v}) == len(edges)


def _is_symmetric(edges: Sequence[Edge]) -> bool:
    return {(u, v) for u, v, _ in edges} == {(v, u) for u, v, _ in edges}


def _end(value: object) -> str | None:
    """d3 replaces the ends of a link by the nodes themselves."""
    return as_name(first_of(value, ID_KEYS) if isinstance(value, dict) else value)


def _weight(value: object) -> float | None:
    if isinstance(value, dict):
        return as_weight(first_of(value, ("weight", "value")))
    return as_weight(value) if isinstance(value, int | float) and value is not False else None


def _parallel(value: object) -> Collection[object]:
    """For a multigraph, networkx has `{0: {...}, 1: {...}}` in place of one edge's attributes."""
    if not (isinstance(value, dict) and value):
        return [value]
    keyed = all(key.isdigit() and isinstance(each, dict) for key, each in value.items())
    return value.values() if keyed else [value]


def _neighbour(entry: object, vertices: Collection[str]) -> Sequence[object]:
    """The neighbour, and perhaps a weight or attributes."""
    if isinstance(entry, dict):
        return first_of(entry, _HEAD_KEYS), entry
    return entry if is_array(entry) and as_name(entry) not in vertices else [entry]


def _are_neighbours(rows: Mapping[str, Any], edges: Sequence[Edge]) -> bool:
    """False if the values look like matrix rows, whole edges, or (weight, neighbour) pairs."""
    if not edges:
        return None not in rows.values()
    if _matrix(list(rows.values()), list(rows)) is not None and not _is_simple(edges):
        return False
    if all(u == v for u, v, _ in edges):
        return False
    weights = {as_name(1 if edge.weight is MISSING else edge.weight) for edge in edges}
    in_pairs = len(weights) > 1 and all(map(is_array, rows.values()))
    return not (in_pairs and weights <= rows.keys() and any(v not in rows for _, v, _ in edges))


def _as_edges(rows: Sequence[Any], kind: str | None) -> Reading | None:
    if kind not in ("edges", None) or (edges := edge_array(rows)) is None:
        return None
    if kind == "edges":
        return Reading((), edges)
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
        edges = neighbour_lists(dict(zip(keys, rows, strict=True)))
        name = dict(zip(keys, names or keys, strict=True))
        if edges is None or not all(v in name for _, v, _ in edges):
            continue
        reading = Reading(names or keys, [Edge(name[u], name[v], w) for u, v, w in edges])
        if _is_symmetric(edges):
            return reading
        if kind == "neighbours" or (not all(rows) and _is_simple(edges)):
            one_way.append(reading)
    one_way = [fit for fit in one_way if _is_simple(fit.edges)] or one_way
    if not names and len(one_way) > 1:
        raise InputError(
            "the neighbours may count from 0 or from 1; give each list a key, as in "
            '{"1": [2], "2": []}'
        )
    return next(iter(one_way), None)


def _as_matrix(rows: Sequence[Any], names: Sequence[str], kind: str | None) -> Reading | None:
    names = names or _numbers(rows, 0)
    if (edges := _matrix(rows, names)) is None:
        return None
    symmetric = set(edges) == {(v, u, weight) for u, v, weight in edges}
    binary = all(edge.weight == 1 for edge in edges)
    if kind == "matrix" or binary or _is_simple(edges) or (symmetric and len(rows) > 3):
        return Reading(names, edges)
    return None


def _numbers(rows: Sequence[Any], first: int) -> list[str]:
    return [str(number) for number in range(first, first + len(rows))]
