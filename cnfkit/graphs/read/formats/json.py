"""A graph as JSON, or as a literal of Python or JavaScript. Each of these lines is one:

    {"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": "a", "target": "b"}]}
    {"n": 3, "edges": [[0, 1], [1, 2]]}
    {"a": ["b", "c"], "b": ["a"], "c": ["a"]}
    [["a", "b"], ["b", "c"]]
    [[1, 2], [0], [0]]
    [[0, 1, 1], [1, 0, 0], [1, 0, 0]]

Vertices are named by their labels if all have distinct ones, and otherwise by their ids.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress
from typing import Any, TypeGuard

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.formats import json_node_link as node_link
from cnfkit.graphs.read.formats import json_shapes as shapes
from cnfkit.graphs.read.formats.json_shapes import is_array
from cnfkit.support.errors import InputError
from cnfkit.text.literals import Statement, read_values
from cnfkit.text.source import Source

# What a key holds, by its name in lower case and without underscores.
_ROLE = re.compile(
    r"(?P<nodes>nodes|vertices|vertexes|v|(node|vertex)(list|dataarray)"
    r"|n|order|(n|num|numberof)(nodes|vertices)|(node|vertex)count)"
    r"|(?P<edges>edges|links|arcs|e|connections|relationships|edgelist|linkdataarray)"
    r"|(?P<neighbours>adj(acency)?(lists?)?|neighbou?rs)"
    r"|(?P<matrix>(adj|adjacency)?matrix)"
)
_EDGE_ROLES = ("edges", "neighbours", "matrix")
_WRAPPERS = ("graphs", "graph", "elements", "network", "data")
_NO_GRAPH = (
    "this is JSON, but no graph that cnfkit knows; write it as "
    '{"nodes": ["a", "b"], "edges": [["a", "b"]]} or as {"a": ["b"], "b": ["a"]}'
)


def read(source: Source) -> Iterator[Graph]:
    documents = _documents(read_values(source.text(), source.name))
    if not documents:
        raise source.error("there is no graph here; is it empty?")
    for _, value, line in documents:
        try:
            for part in _unwrapped(value):
                yield _graph(part, source)
        except InputError as error:
            raise source.error(error.fact, line if len(documents) > 1 else None) from None


def _documents(statements: list[Statement]) -> list[Statement]:
    """One value for each graph. Variables `nodes` and `edges`, or lines of edges, are merged."""
    variables = {statement.variable: statement.value for statement in statements}
    if len(variables) == len(statements) and "" not in variables and _by_role(variables):
        return [Statement("", variables, 1)]
    values = [statement.value for statement in statements]
    if len(values) > 1 and all(map(_is_edge_line, values)):
        return [Statement("", values, 1)]
    return statements


def _is_edge_line(value: object) -> bool:
    items = value.values() if isinstance(value, dict) else value if is_array(value) else ()
    return not any(map(is_array, items)) and shapes.edge(value) is not None


def _unwrapped(value: object) -> Sequence[object]:
    """The graphs in `{"graph": ...}`, `{"graphs": [...]}` and the like."""
    for _ in range(3):
        if not isinstance(value, dict) or _by_role(value):
            break
        inner = shapes.first_of(value, _WRAPPERS)
        if not (inner and isinstance(inner, dict | list)) or _is_adjacency_dict(value):
            break
        value = inner
    if _are_records(value) and any(map(_is_whole_graph, value)):
        return value
    return [value]


def _is_whole_graph(record: Mapping[str, Any]) -> bool:
    """Whether the record is a graph, and not a node that lists its own neighbours."""
    parts = _by_role(record)
    rows = parts.get("edges")
    return "nodes" in parts or (is_array(rows) and bool(shapes.edge_array(rows)))


def _by_role(record: Mapping[str, Any]) -> dict[str, Any]:
    """The record's values by their roles in `_ROLE`. Empty unless it has edges in some form."""
    parts: dict[str, Any] = {}
    for key, value in record.items():
        named = _ROLE.fullmatch(key.lower().replace("_", ""))
        # In a dictionary of neighbours, "e" is a vertex.
        if not named or (named[0] == "e" and not _is_v_and_e(record)):
            continue
        role, known = str(named.lastgroup), parts.get(str(named.lastgroup))
        if isinstance(value, dict | list | tuple):
            if role == "edges" and is_array(known) and is_array(value):
                parts[role] = [*known, *value]
            elif not known or isinstance(known, int):
                parts[role] = value
        elif role == "nodes" and type(value) is int:
            parts.setdefault(role, value)
    return parts if parts.keys() & _EDGE_ROLES else {}


