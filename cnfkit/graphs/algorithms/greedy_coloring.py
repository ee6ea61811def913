"""Colourings in one pass over the vertices. Colours count from 0, and -1 is none yet."""

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.graphs.graph import Graph

Colors: TypeAlias = NDArray[np.intp]

# Only a prefix of the vertices takes part in symmetry breaking: most colours appear early, and a
# long chain of auxiliaries slows propagation.
_ORDERED_VERTICES = 200


def first_fit(graph: Graph, order: Iterable[int], start: Colors) -> Colors:
    """Extend `start`: each vertex of `order` in turn gets the least colour that is free."""
    colors = start.copy()
    for vertex in order:
        taken = set(colors[graph.neighbours(vertex)].tolist())
        color = 0
        while color in taken:
            color += 1
        colors[vertex] = color
    return colors


def dsatur(graph: Graph, clique: Iterable[int] = ()) -> Colors:
    """Brelaz (1979): colour `clique`, then always the vertex with the most colours around it."""
    colors = [-1] * graph.order
    taken = [0] * graph.order  # A bit for each colour among the neighbours.
    ranked = np.argsort(-graph.degrees, kind="stable")
    # A key falls by `order` for each new colour nearby, and its remainder is the rank by degree.
    keys, vertex_of = np.argsort(ranked).tolist(), ranked.tolist()
    for vertex in clique:
        keys[vertex] -= graph.order**2
    queue = keys.copy()
    heapify(queue)
    left = graph.order
    while left:
        vertex = vertex_of[heappop(queue) % graph.order]
        if colors[vertex] >= 0:
            continue
        bit = ~taken[vertex] & (taken[vertex] + 1)
        colors[vertex], left = bit.bit_length() - 1, left - 1
        for other in graph.neighbours(vertex).tolist():
            if colors[other] < 0 and not taken[other] & bit:
                taken[other] |= bit
                keys[other] -= graph.order
                heappush(queue, keys[other])
    return np.array(colors, dtype=np.intp)


def color_count(colors: Colors) -> int:
    return int(colors.max(initial=-1)) + 1


def without_gaps(colors: Colors) -> Colors:
    """The same classes in the same order, with no colour left unused."""
    return np.unique(colors, return_inverse=True)[1]


def largest_class_first(colors: Colors) -> Colors:
    """The same classes, numbered by falling size."""
    return np.argsort(np.argsort(-np.bincount(colors), kind="stable"))[colors]


def most_constrained_order(graph: Graph, start: Sequence[int]) -> list[int]:
    """Some vertices to follow `start`, each with the most neighbours before it."""
    # One number holds both keys: neighbours already placed, and then the degree.
    step = graph.order
    score = graph.degrees.astype(np.int64)
    order = list(start)
    for vertex in order:
        score[graph.neighbours(vertex)] += step
    placed = -(1 << 62)
    score[order] = placed
    for _ in range(min(_ORDERED_VERTICES, graph.order - len(start))):
        vertex = int(score.argmax())
        order.append(vertex)
        score[vertex] = placed
        score[graph.neighbours(vertex)] += step
    return order[len(start) :]


def classes_of(
    colors: NDArray[np.integer], numbers: NDArray[np.integer]
) -> list[NDArray[np.integer]]:
    """For each colour that is used, the `numbers` of its vertices."""
    order = np.argsort(colors, kind="stable")
    return np.split(numbers[order], np.flatnonzero(np.diff(colors[order])) + 1)[: len(colors)]
