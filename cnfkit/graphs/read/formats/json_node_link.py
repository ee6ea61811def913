"""A list of nodes and a list of edges, whose ends are the nodes' ids or their positions."""

import re
from collections.abc import Mapping, Sequence
from itertools import pairwise, repeat
from typing import Any

import numpy as np

from cnfkit.graphs.attributes import as_weight
from cnfkit.graphs.graph import Graph, check_size, simple_graph
from cnfkit.graphs.read.formats.declarations import DeclaredGraph
from cnfkit.graphs.read.formats.json_shapes import ID_KEYS, Edge, fields, first_of, is_array
from cnfkit.support.errors import InputError
from cnfkit.text.literals import as_name
from cnfkit.text.source import Source

_NUMBER = re.compile(r"0|[1-9][0-9]{0,17}")


def node_records(nodes: object) -> list[dict[str, Any]]:
    """Each node as a record, whether it is given as one, as a bare id, or under its id."""
    if isinstance(nodes, dict):
        nodes = [(key, value if isinstance(value, dict) else {}) for key, value in nodes.items()]
    if not is_array(nodes):
        raise InputError('the nodes should be an array, such as ["a", "b"] or [{"id": "a"}]')
    return [_record(node) for node in nodes]


def distinct_keys(nodes: Sequence[Mapping[str, Any]]) -> list[str]:
    """The nodes' ids if each has its own, and otherwise their positions."""
    distinct = (ids for ids in _id_columns(nodes) if len(set(ids)) == len(ids))
    return next(distinct, [str(position) for position in range(len(nodes))])


def counted_graph(count: int, keys: Sequence[str], edges: Sequence[Edge], source: Source) -> Graph:
    """A graph that gives only the number of its vertices. `keys` names some of them."""
    check_size(count, 0)
    names = dict.fromkeys([*keys, *_ends(edges)])
    first = 0 if "0" in names else 1
    if count >= 0 and all(_NUMBER.fullmatch(name) and int(name) < first + count for name in names):
        pairs = np.array([int(end) - first for end in _ends(edges)], dtype=np.int32).reshape(-1, 2)
        from_0 = None if first else list(map(str, range(count)))
        return simple_graph(count, pairs, from_0, source.name, weights=[e.weight for e in edges])
    if len(names) == count:
        return declared_graph(list(names), [], edges, source)
    raise InputError(
        f"it has {count:,} vertices, but the edges do not number them from 0 or from 1; "
        'list them under "nodes"'
    )


def resolve_ends(
    nodes: Sequence[Mapping[str, Any]], edges: Sequence[Edge], document: Mapping[str, Any]
) -> tuple[list[str], Sequence[Edge]]:
    """A key for each node, and the edges with their ends translated into those keys."""
    if not nodes:
        return [], edges
    used = set(_ends(edges))
    ids = max(_id_columns(nodes), key=lambda column: len(used.intersection(column)), default=[])
    if (first := _first_position(len(nodes), ids, edges, document)) is not None:
        keys = distinct_keys(nodes)
        return keys, [Edge(keys[int(u) - first], keys[int(v) - first], w) for u, v, w in edges]
    if 2 * len(strays := used.difference(ids)) > len(used):
        raise InputError(f"an edge ends at {min(strays)[:40]!r}, which is no node's id or position")
    return ids, edges


def declared_graph(
    keys: Sequence[str], nodes: Sequence[Mapping[str, Any]], edges: Sequence[Edge], source: Source
) -> Graph:
    """`nodes` has a record for each key, or is empty."""
    graph = DeclaredGraph(source)
    # In Cytoscape, a box around other nodes is their parent.
    boxes = {as_name(node.get("parent")) for node in nodes if "data" in node}
    for key, node in zip(keys, nodes or repeat({}), strict=False):
        label = as_name(first_of(node, ("label", "name"))) or None
        graph.add_node(key, label, group=key in boxes, weight=as_weight(node.get("weight")))
    for edge in edges:
        graph.add_edge(*edge)
    return graph.graph()


def _ends(edges: Sequence[Edge]) -> list[str]:
    return [end for edge in edges for end in edge[:2]]


def _id_columns(nodes: Sequence[Mapping[str, Any]]) -> list[list[str]]:
    """For each id key that all nodes have, their values under it. The likeliest key is first."""
    shared = [key for key in ID_KEYS if all(key in node for node in nodes)]
    columns = [[as_name(node[key]) for node in nodes] for key in shared]
    return [[name or "" for name in column] for column in columns if None not in column]


def _record(node: object) -> dict[str, Any]:
    if isinstance(node, dict):
        return fields(node)
    if is_array(node) and len(node) == 2 and isinstance(node[1], dict):
        return fields(node[1]) | {"id": node[0]}
    return {"id": node}


def _first_position(
    count: int, ids: Sequence[str], edges: Sequence[Edge], document: Mapping[str, Any]
) -> int | None:
    """If the edges refer to nodes by position, the first position: 0 or 1. None if by id."""
    used = set(_ends(edges))
    positions = [str(position) for position in range(count + 1)]
    from_0, from_1 = used <= set(positions[:-1]), used <= set(positions[1:])
    # d3 before version 4, and networkx before version 2, wrote positions under "links".
    links = "links" in document
    if not used:
        return None if ids else 0
    if used.isdisjoint(ids):
        if from_0 and from_1 and ids and not links:
            raise InputError(
                "the edges may count the nodes from 0 or from 1; give their ids instead"
            )
        return 0 if from_0 else 1 if from_1 else None
    if not from_0:
        return None
    if not used <= set(ids):
        if len(used) == count or (links and "multigraph" in document):
            return 0
    elif not links or "0" not in used or all(ids[int(end)] == end for end in used):
        return None
    elif "multigraph" in document:
        # networkx writes the edges in the order of the nodes that they start from.
        by_id, by_position = _in_order(edges, ids), _in_order(edges, positions)
        return 0 if by_position and not by_id else None
    raise InputError(
        "the ends of the edges may be the nodes' ids or their positions; for ids, list every node "
        'and call the edges "edges", and for positions, take the ids out'
    )


def _in_order(edges: Sequence[Edge], keys: Sequence[str]) -> bool:
    position = {key: number for number, key in enumerate(keys)}
    return all(position[a.u] <= position[b.u] for a, b in pairwise(edges))
