"""What cliques and independent sets share: a solution is a set of vertices."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Annotated, Any

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import Literals, clauses_by_key
from cnfkit.core.figures import Network
from cnfkit.core.graph_problem import GraphFile
from cnfkit.core.names import indexed
from cnfkit.core.objective import Objective
from cnfkit.core.problem import Listing, Record, Solution, require
from cnfkit.core.weighted_problem import ByWeight, WeightedProblem, k_option
from cnfkit.graphs.algorithms.greedy_coloring import Colors
from cnfkit.graphs.attributes import Attributes, Floats, differ
from cnfkit.graphs.graph import Graph, Vertices
from cnfkit.graphs.weights import Units, Weights, vertex_weights
from cnfkit.support.errors import warn
from cnfkit.support.parameters import Option
from cnfkit.support.wording import counted
from cnfkit.text.source import TextEncoding

_WEIGHTS_FILE = Option("Rows of a vertex and its weight.", reads=True, brief=False)


@dataclass(frozen=True)
class VertexChoice(WeightedProblem):
    @classmethod
    def from_arguments(
        cls,
        graph: GraphFile,
        k: Annotated[Any, k_option("vertices")] = None,
        by_weight: ByWeight = False,
        weights: Annotated[str | None, _WEIGHTS_FILE] = None,
        text_encoding: TextEncoding = None,
    ) -> "VertexChoice":
        if weights is not None:
            from cnfkit.graphs.read.vertex_table import read_weights

            graph = read_weights(weights, graph, text_encoding=text_encoding)
        return cls(graph, k, by_weight or weights is not None)

    def trivial(self) -> tuple[int, Solution]:
        return int(self.weights.units.clip(0).sum()), self.solution_of([])

    def objective(self, solution: Solution) -> int:
        if not self.weighted:
            return len(solution["vertices"])
        return self._total(self._numbered(solution["vertices"]))

    def certificate(self) -> Record | None:
        each_alone = {"kind": "classes", "classes": np.arange(self.graph.order)[:, None]}
        witness = {"kind": "parts", "reductions": [], "parts": [each_alone]}
        return None if self.weighted else self._certificate(witness)

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        return indexed(name, self._named(notes.get("vertices", range(self.graph.order))))

    def figure(self, solution: Solution) -> Network:
        graph, every = self.graph, np.arange(self.graph.order)
        chosen = np.isin(every, self._numbered(solution["vertices"])).astype(int)
        names = graph.names
        if self.weighted:
            names = [f"{n} ({w})" for n, w in zip(names, self._weight_cells(every), strict=True)]
        within = chosen[graph.edges].min(axis=1)
        return Network(names, graph.edges.tolist(), chosen.tolist(), within.tolist())

    def _goal(self, noun: str) -> str:
        size = "" if self.k is None else f" of {'weight ' * self.weighted}at least {self.k:,}"
        return f"{noun}{size} among {self.graph.describe()}"

    def _checked_vertices(self, solution: Solution) -> Vertices:
        chosen = self._numbered(solution["vertices"])
        require(len(set(chosen.tolist())) == len(chosen), "a vertex is listed twice")
        self._require_enough(chosen, "vertices")
        return chosen

    def _listing(self, noun: str, solution: Solution) -> Listing:
        names = solution["vertices"]
        headline = f"{noun} of {counted(len(names), 'vertex', 'vertices')}"
        if not self.weighted:
            return Listing(headline, ["vertex"], [[name] for name in names])
        chosen = self._numbered(names)
        rows = list(zip(names, self._weight_cells(chosen), strict=True))
        headline += self._weight_phrase(chosen)
        return Listing(headline, ["vertex", "weight"], rows, key_columns=1)

    def _warn_of_vertex_weights(self) -> None:
        attributes = self.graph.attributes
        if not self.weighted and (attributes.notice or differ(attributes.vertex_weights)):
            unused = "the weights of the vertices are ignored"
            source = None if attributes.notice else self.graph.origin.source
            warn(f"{attributes.notice or unused}; --weighted uses them", source)

    def _own_weights(self) -> Weights:
        return vertex_weights(self.graph) if self.weighted else Weights.ones(self.graph.order)

    @staticmethod
    def _attributes(graph: Graph, weights: Floats) -> Attributes:
        return Attributes(vertex_weights=weights.reshape(graph.order))


def heaviest_in_each(cnf: Formula, x: Literals, classes: Colors, weights: Units) -> Objective:
    """The total weight of x, where at most one literal of each class is true.

    A class has a variable for each of its weights, which says that it gives at least so much, and
    earns the step from the weight below. So the objective can be no higher than the classes allow.
    """
    gaining = np.flatnonzero(weights > 0)
    keys = np.stack([classes[gaining], weights[gaining]], axis=1)
    levels, level_of = np.unique(keys, axis=0, return_inverse=True)
    reached, level_of = cnf.auxiliaries(len(levels)), level_of.ravel()
    lower = np.flatnonzero(levels[1:, 0] == levels[:-1, 0])  # Those with a level above them.
    cnf.add_each(-x[gaining], reached[level_of])
    cnf.add_each(-reached[lower + 1], reached[lower])
    reasons = np.r_[-reached, x[gaining], reached[lower + 1]]
    cnf.add_chunk(clauses_by_key(np.r_[np.arange(len(levels)), level_of, lower], reasons))
    steps = levels[:, 1].copy()
    steps[lower + 1] -= levels[lower, 1]
    losing = weights < 0
    return Objective.sum_of(np.r_[reached, x[losing]], np.r_[steps, weights[losing]], maximise=True)
