"""The workers that search for the chromatic number."""

import math
from collections.abc import Callable, Generator
from dataclasses import replace
from functools import partial
from random import Random
from typing import NamedTuple

import numpy as np

from cnfkit.core.graph_problem import GraphProblem
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker, with_decaying_share
from cnfkit.core.problem import Encoder, Solution
from cnfkit.graphs.algorithms import clique_tabu, memetic, partialcol, recoloring
from cnfkit.graphs.algorithms.degeneracy import others
from cnfkit.graphs.algorithms.exact_cliques import BranchAndBound
from cnfkit.graphs.algorithms.greedy_coloring import (
    Colors,
    color_count,
    dsatur,
    first_fit,
    without_gaps,
)
from cnfkit.graphs.algorithms.quick_cliques import (
    SMALL,
    WORK_PER_PAUSE,
    large_clique,
    largest_clique,
)
from cnfkit.graphs.graph import Graph
from cnfkit.problems.coloring.encode import clique_to_fix, encode
from cnfkit.problems.coloring.search import fractional, mycielski
from cnfkit.problems.coloring.search.hard_subgraphs import HardSubgraphs
from cnfkit.problems.coloring.search.reductions import easy_to_color
from cnfkit.support.arrays import Indices
from cnfkit.support.steps import run_while

_WithOneFewer = Callable[[Colors], Generator[float, None, Colors]]

# If the first colouring has this many times the clique's colours, a proof is seldom in reach.
_WIDE_GAP = 1.9
_SECONDS_PER_SUBGRAPH = 1.5


class _Core(NamedTuple):
    """What is left of a graph when the vertices that are easy to colour are `removed`."""

    vertices: Indices
    graph: Graph
    removed: list[int]


