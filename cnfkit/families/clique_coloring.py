"""The clique-colouring principle: a graph with a clique of k vertices needs k colours."""

import math
from dataclasses import dataclass
from itertools import permutations
from typing import Annotated

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Listing, Record, Solution, Values, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import UnknownGraph, checked_values, chosen_columns, numbered
from cnfkit.families.shared.subsets import pairs
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class CliqueColoring(UnknownGraph):
    """A graph with a K-clique and C colours.

    It has N vertices, and its neighbours differ in colour. That is impossible if K exceeds C or N.
    """

    n: Annotated[int, Argument()]
    clique: Annotated[int, Argument(metavar="K")]
    colors: Annotated[int, Argument(metavar="C")]

    name = "clique-coloring"
    examples = ("12 6 5 --amo pairwise > clique.cnf", "5 3 3 --solve")

    def goal(self) -> str:
        both = f"a clique of {self.clique:,} and {counted(self.colors, 'colour')}"
        return f"graph of {counted(self.n, 'vertex', 'vertices')} with {both}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        n, k, c = self.n, self.clique, self.colors
        ternary = math.comb(n, 2) * (math.perm(k, 2) + c)
        cnf.reserve_spelt_out(ternary, 3 * ternary + math.perm(n, 2) + n * (k + c))
        edge = cnf.variables("edge", math.comb(n, 2))
        member, color = cnf.variables("member", k, n), cnf.variables("color", n, c)
        constraints.exactly(member, 1)
        constraints.at_most(member.T, 1)
        constraints.exactly(color, 1)
        u, v = pairs(cnf, n).T
        for i, j in permutations(pairs(cnf, k if n > 1 else 0).T):  # Members are joined.
            cnf.add_each(-member[i][:, u], -member[j][:, v], edge)
        cnf.add_each(-edge[:, None], -color[u], -color[v])  # Neighbours differ in colour.
        return Layout(countable=True)

    def decode(self, values: Values, notes: Record) -> Solution:
        clique, colors = chosen_columns(values["member"]), numbered(chosen_columns(values["color"]))
        return super().decode(values, notes) | {"clique": clique, "colors": colors}

    def check(self, solution: Solution) -> None:
        joined, clique = self._neighbours(solution), solution["clique"]
        colors = checked_values(solution["colors"], self.n, self.colors, "colour")
        require(len(clique) == len(joined.keys() & clique) == self.clique, "its clique is wrong")
        require(all(u in joined[v] for u, v in permutations(clique, 2)), "the clique lacks an edge")
        for u, v in solution["edges"]:
            require(colors[u - 1] != colors[v - 1], f"the neighbours {u} and {v} have one colour")

    def listing(self, solution: Solution) -> Listing:
        places, colors = {v: i for i, v in enumerate(solution["clique"], 1)}, solution["colors"]
        near = {v: ",".join(map(str, sorted(us))) for v, us in self._neighbours(solution).items()}
        rows = [(v, colors[str(v)], places.get(v), near[v] or None) for v in near]
        return Listing("a coloured graph", ["vertex", "colour", "in clique", "neighbours"], rows)
