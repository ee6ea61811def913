"""The workers that search for the chromatic index."""

from itertools import islice
from random import Random

import numpy as np

from cnfkit.core.graph_problem import GraphProblem
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker
from cnfkit.graphs.algorithms.greedy_coloring import classes_of
from cnfkit.graphs.graph import Graph, check_size
from cnfkit.graphs.weights import Units
from cnfkit.problems.edge_coloring.search.kempe_chains import (
    WORK_PER_PAUSE,
    EdgeColors,
    overfull_part,
)

_SECONDS_PER_WORK = 5e-7
# The swaps that one edge of a multigraph gets, before it is given a new colour.
_PATIENCE = 100


class EdgePortfolio:
    """The highest degree and overfull subgraphs give the lower bound.

    The optimum is at most one more, by Vizing for a simple graph and by Goldberg and Seymour for a
    multigraph. Kempe chains look for it, and the solver decides the last colour.
    """

    def __init__(
        self, problem: GraphProblem, copies: Units, bounds: Bounds, options: EncodeOptions
    ) -> None:
        self._problem, self._bounds, self._options = problem, bounds, options
        self._colors, self._random = EdgeColors(problem.graph), Random(options.seed)
        self._copies, self._edges = copies, np.repeat(problem.graph.edges, copies, axis=0)
        self._is_simple = bool((copies == 1).all())
        self._degrees = degrees = np.bincount(self._edges.ravel(), minlength=1)
        bounds.prove(
            int(degrees.max()), "degree", lambda: {"kind": "degree", "vertex": degrees.argmax()}
        )
        if self._is_simple:
            self._colors.fill()
        else:
            self._fill_multigraph()
        self._offer()
        if self._is_simple and not bounds.closed and (part := overfull_part(problem.graph)):
            self._bound_by_edges_among(part)

    def workers(self) -> list[Worker]:
        solver = Worker(Method.DUAL, subproblem=self._subproblem)
        return [Worker.heuristic(self._drop_colors()), solver]

    def _subproblem(self, k: int) -> Subproblem:
        """For a certificate, the solver colours the vertices of the line graph."""
        problem, edges = self._problem.at(k), self._edges
        if not self._bounds.certifying:
            return Subproblem(problem, self._options)
        from cnfkit.core.certificate_formulas import as_coloring

        check_size(0, int(self._degrees @ self._degrees))
        stars = classes_of(edges.ravel(), np.arange(edges.size) // 2)
        pairs = [star[np.transpose(np.triu_indices(len(star), 1))] for star in stars]
        return as_coloring(
            Subproblem(problem, self._options),
            Graph(len(edges), np.concatenate(pairs)),
            k,
            max(stars, key=len).tolist(),
            lambda colors: problem.solution_of(colors.tolist()),
            np.arange(len(edges)),
            {"edges": edges},
        )

    def _fill_multigraph(self) -> None:
        count = self._bounds.dual
        for edge in self._edges.tolist():
            while stuck := next(
                islice(self._colors.insert(edge, count, self._random), _PATIENCE, None), None
            ):
                edge = stuck
                self._bound_by_closure(edge, count)
                count = max(count + 1, self._bounds.dual)

    def _drop_colors(self) -> Steps:
        for last in range(max(self._colors.as_list(), default=0), self._bounds.dual - 1, -1):
            for edge in self._colors.drop_color(last, self._random):
                if not self._is_simple:
                    self._bound_by_closure(edge, last)
                yield WORK_PER_PAUSE * _SECONDS_PER_WORK
            self._offer()
            yield len(self._edges) * 10 * _SECONDS_PER_WORK

    def _bound_by_closure(self, edge: tuple[int, int], count: int) -> None:
        self._bound_by_edges_among(self._colors.closure(*edge, count))

    def _bound_by_edges_among(self, vertices: list[int]) -> None:
        """Among n vertices, no colour has more than floor(n / 2) edges."""
        problem, witness = self._problem, {"kind": "overfull", "vertices": vertices}
        edges = int(self._copies[np.isin(problem.graph.edges, vertices).all(axis=1)].sum())
        self._bounds.prove(-(-edges // (len(vertices) // 2)), "overfull", lambda: witness)

    def _offer(self) -> None:
        colors = np.unique(self._colors.as_list(), return_inverse=True)[1]
        self._bounds.offer(self._problem.solution_of(colors.tolist()))
