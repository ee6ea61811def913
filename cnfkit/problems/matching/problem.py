"""Choose edges of which no two share a vertex. Variable e says that edge e is chosen."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated

from cnfkit.cnf.formula import Formula
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import GraphProblem, k_option, one_at_each_vertex
from cnfkit.core.objective import Objective
from cnfkit.core.optimisation import Bounds
from cnfkit.core.options import EncodeOptions
from cnfkit.core.portfolio import Method, Worker
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.problems.matching.blossom import matching_bound, maximum_matching
from cnfkit.support.errors import warn
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Matching(GraphProblem):
    """Find edges of which no two share a vertex."""

    k: Annotated[int | None, k_option("At least K edges.")] = None

    name = "max-matching"
    examples = (
        "gen:grid:5:5 --solve",
        "gen:grid:4:4 -k 8 --count",
        "gen:petersen --wcnf > matching.wcnf",
    )
    maximise = True

    def goal(self) -> str:
        size = "" if self.k is None else f" with at least {counted(self.k, 'edge')}"
        return f"matching{size} among {self.graph.describe()}"

    def warn_of_dropped(self) -> None:
        if self.graph.origin.weighted:
            warn("the weights are ignored: every edge counts as one", self.graph.origin.source)

    def trivial(self) -> tuple[int, Solution]:
        return min(self.graph.order // 2, len(self.graph.edges)), self._solution([])

    def portfolio(self, bounds: Bounds, options: EncodeOptions) -> list[Worker]:
        # Refuting one more edge is a parity argument, which takes a SAT solver exponential time.
        edges, barrier = maximum_matching(self.graph)
        bounds.offer(self._solution(edges))
        bounds.prove(matching_bound(self.graph, barrier), "blossom")
        return [Worker(Method.PRIMAL)]

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        x = cnf.variables("edge", len(self.graph.edges))
        one_at_each_vertex(constraints, self.graph, x)
        objective = Objective.most_of(x)
        objective.restrict(cnf, constraints, self.k)
        return Layout(countable=True, objective=objective)

    def decode(self, values: Values, notes: Record) -> Solution:
        return self._solution(self.graph.edges[values["edge"]].tolist())

    def check(self, solution: Solution) -> None:
        ends = self._numbered_edges(solution["edges"])
        require(len(set(ends.ravel().tolist())) == ends.size, "two edges share a vertex")
        require(len(ends) >= (self.k or 0), f"there are fewer than {self.k} edges")

    def objective(self, solution: Solution) -> int:
        return len(solution["edges"])

    def listing(self, solution: Solution) -> Listing:
        headline = f"a matching of {counted(self.objective(solution), 'edge')}"
        return Listing(headline, ["from", "to"], solution["edges"])

    def figure(self, solution: Solution) -> Network:
        chosen, edges = self._numbered_edges(solution["edges"]).tolist(), self.graph.edges.tolist()
        pairs, covered = set(map(frozenset, chosen)), {vertex for edge in chosen for vertex in edge}
        nodes = [int(vertex in covered) for vertex in range(self.graph.order)]
        return Network(self.graph.names, edges, nodes, [int(frozenset(e) in pairs) for e in edges])

    def _solution(self, edges: Iterable[Sequence[int]]) -> Solution:
        return {"edges": self._named_edges(edges)}
