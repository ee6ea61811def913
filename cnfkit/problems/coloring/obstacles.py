"""Reasons, found by counting, why no colouring meets the rules.

Each is a pigeonhole argument, which a SAT solver needs exponential time to make.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from cnfkit.graphs.algorithms.quick_cliques import WORK_PER_PAUSE, large_clique
from cnfkit.problems.coloring.rules import Rules
from cnfkit.support.wording import counted

# A clique is sought among the vertices of each of this many of the commonest lists.
_LISTS_SEARCHED = 12
_NAMED = 6


class Obstacle(NamedTuple):
    proved_by: str
    reason: str


class Obstacles:
    """`cliques` are those that it tests. The first is the largest that it knows."""

    def __init__(self, rules: Rules, seed: int = 0) -> None:
        self._rules, graph = rules, rules.graph
        self.cliques = [large_clique(graph, graph.order, seed, 2 * WORK_PER_PAUSE)]
        for row, count in Counter(rules.lists.values()).most_common(_LISTS_SEARCHED):
            within = np.array([v for v, other in rules.lists.items() if count > 1 and other <= row])
            if len(within) > len(row) > 1:
                clique = large_clique(graph.induced(within), len(row) + 1, seed, WORK_PER_PAUSE)
                self.cliques.append(within[clique].tolist())

    def against(self, k: int | None) -> Obstacle | None:
        """Why k cannot be reached; for None, why there is no colouring at all."""
        return next(self._all(k), None)

    def _all(self, k: int | None) -> Iterator[Obstacle]:
        rules, graph = self._rules, self._rules.graph
        lists = dict(rules.lists)
        lack = ""
        if rules.names is not None and (k is None or k >= len(rules.names)):
            k, lack = len(rules.names), f", and the palette names only {len(rules.names):,}"
        elif rules.names is None and k is not None:
            lists = {v: frozenset(c for c in row if c < k) for v, row in lists.items()}
        if k is not None and len(clique := self.cliques[0]) > k:
            yield Obstacle(
                "clique", f"{self._some(clique)} need {counted(len(clique), 'colour')}{lack}"
            )
        if k is not None and rules.size and graph.order > k * rules.size:
            room = f"{counted(k, 'class', 'classes')} of {rules.size:,}"
            yield Obstacle("class-size", f"there is room for only {k * rules.size:,} in {room}")
        for vertex in (vertex for vertex, row in lists.items() if not row):
            yield Obstacle("lists", f"no colour is allowed for {graph.names[vertex]!r}")
        fixed = np.full(graph.order, -1)
        for vertex, row in lists.items():
            fixed[vertex] = min(row) if len(row) == 1 else -1
        u, v = fixed[graph.edges].T
        for edge in graph.edges[(u == v) & (u >= 0)].tolist():
            color = rules.label(int(fixed[edge[0]]))
            yield Obstacle(
                "lists", f"the neighbours {self._some(edge)} must both have the colour {color}"
            )
        if k is not None and (count := len(np.unique(fixed[fixed >= 0]))) > k:
            yield Obstacle("lists", f"{count:,} different colours are fixed")
        for clique in self.cliques:
            if crowd := _crowd({v: lists[v] for v in clique if v in lists}, 1):
                yield Obstacle(
                    "lists", f"{self._some(crowd)} all conflict, and have too few colours"
                )
        if rules.size and (crowd := _crowd(lists, rules.size)):
            yield Obstacle("class-size", f"{self._some(crowd)} do not fit into their colours")

    def _some(self, vertices: Sequence[int]) -> str:
        names = [repr(self._rules.graph.names[vertex]) for vertex in sorted(vertices)[:_NAMED]]
        if len(vertices) > _NAMED:
            names.append(f"{len(vertices) - _NAMED:,} more")
        return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _crowd(lists: dict[int, frozenset[int]], size: int) -> list[int]:
    """Vertices that are too many for the colours in their lists, if any are (Hall's theorem)."""
    holders: dict[int, set[int]] = defaultdict(set)
    for newcomer in sorted(lists, key=lambda vertex: len(lists[vertex])):
        # For each colour that is reached: the vertex that would move in, and the colour it leaves.
        moves = dict.fromkeys(lists[newcomer], (newcomer, -1))
        queue = list(moves)
        color = next((color for color in queue if len(holders[color]) < size), -1)
        for full in queue:
            if color >= 0:
                break
            for holder in holders[full]:
                for other in lists[holder].difference(moves):
                    moves[other] = holder, full
                    queue.append(other)
                    color = other if len(holders[other]) < size else color
                if color >= 0:
                    break
        if color < 0:
            return [newcomer, *(holder for full in moves for holder in holders[full])]
        while color >= 0:
            vertex, left = moves[color]
            holders[color].add(vertex)
            holders[left].discard(vertex)
            color = left
    return []
