"""Give each edge a colour that no other edge at its ends has.

Variable (e - 1) * colours + c says that edge e has colour c.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from random import Random
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import GraphProblem, k_option, one_at_each_vertex
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Steps, Subproblem, Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.graph import Graph
from cnfkit.problems.edge_coloring.kempe_chains import WORK_PER_PAUSE, EdgeColors, has_overfull_part
from cnfkit.support.errors import CheckError, warn
from cnfkit.support.wording import counted

_SECONDS_PER_WORK = 5e-7


@dataclass(frozen=True)
class EdgeColoring(GraphProblem):
    """Colour a graph's edges so that those at a vertex differ."""

    k: Annotated[int | None, k_option("At most K colours.")] = None

    name = "edge-color"
    examples = ("gen:flower:5 -k 3 --amo pairwise > snark.cnf", "gen:complete:7 --solve")
    symmetry_help = "Fix the colours at a vertex of highest degree (default)."

    def goal(self) -> str:
        amount = "" if self.k is None else f" with at most {counted(self.k, 'colour')}"
        return f"colouring of the edges, among {self.graph.describe()},{amount}".rstrip(",")

    def warn_of_dropped(self) -> None:
        origin = self.graph.origin
        if origin.first_repeated:
            u, v = origin.first_repeated
            more = f", and so are {origin.repeated - 1:,} more" if origin.repeated > 1 else ""
            warn(f"the edge from {u} to {v} is repeated{more}; it gets one colour", origin.source)

    def trivial(self) -> tuple[int, Solution]:
        return min(len(self.graph.edges), 1), self._solution(range(len(self.graph.edges)))

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        """By Vizing's theorem the answer is the highest degree or one more."""
        degree = self.graph.max_degree
        bounds.prove(degree, "degree")
        colors = EdgeColors(self.graph)
        colors.fill()
        bounds.offer(self._solution(colors.as_list()))
        if not bounds.closed and has_overfull_part(self.graph):
            bounds.prove(degree + 1, "overfull")

        def walk() -> Steps:
            for _ in colors.drop_color(degree, Random(options.seed)):
                yield WORK_PER_PAUSE * _SECONDS_PER_WORK
            bounds.offer(self._solution(colors.as_list()))

        solver = Worker(Method.DUAL, subproblem=lambda k: Subproblem(self.at(k), options))
        return [Worker.heuristic(walk()), solver]

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        graph = self.graph
        symmetry = options.symmetry is not False and not options.counting
        enough = min(graph.max_degree + 1, len(graph.edges))
        colors = enough if self.k is None else min(self.k, enough) if symmetry else self.k
        x = cnf.variables("color", len(graph.edges), colors)
        cnf.add_rows(x)
        one_at_each_vertex(constraints, graph, x)
        if options.counting:
            constraints.at_most(x, 1)
        if symmetry and colors:
            _break_symmetry(cnf, graph, x)
        objective = None
        if options.weighted or options.incremental:
            objective = Objective.prefix_of(cnf, colors)
            cnf.add_each(-x, objective.penalties)
        return Layout(options.counting, objective=objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        x = values["color"]
        return self._solution(x.argmax(axis=1).tolist() if x.size else [])

    def check(self, solution: Solution) -> None:
        rows = solution["edges"]
        edges = {frozenset(ends) for ends in self._numbered_edges(rows).tolist()}
        require(len(edges) == len(rows) == len(self.graph.edges), "not each edge has one colour")
        seen = set()
        for u, v, color in rows:
            require(color >= 1 and (self.k is None or color <= self.k), "a colour is out of range")
            for end in u, v:
                if (end, color) in seen:
                    raise CheckError(f"two edges at {end!r} both have colour {color}")
                seen.add((end, color))

    def objective(self, solution: Solution) -> int:
        return len({color for _, _, color in solution["edges"]})

    def listing(self, solution: Solution) -> Listing:
        headline = counted(self.objective(solution), "colour")
        return Listing(headline, ["from", "to", "colour"], solution["edges"], grouped=True)

    def figure(self, solution: Solution) -> Network:
        colors = [color for _, _, color in solution["edges"]]
        legend = [f"colour {color + 1}" for color in range(max(colors, default=0))]
        edges = self._numbered_edges(solution["edges"]).tolist()
        return Network(self.graph.names, edges, edge_classes=colors, legend=legend)

    def _solution(self, colors: Iterable[int]) -> Solution:
        edges = self._named_edges(self.graph.edges.tolist())
        return {"edges": [[*ends, color + 1] for ends, color in zip(edges, colors, strict=True)]}


def _break_symmetry(cnf: Formula, graph: Graph, x: Literals) -> None:
    """Fix the colours at a vertex of maximum degree. A vertex of degree k has all k colours."""
    colors = x.shape[1]
    star = np.flatnonzero((graph.edges == graph.degrees.argmax()).any(axis=1))
    if len(star) > colors:
        cnf.add([])
        return
    cnf.add_each(x[star, np.arange(len(star))])
    ends = graph.edges.ravel()
    full = np.flatnonzero(graph.degrees[ends] == colors)
    stars = full[np.argsort(ends[full], kind="stable")].reshape(-1, colors) // 2
    cnf.add_rows(x[stars].transpose(0, 2, 1))
