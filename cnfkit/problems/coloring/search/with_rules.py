"""The workers that search for the fewest colours under rules.

A lower bound for the bare graph still holds. Nothing else of the plain search does: its reductions
and heuristics take any colour to be as good as another, and to have room.
"""

from bisect import bisect_left
from collections.abc import Callable
from functools import partial
from random import Random

from cnfkit.core.graph_problem import GraphProblem
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker, with_decaying_share
from cnfkit.graphs.algorithms.exact_cliques import BranchAndBound
from cnfkit.graphs.algorithms.greedy_coloring import (
    Colors,
    color_count,
    largest_class_first,
    without_gaps,
)
from cnfkit.problems.coloring.obstacles import Obstacles
from cnfkit.problems.coloring.rules import Rules
from cnfkit.problems.coloring.search import mycielski
from cnfkit.problems.coloring.search.local_search import reaching
from cnfkit.support.steps import run_while

_SECONDS_PER_VERTEX = 4e-6


class RulesPortfolio:
    def __init__(
        self, problem: GraphProblem, rules: Rules, bounds: Bounds, options: EncodeOptions
    ) -> None:
        self._problem, self._bounds, self._options = problem, bounds, options
        self._rules, self._random = rules, Random(options.seed)
        self._greedy = self._rules.first_fit()
        if (self._greedy >= 0).all():
            self._offer(self._greedy)
        obstacles = Obstacles(self._rules, options.seed)
        if obstacle := obstacles.against(None):
            bounds.refute(None, obstacle.proved_by)
            return
        values = range(color_count(self._rules.palette(None)) + 1)
        least = bisect_left(values, True, key=lambda k: obstacles.against(k) is None)
        if least and (obstacle := obstacles.against(least - 1)):
            bounds.prove(least, obstacle.proved_by)

    def workers(self) -> list[Worker]:
        bounds, graph = self._bounds, self._problem.graph

        def subproblem(k: int) -> Subproblem:
            return Subproblem(self._problem.at(k), self._options)

        def take(clique: list[int]) -> None:
            bounds.prove(len(clique), "clique")

        descent = self._recolor(lambda: bounds.primal - 1 if bounds.reaches(None) else None)
        leap = self._recolor(lambda: bounds.dual)
        cliques = BranchAndBound(graph, lambda: bounds.dual, take).steps()
        workers = [
            Worker.heuristic(descent, 4, compiled=True),
            Worker.heuristic(with_decaying_share(leap, 0.2), compiled=True),
            Worker.heuristic(with_decaying_share(cliques, 0.3), compiled=True),
            Worker(Method.DUAL, 3, subproblem=subproblem),
            Worker(Method.PRIMAL, 1, subproblem=subproblem),
        ]
        if graph.order <= mycielski.MAX_ORDER:
            steps = mycielski.find_constructions(
                graph, lambda c: bounds.prove(c.bound, "mycielski")
            )
            workers.append(Worker.heuristic(with_decaying_share(steps, 0.3)))
        return workers

    def _recolor(self, target: Callable[[], int | None]) -> Steps:
        """Repair the best colouring, within the colours that `target` allows, again and again."""
        while not self._bounds.closed:
            attempt = reaching(self._rules, k := target(), self._best(), self._random)
            yield _SECONDS_PER_VERTEX * self._problem.graph.order
            yield from run_while(partial(self._is_open, k), attempt, self._offer)

    def _is_open(self, k: int | None) -> bool:
        return not self._bounds.settles(k)

    def _best(self) -> Colors:
        if (best := self._bounds.known.best) is None:
            return self._greedy
        colors = self._rules.colors_of(best["colors"].values())
        return largest_class_first(colors) if self._rules.interchangeable else colors

    def _offer(self, colors: Colors) -> None:
        colors = without_gaps(colors) if self._rules.interchangeable else colors
        self._bounds.offer(self._problem.solution_of(colors))
