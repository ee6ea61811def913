"""The workers that search for a heaviest independent set."""

import threading
from collections.abc import Callable, Generator
from dataclasses import dataclass, field, replace
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker, with_decaying_share
from cnfkit.core.problem import Layout, Record, Solution, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.annealing import annealed
from cnfkit.graphs.algorithms.clique_steps import BranchAndBound, Found
from cnfkit.graphs.algorithms.greedy_coloring import classes_of, without_gaps
from cnfkit.graphs.algorithms.heavy_cliques import branch_and_bound, russian_dolls
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units
from cnfkit.problems.independent_set.clique_cover import (
    clique_cover,
    heaviest_of_each,
    smaller_cover,
)
from cnfkit.problems.independent_set.problem import IndependentSet, independent_vertices
from cnfkit.problems.independent_set.search.kernel import Kernel
from cnfkit.support.steps import run_while

# A component is searched as a clique of its complement if it is this small, or this dense.
_SMALL, _DENSE = 1000, 0.2
# Above this, a kernel is left to heuristics at first, and gets no formula that counts its vertices.
_LARGE = 5000
_SECONDS_PER_COMPONENT = 5e-4
_SECONDS_PER_OFFERED_VERTEX = 1e-6

_Search: TypeAlias = Generator[float, None, BranchAndBound | None]
# It gets a graph, its weights, the weight to beat, and where to send a heavier clique.
_CliqueSearch = Callable[[Graph, Units, Callable[[], int], Found], _Search]


