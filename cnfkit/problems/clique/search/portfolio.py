"""The workers that search for a largest clique."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from itertools import count
from random import Random

import numpy as np

from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker, with_decaying_share
from cnfkit.core.problem import Encoder, Record, Solution
from cnfkit.core.vertex_choice import VertexChoice
from cnfkit.graphs.algorithms import clique_tabu, recoloring
from cnfkit.graphs.algorithms.exact_cliques import BranchAndBound
from cnfkit.graphs.algorithms.greedy_coloring import Colors, classes_of, color_count, dsatur
from cnfkit.graphs.algorithms.quick_cliques import WORK_PER_PAUSE, large_clique
from cnfkit.problems.clique.encode import encode
from cnfkit.problems.clique.reductions import clique_core
from cnfkit.problems.clique.search import partition
from cnfkit.support.arrays import Indices


class CliquePortfolio:
    """All workers search the core: the part of the graph that could hold a larger clique."""

    def __init__(self, problem: VertexChoice, bounds: Bounds, options: EncodeOptions) -> None:
        self._problem, self._bounds, self._options = problem, bounds, options
        graph = problem.graph
        first = large_clique(graph, graph.order, options.seed, WORK_PER_PAUSE)
        bounds.offer(problem.solution_of(first))
        self._removed: list[list[int]] | None = [] if bounds.certifying else None
        self._vertices, self._core = clique_core(graph, bounds.to_beat + 1, self._removed)
        if self._core.order <= bounds.to_beat:
            self._bound_by_classes(np.arange(self._core.order), "reduction")
        self._colors = dsatur(self._core)
        self._bound_by_classes(self._colors, "coloring")

    def workers(self) -> list[Worker]:
        bounds = self._bounds

        def exhausted() -> None:
            self._prove(0, "branch-and-bound", lambda: [search.witness(self._vertices)])

        search: BranchAndBound = BranchAndBound(
            self._core, lambda: bounds.to_beat, self._offer, exhausted, recording=bounds.certifying
        )
        workers = [
            Worker.on_every_core(search.steps, 12),
            Worker.heuristic(with_decaying_share(self._recolor(), 0.1), 4, compiled=True),
            Worker.heuristic(self._reorder(search), 12),
            Worker(Method.PRIMAL, 1, subproblem=self._subproblem),
        ]
        if self._core.order <= clique_tabu.MAX_ORDER:
            tabu = clique_tabu.tabu_search(self._core, self._options.seed, self._offer)
            workers.insert(0, Worker.heuristic(with_decaying_share(tabu, 0.2), 12, compiled=True))
        if self._core.order <= partition.MAX_ORDER:
            workers.append(Worker.heuristic(with_decaying_share(self._partition(), 0.1)))
        return workers

    def _subproblem(self, k: int) -> Subproblem:
        core, colors = self._core, self._colors
        problem = replace(self._problem, graph=core, k=k)
        part = Subproblem(
            problem,
            self._options,
            lambda found: self._lifted([core.numbers[v] for v in found["vertices"]]),
            is_stale=lambda: self._colors is not colors,
            encoder=Encoder(partial(encode, colors=colors)),
        )
        if not self._bounds.certifying:
            return part
        from cnfkit.core.certificate_formulas import as_choice

        return as_choice(part, problem, colors, self._vertices, self._witness, joined=True)

    def _offer(self, clique: list[int]) -> None:
        if len(clique) > self._bounds.primal:
            self._bounds.offer(self._lifted(clique))

    def _reorder(self, search: BranchAndBound) -> Steps:
        """At ever longer intervals, let the search consider the order of the best colouring."""
        seconds, considered = 0.15, None
        while self._core.order <= clique_tabu.MAX_ORDER and seconds < 10:
            yield seconds
            bounds = self._bounds.primal, color_count(self._colors)
            if bounds != considered:
                search.consider(self._colors)
            seconds, considered = 2 * seconds, bounds

    def _partition(self) -> Steps:
        for seed in count(self._options.seed):
            steps = partition.partition_bound(self._core, seed, recording=self._bounds.certifying)
            if found := (yield from steps):
                self._bound_by_parts(*found)

    def _recolor(self) -> Steps:
        random = Random(self._options.seed)
        while color_count(self._colors) > max(self._bounds.to_beat, 1):
            self._colors = yield from recoloring.with_one_fewer(self._core, self._colors, random)
            self._bound_by_classes(self._colors, "coloring")

    def _bound_by_parts(self, bound: int, parts: list[tuple[Indices, BranchAndBound]]) -> None:
        numbers = self._vertices
        self._prove(bound, "partition", lambda: [s.witness(numbers[part]) for part, s in parts])

    def _bound_by_classes(self, colors: Colors, by: str) -> None:
        ends = colors[self._core.edges]
        assert (ends[:, 0] != ends[:, 1]).all()
        self._prove(
            color_count(colors),
            by,
            lambda: [{"kind": "classes", "classes": classes_of(colors, self._vertices)}],
        )

    def _prove(self, on_core: int, by: str, parts: Callable[[], list[Record]]) -> None:
        """Outside the core, no clique is large enough to be of interest."""
        self._bounds.prove(max(on_core, self._bounds.to_beat), by, lambda: self._witness(parts()))

    def _witness(self, parts: list[Record]) -> Record:
        return {"kind": "parts", "reductions": self._removed, "parts": parts}

    def _lifted(self, clique: list[int]) -> Solution:
        return self._problem.solution_of(self._vertices[np.array(clique, dtype=np.intp)])
