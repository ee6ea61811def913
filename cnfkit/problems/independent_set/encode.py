"""The formula whose models are the independent sets of a graph.

The variable vertex[v] says that v is in the set. For each edge, not both ends are.

- The model `vertex` adds up the vertices.
- The model `classes` first covers the graph by cliques. The set has at most one vertex of each, so
  it adds up what each clique gives, and a solver sees at once that no set passes that sum.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Values
from cnfkit.core.vertex_choice import heaviest_in_each
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units
from cnfkit.problems.independent_set.clique_cover import clique_cover
from cnfkit.support.arrays import Indices


def encode(cnf: Formula, options: EncodeOptions, graph: Graph, weights: Units) -> Objective:
    """Returns the weight of the set, for the caller to bound or to maximise."""
    x = cnf.variables("vertex", graph.order)
    cnf.add_rows(-x[graph.edges])
    if options.encoding == "vertex":
        return Objective.sum_of(x, weights, maximise=True)
    return heaviest_in_each(cnf, x, clique_cover(graph, weights), weights)


def decode(values: Values) -> Indices:
    return np.flatnonzero(values["vertex"])
