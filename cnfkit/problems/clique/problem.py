"""Choose vertices that are all joined to each other."""

from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import REDUCED_ABOVE, GraphProblem, k_option
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.greedy import Colors, dsatur
from cnfkit.problems.clique import models
from cnfkit.problems.clique.reductions import clique_core
from cnfkit.support.errors import CheckError
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Clique(GraphProblem):
    """Find vertices that are all joined to each other."""

    k: Annotated[int | None, k_option("At least K vertices.")] = None

    name = "clique"
    examples = (
        "gen:gnp:100:0.5:1 --solve",
        "gen:queen:5 -k 5 --encoding vertex --card totalizer --count",
    )
    symmetry_help = "Leave out what is too sparse in a large graph (default)."
    encodings = ("classes", "vertex")
    maximise = True

    def goal(self) -> str:
        size = "" if self.k is None else f" of at least {self.k:,}"
        return f"clique{size} among {self.graph.describe()}"

    def trivial(self) -> tuple[int, Solution]:
        return self.graph.order, self.solution_of([])

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        from cnfkit.problems.clique.portfolio import CliquePortfolio

        return CliquePortfolio(self, bounds, options).workers()

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        graph, notes = self.graph, dict[str, Any]()
        if graph.order > REDUCED_ABOVE and options.symmetry is not False:
            kept, graph = clique_core(graph, self.k or models.lower_bound(graph, options))
            notes["vertices"] = kept
        x = cnf.variables("vertex", graph.order)
        if options.encoding == "vertex":
            objective = models.by_vertex(cnf, graph, x)
        else:
            objective = models.by_classes(cnf, constraints, graph, x, self._color_classes(graph))
        objective.restrict(cnf, constraints, self.k)
        return Layout(True, notes, objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        chosen = np.flatnonzero(values["vertex"])
        if "vertices" in notes:
            chosen = np.asarray(notes["vertices"], dtype=np.intp)[chosen]
        return self.solution_of(chosen)

    def check(self, solution: Solution) -> None:
        chosen = self._numbered(solution["vertices"])
        require(len(set(chosen.tolist())) == len(chosen), "a vertex is listed twice")
        require(len(chosen) >= (self.k or 0), f"there are fewer than {self.k} vertices")
        for index, vertex in enumerate(chosen):
            joined = self.graph.joins(chosen[:index], vertex)
            if not joined.all():
                u, v = self._named([chosen[joined.argmin()], vertex])
                raise CheckError(f"the vertices {u!r} and {v!r} are not joined")

    def objective(self, solution: Solution) -> int:
        return len(solution["vertices"])

    def listing(self, solution: Solution) -> Listing:
        headline = f"a clique of {counted(self.objective(solution), 'vertex', 'vertices')}"
        return Listing(headline, ["vertex"], [[name] for name in solution["vertices"]])

    def figure(self, solution: Solution) -> Network:
        graph = self.graph
        chosen = np.isin(np.arange(graph.order), self._numbered(solution["vertices"])).astype(int)
        within = chosen[graph.edges].min(axis=1)
        return Network(graph.names, graph.edges.tolist(), chosen.tolist(), within.tolist())

    def solution_of(self, vertices: ArrayLike) -> Solution:
        return {"vertices": self._named(np.sort(vertices))}

    def _color_classes(self, graph: Graph) -> Colors:
        return dsatur(graph)