def _is_v_and_e(record: Mapping[str, Any]) -> bool:
    return len(record) <= 4 and {"e"} < set(map(str.lower, record)) <= {"v", "e", "n", "m"}


def _is_adjacency_dict(record: Mapping[str, Any]) -> bool:
    """Whether each neighbour listed is also a key. If so, even a key like "edges" is a vertex."""
    edges = shapes.neighbour_lists(record)
    return bool(edges and all(edge.v in record for edge in edges))


def _graph(value: object, source: Source) -> Graph:
    document = value if isinstance(value, dict) else {}
    if document.get("hyperedges"):
        raise InputError("hyperedges are not read; write an edge for each pair that is joined")
    nodes, rows, kind = _nodes_and_rows(value)
    records = [] if nodes is None or isinstance(nodes, int) else node_link.node_records(nodes)
    keys = node_link.distinct_keys(records)
    reading = None
    if isinstance(rows, dict) and rows:
        reading = shapes.read_dictionary(rows, keys, kind)
    elif is_array(rows) and (rows or nodes):
        reading = shapes.read_array(rows, keys, kind)
    if reading is None:
        raise InputError(_error_message(rows, kind))
    if isinstance(nodes, int):
        return node_link.counted_graph(nodes, reading.vertices, reading.edges, source)
    if reading.vertices:
        return node_link.declared_graph(keys or reading.vertices, records, reading.edges, source)
    keys, edges = node_link.resolve_ends(records, reading.edges, document)
    return node_link.declared_graph(keys, records, edges, source)


def _error_message(rows: object, kind: str | None) -> str:
    fit = [shapes.edge(row) is not None for row in rows] if is_array(rows) else []
    if kind == "edges" and any(fit) and not all(fit):
        return f"edge {fit.index(False) + 1} is not two vertices and perhaps a weight"
    return _NO_GRAPH


def _nodes_and_rows(value: object) -> tuple[object, object, str | None]:
    """Returns the nodes or their number, the value that holds the edges, and that value's role."""
    if isinstance(value, dict):
        if (parts := _by_role(value)) and not _is_adjacency_dict(value):
            kind = next((role for role in _EDGE_ROLES if parts.get(role)), "edges")
            return parts.get("nodes"), parts.get(kind) or [], kind
        if _are_records(listed := shapes.first_of(value, ("nodes", "vertices"))):
            value = listed
    if not _are_records(value):
        return None, value, None
    # Cytoscape mixes nodes and edges in one array. Or each node may list its neighbours.
    is_edge = [shapes.edge(item) is not None for item in value]
    nodes = [item for item, edge in zip(value, is_edge, strict=True) if not edge]
    if any(is_edge):
        if not all("data" in node for node in nodes):
            raise InputError(f"item {is_edge.index(False) + 1} is not an edge as the others are")
        return nodes, list(compress(value, is_edge)), "edges"
    rows = [shapes.first_of(shapes.fields(node), shapes.NEIGHBOUR_KEYS) for node in nodes]
    return nodes, [row or [] for row in rows] if any(rows) else None, "neighbours"


def _are_records(value: object) -> TypeGuard[Sequence[dict[str, Any]]]:
    return is_array(value) and bool(value) and all(isinstance(item, dict) for item in value)
