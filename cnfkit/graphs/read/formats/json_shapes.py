"""The ways in which JSON spells edges, lists of neighbours and matrices.

Each function returns None if the value does not have its shape.
"""

from collections.abc import Collection, Mapping, Sequence
from math import isfinite
from typing import Any, NamedTuple, TypeGuard

from cnfkit.graphs.attributes import MISSING, as_weight
from cnfkit.graphs.read.formats.json_values import as_name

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


def matrix(rows: Sequence[Any], names: Sequence[str]) -> list[Edge] | None:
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


def is_simple(edges: Sequence[Edge]) -> bool:
    """Whether there is no loop, and no edge comes twice in the same direction."""
    return len({(u, v) for u, v, _ in edges if u != v}) == len(edges)


def is_symmetric(edges: Sequence[Edge]) -> bool:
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
