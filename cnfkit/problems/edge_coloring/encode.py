"""The formula whose models are the colourings of a graph's edges.

The variable color[e, c] says that edge e may have colour c. If several are true, the first counts.

1. Each edge has some colour.
2. For each vertex and each colour, at most one edge at the vertex has it.
3. To break symmetry, the edges at one vertex take the first colours, and parallel edges rise.
"""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Literals, bordered
from cnfkit.core.graph_problem import one_at_each_vertex
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.graph import Vertices
from cnfkit.graphs.weights import Units


def encode(
    cnf: Formula,
    constraints: Constraints,
    options: EncodeOptions,
    edges: Vertices,
    copies: Units,
    k: int | None,
) -> Layout:
    """`edges` has each edge as often as it counts, and `copies` says how often that is."""
    symmetry = options.symmetry is not False and not options.counting
    enough = _enough_colors(edges, copies)
    colors = enough if k is None else min(k, enough) if symmetry else k
    x = cnf.variables("color", len(edges), colors)
    cnf.add_rows(x)
    one_at_each_vertex(constraints, edges, x)
    if options.counting:
        constraints.at_most(x, 1)
    if symmetry and colors:
        _break_symmetry(cnf, edges, x)
        _order_parallel_edges(cnf, edges, x)
    objective = None
    if options.weighted or options.incremental:
        objective = Objective.prefix_of(cnf, colors)
        cnf.add_each(-x, objective.penalties)
    return Layout(options.counting, objective=objective)


def decode(values: Values) -> list[int]:
    x = values["color"]
    return x.argmax(axis=1).tolist() if x.size else []


def _enough_colors(edges: Vertices, copies: Units) -> int:
    """The bounds of Vizing and of Shannon."""
    degree = int(np.bincount(edges.ravel()).max(initial=0))
    extra = min(int(copies.max(initial=1)), max(degree // 2, 1))
    return min(degree + extra, len(edges))


def _break_symmetry(cnf: Formula, edges: Vertices, x: Literals) -> None:
    """Fix the colours at a vertex of maximum degree. A vertex of degree k has all k colours."""
    colors, ends = x.shape[1], edges.ravel()
    degrees = np.bincount(ends)
    star = np.flatnonzero((edges == degrees.argmax()).any(axis=1))
    if len(star) > colors:
        cnf.add([])
        return
    cnf.add_each(x[star, np.arange(len(star))])
    full = np.flatnonzero(degrees[ends] == colors)
    stars = full[np.argsort(ends[full], kind="stable")].reshape(-1, colors) // 2
    cnf.add_rows(x[stars].transpose(0, 2, 1))


def _order_parallel_edges(cnf: Formula, edges: Vertices, x: Literals) -> None:
    """Of two copies of an edge, the later has the higher colour."""
    earlier = np.flatnonzero((edges[1:] == edges[:-1]).all(axis=1))
    if len(earlier):
        below = bordered(cnf.auxiliaries(len(earlier), x.shape[1] - 1), FALSE, (0, 0), (1, 0))
        cnf.add_each(-below[:, 1:], below[:, :-1], x[earlier, :-1])
        cnf.add_each(-x[earlier + 1], below)
