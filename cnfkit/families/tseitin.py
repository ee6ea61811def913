"""Tseitin's formulas: parity equations on a graph. Variable e says that edge e is chosen."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared import xors
from cnfkit.families.shared.family import Axes, Table
from cnfkit.families.shared.graph_family import GraphFamily, edges_at_vertices
from cnfkit.support.parameters import Option


@dataclass(frozen=True)
class Tseitin(GraphFamily):
    """Edges that leave just one degree odd.

    An odd number of the chosen edges meet the first vertex, and an even number meet each other
    vertex. That is impossible, since degrees add up to an even number.
    """

    even: Annotated[bool, Option("Make every degree even, which is satisfiable.")] = False

    name = "tseitin"
    examples = ("gen:regular:40:4:1 > tseitin.cnf", "gen:petersen --even --count")
    table = Table("edges", "edge", ["from", "to"])
    encodings = xors.ENCODINGS

    def goal(self) -> str:
        odd = "no" if self.even else "only the first"
        return f"choice of edges that makes {odd} degree odd, among {self.graph.describe()}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        x = cnf.variables("edge", len(self.graph.edges))
        for vertices, edges in edges_at_vertices(self.graph, x):
            even = (vertices > 0) | self.even
            edges[even, :1] *= -1  # That turns an even sum into an odd one, unless it is empty.
            xors.add_odd(constraints, options, edges if edges.size else edges[~even])
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        return {"edges": self._named_edges(self.graph.edges[values["edge"]].tolist())}

    def axes(self) -> Axes:
        return [self._named_edges(self.graph.edges.tolist())]

    def check(self, solution: Solution) -> None:
        ends = np.sort(self._numbered_edges(solution["edges"]))
        require(len(set(map(tuple, ends.tolist()))) == len(ends), "an edge is listed twice")
        for v, degree in enumerate(np.bincount(ends.ravel(), minlength=self.graph.order).tolist()):
            wanted = v == 0 and not self.even
            require(degree % 2 == wanted, f"{self.graph.names[v]!r} gets the degree {degree}")
