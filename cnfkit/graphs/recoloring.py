"""Removing one colour, by the conflict optimiser of Crombez and others (CG:SHOP 2022).

An uncoloured vertex takes the colour whose conflicting neighbours have the least total weight, and
those become uncoloured. A vertex gains weight with each move, so the hard ones come to stay put.
"""

from collections import deque
from collections.abc import Generator
from random import Random

import numpy as np

from cnfkit.graphs.graph import Graph
from cnfkit.graphs.greedy import Colors, color_count

_MOVES_PER_PAUSE = 2000
_GROWTH = 1.2


def with_one_fewer(graph: Graph, start: Colors, random: Random) -> Generator[float, None, Colors]:
    """Returns a colouring with one colour fewer. Until then, it yields estimates of its seconds."""
    seconds = _MOVES_PER_PAUSE * (3e-6 + 1.6e-8 * len(graph.edges) / graph.order)
    k = color_count(start) - 1
    # The smallest colour class is renumbered to k, which means uncoloured.
    colors = np.argsort(np.argsort(-np.bincount(start), kind="stable"))[start]
    waiting = deque(np.flatnonzero(colors == k).tolist())
    neighbours = graph.neighbour_lists
    weights, moves = np.ones(graph.order), [0] * graph.order
    noise, bincount = random.random, np.bincount
    while True:
        for _ in range(_MOVES_PER_PAUSE):
            if not waiting:
                return np.unique(colors, return_inverse=True)[1]
            vertex = waiting.popleft()
            near = neighbours[vertex]
            theirs = colors[near]
            costs = bincount(theirs, weights[near], k)[:k]
            colors[vertex] = color = costs.argmin()
            moves[vertex] += 1
            weights[vertex] = (1 + moves[vertex] ** _GROWTH) * (1 + noise() / 10)
            if costs[color]:
                for other in near[theirs == color].tolist():
                    colors[other] = k
                    waiting.append(other)
        yield seconds
