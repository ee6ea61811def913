"""Two encodings of a clique: one counts the chosen vertices, and one their colour classes."""

import math

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, clauses_by_key
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.greedy_coloring import Colors, color_count
from cnfkit.graphs.algorithms.quick_cliques import large_clique
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.weights import Units

# Below this density, clauses over the edges are far fewer than those over the non-edges.
_SPARSE = 0.1
_BATCH = 1 << 20


def by_vertex(cnf: Formula, graph: Graph, x: Literals, weights: Units) -> Objective:
    cnf.reserve(math.comb(graph.order, 2) - len(graph.edges))
    _forbid_non_edges(cnf, graph, x, np.arange(graph.order))
    return Objective.sum_of(x, weights, maximise=True)


def by_classes(
    cnf: Formula, constraints: Constraints, graph: Graph, x: Literals, colors: Colors
) -> Objective:
    """A clique has at most one vertex of each colour, so it is enough to count the classes used."""
    count, pairs = color_count(colors), math.comb(graph.order, 2)
    filled = cnf.auxiliaries(count)
    cnf.add_each(-x, filled[colors])
    cnf.add_chunk(clauses_by_key(np.r_[np.arange(count), colors], np.r_[-filled, x]))
    constraints.at_most_one_in_each(x, colors)
    if len(graph.edges) < _SPARSE * pairs:
        _need_a_neighbour_in_each(cnf, graph, x, colors, filled)
    else:
        cnf.reserve(pairs - len(graph.edges) - sum(math.comb(n, 2) for n in np.bincount(colors)))
        _forbid_non_edges(cnf, graph, x, colors)
    return Objective.most_of(filled)


def lower_bound(graph: Graph, options: EncodeOptions) -> int:
    """The size of a clique that is quick to find; or 0 when counting, which needs them all."""
    return 0 if options.counting else len(large_clique(graph, graph.order, options.seed))


def _forbid_non_edges(cnf: Formula, graph: Graph, x: Literals, colors: Colors) -> None:
    """A binary clause for each two non-adjacent vertices of different colours."""
    vertices = np.arange(graph.order)
    for batch in np.array_split(vertices, graph.order**2 // _BATCH + 1):
        apart = (batch[:, None] < vertices) & (colors[batch, None] != colors)
        rows = np.repeat(np.arange(len(batch)), graph.degrees[batch])
        apart[rows, graph.neighbours_of_each(batch)] = False
        u, v = apart.nonzero()
        cnf.add_each(-x[batch[u]], -x[v])


def _need_a_neighbour_in_each(
    cnf: Formula, graph: Graph, x: Literals, colors: Colors, filled: Literals
) -> None:
    """If a vertex is chosen and another class is used, a neighbour in that class is chosen."""
    cnf.reserve(graph.order * (len(filled) - 1))
    u, v = np.concatenate([graph.edges, graph.edges[:, ::-1]]).T
    for color, literal in enumerate(filled):
        outside, into = np.flatnonzero(colors != color), colors[v] == color
        keys = np.r_[outside, outside, u[into]]
        literals = np.r_[-x[outside], np.full(len(outside), -literal), x[v[into]]]
        cnf.add_chunk(clauses_by_key(keys, literals))
