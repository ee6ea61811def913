"""`GraphFamily`: a family whose instance is a graph, and perhaps flags or more graphs."""

from collections.abc import Iterator

import numpy as np

from cnfkit.cnf.literals import Literals
from cnfkit.core.graph_problem import OnGraph, check_is_graph
from cnfkit.core.problem import Problem, Record
from cnfkit.families.shared.family import Family
from cnfkit.graphs.graph import Graph
from cnfkit.support.arrays import Indices, runs_by_length
from cnfkit.support.parameters import declared_by


class GraphFamily(OnGraph, Family):
    def __post_init__(self) -> None:
        for name in self._graph_fields():
            check_is_graph(getattr(self, name))

    def record(self) -> Record:
        graphs = {name: getattr(self, name).record() for name in self._graph_fields()}
        return super().record() | graphs

    @classmethod
    def from_record(cls, record: Record) -> Problem:
        graphs = {name: Graph.from_record(record[name]) for name in cls._graph_fields()}
        return cls(**record | graphs)

    @classmethod
    def _graph_fields(cls) -> list[str]:
        return [name for name, declared in declared_by(cls).items() if declared.type is Graph]


def edges_at_vertices(graph: Graph, x: Literals) -> Iterator[tuple[Indices, Literals]]:
    """For each degree: the vertices that have it, and a row for each with its edges' variables."""
    by_vertex = x[np.argsort(graph.edges, axis=None, kind="stable") // 2]
    return ((vertices, by_vertex[places]) for vertices, places in runs_by_length(graph.degrees))
