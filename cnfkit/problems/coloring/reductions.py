"""Vertices that can be left out of the search for a k-colouring, and coloured afterwards."""

from cnfkit.graphs.cores import others, peeled
from cnfkit.graphs.graph import Graph

# Domination takes a bitset for each vertex, and so the square of the order in bits.
_DOMINATION_UP_TO = 12_000


def easy_to_color(graph: Graph, k: int) -> list[int]:
    """Vertices that first-fit, in reverse order, adds to any k-colouring of the rest.

    In its turn, each has fewer than k neighbours left, or only neighbours of one other vertex.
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
            if alive >> vertex & 1 and (
                (row & alive).bit_count() < k or _is_dominated(vertex, adjacent, alive)
            ):
                alive ^= 1 << vertex
                removed.append(int(kept[vertex]))
    return removed


def _is_dominated(vertex: int, adjacent: list[int], alive: int) -> bool:
    neighbours, rivals = adjacent[vertex] & alive, alive ^ (1 << vertex)
    while neighbours and rivals:
        neighbour = neighbours.bit_length() - 1
        neighbours ^= 1 << neighbour
        rivals &= adjacent[neighbour]
    return bool(rivals)
