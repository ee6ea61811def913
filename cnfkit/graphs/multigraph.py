"""How often a file lists each edge."""

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph, check_size
from cnfkit.graphs.weights import Units, arc_weights
from cnfkit.support.errors import InputError, warn

# Formats that list each edge at both its ends, and formats that list it once. Others do either.
_AT_BOTH_ENDS = ("matrix", "metis", "mtx", "neighbours")
_ONCE = ("dot", "gexf", "gml", "graphml", "konect", "pajek", "sparse6", "digraph6")


def multiplicities(graph: Graph, *, weighted: bool = False) -> Units:
    """The number of copies of each edge. If `weighted`, an edge of weight w is w edges."""
    attributes = graph.attributes
    arcs = graph.edges if attributes.arcs is None else attributes.arcs
    copies = np.ones(len(arcs), dtype=np.int64)
    if weighted or (attributes.weights_count and attributes.arc_weights is not None):
        copies = _as_counts(graph, arcs)
    elif attributes.arc_weights is not None and (np.nan_to_num(attributes.arc_weights) > 1).any():
        message = "the weights are ignored; with --weighted, an edge of weight w counts w times"
        warn(message, graph.origin.source)
    forth, back = each_way = np.zeros((2, len(graph.edges)), dtype=np.int64)
    np.add.at(
        each_way, ((arcs[:, 0] > arcs[:, 1]).astype(int), graph.edge_numbers(*arcs.T)), copies
    )
    counts = np.maximum(forth, back) if _lists_both_ends(graph, forth, back) else forth + back
    check_size(0, int(counts.sum()))
    return counts


def _as_counts(graph: Graph, arcs: NDArray[np.integer]) -> Units:
    units, places = arc_weights(graph)
    if (faulty := (units < 0) | np.array([u % 10**places > 0 for u in units.tolist()], bool)).any():
        edge = graph.describe_edge(*arcs[faulty.argmax()])
        raise InputError(f"the weight of {edge} is not a number of edges", graph.origin.source)
    return units


def _lists_both_ends(graph: Graph, forth: Units, back: Units) -> bool:
    """Whether `a b` and `b a` are one edge. In a list of edges, they are if all come in pairs."""
    format, source, both = graph.origin.format, graph.origin.source, (forth > 0) & (back > 0)
    if format in (*_AT_BOTH_ENDS, *_ONCE) or not both.any():
        return format in _AT_BOTH_ENDS
    if mirrored := bool((forth == back).all()):
        warn("every edge is listed in both directions, and the two count as one", source)
    else:
        edge = graph.describe_edge(*graph.edges[both.argmax()])
        warn(f"{edge} is listed in both directions, and each counts", source)
    return mirrored
