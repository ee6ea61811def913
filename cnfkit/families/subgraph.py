"""Subgraph isomorphism. A variable says that a vertex of the pattern maps to one of the graph."""

from dataclasses import dataclass
from typing import Annotated

import numpy as np

from cnfkit.cnf.formula import Formula
from cnfkit.cnf.literals import clauses_by_key
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import Axes, chosen_columns
from cnfkit.families.shared.graph_family import GraphFamily
from cnfkit.graphs.graph import Graph
from cnfkit.graphs.read.files import read_graph
from cnfkit.support.parameters import Argument


@dataclass(frozen=True)
class Subgraph(GraphFamily):
    """A copy of PATTERN in GRAPH.

    The pattern's vertices map to different vertices, and its edges to edges. The copy may have
    further edges.
    """

    pattern: Annotated[Graph, Argument("is given in the same way.", read=read_graph)]

    name = "subgraph"
    examples = ("gen:petersen gen:cycle:9 --solve", "gen:gnm:50:400:1 gen:complete:6 > copy.cnf")

    def goal(self) -> str:
        return f"copy of a pattern of {self.pattern.describe()} among {self.graph.describe()}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        n, edges, (u, v) = self.graph.order, self.pattern.edges, self.graph.edges.T
        cnf.reserve(2 * len(edges) * n, width=1 + 2 * len(u) // max(n, 1))
        constraints.reserve(self.pattern.order, n, 1, 1)
        image = cnf.variables("image", self.pattern.order, n)
        constraints.exactly(image, 1)
        constraints.at_most(image.T, 1)
        # If one end of an edge maps to a vertex, the other end maps to one of its neighbours.
        edge = Formula(max(cnf.max_clauses, n))
        one, other = edge.variables("ends", 2, n)
        edge.add_chunk(clauses_by_key(np.r_[one, one[u], one[v]], np.r_[-one, other[v], other[u]]))
        cnf.add_copies(edge, image, np.r_[edges, edges[:, ::-1]])
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        names = [None, *self.graph.names]
        images = (names[column] for column in chosen_columns(values["image"]))
        return {"images": dict(zip(self.pattern.names, images, strict=True))}

    def axes(self) -> Axes:
        return [self.pattern.names, self.graph.names]

    def check(self, solution: Solution) -> None:
        images, names = solution["images"], self.pattern.names
        require(images.keys() == set(names), "the vertices are not those of the pattern")
        image = self._numbered(images[name] for name in names)
        require(len(set(image.tolist())) == len(image), "two vertices have the same image")
        require(self.graph.joins(*image[self.pattern.edges].T).all(), "an edge maps to no edge")

    def listing(self, solution: Solution) -> Listing:
        return Listing("a copy of the pattern", ["pattern", "graph"], [*solution["images"].items()])
