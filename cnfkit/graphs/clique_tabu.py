"""Large cliques by tabu search: take in the vertex that the fewest members object to.

As in Pullan's phased local search (2006), ties go by turns to chance and to the vertices that have
been members least often. The second finds cliques that are hidden among vertices of low degree.
"""

from collections import deque
from collections.abc import Iterator
from itertools import count
from random import Random

import numpy as np

from cnfkit.graphs.graph import Graph

# The search keeps a square matrix of 32-bit numbers.
MAX_ORDER = 4000
SECONDS_PER_PAUSE = 0.007
_MOVES_PER_PHASE = 2000

# A vertex's score holds, from the top: whether it is barred, its objectors, and its tie-break.
_OBJECTOR = 1 << 16
_BARRED = 1 << 30
_MOVES_PER_KICK = 100
_TENURE = 7


def ever_larger_cliques(graph: Graph, seed: int = 0) -> Iterator[list[int] | None]:
    """Ever larger cliques, without end, and None as a chance to pause. There must be a vertex."""
    random, order = Random(seed).random, graph.order
    strangers = [((1 << order) - 1) ^ row for row in graph.bitsets()]
    objections = np.where(graph.matrix(), np.int32(0), np.int32(_OBJECTOR))
    np.fill_diagonal(objections, _BARRED)
    rows, best = list(objections), 0
    visits = np.zeros(order, dtype=np.int32)
    for phase in count():
        by_chance = phase % 2 == 0
        score = (
            np.zeros(order, np.int32) if by_chance else np.minimum(visits - visits.min(), 30_000)
        )
        score += np.array([random() * (256 if by_chance else 2) for _ in range(order)], np.int32)
        members = size = 0
        barred: deque[tuple[int, int]] = deque()
        for move in range(_MOVES_PER_PHASE):
            while barred and barred[0][0] <= move:
                score[barred.popleft()[1]] -= _BARRED
            vertex = int(random() * order if move % _MOVES_PER_KICK == 0 else score.argmin())
            if score[vertex] >= _BARRED:
                continue
            leaving = members & strangers[vertex]
            members, size = members ^ leaving | 1 << vertex, size + 1 - leaving.bit_count()
            score += rows[vertex]
            while leaving:
                other = leaving.bit_length() - 1
                leaving ^= 1 << other
                score -= rows[other]
                old = int(score[other])
                tie = int(random() * 256) if by_chance else old % _OBJECTOR + 1
                score[other] = old - old % _OBJECTOR + tie + _BARRED
                visits[other] += 1
                barred.append((move + 2 + int(random() * _TENURE), other))
            if size > best:
                best = size
                yield [v for v in range(order) if members >> v & 1]
        yield None
