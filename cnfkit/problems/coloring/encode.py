"""The formula whose models are the colourings of a graph.

Each vertex has a row of variables `color`, in the direct, the order or the log representation.

1. Each row stands for some colour.
2. For each edge and each colour, not both ends have it.
3. No vertex has a colour outside its list, and no colour has more vertices than the class size.
4. To break symmetry, a clique takes the first colours, and the others appear in order of first use.
5. For an optimum, one more variable for each colour says that it is used.

Van Gelder (2008) compares such formulas, and their symmetry breaking.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import FALSE, TRUE, Bits, Literals, bits_for, bordered, spelling
from cnfkit.core.graph_problem import REDUCED_ABOVE
from cnfkit.core.objective import Objective
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record, Values
from cnfkit.encodings.constraints import Constraints
from cnfkit.graphs.algorithms.degeneracy import others, peeled
from cnfkit.graphs.algorithms.greedy_coloring import (
    Colors,
    color_count,
    dsatur,
    first_fit,
    most_constrained_order,
)
from cnfkit.graphs.algorithms.quick_cliques import WORK_PER_PAUSE, full_cliques, large_clique
from cnfkit.graphs.graph import Graph
from cnfkit.problems.coloring.obstacles import Obstacles
from cnfkit.problems.coloring.rules import Rules

_FEW_COLORS = 8


def encode(
    cnf: Formula,
    constraints: Constraints,
    options: EncodeOptions,
    rules: Rules,
    k: int | None,
    known_clique: list[int] | None = None,
) -> Layout:
    """A search passes the clique that it knows, which spares most of the work to find one."""
    graph, notes = rules.graph, Record()
    symmetry = options.symmetry is not False and not options.counting
    has_objective = options.weighted or options.incremental or bool(rules.names and k is not None)
    if rules.are_plain:
        colors = _number_of_colors(graph, k, symmetry)
        if symmetry and not has_objective and graph.order > REDUCED_ABOVE and colors:
            # A vertex with fewer neighbours than colours can be coloured afterwards.
            notes["removed"] = np.array(peeled(graph, colors), dtype=np.intp)
            if len(notes["removed"]):
                graph = graph.induced(others(graph, notes["removed"]))
                known_clique = None if known_clique is None else []  # Its numbers no longer hold.
    else:
        colors = len(palette := _palette(cnf, rules, k, symmetry))
    if colors == 0:
        cnf.add_rows(cnf.variables("color", graph.order, 0))
        return Layout(
            countable=True,
            notes={"model": "direct", "colors": 0},
            objective=Objective.prefix_of(cnf, 0),
        )
    notes |= {"model": options.encoding, "colors": colors}

    model = REPRESENTATIONS[str(options.encoding)](colors)
    cnf.reserve(len(graph.edges) * colors)
    x = cnf.variables("color", graph.order, model.width)
    model.some_color(cnf, x)
    multivalued = isinstance(model, Direct)
    if multivalued and (options.amo is not None or options.counting or rules.size):
        constraints.at_most(x, 1)
        multivalued = False
    _neighbours_differ(cnf, graph, model, x)

    objective = None
    if rules.are_plain:
        if symmetry:
            clique = clique_to_fix(graph, colors, options.seed, known_clique)
            _break_symmetry(cnf, graph, model, x, clique)
            is_tight = len(clique) == colors and not has_objective and known_clique is None
            if is_tight and colors > _FEW_COLORS and options.are_default:
                # Such a clique is a permutation of the colours, which propagates both ways.
                constraints.at_most(x, 1)
        if has_objective:
            objective = _highest_color(cnf, model, x)
    else:
        notes["palette"], has = palette, model.indicators(cnf, x)
        row_of, lists = rules.table(palette)
        cnf.add_each(-has[~lists[row_of]])
        if rules.size:
            constraints.at_most(has.T, rules.size)
        if options.symmetry is not False:
            obstacles = Obstacles(rules, options.seed)
            if obstacles.against(k):
                cnf.add([])
            elif symmetry and rules.interchangeable:
                _break_symmetry(cnf, graph, model, x, obstacles.cliques[0])
            elif symmetry:
                _break_symmetry_of_lists(cnf, graph, has, lists, obstacles.cliques[0])
        if has_objective:
            objective = _colors_used(cnf, rules, palette, has)
            objective.restrict(cnf, constraints, k)
    return Layout(countable=not symmetry and not multivalued, notes=notes, objective=objective)


def decode(graph: Graph, values: Values, notes: Record) -> Colors:
    if notes["colors"] == 0:
        return np.empty(0, dtype=np.intp)
    found = REPRESENTATIONS[notes["model"]](notes["colors"]).read(values["color"])
    if "palette" in notes:
        return np.asarray(np.asarray(notes["palette"])[found])
    removed = np.asarray(notes.get("removed", []), dtype=np.intp)
    colors = np.full(graph.order, -1, dtype=np.intp)
    colors[others(graph, removed)] = found
    return first_fit(graph, removed[::-1].tolist(), colors)


@dataclass
class Representation(ABC):
    """How a row of `width` variables stands for one of so many `colors`, which count from 0."""

    colors: int

    @property
    @abstractmethod
    def width(self) -> int: ...

    @abstractmethod
    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        """For each row of x, the literals whose conjunction says that it has the given colour."""

    @abstractmethod
    def some_color(self, cnf: Formula, x: Literals) -> None:
        """Add the clauses that make each row denote a valid colour."""

    @abstractmethod
    def reaches(self, x: Literals) -> Literals | None:
        """Literals by row and colour c: implied by having c, and implying c or a higher colour."""

    @abstractmethod
    def read(self, values: Bits) -> NDArray[np.intp]:
        """Each row's colour."""

    def indicators(self, cnf: Formula, x: Literals) -> Literals:
        """A literal for each row and colour, which is true exactly if the row has that colour."""
        has = cnf.auxiliaries(len(x), self.colors)
        for color in range(self.colors):
            conjuncts = self.has_color(x, np.full(len(x), color))
            cnf.add_rows(np.hstack([-conjuncts, has[:, color, None]]))
            cnf.add_each(-has[:, color, None], conjuncts)
        return has


