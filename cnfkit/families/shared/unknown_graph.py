"""`UnknownGraph`: a family whose solution is a graph on 1..n, with a variable for each pair."""

from collections.abc import Iterable
from itertools import combinations

import numpy as np

from cnfkit.core.names import indexed
from cnfkit.core.problem import Record, Solution, Values, require
from cnfkit.families.shared.family import Family, Table


class UnknownGraph(Family):
    """The noun of its `table` names the variables of the pairs, in lexicographic order."""

    n: int

    table = Table("edges", "edge", ["from", "to"])

    def decode(self, values: Values, notes: Record) -> Solution:
        pairs = np.argwhere(~np.tri(self.n, dtype=np.bool_)) + 1
        return {self.table.key: pairs[values[self.table.noun]].tolist()}

    def meanings(self, name: str, shape: tuple[int, ...], notes: Record) -> Iterable[str]:
        if name == self.table.noun:
            return indexed(name, combinations(range(1, self.n + 1), 2))
        return indexed(name, *shape)

    def _neighbours(self, solution: Solution) -> dict[int, set[int]]:
        """Raises CheckError unless the solution is a simple graph on 1..n."""
        neighbours: dict[int, set[int]] = {v: set() for v in range(1, self.n + 1)}
        for u, v in solution[self.table.key]:
            require(u != v and u in neighbours and v in neighbours, f"{u} and {v} are not a pair")
            require(v not in neighbours[u], f"{u} and {v} are paired twice")
            neighbours[u].add(v)
            neighbours[v].add(u)
        return neighbours
