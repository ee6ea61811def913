"""Colourings by HEAD, the memetic search of Moalic and Gondran (2018).

Two assignments of k colours are crossed, and TabuCol improves both children. Every ten generations,
the best assignment of the ten before those replaces a parent, which keeps the two different.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.algorithms import tabucol
from cnfkit.graphs.algorithms.greedy_coloring import (
    Colors,
    color_count,
    largest_class_first,
    without_gaps,
)
from cnfkit.graphs.graph import Graph
from cnfkit.support.steps import STEP_SECONDS, work_per_step

_WORK_PER_STEP = work_per_step(per_second=1.2e9)
_SECONDS_PER_CHILD = 3e-4
_MOVES_PER_VERTEX = 12
_GENERATIONS_PER_CYCLE = 10
# Parents that agree on this share of the vertices have nothing more to give each other.
_ALIKE = 0.99
_MAX_COSTS = 20_000_000


class _Assignment(NamedTuple):
    conflicts: int
    colors: Colors


def suits(graph: Graph, k: int) -> bool:
    """Whether TabuCol's table of costs can hold this graph with k colours."""
    return graph.max_degree <= tabucol.MAX_DEGREE and graph.order * (k + 8) <= _MAX_COSTS


class MemeticSearch:
    """Keeps its second parent from one number of colours to the next."""

    def __init__(self, graph: Graph, seed: int) -> None:
        self._graph = graph
        self._random = np.random.default_rng(seed)
        self._moves = _MOVES_PER_VERTEX * graph.order
        self._partner: Colors = np.zeros(graph.order, dtype=np.intp)

    def with_one_fewer(self, start: Colors) -> Generator[float, None, Colors]:
        """Returns a colouring with fewer colours. Until then, yields estimates of its seconds."""
        k = color_count(start) - 1
        search = tabucol.TabuCol(self._graph, k, int(self._random.integers(2**48)))
        children = [self._reduced(start, k), self._reduced(self._partner, k)]
        elite = earlier_elite = None
        generation = 0
        while True:
            generation, parents = generation + 1, []
            for child, other in zip(children, children[::-1], strict=True):
                parents.append((yield from self._improved(search, child)))
                if not parents[-1].conflicts:
                    self._partner = other
                    return without_gaps(parents[-1].colors)
            elite = min(filter(None, [*parents, elite]), key=lambda parent: parent.conflicts)
            one, other = (parent.colors for parent in parents)
            if generation % _GENERATIONS_PER_CYCLE == 0:
                one = earlier_elite.colors if earlier_elite else one
                elite, earlier_elite = None, elite
            if _agreement(one, other, k) >= _ALIKE:
                # Longer tabu searches take the children further apart.
                self._moves += self._moves // 2
                elite = earlier_elite = None
                children = [one, self._random.integers(k, size=len(one))]
            else:
                children = [self._crossed(one, other, k), self._crossed(other, one, k)]

    def _improved(
        self, search: tabucol.TabuCol, colors: Colors
    ) -> Generator[float, None, _Assignment]:
        search.start(colors)
        while search.fewest and search.moves < self._moves:
            work = search.run(self._moves, _WORK_PER_STEP)
            yield STEP_SECONDS * work / _WORK_PER_STEP
        yield _SECONDS_PER_CHILD
        return _Assignment(search.fewest, search.best.astype(np.intp))

    def _reduced(self, colors: Colors, k: int) -> Colors:
        """Keep the k largest classes. With fewer classes than that, start afresh."""
        ranks = largest_class_first(colors)
        kept = (ranks < k) & (color_count(colors) >= k)
        return np.where(kept, ranks, self._random.integers(k, size=len(colors)))

    def _crossed(self, one: Colors, other: Colors, k: int) -> Colors:
        """Galinier and Hao's crossover: the parents take turns to give their largest class."""
        overlaps = _overlaps(one, other, k) + self._random.random((k, k)) / (2 * k)
        turns = np.full((2, k), k)
        sides, sizes = (overlaps, overlaps.T), [overlaps.sum(axis=1), overlaps.sum(axis=0)]
        for color in range(k):
            side = color % 2
            largest = sizes[side].argmax()
            turns[side, largest], sizes[side][largest] = color, -1
            sizes[1 - side] -= sides[side][largest]
        child = np.minimum(turns[0, one], turns[1, other])
        return np.where(child < k, child, self._random.integers(k, size=len(child)))


def _overlaps(one: Colors, other: Colors, k: int) -> Colors:
    """For each class of one and each class of the other, the vertices that they share."""
    return np.bincount(one * k + other, minlength=k * k).reshape(k, k)


def _agreement(one: Colors, other: Colors, k: int) -> float:
    return float(_overlaps(one, other, k).max(axis=1).sum() / len(one))