class Direct(Representation):
    """x[v][c]: vertex v may have colour c. If several are true, the first is its colour."""

    @property
    def width(self) -> int:
        return self.colors

    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        return np.take_along_axis(x, color[:, None], axis=1)

    def some_color(self, cnf: Formula, x: Literals) -> None:
        cnf.add_rows(x)

    def reaches(self, x: Literals) -> Literals:
        return x

    def read(self, values: Bits) -> NDArray[np.intp]:
        return np.asarray(values.argmax(axis=1))

    def indicators(self, cnf: Formula, x: Literals) -> Literals:
        return x


class Order(Representation):
    """x[v][c]: the colour of v is above c. POP-S of Faber, Jabrayilov and Mutzel (SAT 2024)."""

    @property
    def width(self) -> int:
        return self.colors - 1

    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        at_least = bordered(self.reaches(x), FALSE, (0, 0), (0, 1))
        pairs = np.take_along_axis(at_least, np.stack([color, color + 1], axis=1), axis=1)
        return pairs * np.array([1, -1], dtype=np.int32)

    def some_color(self, cnf: Formula, x: Literals) -> None:
        cnf.add_each(-x[:, 1:], x[:, :-1])

    def reaches(self, x: Literals) -> Literals:
        return bordered(x, TRUE, (0, 0), (1, 0))

    def read(self, values: Bits) -> NDArray[np.intp]:
        return np.asarray(values.sum(axis=1))


class Log(Representation):
    """x[v][b]: bit b of the colour of v."""

    @property
    def width(self) -> int:
        return bits_for(self.colors)

    def has_color(self, x: Literals, color: NDArray[np.intp]) -> Literals:
        return spelling(x, color)

    def some_color(self, cnf: Formula, x: Literals) -> None:
        # Forbid each number that matches the highest colour's 1s above a bit, and exceeds it there.
        highest = self.colors - 1
        for place in range(self.width):
            if not highest >> place & 1:
                ones = [i for i in range(place + 1, self.width) if highest >> i & 1]
                cnf.add_rows(-x[:, [place, *ones]])

    def reaches(self, x: Literals) -> None:
        return None

    def read(self, values: Bits) -> NDArray[np.intp]:
        return np.asarray(values @ (1 << np.arange(self.width)))


REPRESENTATIONS: dict[str, type[Representation]] = {"direct": Direct, "order": Order, "log": Log}


def _neighbours_differ(cnf: Formula, graph: Graph, model: Representation, x: Literals) -> None:
    """For each edge and each colour, not both ends have it."""
    if len(graph.edges):
        edge = Formula(cnf.max_clauses)
        u, v = edge.variables("ends", 2, 1, model.width)
        every = np.arange(model.colors)
        edge.add_rows(-np.hstack([model.has_color(u, every), model.has_color(v, every)]))
        cnf.add_copies(edge, x, graph.edges)


def _number_of_colors(graph: Graph, k: int | None, symmetry: bool) -> int:
    """Symmetry breaking leaves out colours that no solution of interest needs."""
    if k is not None:
        return min(k, graph.order) if symmetry else k
    return min(color_count(dsatur(graph)) if symmetry else graph.max_degree + 1, graph.order)


def _palette(cnf: Formula, rules: Rules, k: int | None, symmetry: bool) -> Colors:
    """Under rules: the colour that each column of the variables stands for."""
    if k is not None and rules.names is None and not symmetry:
        cnf.reserve(k * max(len(rules.graph.edges), 1))
        return np.arange(k)
    if k is None and symmetry and ((greedy := rules.first_fit()) >= 0).all():
        k = rules.value(greedy)
    return rules.palette(k)


def _highest_color(cnf: Formula, model: Representation, x: Literals) -> Objective:
    objective = Objective.prefix_of(cnf, model.colors)
    for color, used in enumerate(objective.penalties):
        has = model.has_color(x, np.full(len(x), color))
        cnf.add_rows(np.hstack([-has, np.full((len(x), 1), used)]))
    return objective


def _colors_used(cnf: Formula, rules: Rules, palette: Colors, has: Literals) -> Objective:
    """Named colours cost one each. A numbered one costs its distance from the one below."""
    if rules.names is not None:
        objective = Objective(cnf.auxiliaries(len(palette)))
    else:
        objective = Objective.prefix_of(cnf, len(palette))
        if (gaps := np.diff(palette, prepend=-1)).max() > 1:
            objective = Objective(objective.penalties, gaps)
    cnf.add_each(-has, objective.penalties)
    return objective


def clique_to_fix(graph: Graph, colors: int, seed: int, known: list[int] | None) -> list[int]:
    if known is None:
        return large_clique(graph, colors + 1, seed)
    return max(large_clique(graph, colors + 1, seed, 2 * WORK_PER_PAUSE), known, key=len)


def _break_symmetry(
    cnf: Formula, graph: Graph, model: Representation, x: Literals, clique: list[int]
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


def _break_symmetry_of_lists(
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
