"""Symmetry breaking: colours are interchangeable, so one permutation of them is enough."""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, Bits, Literals, bordered
from cnfkit.graphs.algorithms.greedy_coloring import most_constrained_order
from cnfkit.graphs.algorithms.quick_cliques import full_cliques
from cnfkit.graphs.graph import Graph
from cnfkit.problems.coloring.representations import ColorModel, Direct


def break_symmetry(
    cnf: Formula, graph: Graph, model: ColorModel, x: Literals, clique: list[int]
) -> None:
    """The clique takes the first colours, and the others appear in the order of first use."""
    fixed = clique[: model.colors]
    cnf.add_each(model.has_color(x[fixed], np.arange(len(fixed))))
    if len(clique) > model.colors:
        cnf.add([])
    elif len(clique) == model.colors > 2 and isinstance(model, Direct):
        _full_cliques_use_each(cnf, graph, x)
    if model.colors - len(fixed) < 2:
        return
    reaches = model.reaches(x[most_constrained_order(graph, fixed)])
    if reaches is not None and len(reaches):
        _first_use_in_order(cnf, reaches[:, len(fixed) :])


def break_symmetry_of_lists(
    cnf: Formula, graph: Graph, has: Literals, table: Bits, clique: list[int]
) -> None:
    """Only colours that are in the same lists, the rows of `table`, are interchangeable.

    Within each such group, the colours appear in the order of first use.
    """
    if len(clique) == has.shape[1] > 2:
        _full_cliques_use_each(cnf, graph, has)
    order = [*clique, *most_constrained_order(graph, clique)]
    groups = np.unique(table.T, axis=0, return_inverse=True)[1].ravel()
    for group in np.flatnonzero(np.bincount(groups) > 1) if order else ():
        _first_use_in_order(cnf, has[order][:, groups == group])


def _full_cliques_use_each(cnf: Formula, graph: Graph, has: Literals) -> None:
    """A clique of as many vertices as colours uses each. That spares the solver a long proof."""
    cnf.add_rows(has[full_cliques(graph, has.shape[1])].transpose(0, 2, 1))


def _first_use_in_order(cnf: Formula, reaches: Literals) -> None:
    """Value precedence: a vertex may use a colour only if an earlier one uses the colour below."""
    rows, colors = reaches.shape
    seen = bordered(cnf.auxiliaries(rows - 1, colors - 1), FALSE, (1, 0), (0, 0))
    cnf.add_each(-seen[1:], seen[:-1], reaches[:-1, :-1])
    cnf.add_each(-reaches[:, 1:], seen)
