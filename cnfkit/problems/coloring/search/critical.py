"""A critical subgraph: it has no colouring, but it has one without any of its vertices."""

from collections.abc import Callable, Iterable, Iterator

import numpy as np

from cnfkit.core.explanation import Parts
from cnfkit.core.problem import Problem, Record, Solution
from cnfkit.graphs.algorithms.degeneracy import degeneracy_order, peeled
from cnfkit.graphs.algorithms.greedy_coloring import Colors
from cnfkit.graphs.algorithms.quick_cliques import large_clique
from cnfkit.problems.coloring.rules import Rules
from cnfkit.support.arrays import Indices

_NONE = -1


class CriticalSubgraph(Parts):
    """The parts are the vertices. `on` gives the problem on some of them, with the same rules."""

    def __init__(self, rules: Rules, k: int | None, on: Callable[[Indices], Problem]) -> None:
        self._graph, self._rules, self._on = rules.graph, rules, on
        limits = [k, None if rules.names is None else len(rules.names)]
        self._colors = min((limit for limit in limits if limit is not None), default=None)

    def suspects(self) -> Indices:
        """A clique that is too large is the easiest reason to grasp, so it is looked for first."""
        graph, colors = self._graph, self._colors
        if colors is not None and len(clique := large_clique(graph, colors + 1)) > colors:
            return np.array(clique[: colors + 1], dtype=np.intp)
        return self.trimmed(degeneracy_order(graph)[0][::-1])

    def problem_on(self, parts: Indices) -> Problem:
        return self._on(parts)

    def trimmed(self, parts: Indices) -> Indices:
        """Without rules, a vertex with fewer neighbours than colours always finds one."""
        if self._colors is None or not self._rules.are_plain:
            return parts
        return np.delete(parts, peeled(self._graph.induced(parts), self._colors))

    def needed(self, parts: Indices, left_out: int, solution: Solution) -> Iterable[int]:
        """If the uncoloured vertex can take over another's colour, that one is needed too."""
        colors = np.full(self._graph.order, _NONE, dtype=np.intp)
        given, numbers = solution["colors"], self._graph.numbers
        colors[[numbers[name] for name in given]] = self._rules.colors_of(given.values())
        found = {left_out}
        path = [(left_out, self._givers(left_out, colors))]
        while path:
            vertex, givers = path[-1]
            if (other := next((u for u in givers if u not in found), None)) is not None:
                colors[[vertex, other]] = colors[other], _NONE
                found.add(other)
                path.append((other, self._givers(other, colors)))
                continue
            path.pop()
            if path:
                colors[[vertex, path[-1][0]]] = colors[path[-1][0]], _NONE
        return found

    def describe(self, parts: Indices) -> Record:
        return {"vertices": [self._graph.names[vertex] for vertex in parts.tolist()]}

    def _givers(self, vertex: int, colors: Colors) -> Iterator[int]:
        """The vertices whose colour this one may take, once they are uncoloured."""
        neighbours = self._graph.neighbours(vertex)
        taken, first, times = np.unique(colors[neighbours], return_index=True, return_counts=True)
        givers = neighbours[first[times == 1]]
        if self._rules.size:  # A colour that no neighbour has may be full.
            givers = np.append(givers, np.flatnonzero(~np.isin(colors, taken)))
        givers = givers[colors[givers] != _NONE]
        if (allowed := self._rules.lists.get(vertex)) is not None:
            givers = givers[np.isin(colors[givers], list(allowed))]
        return map(int, givers)
