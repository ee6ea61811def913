"""Give each edge a colour that no other edge at its ends has."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import GraphFile, GraphProblem, k_option
from cnfkit.core.names import indexed
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.attributes import Attributes
from cnfkit.graphs.graph import Graph, Vertices
from cnfkit.graphs.multigraph import multiplicities
from cnfkit.graphs.weights import Units
from cnfkit.problems.edge_coloring.encode import decode, encode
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
        """No warning: a bipartite table, as of teachers and classes, is the usual input here."""

    def trivial(self) -> tuple[int, Solution]:
        return min(len(self.edges), 1), self.solution_of(range(len(self.edges)))

    def certificate(self) -> Record:
        repeats = "by weight" if self.weighted else "each" if self.multigraph else "once"
        one_edge = {"kind": "overfull", "vertices": self.edges[:1].ravel()}
        return self._certificate(one_edge) | {"repeated_edges": repeats}

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        from cnfkit.problems.edge_coloring.search.portfolio import EdgePortfolio

        return EdgePortfolio(self, self.copies, bounds, options).workers()

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        return encode(cnf, constraints, options, self.edges, self.copies, self.k)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self.solution_of(decode(values))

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

    def solution_of(self, found: Iterable[int]) -> Solution:
        edges = self._named_edges(self.edges.tolist())
        return {"edges": [[*ends, color + 1] for ends, color in zip(edges, found, strict=True)]}

    @property
    def _has_copies(self) -> bool:
        return self.multigraph or self.weighted

    def _count_copies(self) -> Units:
        if self._has_copies:
            return multiplicities(self.graph, weighted=self.weighted)
        return np.ones(len(self.graph.edges), dtype=np.int64)
