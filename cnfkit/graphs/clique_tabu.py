"""Large cliques by tabu search: add the vertex with the fewest conflicts, and evict those.

A conflict is a member of the clique that is not adjacent to the vertex. As in Pullan's phased local
search (2006), phases take turns to break ties at random and for the vertices that have been members
least often. The latter finds cliques that are hidden among vertices of low degree.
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

# From its highest bits down, a score holds: whether the vertex is tabu, its conflicts, a tie-break.
_CONFLICT = 1 << 16
_TABU = 1 << 30
_MOVES_PER_KICK = 100
_TENURE = 7


def ever_larger_cliques(graph: Graph, seed: int = 0) -> Iterator[list[int] | None]:
    """Yields ever larger cliques for ever, and None as a chance to pause. Needs a vertex."""
    random, order = Random(seed).random, graph.order
    non_neighbours = [((1 << order) - 1) ^ row for row in graph.bitsets()]
    conflicts = np.where(graph.matrix(), np.int32(0), np.int32(_CONFLICT))
    np.fill_diagonal(conflicts, _TABU)
    rows, best = list(conflicts), 0
    visits = np.zeros(order, dtype=np.int32)
    for phase in count():
        at_random = phase % 2 == 0
        score = np.minimum(visits - visits.min(), 0 if at_random else 30_000)
        score += np.array([random() * (256 if at_random else 2) for _ in range(order)], np.int32)
        members = size = 0
        tabu: deque[tuple[int, int]] = deque()
        for move in range(_MOVES_PER_PHASE):
            while tabu and tabu[0][0] <= move:
                score[tabu.popleft()[1]] -= _TABU
            vertex = int(random() * order if move % _MOVES_PER_KICK == 0 else score.argmin())
            if score[vertex] >= _TABU:
                continue
            leaving = members & non_neighbours[vertex]
            members, size = members ^ leaving | 1 << vertex, size + 1 - leaving.bit_count()
            score += rows[vertex]
            while leaving:
                other = leaving.bit_length() - 1
                leaving ^= 1 << other
                score -= rows[other]
                old = int(score[other])
                tie = int(random() * 256) if at_random else old % _CONFLICT + 1
                score[other] = old - old % _CONFLICT + tie + _TABU
                visits[other] += 1
                tabu.append((move + 2 + int(random() * _TENURE), other))
            if size > best:
                best = size
                yield [v for v in range(order) if members >> v & 1]
        yield None
