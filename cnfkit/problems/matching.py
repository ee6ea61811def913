"""Choose edges of which no two share a vertex. Variable e says that edge e is chosen."""

from collections.abc import Iterable, Sequence

from cnfkit.cnf.formula import Formula
from cnfkit.encodings.constraints import Constraints
from cnfkit.errors import warn
from cnfkit.figures import Network
from cnfkit.graphs.blossom import matching_bound, maximum_matching
from cnfkit.problems.base import Layout, Listing, Options, Record, Solution, Values, require
from cnfkit.problems.objective import Objective
from cnfkit.problems.on_graphs import GraphProblem, one_at_each_vertex
from cnfkit.problems.optimisation import Bounds, Plan
from cnfkit.text.wording import counted


class Matching(GraphProblem):
    """A matching of `graph` with at least k edges, or without k a largest one."""

    name = "max-matching"
    maximise = True

    def goal(self) -> str:
        size = "" if self.k is None else f" with at least {counted(self.k, 'edge')}"
        return f"matching{size} among {self.graph.describe()}"

    def warn_of_dropped(self) -> None:
        if self.graph.origin.weighted:
            warn("the weights are ignored: every edge counts as one", self.graph.origin.source)

    def trivial(self) -> tuple[int, Solution]:
        return min(self.graph.order // 2, len(self.graph.edges)), self._solution([])

    def plan(self, bounds: Bounds, options: Options) -> Plan:
        # To refute one edge more is a parity argument, which takes a solver exponential time.
        edges, barrier = maximum_matching(self.graph)
        bounds.offer(self._solution(edges))
        bounds.prove(matching_bound(self.graph, barrier), "blossom")
        return Plan()

    def encode(self, cnf: Formula, constraints: Constraints, options: Options) -> Layout:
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
