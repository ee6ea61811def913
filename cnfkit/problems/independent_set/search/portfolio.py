"""The workers that search for a heaviest independent set."""

import threading
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Bits
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker, with_decaying_share
from cnfkit.core.problem import Encoder, Layout, Record, Solution
from cnfkit.core.vertex_choice import VertexChoice
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.annealing import anneal
from cnfkit.graphs.algorithms.exact_cliques import SearchMaker, searches_for
from cnfkit.graphs.algorithms.greedy_coloring import classes_of, without_gaps
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units
from cnfkit.problems.independent_set.clique_cover import (
    clique_cover,
    heaviest_of_each,
    smaller_cover,
)
from cnfkit.problems.independent_set.encode import encode
from cnfkit.problems.independent_set.search.kernel import Kernel
from cnfkit.support.steps import run_while

# A component is searched as a clique of its complement if it is this small, or this dense.
_SMALL, _DENSE = 1000, 0.2
# Above this, a kernel is left to heuristics at first, and gets no formula that counts its vertices.
_LARGE = 5000
_SECONDS_PER_COMPONENT = 5e-4
_SECONDS_PER_OFFERED_VERTEX = 1e-6


class IndependentPortfolio:
    """Each component of the kernel has its own best set, `_lower` bound and `_upper` bound."""

    def __init__(self, problem: VertexChoice, bounds: Bounds, options: EncodeOptions) -> None:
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
        kernel = self._kernel
        if self._bounds.closed:
            return []
        searches = searches_for(kernel.weights, _SMALL, recording=self._bounds.certifying)
        large = kernel.graph.order > _LARGE
        steps = anneal(kernel.graph, kernel.weights, self._options.seed, self._take)
        annealing = with_decaying_share(steps, 10 if large else 0.3)
        on_kernel = Encoder(self._encode_kernel, lambda values, _: self._lifted(values["vertex"]))
        solvers = [Worker(Method.MAXSAT, 1, encoder=on_kernel)]
        solvers += [] if large else [Worker(Method.PRIMAL, 1, encoder=on_kernel)]
        if self._bounds.certifying:  # MaxSAT leaves no proof.
            solvers = [Worker(Method.PRIMAL, 2, subproblem=self._subproblem)]
        return [
            Worker.heuristic(annealing, 8, compiled=True),
            *(Worker.heuristic(self._exactly(search), 4, compiled=True) for search in searches),
            *solvers,
        ]

    def _encode_kernel(
        self, problem: VertexChoice, cnf: Formula, constraints: Constraints, options: EncodeOptions
    ) -> Layout:
        """A formula with the problem's optimum, but only the kernel's vertices."""
        objective = encode(cnf, options, self._kernel.graph, self._kernel.weights)
        scale = replace(objective.scale, offset=objective.scale.offset + self._kernel.offset)
        objective = replace(objective, scale=scale)
        objective.restrict(cnf, constraints, problem.least)
        return Layout(countable=False, objective=objective)

    def _lifted(self, chosen: Bits) -> Solution:
        return self._problem.solution_of(self._kernel.lift(chosen))

    def _subproblem(self, k: int) -> Subproblem:
        from cnfkit.core.certificate_formulas import as_choice

        kernel = self._kernel
        problem = replace(self._problem, graph=kernel.graph, k=max(k - kernel.offset, 0))

        def lift(found: Solution) -> Solution:
            return self._lifted(np.isin(kernel.graph.names, found["vertices"]))

        part = Subproblem(problem, self._options, lift)
        return as_choice(part, problem, self._cover, kernel.vertices, self._witness, joined=False)

    def _take(self, chosen: Bits) -> None:
        """Keep this set in each component where it is the heaviest so far."""
        with self._lock:
            sums = self._sums(self._kernel.weights * chosen)
            self._chosen = np.where((sums > self._lower)[self._component], chosen, self._chosen)
            self._lower = np.maximum(self._lower, sums)
        self._publish("branch-and-bound")

    def _exactly(self, make: SearchMaker) -> Steps:
        """Solve the components, the smallest first. Publishing is slow, so it is done seldom."""
        by_component = np.argsort(self._component, kind="stable")
        graph = self._kernel.graph.induced(by_component)
        starts = np.concatenate([[0], np.cumsum(self._sizes)])
        first_edges = np.searchsorted(graph.edges[:, 0], starts).tolist()
        unpublished = 0.0
        for number in np.argsort(self._sizes, kind="stable").tolist():
            size = int(self._sizes[number])
            edges = graph.edges[first_edges[number] : first_edges[number + 1]]
            if size > _SMALL and 2 * len(edges) < _DENSE * size**2:
                continue
            part = Graph(size, edges - starts[number])
            vertices = by_component[starts[number] :][:size]
            for seconds in self._solve(make, number, part, vertices):
                yield seconds
                unpublished += seconds
                if unpublished > 10 * _SECONDS_PER_OFFERED_VERTEX * self._problem.graph.order:
                    self._publish("branch-and-bound")
                    unpublished = 0
        self._publish("branch-and-bound")

    def _solve(
        self, make: SearchMaker, number: int, part: Graph, vertices: NDArray[np.intp]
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
            search = make(part.complement(), weights, lambda: int(self._lower[number]), found)
            yield from run_while(is_open, search.steps(), lambda _: None)
            if search.finished:
                with self._lock:
                    if self._bounds.certifying:
                        self._searched[number] = search.witness(self._kernel.vertices[vertices])
                    self._upper[number] = self._lower[number]

    def _publish(self, proved_by: str) -> None:
        offset = self._kernel.offset
        with self._lock:
            chosen, lower, upper = self._chosen.copy(), self._lower.sum(), self._upper.sum()
            searched = self._searched.copy()
        if offset + lower > self._bounds.primal:
            self._bounds.offer(self._lifted(chosen))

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


def _greedy(graph: Graph, weights: Units) -> list[int]:
    """Take the vertices by their weight for each neighbour that they exclude."""
    blocked: Bits = weights <= 0
    chosen = []
    for vertex in np.argsort(-weights / (graph.degrees + 1), kind="stable").tolist():
        if not blocked[vertex]:
            chosen.append(vertex)
            blocked[graph.neighbours(vertex)] = True
    return chosen
