"""Give each edge a colour that no other edge at its ends has.

Variable (e - 1) * colours + c says that edge e has colour c.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, bordered
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import GraphFile, GraphProblem, k_option, one_at_each_vertex
from cnfkit.core.names import indexed
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.attributes import Attributes
from cnfkit.graphs.graph import Graph, Vertices
from cnfkit.graphs.multigraph import multiplicities
from cnfkit.graphs.weights import Units
from cnfkit.support.errors import CheckError, held_warnings, warn
from cnfkit.support.parameters import Option
from cnfkit.support.wording import counted

_K = k_option("At most K colours.")
_WEIGHTED = Option("An edge of weight w counts w times.", flags="--weighted", brief=False)


@dataclass(frozen=True)
class EdgeColoring(GraphProblem):
    """Colour a graph's edges so that those at a vertex differ."""

    k: Annotated[int | None, _K] = None
    multigraph: bool = False
    weighted: bool = False  # An edge of weight w is w parallel edges.

    name = "edge-color"
    examples = ("gen:flower:5 -k 3 --amo pairwise > snark.cnf", "gen:complete:7 --solve")
    symmetry_help = "Fix the colours at a vertex of highest degree (default)."

    @classmethod
    def from_arguments(
        cls,
        graph: GraphFile,
        k: Annotated[int | None, _K] = None,
        multigraph: Annotated[bool, Option("A repeated edge counts again.")] = False,
        by_weight: Annotated[bool, _WEIGHTED] = False,
    ) -> "EdgeColoring":
        return cls(graph, k, multigraph, by_weight)

    @cached_property
    def copies(self) -> Units:
        """For each edge of the graph, how many colours it needs."""
        with held_warnings():
            return self._count_copies()

    @cached_property
    def edges(self) -> Vertices:
        """The graph's edges, each as often as it counts."""
        return np.repeat(self.graph.edges, self.copies, axis=0)

    def input(self) -> Record:
        return super().input() | {"edges": len(self.edges)}

    def record(self) -> Record:
        return super().record() | ({"copies": self.copies} if self._has_copies else {})

    @classmethod
    def from_record(cls, record: Record) -> "EdgeColoring":
        graph = Graph.from_record(record["graph"])
        if "copies" in record:
            copies = np.array(record["copies"], float).reshape(len(graph.edges))
            graph.attributes = Attributes(graph.edges, copies)
        return cls(graph, record["k"], weighted="copies" in record)

    def goal(self) -> str:
        amount = "" if self.k is None else f" with at most {counted(self.k, 'colour')}"
        sizes = counted(self.graph.order, "vertex", "vertices"), counted(len(self.edges), "edge")
        return f"colouring of the edges, among {' and '.join(sizes)},{amount}".rstrip(",")

    def warn_of_dropped(self) -> None:
        super().warn_of_dropped()
        self._count_copies()
        origin = self.graph.origin
        if origin.first_repeated and not self._has_copies:
            u, v = origin.first_repeated
            more = f", and so are {origin.repeated - 1:,} more" if origin.repeated > 1 else ""
            effect = "it gets one colour, unless you give --multigraph"
            warn(f"the edge from {u} to {v} is repeated{more}; {effect}", origin.source)

    def _warn_of_groups(self) -> None:
        """A table of two kinds of thing, such as teachers and classes, is just what this is for."""

    def trivial(self) -> tuple[int, Solution]:
        return min(len(self.edges), 1), self.solution_of(range(len(self.edges)))

    def certificate(self) -> Record:
        repeats = "by weight" if self.weighted else "each" if self.multigraph else "once"
        one_edge = {"kind": "overfull", "vertices": self.edges[:1].ravel()}
        return self._certificate(one_edge) | {"repeated_edges": repeats}

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        from cnfkit.problems.edge_coloring.search.portfolio import EdgePortfolio

        return EdgePortfolio(self, bounds, options).workers()

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        edges = self.edges
        symmetry = options.symmetry is not False and not options.counting
        enough = self._enough_colors()
        colors = enough if self.k is None else min(self.k, enough) if symmetry else self.k
        x = cnf.variables("color", len(edges), colors)
        cnf.add_rows(x)
        one_at_each_vertex(constraints, edges, x)
        if options.counting:
            constraints.at_most(x, 1)
        if symmetry and colors:
            _break_symmetry(cnf, edges, x)
            _order_parallel_edges(cnf, edges, x)
        objective = None
        if options.weighted or options.incremental:
            objective = Objective.prefix_of(cnf, colors)
            cnf.add_each(-x, objective.penalties)
        return Layout(options.counting, objective=objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        x = values["color"]
        return self.solution_of(x.argmax(axis=1).tolist() if x.size else [])

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        """The copies of a repeated edge are numbered."""
        edges = zip(self._named_edges(self.graph.edges.tolist()), self.copies.tolist(), strict=True)
        labels = [[*ends, i + 1] if n > 1 else ends for ends, n in edges for i in range(n)]
        return indexed(name, labels, shape[1])

    def check(self, solution: Solution) -> None:
        rows = solution["edges"]
        listed = self.graph.edge_numbers(*self._numbered_edges(rows).T)
        copies = np.bincount(listed, minlength=len(self.copies))
        require((copies == self.copies).all(), "not each edge has one colour")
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

    def solution_of(self, colors: Iterable[int]) -> Solution:
        edges = self._named_edges(self.edges.tolist())
        return {"edges": [[*ends, color + 1] for ends, color in zip(edges, colors, strict=True)]}

    @property
    def _has_copies(self) -> bool:
        return self.multigraph or self.weighted

    def _count_copies(self) -> Units:
        if self._has_copies:
            return multiplicities(self.graph, weighted=self.weighted)
        return np.ones(len(self.graph.edges), dtype=np.int64)

    def _enough_colors(self) -> int:
        """The bounds of Vizing and of Shannon."""
        degree = int(np.bincount(self.edges.ravel()).max(initial=0))
        extra = min(int(self.copies.max(initial=1)), max(degree // 2, 1))
        return min(degree + extra, len(self.edges))


def _break_symmetry(cnf: Formula, edges: Vertices, x: Literals) -> None:
    """Fix the colours at a vertex of maximum degree. A vertex of degree k has all k colours."""
    colors, ends = x.shape[1], edges.ravel()
    degrees = np.bincount(ends)
    star = np.flatnonzero((edges == degrees.argmax()).any(axis=1))
    if len(star) > colors:
        cnf.add([])
        return
    cnf.add_each(x[star, np.arange(len(star))])
    full = np.flatnonzero(degrees[ends] == colors)
    stars = full[np.argsort(ends[full], kind="stable")].reshape(-1, colors) // 2
    cnf.add_rows(x[stars].transpose(0, 2, 1))


def _order_parallel_edges(cnf: Formula, edges: Vertices, x: Literals) -> None:
    """Of two copies of an edge, the later has the higher colour."""
    earlier = np.flatnonzero((edges[1:] == edges[:-1]).all(axis=1))
    if len(earlier):
        below = bordered(cnf.auxiliaries(len(earlier), x.shape[1] - 1), FALSE, (0, 0), (1, 0))
        cnf.add_each(-below[:, 1:], below[:, :-1], x[earlier, :-1])
        cnf.add_each(-x[earlier + 1], below)
