"""The workers that search for a largest clique."""

from collections.abc import Callable
from random import Random

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker, with_decaying_share
from cnfkit.core.problem import Problem, Solution
from cnfkit.graphs import clique_tabu, recoloring
from cnfkit.graphs.clique_steps import branch_and_bound, tabu_search
from cnfkit.graphs.cliques import WORK_PER_PAUSE, large_clique
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.greedy import color_count, dsatur
from cnfkit.problems.clique.reductions import clique_core


class CliquePortfolio:
    """All work is on the core: the part of the graph that could hold a better clique."""

    def __init__(
        self,
        graph: Graph,
        bounds: Bounds,
        options: EncodeOptions,
        solution_of: Callable[[ArrayLike], Solution],
        classed: Callable[..., Problem],
    ) -> None:
        self._bounds = bounds
        self._options = options
        self._solution_of = solution_of
        self._classed = classed
        first = large_clique(graph, graph.order, options.seed, WORK_PER_PAUSE)
        bounds.offer(solution_of(first))
        self._vertices, self._core = clique_core(graph, len(first) + 1)
        if self._core.order <= len(first):
            bounds.prove(len(first), "reduction")
        self._colors = dsatur(self._core)
        self._bound_by_colors()

    def workers(self) -> list[Worker]:
        workers = [
            Worker.heuristic(self._branch(), 3),
            Worker.heuristic(with_decaying_share(self._recolor(), 0.5), 2),
            Worker(Method.PRIMAL, 4, subproblem=self._subproblem),
        ]
        if self._core.order <= clique_tabu.MAX_ORDER:
            tabu = tabu_search(self._core, self._options.seed, self._take)
            workers.insert(0, Worker.heuristic(with_decaying_share(tabu, 0.3), 2))
        return workers

    def _subproblem(self, k: int) -> Subproblem:
        colors = self._colors
        return Subproblem(
            self._classed(self._core, k, colors=colors),
            self._options,
            lambda found: self._lifted([self._core.numbers[v] for v in found["vertices"]]),
            is_stale=lambda: self._colors is not colors,
        )

    def _take(self, clique: list[int]) -> None:
        if len(clique) > self._bounds.primal:
            self._bounds.offer(self._lifted(clique))

    def _branch(self) -> Steps:
        bounds = self._bounds
        beaten = yield from branch_and_bound(
            self._core, self._options.seed, lambda: bounds.primal, self._take
        )
        bounds.prove(beaten, "branch-and-bound")

    def _recolor(self) -> Steps:
        random = Random(self._options.seed)
        while color_count(self._colors) > max(self._bounds.primal, 1):
            self._colors = yield from recoloring.with_one_fewer(self._core, self._colors, random)
            self._bound_by_colors()

    def _bound_by_colors(self) -> None:
        ends = self._colors[self._core.edges]
        assert (ends[:, 0] != ends[:, 1]).all()
        self._bounds.prove(max(color_count(self._colors), self._bounds.primal), "coloring")

    def _lifted(self, clique: list[int]) -> Solution:
        return self._solution_of(self._vertices[np.array(clique, dtype=np.intp)])
