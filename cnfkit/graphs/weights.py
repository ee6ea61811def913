"""The weights of a graph's vertices or edges, as whole numbers, so that every sum is exact."""

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.attributes import Floats, differ
from cnfkit.graphs.graph import Graph
from cnfkit.support.digits import MAX_SCALED
from cnfkit.support.errors import InputError, warn

Units: TypeAlias = NDArray[np.int64]

_MAX_WEIGHT = 2**53  # Below this, a float holds every whole number.
_MAX_TOTAL = 2**61  # A sum can still be doubled in 64 bits.
_MAX_PLACES = 22


class Weights(NamedTuple):
    """Each weight is its number of `units`, divided by 10 to the power `places`."""

    units: Units
    places: int = 0

    @classmethod
    def ones(cls, count: int) -> "Weights":
        return cls(np.ones(count, dtype=np.int64))

    def shortened(self) -> "Weights":
        """The same weights, with no more places than they need."""
        units, places = self
        while places and not (units % 10).any():
            units, places = units // 10, places - 1
        return Weights(units, places)


def vertex_weights(graph: Graph) -> Weights:
    given, source = graph.attributes.vertex_weights, graph.origin.source
    if graph.attributes.fault:
        raise graph.attributes.fault
    if given is None:
        remedy = "--weights reads them from another file"
        if differ(graph.attributes.arc_weights):
            raise InputError(f"its edges have weights, but its vertices do not; {remedy}", source)
        warn(f"the vertices have no weights, so each counts as one; {remedy}", source)
        return Weights.ones(graph.order)
    return _exact(given, lambda vertex: f"the vertex {graph.names[vertex]!r}", source)


def edge_weights(graph: Graph) -> Weights:
    """An edge that is listed several times has the largest of its weights."""
    listed, places = arc_weights(graph)
    if graph.attributes.arcs is None:
        return Weights(listed, places)
    edges = graph.edge_numbers(*graph.attributes.arcs.T)
    units = np.full(len(graph.edges), -_MAX_WEIGHT, dtype=np.int64)
    np.maximum.at(units, edges, listed)
    if (lighter := listed < units[edges]).any():
        edge = graph.describe_edge(*graph.edges[edges[lighter.argmax()]])
        warn(f"{edge} has several weights, and the largest is used", graph.origin.source)
    return Weights(units, places).shortened()


def arc_weights(graph: Graph) -> Weights:
    """A weight for each edge as the file lists it."""
    attributes, source = graph.attributes, graph.origin.source
    arcs = graph.edges if attributes.arcs is None else attributes.arcs
    if attributes.arc_fault:
        raise attributes.arc_fault
    if attributes.arc_weights is None:
        if differ(attributes.vertex_weights):
            raise InputError("its vertices have weights, but its edges do not", source)
        remedy = "; --columns A,B,WEIGHT names their column" * (graph.origin.format == "table")
        if len(arcs):
            warn(f"the edges have no weights, so each counts as one{remedy}", source)
        return Weights.ones(len(arcs))
    if graph.origin.format == "edges" and (attributes.arc_weights == 1).all():
        warn("every edge has the weight 1", source)  # networkx's weights may have another name.
    if attributes.doubt:
        warn(attributes.doubt)
    return _exact(attributes.arc_weights, lambda arc: graph.describe_edge(*arcs[arc]), source)


def _exact(given: Floats, describe: Callable[[int], str], source: str | None) -> Weights:
    """Scale by the least power of ten that makes all weights whole, or else round them."""
    if (faulty := abs(given) >= _MAX_WEIGHT).any():
        index = int(faulty.argmax())
        large = "is not below 2^53, or 2^52 if it has decimals"
        fault = "is not a finite number" if np.isinf(given[index]) else large
        raise InputError(f"the weight of {describe(index)} {fault}", source)
    if count := int((missing := np.isnan(given)).sum()):
        more = f", and so do {count - 1:,} more" if count > 1 else ""
        warn(f"{describe(int(missing.argmax()))} has no weight, so it counts as one{more}", source)
        given = np.where(missing, 1, given)
    largest, total = abs(given).max(initial=0), abs(given).sum()
    if total >= _MAX_TOTAL:
        raise InputError("the weights add up to 2^61 or more, which is the limit", source)
    for places in range(_MAX_PLACES + 1):
        units = np.round(given * 10.0**places)
        if (units / 10.0**places == given).all():
            break
        finer = 10.0 ** (places + 1)
        if largest * finer >= MAX_SCALED or total * finer >= _MAX_TOTAL or places == _MAX_PLACES:
            warn(f"the weights are rounded to {places} decimal places", source)
            break
    return Weights(units.astype(np.int64), places).shortened()
