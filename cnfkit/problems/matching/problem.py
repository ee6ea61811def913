"""Choose edges of which no two share a vertex."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import GraphFile
from cnfkit.core.names import indexed
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.core.weighted_problem import ByWeight, WeightedProblem, k_option
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.blossom import matching_bound, maximum_matching
from cnfkit.graphs.attributes import Attributes, Floats
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Weights, edge_weights
from cnfkit.problems.matching.encode import decode, encode
from cnfkit.problems.matching.search.weighted_blossom import (
    dual_bound,
    greedy_matching,
    heaviest_matching,
)
from cnfkit.support.errors import warn
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Matching(WeightedProblem):
    """Find edges of which no two share a vertex."""

    name = "max-matching"
    examples = (
        "gen:grid:5:5 --solve",
        "gen:grid:4:4 -k 8 --count",
        "gen:petersen --wcnf > matching.wcnf",
    )

    @classmethod
    def from_arguments(
        cls,
        graph: GraphFile,
        k: Annotated[Any, k_option("edges")] = None,
        by_weight: ByWeight = False,
    ) -> "Matching":
        return cls(graph, k, by_weight)

    def goal(self) -> str:
        size = ""
        if self.k is not None and self.weighted:
            size = f" with weight at least {self.k:,}"
        elif self.k is not None:
            size = f" with at least {counted(self.k, 'edge')}"
        return f"matching{size} among {self.graph.describe()}"

    def _warn_of_groups(self) -> None:
        """No warning: a table that pairs two kinds of thing is the usual input for a matching."""

    def warn_of_dropped(self) -> None:
        super().warn_of_dropped()
        if self.graph.origin.weighted and not self.weighted:
            message = "the weights are ignored: every edge counts as one; --weighted uses them"
            warn(message, self.graph.origin.source)

    def trivial(self) -> tuple[int, Solution]:
        heaviest = np.sort(self.weights.units.clip(0))[::-1][: self.graph.order // 2]
        return int(heaviest.sum()), self._solution([])

    def certificate(self) -> Record | None:
        return None if self.weighted else self._certificate({"kind": "barrier", "vertices": []})

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        # Refuting one more edge is a parity argument, which takes a SAT solver exponential time.
        units = self.weights.units
        if len(units) and 0 < units.min() == units.max():
            edges, barrier = maximum_matching(self.graph)
            bounds.offer(self._solution(edges))
            bound = matching_bound(self.graph, barrier) * int(units[0])
            bounds.prove(bound, "blossom", lambda: {"kind": "barrier", "vertices": barrier})
        else:
            self._match_by_weight(bounds)
        return [Worker(Method.PRIMAL)]

    def _match_by_weight(self, bounds: Bounds) -> None:
        """If time runs out, the greedy matching stands, which has at least half of the optimum."""
        graph, units = self.graph, self.weights.units
        bounds.offer(self._solution(greedy_matching(graph, units)))
        bounds.prove(2 * bounds.primal, "greedy")
        if not bounds.closed:
            edges, duals, odd_sets = heaviest_matching(graph, units)
            bounds.offer(self._solution(edges))
            bounds.prove(dual_bound(graph, units, duals, odd_sets), "blossom")

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        return encode(cnf, constraints, self.graph, self.weights.units, self.least)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self._solution(decode(self.graph, values))

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        return indexed(name, self._named_edges(self.graph.edges.tolist()))

    def check(self, solution: Solution) -> None:
        chosen = self._chosen(solution)
        ends = self.graph.edges[chosen]
        require(len(set(ends.ravel().tolist())) == ends.size, "two edges share a vertex")
        self._require_enough(chosen, "edges")

    def objective(self, solution: Solution) -> int:
        return self._total(self._chosen(solution)) if self.weighted else len(solution["edges"])

    def listing(self, solution: Solution) -> Listing:
        edges = solution["edges"]
        headline = f"a matching of {counted(len(edges), 'edge')}"
        if not self.weighted:
            return Listing(headline, ["from", "to"], edges)
        chosen = self._chosen(solution)
        rows = [[*ends, cell] for ends, cell in zip(edges, self._weight_cells(chosen), strict=True)]
        headline += self._weight_phrase(chosen)
        return Listing(headline, ["from", "to", "weight"], rows, key_columns=2)

    def figure(self, solution: Solution) -> Network:
        graph, every = self.graph, np.arange(len(self.graph.edges))
        chosen = np.isin(every, self._chosen(solution))
        covered = np.isin(np.arange(graph.order), graph.edges[chosen])
        classes = covered.astype(int).tolist(), chosen.astype(int).tolist()
        labels = self._weight_cells(every) if self.weighted else ()
        return Network(graph.names, graph.edges.tolist(), *classes, edge_labels=labels)

    def _chosen(self, solution: Solution) -> NDArray[np.intp]:
        return self.graph.edge_numbers(*self._numbered_edges(solution["edges"]).T)

    def _solution(self, edges: Iterable[Sequence[int]]) -> Solution:
        return {"edges": self._named_edges(edges)}

    def _own_weights(self) -> Weights:
        return edge_weights(self.graph) if self.weighted else Weights.ones(len(self.graph.edges))

    @staticmethod
    def _attributes(graph: Graph, weights: Floats) -> Attributes:
        return Attributes(graph.edges, weights.reshape(len(graph.edges)))
