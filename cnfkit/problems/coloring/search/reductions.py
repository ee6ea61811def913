"""Vertices that can be left out of the search for a k-colouring, and coloured afterwards."""

from cnfkit.graphs.algorithms.degeneracy import others, peeled
from cnfkit.graphs.graph import Graph

# The test for domination needs a bitset for each vertex, so its memory is quadratic.
_DOMINATION_UP_TO = 12_000


def easy_to_color(graph: Graph, k: int) -> list[int]:
    """Vertices that first-fit, in reverse order, adds to any k-colouring of the rest.

    When it is removed, each has degree below k, or is dominated: another has all its neighbours.
    """
    removed = peeled(graph, k)
    kept = others(graph, removed)
    if len(kept) > _DOMINATION_UP_TO:
        return removed
    core = graph.induced(kept)
    adjacent = core.bitsets()
    alive, before = (1 << core.order) - 1, 0
    while alive != before:
        before = alive
        for vertex, row in enumerate(adjacent):
            if not alive >> vertex & 1:
                continue
            if (row & alive).bit_count() < k or _is_dominated(vertex, adjacent, alive):
                alive ^= 1 << vertex
                removed.append(int(kept[vertex]))
    return removed


def _is_dominated(vertex: int, adjacent: list[int], alive: int) -> bool:
    neighbours, dominators = adjacent[vertex] & alive, alive ^ (1 << vertex)
    while neighbours and dominators:
        neighbour = neighbours.bit_length() - 1
        neighbours ^= 1 << neighbour
        dominators &= adjacent[neighbour]
    return bool(dominators)
