"""A lower bound on the chromatic number that can lie far above the largest clique.

Mycielski's construction gives each vertex of a base graph a shadow, joined to that vertex's
neighbours, and joins all shadows to an apex; this takes one colour more. Stiebitz (1985) showed
that with several layers of shadows it still does, if the base is itself built so from a clique.
Shadows need not be distinct, since a homomorphism carries the bound over.

The search works inwards: around an apex, the vertices at distances 1..r are the shadows, and the
base is whatever lies further out and has shadows among them.
"""

from collections.abc import Callable, Generator
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import members
from cnfkit.support.steps import Steps

MAX_ORDER = 2000
_APEXES_PER_STEP = 16
_SECONDS_PER_VERTEX = 4e-6
# Skip a base that is more than this many times as large as a layer: little of it would survive.
_SHARING = 4


class _Step(NamedTuple):
    """Each layer maps the vertices of the base to their shadows. The last is next to the apex."""

    base: int
    layers: list[dict[int, int]]
    apex: int


class Construction(NamedTuple):
    """A clique, and the steps that build on it."""

    clique: list[int]
    steps: list[_Step]

    @property
    def bound(self) -> int:
        return len(self.clique) + len(self.steps)

    def witness(self, numbers: NDArray[np.integer]) -> dict[str, Any]:
        steps = [
            {"layers": [numbers[list(layer.items())] for layer in layers], "apex": numbers[apex]}
            for _, layers, apex in self.steps
        ]
        return {"kind": "mycielski", "clique": numbers[self.clique], "steps": steps}


def find_constructions(graph: Graph, found: Callable[[Construction], None]) -> Steps:
    """Pass ever deeper constructions within the graph to `found`."""
    adjacent, alive, steps = graph.bitsets(), (1 << graph.order) - 1, list[_Step]()
    while step := (yield from _best_step(adjacent, alive)):
        alive, steps = step.base, [step, *steps]
        cliques = (_greedy_clique(adjacent, alive, vertex) for vertex in members(alive))
        found(Construction(max(cliques, key=len), steps))


def _best_step(adjacent: list[int], alive: int) -> Generator[float, None, _Step | None]:
    """The step with the densest base, around any apex."""
    best, best_rank = None, (0.0, 0)
    for index, apex in enumerate(members(alive)):
        if index % _APEXES_PER_STEP == 0:
            yield _SECONDS_PER_VERTEX * len(adjacent)
        layers, outside = [1 << apex], alive ^ (1 << apex)
        while (layer := _neighbourhood(adjacent, layers[-1]) & outside) not in (0, outside):
            layers.append(layer)
            outside ^= layer
            if outside.bit_count() > _SHARING * min(map(int.bit_count, layers[1:])):
                continue
            base, shadows = _shadowed(adjacent, outside, layers[:0:-1])
            ends = sum((adjacent[vertex] & base).bit_count() for vertex in members(base))
            if base and (rank := (ends / base.bit_count(), base)) > best_rank:
                best, best_rank = _Step(base, shadows, apex), rank
    return best


def _shadowed(
    adjacent: list[int], base: int, layers: list[int]
) -> tuple[int, list[dict[int, int]]]:
    """The vertices of `base` that have a shadow in each layer, and the shadows.

    Dropping a vertex keeps the others' shadows valid.
    """
    previous, found = {vertex: vertex for vertex in members(base)}, []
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
        found.append(shadows)
    return base, found


def _greedy_clique(adjacent: list[int], alive: int, start: int) -> list[int]:
    clique, candidates = [start], adjacent[start] & alive
    while candidates:
        clique.append(candidates.bit_length() - 1)
        candidates &= adjacent[clique[-1]]
    return clique


def _neighbourhood(adjacent: list[int], vertices: int) -> int:
    union = 0
    for vertex in members(vertices):
        union |= adjacent[vertex]
    return union
