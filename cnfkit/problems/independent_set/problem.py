"""Choose vertices of which no two are joined. The others are a vertex cover."""

from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.core.vertex_choice import VertexChoice
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.degeneracy import others
from cnfkit.problems.independent_set.encode import decode, encode
from cnfkit.support.errors import CheckError
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class IndependentSet(VertexChoice):
    """Find vertices of which no two are joined, and a vertex cover."""

    name = "independent-set"
    examples = (
        "gen:grid:9:9 --solve",
        "gen:petersen -k 4 --count",
        "gen:queen:6 --wcnf > set.wcnf",
    )
    encodings = ("classes", "vertex")
    _is_hard_for_a_solver = True

    def goal(self) -> str:
        return self._goal("set of independent vertices")

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        from cnfkit.problems.independent_set.search.portfolio import IndependentPortfolio

        return IndependentPortfolio(self, bounds, options).workers()

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        objective = encode(cnf, options, self.graph, self.weights.units)
        objective.restrict(cnf, constraints, self.least)
        return Layout(countable=True, objective=objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(decode(values))

    def check(self, solution: Solution) -> None:
        graph, chosen = self.graph, np.zeros(self.graph.order, dtype=np.bool_)
        chosen[self._checked_vertices(solution)] = True
        if (inside := chosen[graph.edges].all(axis=1)).any():
            u, v = self._named(graph.edges[inside.argmax()])
            raise CheckError(f"the vertices {u!r} and {v!r} are joined")
        cover = np.sort(self._numbered(solution["cover"]))
        require(np.array_equal(cover, np.flatnonzero(~chosen)), "the cover is not the rest")

    def listing(self, solution: Solution) -> Listing:
        listing = self._listing("an independent set", solution)
        cover = counted(len(solution["cover"]), "vertex", "vertices")
        if self.weighted:
            cover += self._weight_phrase(self._numbered(solution["cover"]))
        names = f": {', '.join(solution['cover'])}" if solution["cover"] else ""
        return replace(listing, remarks=[f"The rest is a cover of {cover}{names}"])

    def solution_of(self, found: ArrayLike) -> Solution:
        chosen = np.sort(np.asarray(found, dtype=np.intp))
        return {"vertices": self._named(chosen), "cover": self._named(others(self.graph, chosen))}
