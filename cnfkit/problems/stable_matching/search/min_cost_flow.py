"""A maximum flow of least cost, by the primal-dual method.

Each phase finds shortest distances, and then fills all the shortest paths with Dinic's algorithm.
Ranks are small numbers, so the phases are few.
"""

from collections.abc import Generator
from heapq import heappop, heappush

import numpy as np

from cnfkit.problems.stable_matching.arrays import Numbers

SOURCE, SINK = 0, 1
_SECONDS_PER_ARC = 4e-7


def min_cost_flow(
    tails: Numbers, heads: Numbers, capacities: Numbers, costs: Numbers
) -> Generator[float, None, Numbers]:
    """Returns each edge's flow, and yields estimates of its seconds. No cost may be negative."""
    # Edge e is the arc 2e, and its reverse is 2e + 1.
    tail, head = np.c_[tails, heads].ravel(), np.c_[heads, tails].ravel()
    cost = np.c_[costs, -costs].ravel()
    network = _Residual(tail, head, np.c_[capacities, 0 * capacities].ravel())
    every_arc = network.leaving(np.arange(len(tail)))
    while distances := network.distances(every_arc, cost.tolist()):
        potential = np.array(distances)
        cost += potential[tail] - potential[head]
        free_arcs = network.leaving(np.flatnonzero(cost == 0))
        yield _SECONDS_PER_ARC * len(tail)
        while network.add_blocking_flow(free_arcs):
            yield _SECONDS_PER_ARC * 5 * len(distances)
    return np.array(network.room[1::2], dtype=np.intp)


class _Residual:
    def __init__(self, tail: Numbers, head: Numbers, room: Numbers) -> None:
        self._tail: list[int] = tail.tolist()
        self._head: list[int] = head.tolist()
        self.room: list[int] = room.tolist()
        self._nodes = int(tail.max(initial=SINK)) + 1

    def leaving(self, arcs: Numbers) -> list[list[int]]:
        """These arcs, by the node that they leave."""
        lists: list[list[int]] = [[] for _ in range(self._nodes)]
        for arc in arcs.tolist():
            lists[self._tail[arc]].append(arc)
        return lists

    def distances(self, leaving: list[list[int]], cost: list[int]) -> list[int]:
        """From the source, but no more than the sink's. Empty if the sink is out of reach."""
        head, room = self._head, self.room
        best, queue = [1 << 62] * self._nodes, [(0, SOURCE)]
        best[SOURCE] = 0
        while queue:
            distance, node = heappop(queue)
            if node == SINK:
                return [min(other, distance) for other in best]
            for arc in leaving[node] if distance == best[node] else ():
                if room[arc] and (further := distance + cost[arc]) < best[head[arc]]:
                    best[head[arc]] = further
                    heappush(queue, (further, head[arc]))
        return []

    def add_blocking_flow(self, leaving: list[list[int]]) -> bool:
        """Send units along the paths with the fewest arcs. Returns False if there is no path."""
        head, room = self._head, self.room
        level, queue = {SOURCE: 0}, [SOURCE]
        onward: list[list[int]] = [[] for _ in leaving]
        for node in queue:
            for arc in leaving[node] if node != SINK else ():
                if room[arc]:
                    if head[arc] not in level:
                        level[head[arc]] = level[node] + 1
                        queue.append(head[arc])
                    if level[head[arc]] > level[node]:
                        onward[node].append(arc)
        for arcs in onward:
            arcs.reverse()
        path: list[int] = []
        while path or onward[SOURCE]:
            node = head[path[-1]] if path else SOURCE
            if node == SINK:
                for arc in path:
                    room[arc] -= 1
                    room[arc ^ 1] += 1
                path.clear()
            elif not onward[node]:
                onward[self._tail[path.pop()]].pop()
            elif room[onward[node][-1]]:
                path.append(onward[node][-1])
            else:
                onward[node].pop()
        return SINK in level
