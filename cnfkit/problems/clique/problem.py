"""Choose vertices that are all joined to each other."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.formula import Formula
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values
from cnfkit.core.vertex_choice import VertexChoice
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.clique.encode import decode, encode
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

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        if self.weighted:
            from cnfkit.problems.clique.search.weighted import WeightedPortfolio

            return WeightedPortfolio(self, bounds, options).workers()
        from cnfkit.problems.clique.search.portfolio import CliquePortfolio

        return CliquePortfolio(self, bounds, options).workers()

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        return encode(self, cnf, constraints, options)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(decode(values, notes))

    def check(self, solution: Solution) -> None:
        chosen = self._checked_vertices(solution)
        for index, vertex in enumerate(chosen):
            joined = self.graph.joins(chosen[:index], vertex)
            if not joined.all():
                u, v = self._named([chosen[joined.argmin()], vertex])
                raise CheckError(f"the vertices {u!r} and {v!r} are not joined")

    def listing(self, solution: Solution) -> Listing:
        return self._listing("a clique", solution)

    def solution_of(self, found: ArrayLike) -> Solution:
        return {"vertices": self._named(np.sort(found))}
