"""What the problems on a graph share."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cnfkit.cnf.literals import Literals
from cnfkit.core.optimisation import Optimisation
from cnfkit.core.problem import Problem, Record, Solution, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.graph import Graph, Vertices
from cnfkit.graphs.read.files import read_graph, read_graphs
from cnfkit.support.errors import InputError, warn
from cnfkit.support.parameters import Argument, Option

# A graph up to this size is encoded without reductions, so that its formula is easy to follow.
REDUCED_ABOVE = 2000
# With weights or rules, a solver alone is slow on a graph above this size, even for one value of k.
SEARCHED_ABOVE = 50

_GRAPH_HELP = "is a file, - for standard input, or one of 'cnfkit list graphs'."
GraphFile: TypeAlias = Annotated[
    Graph, Argument(_GRAPH_HELP, read=read_graph, read_each=read_graphs)
]


@dataclass(frozen=True)
class OnGraph(Problem):
    graph: GraphFile

    def __post_init__(self) -> None:
        check_is_graph(self.graph)

    def input(self) -> Record:
        return self.graph.input()

    def warn_of_dropped(self) -> None:
        self._warn_of_vertex_weights()
        self._warn_of_groups()

    def _warn_of_vertex_weights(self) -> None:
        if self.graph.attributes.notice:
            warn(self.graph.attributes.notice)

    def _warn_of_groups(self) -> None:
        """Warn if a table read as a bipartite graph was probably meant as groups."""
        if self.graph.origin.may_be_groups:
            warn(
                "it pairs two kinds of thing, so the graph is bipartite; if the first kind only "
                "groups the second, as students do their exams, give --format groups",
                self.graph.origin.source,
            )

    def _named(self, vertices: ArrayLike) -> list[str]:
        names = self.graph.names
        return [names[vertex] for vertex in np.asarray(vertices, dtype=np.intp).tolist()]

    def _named_edges(self, edges: Iterable[Sequence[int]]) -> list[list[str]]:
        names = self.graph.names
        return [[names[u], names[v]] for u, v in edges]

    def _numbered(self, names: Iterable[str]) -> Vertices:
        """The vertices with these names. Raises CheckError if one is unknown."""
        numbers = np.array([self.graph.numbers.get(name, -1) for name in names], dtype=np.int32)
        require((numbers >= 0).all(), "a vertex is not one of the graph's")
        return numbers

    def _numbered_edges(self, rows: Iterable[Sequence[str]]) -> Vertices:
        """The edges named by each row's first two cells. Raises CheckError if one is unknown."""
        ends = self._numbered(name for row in rows for name in row[:2]).reshape(-1, 2)
        require(self.graph.joins(*ends.T).all(), "an edge is not one of the graph's")
        return ends


@dataclass(frozen=True)
class GraphProblem(OnGraph, Optimisation):
    k: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        self._check_k()

    def _check_k(self) -> None:
        if self.k is not None and self.k < 0:
            raise InputError("k cannot be negative")

    def record(self) -> Record:
        return {"k": self.k, "graph": self.graph.record()}

    @classmethod
    def from_record(cls, record: Record) -> "GraphProblem":
        return cls(Graph.from_record(record["graph"]), record["k"])

    @property
    def target(self) -> int | None:
        return self.k

    def solution_of(self, found: Any) -> Solution:
        """The solution in the user's names, for what a search has found in numbers."""
        raise NotImplementedError

    def verify_certificate(self, pieces: Iterable[bytes]) -> None:
        from cnfkit.verifier.claims import verified

        verified(self.graph, iter(pieces))

    def _certificate(self, witness: Record) -> Record:
        return {"vertices": self.graph.names, "witness": witness}


def check_is_graph(graph: object) -> None:
    if not isinstance(graph, Graph):
        kind = type(graph).__name__
        raise InputError(f"expected a cnfkit.Graph; Graph.from_edges makes one from a {kind}")


def k_option(meaning: str) -> Option:
    return Option(f"{meaning} Without it, the optimum.", flags="-k", metavar="K")


def one_at_each_vertex(constraints: Constraints, edges: Vertices, x: Literals) -> None:
    """x has a row for each edge. In each column, allow at most one true edge at each vertex."""
    constraints.at_most_one_in_each(np.repeat(x, 2, axis=0), edges.ravel())
