"""The formula whose models are the cliques of a graph.

The variable vertex[v] says that v is in the clique.

- The model `vertex` has a clause for each non-edge, and counts the vertices.
- The model `classes` first colours the graph. A clique has at most one vertex of each colour, so it
  counts the colours that are used, which are far fewer than the vertices (Li and Quan 2010).
  By default, a short local search first looks for fewer colours than DSATUR takes.

Of a large graph, only the part that can hold a large enough clique is encoded.
"""

import math

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, clauses_by_key
from cnfkit.core.graph_problem import REDUCED_ABOVE
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record, Values
from cnfkit.core.vertex_choice import VertexChoice, heaviest_in_each
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.greedy_coloring import Colors, color_count, dsatur
from cnfkit.graphs.algorithms.quick_cliques import large_clique
from cnfkit.graphs.graph import Graph
from cnfkit.problems.clique.reductions import clique_core, size_to_reach
from cnfkit.support.arrays import Indices

# Below this density, clauses over the edges are far fewer than those over the non-edges.
_SPARSE = 0.1
_BATCH = 1 << 20


def encode(
    problem: VertexChoice,
    cnf: Formula,
    constraints: Constraints,
    options: EncodeOptions,
    colors: Colors | None = None,
) -> Layout:
    """A search passes its own colouring, which has fewer `colors` than the quick one."""
    graph, weights, notes = problem.graph, problem.weights.units, Record()
    if graph.order > REDUCED_ABOVE and options.symmetry is not False:
        kept, graph = clique_core(graph, _least_size(problem, options))
        notes["vertices"], weights, colors = kept, weights[kept], None
    x = cnf.variables("vertex", graph.order)
    if options.encoding == "vertex":
        cnf.reserve(math.comb(graph.order, 2) - len(graph.edges))
        _forbid_non_edges(cnf, graph, x, np.arange(graph.order))
        objective = Objective.sum_of(x, weights, maximise=True)
    else:
        colors = _coloring(graph, problem, options) if colors is None else colors
        objective = _by_classes(cnf, constraints, graph, x, colors)
        if problem.weighted:
            objective = heaviest_in_each(cnf, x, colors, weights)
    objective.restrict(cnf, constraints, problem.least)
    return Layout(countable=True, notes=notes, objective=objective)


def decode(values: Values, notes: Record) -> Indices:
    chosen = np.flatnonzero(values["vertex"])
    return np.asarray(notes["vertices"], dtype=np.intp)[chosen] if "vertices" in notes else chosen


def _coloring(graph: Graph, problem: VertexChoice, options: EncodeOptions) -> Colors:
    colors = dsatur(graph)
    if not options.are_default or problem.weighted or not problem.least:
        return colors
    from cnfkit.graphs.algorithms.recoloring import with_fewer

    return with_fewer(graph, colors, problem.least - 1, options.seed)


def _least_size(problem: VertexChoice, options: EncodeOptions) -> int:
    """A number of vertices that every clique of interest has."""
    if problem.weighted:
        return size_to_reach(problem.weights.units, problem.least or 0)
    if problem.least or options.counting:
        return problem.least or 0
    return len(large_clique(problem.graph, problem.graph.order, options.seed))


def _by_classes(
    cnf: Formula, constraints: Constraints, graph: Graph, x: Literals, colors: Colors
) -> Objective:
    """filled[c] says that the clique has a vertex of colour c."""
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
