"""Ramsey's theorem: a large graph has a large clique or a large independent set."""

import math
from dataclasses import dataclass
from typing import Annotated

from cnfkit.cnf.formula import Formula
from cnfkit.core.options import EncodeOptions
from cnfkit.core.problem import Layout, Solution, require
from cnfkit.encodings.constraints import Constraints
from cnfkit.families.shared.family import UnknownGraph
from cnfkit.families.shared.subsets import pairs_in_subsets
from cnfkit.support.parameters import Argument
from cnfkit.support.wording import counted


@dataclass(frozen=True)
class Ramsey(UnknownGraph):
    """A graph that shows R(S, T) > N.

    It has N vertices, no independent set of S vertices, and no clique of T vertices.
    """

    s: Annotated[int, Argument()]
    t: Annotated[int, Argument()]
    n: Annotated[int, Argument()]

    name = "ramsey"
    examples = ("3 4 8 --solve", "4 4 18 > ramsey.cnf")

    def goal(self) -> str:
        without = f"neither an independent set of {self.s:,} nor a clique of {self.t:,}"
        return f"graph of {counted(self.n, 'vertex', 'vertices')} with {without}"

    def encode(self, cnf: Formula, constraints: Constraints, options: EncodeOptions) -> Layout:
        first_edge = cnf.declare("edge", math.comb(self.n, 2)).first
        cnf.reserve(math.comb(self.n, self.s) + math.comb(self.n, self.t))
        s_sets, t_sets = (pairs_in_subsets(cnf, self.n, size) for size in (self.s, self.t))
        for pairs in s_sets:
            cnf.add_rows(first_edge + pairs)
        for pairs in t_sets:
            cnf.add_rows(-(first_edge + pairs))
        return Layout(countable=True)

    def check(self, solution: Solution) -> None:
        joined = self._neighbours(solution)
        apart = {v: joined.keys() - joined[v] for v in joined}
        require(not _has_clique(apart, self.s), f"it has an independent set of {self.s}")
        require(not _has_clique(joined, self.t), f"it has a clique of {self.t}")


def _has_clique(neighbours: dict[int, set[int]], size: int) -> bool:
    stack = [(size, set(neighbours))]  # How many vertices are missing, and the candidates.
    while stack and stack[-1][0]:
        missing, candidates = stack.pop()
        if len(candidates) >= missing:
            vertex = candidates.pop()
            stack += [(missing, candidates), (missing - 1, candidates & neighbours[vertex])]
    return bool(stack)
