"""A maximum flow of least cost, by the primal-dual method.

Each phase finds shortest distances, and then a maximum flow along the shortest paths.
Ranks are small numbers, so the phases are few.
"""

from collections.abc import Generator
from heapq import heappop, heappush

import numpy as np

from cnfkit.graphs.algorithms.max_flow import UNBOUNDED, FlowNetwork
from cnfkit.problems.stable_matching.arrays import Numbers

SOURCE, SINK = 0, 1
_SECONDS_PER_ARC = 4e-7


def min_cost_flow(
    tails: Numbers, heads: Numbers, capacities: Numbers, costs: Numbers
) -> Generator[float, None, Numbers]:
    """Returns each edge's flow, and yields estimates of its seconds. No cost may be negative."""
    # Edge e is the arc 2e, and its reverse is 2e + 1.
    tail, head = np.c_[tails, heads].ravel(), np.c_[heads, tails].ravel()
    cost, room = np.c_[costs, -costs].ravel(), np.c_[capacities, 0 * capacities].ravel()
    leaving: list[list[tuple[int, int]]] = [[] for _ in range(tail.max(initial=SINK) + 1)]
    for arc, (node, other) in enumerate(zip(tail.tolist(), head.tolist(), strict=True)):
        leaving[node].append((arc, other))
    while distances := _distances(leaving, np.where(room > 0, cost, UNBOUNDED).tolist()):
        potential = np.array(distances)
        cost += potential[tail] - potential[head]
        tight = np.flatnonzero((cost == 0) & (room > 0))
        network = FlowNetwork(len(leaving), np.c_[tail[tight], head[tight], room[tight]])
        network.cut([SOURCE], [SINK])
        room[tight] -= (flows := network.flows())
        room[tight ^ 1] += flows
        yield _SECONDS_PER_ARC * len(tail)
    return np.asarray(room[1::2])


def _distances(leaving: list[list[tuple[int, int]]], cost: list[int]) -> list[int]:
    """Dijkstra's, from the source, capped at the sink's. Empty if the sink is out of reach."""
    best, queue = [UNBOUNDED] * len(leaving), [(0, SOURCE)]
    best[SOURCE] = 0
    while queue:
        distance, node = heappop(queue)
        if node == SINK:
            return [min(other, distance) for other in best]
        for arc, other in leaving[node] if distance == best[node] else ():
            if (further := distance + cost[arc]) < best[other]:
                best[other] = further
                heappush(queue, (further, other))
    return []
