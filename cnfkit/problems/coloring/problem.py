"""Give each vertex a colour that none of its neighbours has."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import REDUCED_ABOVE, GraphProblem, k_option
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.cliques import large_clique
from cnfkit.graphs.cores import others, peeled
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.greedy import Colors, color_count, dsatur, first_fit
from cnfkit.problems.coloring.models import MODELS, ColorModel, Direct
from cnfkit.problems.coloring.symmetry import break_symmetry
from cnfkit.support.errors import CheckError
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Coloring(GraphProblem):
    """Colour a graph's vertices so that neighbours differ."""

    k: Annotated[int | None, k_option("At most K colours.")] = None

    name = "color"
    examples = ("gen:queen:6 -k 7 > queens.cnf", "gen:queen:6 --solve", "gen:petersen -k 3 --count")
    symmetry_help = "Fix the colours of a clique, and order the rest (default)."
    encodings = tuple(MODELS)

    def goal(self) -> str:
        amount = "" if self.k is None else f" with at most {counted(self.k, 'colour')}"
        return f"colouring of {self.graph.describe()}{amount}"

    def trivial(self) -> tuple[int, Solution]:
        return min(self.graph.order, 1), self.solution_of(np.arange(self.graph.order))

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        from cnfkit.problems.coloring.portfolio import ColoringPortfolio

        return ColoringPortfolio(self, bounds, options).workers()

    def incremental_for(self, k: int | None, bounds: Bounds) -> tuple["Coloring", int | None]:
        enough = self.graph.max_degree + 1
        colors = min(2 * (k or enough), bounds.primal, enough)
        return self.at(colors), None if colors == enough else colors

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        graph, notes = self.graph, Record()
        symmetry = options.symmetry is not False and not options.counting
        has_objective = options.weighted or options.incremental
        if self.k is None:
            colors = color_count(dsatur(graph)) if symmetry else graph.max_degree + 1
            colors = min(colors, graph.order)
        else:
            colors = min(self.k, graph.order) if symmetry else self.k
        if symmetry and not has_objective and graph.order > REDUCED_ABOVE and colors:
            notes["removed"] = np.array(peeled(graph, colors), dtype=np.intp)
            if len(notes["removed"]):
                graph = graph.induced(others(graph, notes["removed"]))
        if colors == 0:
            cnf.add_rows(cnf.variables("color", graph.order, 0))
            return Layout(True, {"model": "direct", "colors": 0}, Objective.prefix_of(cnf, 0))

        model = MODELS[str(options.encoding)](colors)
        multivalued = isinstance(model, Direct)
        cnf.reserve(len(graph.edges) * colors)
        x = cnf.variables("color", graph.order, model.width)
        model.some_color(cnf, x)
        if multivalued and (options.amo is not None or options.counting):
            constraints.at_most(x, 1)
            multivalued = False
        _neighbours_differ(cnf, graph, model, x)
        if symmetry:
            break_symmetry(cnf, graph, model, x, self._clique(graph, colors + 1, options.seed))
        objective = None
        if has_objective:
            objective = Objective.prefix_of(cnf, colors)
            _mark_used_colors(cnf, model, x, objective.penalties)
        notes |= {"model": options.encoding, "colors": colors}
        return Layout(not symmetry and not multivalued, notes, objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        if notes["colors"] == 0:
            return {"colors": {}}
        removed = np.asarray(notes.get("removed", []), dtype=np.intp)
        model = MODELS[notes["model"]](notes["colors"])
        colors = np.full(self.graph.order, -1, dtype=np.intp)
        colors[others(self.graph, removed)] = model.read(values["color"])
        return self.solution_of(first_fit(self.graph, removed[::-1].tolist(), colors))

    def check(self, solution: Solution) -> None:
        names, given = self.graph.names, solution["colors"]
        require(given.keys() == self.graph.numbers.keys(), "the vertices are not the graph's")
        colors = np.array([given[name] for name in names], dtype=np.int64)
        require((colors >= 1).all(), "a vertex has no colour")
        require(self.k is None or (colors <= self.k).all(), f"a colour is not in 1..{self.k}")
        ends = colors[self.graph.edges]
        if (clashes := self.graph.edges[ends[:, 0] == ends[:, 1]]).size:
            u, v = self._named(clashes[0])
            raise CheckError(f"the neighbours {u!r} and {v!r} both have colour {given[u]}")

    def objective(self, solution: Solution) -> int:
        return len(set(solution["colors"].values()))

    def listing(self, solution: Solution) -> Listing:
        headline = counted(self.objective(solution), "colour")
        return Listing(headline, ["vertex", "colour"], list(solution["colors"].items()), True)

    def figure(self, solution: Solution) -> Network:
        colors = [solution["colors"][name] for name in self.graph.names]
        legend = [f"colour {color + 1}" for color in range(max(colors, default=0))]
        return Network(self.graph.names, self.graph.edges.tolist(), colors, legend=legend)

    def solution_of(self, colors: Colors) -> Solution:
        return {"colors": dict(zip(self.graph.names, (colors + 1).tolist(), strict=True))}

    def _clique(self, graph: Graph, enough: int, seed: int) -> list[int]:
        return large_clique(graph, enough, seed)


def _mark_used_colors(cnf: Formula, model: ColorModel, x: Literals, used: Literals) -> None:
    for color, literal in enumerate(used):
        has = model.has_color(x, np.full(len(x), color))
        cnf.add_rows(np.hstack([-has, np.full((len(x), 1), literal)]))


def _neighbours_differ(cnf: Formula, graph: Graph, model: ColorModel, x: Literals) -> None:
    """For each edge and each colour, not both ends have it."""
    if len(graph.edges):
        edge = Formula(cnf.max_clauses)
        u, v = edge.variables("ends", 2, 1, model.width)
        every = np.arange(model.colors)
        edge.add_rows(-np.hstack([model.has_color(u, every), model.has_color(v, every)]))
        cnf.add_copies(edge, x, graph.edges)