@dataclass(frozen=True)
class _OnKernel(IndependentSet):
    """The same optimum, from a formula that has only the kernel's vertices."""

    kernel: Kernel = field(kw_only=True)

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        objective = independent_vertices(cnf, self.kernel.graph, self.kernel.weights, options)
        scale = replace(objective.scale, offset=objective.scale.offset + self.kernel.offset)
        objective = replace(objective, scale=scale)
        objective.restrict(cnf, constraints, self.least)
        return Layout(countable=False, objective=objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(self.kernel.lift(values["vertex"]))


class IndependentPortfolio:
    """Each component of the kernel has its own best set, `_lower` bound and `_upper` bound."""

    def __init__(self, problem: IndependentSet, bounds: Bounds, options: EncodeOptions) -> None:
        self._problem, self._bounds, self._options = problem, bounds, options
        self._lock = threading.Lock()
        bounds.offer(problem.solution_of(_greedy(problem.graph, problem.weights.units)))
        self._kernel = kernel = Kernel(
            problem.graph, problem.weights.units, recording=bounds.certifying
        )
        kernel.reduce()
        self._component = without_gaps(kernel.graph.components())
        self._sizes = np.bincount(self._component)
        self._chosen = np.zeros(kernel.graph.order, dtype=np.bool_)
        self._chosen[_greedy(kernel.graph, kernel.weights)] = True
        self._lower = self._sums(kernel.weights * self._chosen)
        self._searched: dict[int, Record] = {}  # The witnesses of components, for a certificate.
        self._upper = self._sums(kernel.weights) // 2
        if bounds.certifying:  # The relaxation has no witness. A matching shows nearly as much.
            self._cover = smaller_cover(kernel.graph, self._component)
            self._upper = self._sums(heaviest_of_each(self._cover, kernel.weights))
        else:
            self._publish("relaxation" if kernel.graph.order else "kernel")
            self._cover = clique_cover(kernel.graph, kernel.weights)
            heaviest = heaviest_of_each(self._cover, kernel.weights)
            self._upper = np.minimum(self._upper, self._sums(heaviest))
        self._publish("clique-cover" if kernel.graph.order else "kernel")

    def workers(self) -> list[Worker]:
        problem, kernel = self._problem, self._kernel
        if self._bounds.closed:
            return []
        searches: list[_CliqueSearch] = [branch_and_bound, _dolls]
        if (kernel.weights == kernel.weights[0]).all():
            searches = [self._by_size]
        large = kernel.graph.order > _LARGE
        annealing = with_decaying_share(self._anneal(), 10 if large else 0.3)
        reduced = _OnKernel(problem.graph, None, problem.weighted, kernel=kernel)
        solvers = [Worker(Method.MAXSAT, 1, reduced=reduced)]
        solvers += [] if large else [Worker(Method.PRIMAL, 1, reduced=reduced)]
        if self._bounds.certifying:  # MaxSAT leaves no proof.
            solvers = [Worker(Method.PRIMAL, 2, subproblem=self._subproblem)]
        return [
            Worker.heuristic(annealing, 8, compiled=True),
            *(Worker.heuristic(self._exactly(search), 4, compiled=True) for search in searches),
            *solvers,
        ]

    def _subproblem(self, k: int) -> Subproblem:
        from cnfkit.core.certificate_formulas import as_choice

        kernel = self._kernel
        problem = IndependentSet(kernel.graph, max(k - kernel.offset, 0))

        def lift(found: Solution) -> Solution:
            chosen = np.isin(kernel.graph.names, found["vertices"])
            return self._problem.solution_of(kernel.lift(chosen))

        part = Subproblem(problem, self._options, lift)
        return as_choice(part, problem, self._cover, kernel.vertices, self._witness, joined=False)

    def _anneal(self) -> Steps:
        weights = self._kernel.weights
        for step in annealed(self._kernel.graph, weights, self._options.seed):
            if isinstance(step, float):
                yield step
                continue
            with self._lock:
                sums = self._sums(weights * step)
                self._chosen = np.where((sums > self._lower)[self._component], step, self._chosen)
                self._lower = np.maximum(self._lower, sums)
            self._publish("branch-and-bound")

    def _exactly(self, search: _CliqueSearch) -> Steps:
        """Solve the components, the smallest first. Publishing is slow, so it is done seldom."""
        by_component = np.argsort(self._component, kind="stable")
        graph = self._kernel.graph.induced(by_component)
        starts = np.concatenate([[0], np.cumsum(self._sizes)])
        first_edges = np.searchsorted(graph.edges[:, 0], starts).tolist()
        unpublished = 0.0
        for number in np.argsort(self._sizes, kind="stable").tolist():
            size, edges = (
                int(self._sizes[number]),
                graph.edges[slice(*first_edges[number : number + 2])],
            )
            if size > _SMALL and 2 * len(edges) < _DENSE * size**2:
                continue
            part, vertices = (
                Graph(size, edges - starts[number]),
                by_component[starts[number] :][:size],
            )
            for seconds in self._solve(search, number, part, vertices):
                yield seconds
                unpublished += seconds
                if unpublished > 10 * _SECONDS_PER_OFFERED_VERTEX * self._problem.graph.order:
                    self._publish("branch-and-bound")
                    unpublished = 0
        self._publish("branch-and-bound")

    def _solve(
        self, search: _CliqueSearch, number: int, part: Graph, vertices: NDArray[np.intp]
    ) -> Steps:
        weights = self._kernel.weights[vertices]

        def found(members: list[int]) -> None:
            with self._lock:
                if (weight := weights[members].sum()) > self._lower[number]:
                    self._chosen[vertices] = np.isin(np.arange(part.order), members)
                    self._lower[number] = weight

        def is_open() -> bool:
            return bool(self._lower[number] < self._upper[number])

        if is_open():
            yield _SECONDS_PER_COMPONENT
            steps = search(part.complement(), weights, lambda: int(self._lower[number]), found)
            yield from run_while(is_open, steps, partial(self._close, number, vertices))

    def _close(
        self, number: int, vertices: NDArray[np.intp], search: BranchAndBound | None
    ) -> None:
        """A component's search has ended."""
        if search and not search.finished:
            return
        with self._lock:
            if search and self._bounds.certifying:
                self._searched[number] = search.witness(self._kernel.vertices[vertices])
            self._upper[number] = self._lower[number]

    def _by_size(
        self, graph: Graph, weights: Units, best: Callable[[], int], found: Found
    ) -> _Search:
        """Where all weights are equal, the search for a largest clique has the stronger bounds."""
        unit, recording = int(weights[0]), self._bounds.certifying
        search = BranchAndBound(graph, lambda: best() // unit, found, recording=recording)
        yield from search.steps()
        return search

    def _publish(self, proved_by: str) -> None:
        offset = self._kernel.offset
        with self._lock:
            chosen, lower, upper = self._chosen.copy(), self._lower.sum(), self._upper.sum()
            searched = self._searched.copy()
        if offset + lower > self._bounds.primal:
            self._bounds.offer(self._problem.solution_of(self._kernel.lift(chosen)))

        def witness() -> Record:
            covered = ~np.isin(self._component, list(searched))
            classes = classes_of(self._cover[covered], self._kernel.vertices[covered])
            return self._witness([{"kind": "classes", "classes": classes}, *searched.values()])

        self._bounds.prove(offset + int(upper), proved_by, witness)

    def _witness(self, parts: list[Record]) -> Record:
        return {"kind": "parts", "reductions": self._kernel.reductions, "parts": parts}

    def _sums(self, weights: Units) -> Units:
        sums = np.zeros(len(self._sizes), dtype=np.int64)
        np.add.at(sums, self._component, weights)
        return sums


def _dolls(graph: Graph, weights: Units, _: Callable[[], int], found: Found) -> Steps:
    return russian_dolls(graph, weights, found)


def _greedy(graph: Graph, weights: Units) -> list[int]:
    """Take the vertices by their weight for each neighbour that they exclude."""
    blocked: Bits = weights <= 0
    chosen = []
    for vertex in np.argsort(-weights / (graph.degrees + 1), kind="stable").tolist():
        if not blocked[vertex]:
            chosen.append(vertex)
            blocked[graph.neighbours(vertex)] = True
    return chosen
