"""A lower bound on the chromatic number that can lie far above the largest clique.

Mycielski's construction gives each vertex of a base graph a shadow, joined to that vertex's
neighbours, and joins all shadows to an apex; this takes one colour more. Stiebitz (1985) showed
that with several layers of shadows it still does, if the base is itself built so from a clique.
Shadows need not be distinct, since a homomorphism carries the bound over.

The search works inwards: around an apex, the vertices at distances 1..r are the shadows, and the
base is whatever lies further out and has shadows among them.
"""

from collections.abc import Generator, Iterator

from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import members

MAX_ORDER = 2000
_APEXES_PER_PAUSE = 16
# Skip a base that is more than this many times as large as a layer: little of it would survive.
_SHARING = 4


def mycielski_bounds(graph: Graph) -> Iterator[int | None]:
    """Yields lower bounds, and None as a chance to pause."""
    adjacent, alive, depth = graph.bitsets(), (1 << graph.order) - 1, 0
    while alive := (yield from _best_base(adjacent, alive)):
        depth += 1
        yield depth + max(_greedy_clique(adjacent, alive, vertex) for vertex in members(alive))


def _best_base(adjacent: list[int], alive: int) -> Generator[None, None, int]:
    """The densest base around any apex."""
    best = 0.0, 0
    for index, apex in enumerate(members(alive)):
        if index % _APEXES_PER_PAUSE == 0:
            yield
        layers, outside = [1 << apex], alive ^ (1 << apex)
        while (layer := _neighbourhood(adjacent, layers[-1]) & outside) not in (0, outside):
            layers.append(layer)
            outside ^= layer
            if outside.bit_count() > _SHARING * min(map(int.bit_count, layers[1:])):
                continue
            if base := _shadowed(adjacent, outside, layers[:0:-1]):
                ends = sum((adjacent[vertex] & base).bit_count() for vertex in members(base))
                best = max(best, (ends / base.bit_count(), base))
    return best[1]


def _shadowed(adjacent: list[int], base: int, layers: list[int]) -> int:
    """The vertices of `base` that have a shadow in each layer. Dropping one keeps others valid."""
    previous = {vertex: vertex for vertex in members(base)}
    for layer in layers:
        shadows = {}
        for vertex in previous:
            candidates, neighbours = layer, adjacent[vertex] & base
            while neighbours and candidates:
                neighbour = neighbours.bit_length() - 1
                neighbours ^= 1 << neighbour
                candidates &= adjacent[previous[neighbour]]
            if candidates:
                shadows[vertex] = candidates.bit_length() - 1
            else:
                base ^= 1 << vertex
        previous = shadows
    return base


def _greedy_clique(adjacent: list[int], alive: int, start: int) -> int:
    size, candidates = 1, adjacent[start] & alive
    while candidates:
        size, candidates = size + 1, candidates & adjacent[candidates.bit_length() - 1]
    return size


def _neighbourhood(adjacent: list[int], vertices: int) -> int:
    union = 0
    for vertex in members(vertices):
        union |= adjacent[vertex]
    return union
