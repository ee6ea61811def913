"""The formula of a colouring under rules."""

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.greedy_coloring import Colors
from cnfkit.problems.coloring.obstacles import Obstacles
from cnfkit.problems.coloring.representations import MODELS, Direct, neighbours_differ
from cnfkit.problems.coloring.rules import Rules
from cnfkit.problems.coloring.symmetry import (
    break_symmetry,
    break_symmetry_of_lists,
)


def encode_with_rules(
    cnf: Formula, constraints: Constraints, options: EncodeOptions, rules: Rules, k: int | None
) -> Layout:
    """The columns of the variables are the colours of the notes' `palette`."""
    graph, symmetry = rules.graph, options.symmetry is not False and not options.counting
    if k is not None and rules.names is None and not symmetry:
        cnf.reserve(k * max(len(graph.edges), 1))
        palette = np.arange(k)
    else:
        palette = rules.palette(_greedy_value(rules) if k is None and symmetry else k)
    if not len(palette):
        cnf.add_rows(cnf.variables("color", graph.order, 0))
        return Layout(True, {"model": "direct", "colors": 0}, Objective.prefix_of(cnf, 0))

    model = MODELS[str(options.encoding)](len(palette))
    cnf.reserve(len(graph.edges) * len(palette))
    x = cnf.variables("color", graph.order, model.width)
    model.some_color(cnf, x)
    multivalued = isinstance(model, Direct)
    if multivalued and (options.amo is not None or options.counting or rules.size):
        constraints.at_most(x, 1)
        multivalued = False
    neighbours_differ(cnf, graph, model, x)
    has = model.indicators(cnf, x)
    row_of, table = rules.table(palette)
    cnf.add_each(-has[~table[row_of]])
    if rules.size:
        constraints.at_most(has.T, rules.size)
    if options.symmetry is not False:
        obstacles = Obstacles(rules, options.seed)
        if obstacles.against(k):
            cnf.add([])
        elif symmetry and rules.interchangeable:
            break_symmetry(cnf, graph, model, x, obstacles.cliques[0])
        elif symmetry:
            break_symmetry_of_lists(cnf, graph, has, table, obstacles.cliques[0])
    objective = None
    if options.weighted or options.incremental or (rules.names is not None and k is not None):
        objective = _objective(cnf, rules, palette, has)
        objective.restrict(cnf, constraints, k)
    notes = {"model": options.encoding, "colors": len(palette), "palette": palette}
    return Layout(not symmetry and not multivalued, notes, objective)


def _greedy_value(rules: Rules) -> int | None:
    colors = rules.first_fit()
    return rules.value(colors) if (colors >= 0).all() else None


def _objective(cnf: Formula, rules: Rules, palette: Colors, has: Literals) -> Objective:
    """Named colours cost one each. A numbered one costs its distance from the one below."""
    if rules.names is not None:
        objective = Objective(cnf.auxiliaries(len(palette)))
    else:
        objective = Objective.prefix_of(cnf, len(palette))
        if (gaps := np.diff(palette, prepend=-1)).max() > 1:
            objective = Objective(objective.penalties, gaps)
    cnf.add_each(-has, objective.penalties)
    return objective
