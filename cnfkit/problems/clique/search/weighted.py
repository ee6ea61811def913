"""The workers that search for a heaviest clique."""

import numpy as np

from cnfkit.cnf.literals import Bits
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Worker, with_decaying_share
from cnfkit.core.vertex_choice import VertexChoice
from cnfkit.graphs.algorithms.annealing import anneal
from cnfkit.graphs.algorithms.exact_cliques import SearchMaker, searches_for
from cnfkit.graphs.algorithms.greedy_coloring import color_count, dsatur
from cnfkit.problems.clique.reductions import clique_core, size_to_reach

# Annealing works on the complement, so it is for graphs in which that has at most so many edges.
_MAX_NON_EDGES = 2_000_000
# In a denser graph, counting the triangles on each edge takes long and removes little.
_SPARSE = 0.03


class WeightedPortfolio:
    """The searches work on the core: the part of the graph that could hold a heavier clique."""

    def __init__(self, problem: VertexChoice, bounds: Bounds, options: EncodeOptions) -> None:
        self._problem, self._bounds, self._seed = problem, bounds, options.seed
        self._vertices = np.flatnonzero(problem.weights.units > 0)
        self._core = problem.graph.induced(self._vertices)
        self._weights = problem.weights.units[self._vertices]
        if not self._core.order:
            return
        self._offer([int(self._weights.argmax())])
        if len(edges := self._core.edges):
            self._offer(edges[self._weights[edges].sum(axis=1).argmax()].tolist())
        if len(edges) <= _SPARSE * self._core.order**2:
            # A heavier clique is neither a vertex nor an edge.
            size = max(size_to_reach(self._weights, bounds.primal + 1), 3)
            kept, self._core = clique_core(self._core, size)
            self._vertices, self._weights = self._vertices[kept], self._weights[kept]
        colors = dsatur(self._core)
        heaviest = np.zeros(color_count(colors), np.int64)
        np.maximum.at(heaviest, colors, self._weights)
        by = "coloring" if self._core.order else "reduction"
        bounds.prove(max(int(heaviest.sum()), bounds.primal), by)

    def workers(self) -> list[Worker]:
        core, weights = self._core, self._weights
        workers = [
            Worker.heuristic(self._proving(make), 20, compiled=True)
            for make in (searches_for(weights, core.order) if core.order else ())
        ]
        if core.order and core.order**2 // 2 - len(core.edges) <= _MAX_NON_EDGES:
            annealing = with_decaying_share(self._anneal(), 0.05)
            workers.insert(0, Worker.heuristic(annealing, 20, compiled=True))
        return [*workers, Worker(Method.PRIMAL, delay=10)]

    def _proving(self, make: SearchMaker) -> Steps:
        yield from make(self._core, self._weights, lambda: self._bounds.primal, self._offer).steps()
        self._bounds.prove(self._bounds.primal, "branch-and-bound")

    def _anneal(self) -> Steps:
        def take(chosen: Bits) -> None:
            self._offer(np.flatnonzero(chosen).tolist())

        yield from anneal(self._core.complement(), self._weights, self._seed, take)

    def _offer(self, clique: list[int]) -> None:
        if self._weights[clique].sum() > self._bounds.primal:
            self._bounds.offer(self._problem.solution_of(self._vertices[clique]))