class ColoringPortfolio:
    def __init__(self, problem: GraphProblem, bounds: Bounds, options: EncodeOptions) -> None:
        self._problem, self._bounds, self._options = problem, bounds, options
        self._graph = graph = problem.graph
        self._clique: list[int] = []
        if graph.order <= SMALL:
            self._take_clique(largest_clique(graph))
            self._core = _Core(np.arange(graph.order), graph, [])
            bounds.offer(problem.solution_of(dsatur(graph, self._clique)))
            return
        self._take_clique(large_clique(graph, graph.order, options.seed, 2 * WORK_PER_PAUSE))
        # The lower bound never falls below this clique, so the one core serves every heuristic.
        self._core = _core_of(graph, len(self._clique))
        clique = np.flatnonzero(np.isin(self._core.vertices, self._clique)).tolist()
        self._offer(dsatur(self._core.graph, clique))

    def workers(self) -> list[Worker]:
        core, options, seed = self._core.graph, self._options, self._options.seed
        if options.encoding == "direct" and options.amo is None:
            options = replace(options, amo="auto")
        dual_workers = [Worker(Method.DUAL, 9, subproblem=partial(self._subproblem, options))]
        if core.order <= mycielski.MAX_ORDER:
            steps = mycielski.find_constructions(core, self._take_construction)
            dual_workers.insert(0, Worker.heuristic(with_decaying_share(steps, 1), 2))
        if self._graph.order <= SMALL:
            return dual_workers

        def take(clique: list[int]) -> None:
            self._take_clique(self._core.vertices[clique].tolist())

        branching = BranchAndBound(core, lambda: len(self._clique), take).steps()
        workers = [
            *self._local_searches(),
            Worker.heuristic(with_decaying_share(branching, 0.3), compiled=True),
        ]
        if core.order <= clique_tabu.MAX_ORDER:
            tabu = clique_tabu.tabu_search(core, seed, take)
            workers.append(Worker.heuristic(with_decaying_share(tabu, 0.1), compiled=True))
        primal = Worker(Method.PRIMAL, 0.5, subproblem=partial(self._subproblem, self._options))
        workers += [*dual_workers, primal]
        if partialcol.suits(core, self._bounds.primal):
            hard = partial(self._hard_subproblem, HardSubgraphs(core, self._best_on_core), options)
            workers.append(Worker(Method.DUAL, 7, subproblem=hard, delay=0.5))
        if fractional.suits(core, self._bounds.primal):
            steps = self._fractional()
            workers.append(Worker.heuristic(steps, 15, compiled=True, delay=0.5))
        return workers

    def _local_searches(self) -> list[Worker]:
        core, seed, colors = self._core.graph, self._options.seed, self._bounds.primal
        searches: list[tuple[_WithOneFewer, float, float]] = [
            (partial(recoloring.with_one_fewer, core, random=Random(seed)), 2, 0.5)
        ]
        if partialcol.suits(core, colors):
            searches.append((partial(partialcol.with_one_fewer, core, random=Random(seed)), 3, 1))
        if memetic.suits(core, colors):
            wide = colors > max(_WIDE_GAP * len(self._clique), 12)
            by_crossing = memetic.MemeticSearch(core, seed).with_one_fewer
            searches.append((by_crossing, 45, math.inf) if wide else (by_crossing, 1, 0.5))
        return [
            Worker.heuristic(self._recolor(search, patience), share, compiled=True)
            for search, share, patience in searches
        ]

    def _subproblem(self, options: EncodeOptions, k: int) -> Subproblem:
        """Reduce the graph for k colours, and take the component with the highest colour."""
        if options.symmetry is False:
            return Subproblem(self._problem.at(k), options)
        inner = _core_of(self._core.graph, k)
        start = self._best_on_core()
        component = inner.graph.components()
        if inner.graph.order and start[inner.vertices].max() >= k:
            chosen = inner.vertices[component == component[start[inner.vertices].argmax()]]
        else:
            chosen = inner.vertices[:0]
        clique = self._clique
        known = np.flatnonzero(np.isin(self._core.vertices[chosen], clique)).tolist()

        def lift(solution: Solution) -> Solution:
            colors = self._best_on_core()
            colors[chosen] = np.array(list(solution["colors"].values()), dtype=np.intp) - 1
            colors[inner.removed] = -1
            return self._lifted(first_fit(self._core.graph, reversed(inner.removed), colors))

        part = self._on_subgraph(chosen, k, options, known)
        return part._replace(lift=lift, is_stale=lambda: self._clique is not clique)

    def _hard_subproblem(
        self, hard: HardSubgraphs, options: EncodeOptions, k: int
    ) -> Subproblem | None:
        if (chosen := hard.next_for(k)) is None:
            return None
        part = self._on_subgraph(chosen, k, options)
        return part._replace(lift=lambda solution: None, seconds=_SECONDS_PER_SUBGRAPH)

    def _on_subgraph(
        self, chosen: Indices, k: int, options: EncodeOptions, clique: list[int] | None = None
    ) -> Subproblem:
        """Colour these vertices of the core. For a certificate, the formula is the verifier's."""
        graph = self._core.graph.induced(chosen)
        problem = replace(self._problem, graph=graph, k=k)
        encoder = Encoder(lambda p, cnf, c, given: encode(cnf, c, given, p.rules, k, clique))
        part = Subproblem(problem, options, encoder=encoder)
        if not self._bounds.certifying:
            return part
        from cnfkit.core.certificate_formulas import as_coloring

        fixed = clique_to_fix(graph, k, options.seed, clique)
        return as_coloring(part, graph, k, fixed, problem.solution_of, self._core.vertices[chosen])

    def _recolor(self, with_one_fewer: _WithOneFewer, patience: float) -> Steps:
        """Remove one colour after another. Past `patience` seconds on one, take fewer turns."""
        while not self._bounds.closed:
            yield from with_decaying_share(self._attempt(with_one_fewer), patience)

    def _attempt(self, with_one_fewer: _WithOneFewer) -> Steps:
        """Search until this or another worker has found a better colouring."""
        before = self._bounds.primal
        colors = self._best_on_core()
        if color_count(colors) < before:
            self._offer(colors)
            return
        attempt = with_one_fewer(colors)
        yield from run_while(lambda: self._bounds.primal == before, attempt, self._offer)

    def _take_construction(self, found: mycielski.Construction) -> None:
        self._bounds.prove(found.bound, "mycielski", partial(found.witness, self._core.vertices))

    def _fractional(self) -> Steps:
        """Start again from each better colouring, since its classes suggest good weights."""
        primal = None
        while primal != (primal := self._bounds.primal):
            steps = fractional.fractional_bound(
                self._core.graph, self._best_on_core(), self._bounds, self._core.vertices
            )
            for step in with_decaying_share(steps, 0.4):
                yield step
                if self._bounds.primal != primal:
                    break

    def _take_clique(self, clique: list[int]) -> None:
        if len(clique) > len(self._clique):
            size = len(clique)
            members = np.array(clique)
            assert self._graph.joins(members[:, None], members).sum() == size * (size - 1)
            self._clique = clique
            self._bounds.prove(size, "clique", lambda: {"kind": "clique", "vertices": clique})

    def _best_on_core(self) -> Colors:
        colors = np.array(list(self._bounds.best["colors"].values()), dtype=np.intp)
        return without_gaps(colors[self._core.vertices])

    def _offer(self, on_core: Colors) -> None:
        self._bounds.offer(self._lifted(on_core))

    def _lifted(self, on_core: Colors) -> Solution:
        colors = np.full(self._graph.order, -1, dtype=np.intp)
        colors[self._core.vertices] = without_gaps(on_core)
        colors = first_fit(self._graph, reversed(self._core.removed), colors)
        return self._problem.solution_of(colors)


def _core_of(graph: Graph, k: int) -> _Core:
    removed = easy_to_color(graph, k)
    vertices = others(graph, removed)
    return _Core(vertices, graph.induced(vertices), removed)
