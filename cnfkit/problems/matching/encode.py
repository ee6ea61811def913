"""The formula whose models are the matchings of a graph.

The variable edge[e] says that the edge e is chosen. At most one edge at each vertex is chosen, and
the chosen edges weigh at least `least`.
"""

from cnfkit.cnf.formula import Formula
from cnfkit.core.graph_problem import one_at_each_vertex
from cnfkit.core.objective import Objective
from cnfkit.core.problem import Layout, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units


def encode(
    cnf: Formula, constraints: Constraints, graph: Graph, weights: Units, least: int | None
) -> Layout:
    edge = cnf.variables("edge", len(graph.edges))
    one_at_each_vertex(constraints, graph.edges, edge)
    objective = Objective.sum_of(edge, weights, maximise=True)
    objective.restrict(cnf, constraints, least)
    return Layout(countable=True, objective=objective)


def decode(graph: Graph, values: Values) -> list[list[int]]:
    return list(graph.edges[values["edge"]].tolist())
