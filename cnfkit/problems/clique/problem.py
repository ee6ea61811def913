"""Choose vertices that are all joined to each other."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.core.graph_problem import REDUCED_ABOVE
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values
from cnfkit.core.vertex_choice import VertexChoice, heaviest_in_each
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.greedy_coloring import Colors, dsatur
from cnfkit.graphs.graph import Graph
from cnfkit.problems.clique import encode
from cnfkit.problems.clique.reductions import clique_core, size_to_reach
from cnfkit.support.errors import CheckError


@dataclass(frozen=True)
class Clique(VertexChoice):
    """Find vertices that are all joined to each other."""

    name = "clique"
    examples = (
        "gen:gnp:100:0.5:1 --solve",
        "gen:queen:5 -k 5 --encoding vertex --card totalizer --count",
    )
    symmetry_help = "Leave out what is too sparse in a large graph (default)."
    encodings = ("classes", "vertex")

    def goal(self) -> str:
        return self._goal("clique")

    def trivial(self) -> tuple[int, Solution]:
        return int(self.weights.units.clip(0).sum()), self.solution_of([])

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        if self.weighted:
            from cnfkit.problems.clique.search.weighted import WeightedPortfolio

            return WeightedPortfolio(self, bounds, options).workers()
        from cnfkit.problems.clique.search.portfolio import CliquePortfolio

        return CliquePortfolio(self, bounds, options).workers()

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        graph, weights, notes = self.graph, self.weights.units, Record()
        if graph.order > REDUCED_ABOVE and options.symmetry is not False:
            kept, graph = clique_core(graph, self._least_size(options))
            notes["vertices"], weights = kept, weights[kept]
        x = cnf.variables("vertex", graph.order)
        if options.encoding == "vertex":
            objective = encode.by_vertex(cnf, graph, x, weights)
        else:
            colors = self._color_classes(graph)
            objective = encode.by_classes(cnf, constraints, graph, x, colors)
            if self.weighted:
                objective = heaviest_in_each(cnf, x, colors, weights)
        objective.restrict(cnf, constraints, self.least)
        return Layout(True, notes, objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        chosen = np.flatnonzero(values["vertex"])
        if "vertices" in notes:
            chosen = np.asarray(notes["vertices"], dtype=np.intp)[chosen]
        return self.solution_of(chosen)

    def check(self, solution: Solution) -> None:
        chosen = self._checked_vertices(solution)
        for index, vertex in enumerate(chosen):
            joined = self.graph.joins(chosen[:index], vertex)
            if not joined.all():
                u, v = self._named([chosen[joined.argmin()], vertex])
                raise CheckError(f"the vertices {u!r} and {v!r} are not joined")

    def listing(self, solution: Solution) -> Listing:
        return self._listing("a clique", solution)

    def solution_of(self, vertices: ArrayLike) -> Solution:
        return {"vertices": self._named(np.sort(vertices))}

    def _least_size(self, options: EncodeOptions) -> int:
        """A number of vertices that every clique of interest has."""
        if self.weighted:
            return size_to_reach(self.weights.units, self.least or 0)
        return self.least or encode.lower_bound(self.graph, options)

    def _color_classes(self, graph: Graph) -> Colors:
        return dsatur(graph)
