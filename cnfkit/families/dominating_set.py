"""Dominating sets. Variable v says that vertex v is chosen."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import clauses_by_key
from cnfkit.core.graph_problem import GraphProblem, k_option
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Worker
from cnfkit.core.problem import Layout, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import Axes, Family, Table
from cnfkit.graphs.algorithms.greedy_coloring import first_fit


@dataclass(frozen=True)
class DominatingSet(GraphProblem, Family):
    """Few vertices that are next to all others.

    Each vertex is chosen, or has a neighbour that is.
    """

    k: Annotated[int | None, k_option("At most K vertices.")] = None

    name = "dominating-set"
    examples = ("gen:queen:6 --solve", "gen:torus:9:9 -k 17 --card totalizer > dominating.cnf")
    table = Table("vertices", "vertex", ["vertex"])

    def goal(self) -> str:
        size = "" if self.k is None else f" of at most {self.k:,}"
        return f"dominating set{size} among {self.graph.describe()}"

    def trivial(self) -> tuple[int, Solution]:
        """The first colour of a greedy colouring dominates the rest."""
        graph, n = self.graph, self.graph.order
        colors = first_fit(graph, np.argsort(-graph.degrees, kind="stable"), np.full(n, -1))
        return -(-n // (graph.max_degree + 1)), self.decode({"vertex": colors == 0}, {})

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        return [Worker(Method.PRIMAL), Worker(Method.LINEAR, 2, delay=0.2), Worker(Method.MAXSAT)]

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        x, (u, v) = cnf.variables("vertex", self.graph.order), self.graph.edges.T
        cnf.add_chunk(clauses_by_key(np.r_[x, x[u], x[v]], np.r_[x, x[v], x[u]]))
        objective = Objective(x)
        objective.restrict(cnf, constraints, self.k)
        return Layout(countable=True, objective=objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"vertices": self._named(np.flatnonzero(values["vertex"]))}

    def axes(self) -> Axes:
        return [self.graph.names]

    def check(self, solution: Solution) -> None:
        chosen = self._numbered(solution["vertices"])
        require(len(set(chosen.tolist())) == len(chosen), "a vertex is listed twice")
        require(self.k is None or len(chosen) <= self.k, "too many vertices are chosen")
        reached = {*chosen.tolist(), *self.graph.neighbours_of_each(chosen).tolist()}
        require(len(reached) == self.graph.order, "a vertex is not dominated")

    def objective(self, solution: Solution) -> int:
        return len(solution["vertices"])
