"""Engines that are not CDCL solvers. This runs in the worker process."""

import sys
import warnings
from collections.abc import Callable, Iterable, Sequence

from cnfkit.analysis.bdd import Diagrams
from cnfkit.analysis.horn import is_horn, least_model
from cnfkit.analysis.two_sat import is_binary, solve_two_sat
from cnfkit.solvers.engines import Engine
from cnfkit.support.errors import SolverError

_CLASSES: dict[str, tuple[Callable[[Sequence[int]], bool], str]] = {
    "horn": (is_horn, "Horn: clause {} has more than one positive literal"),
    "2sat": (is_binary, "2-CNF: clause {} has more than two literals"),
}


class Linear(Engine):
    """Solves Horn formulas and 2-CNF in linear time, and refuses any other formula."""

    def __init__(self, name: str, seed: int) -> None:
        self._name = name
        self._clauses: list[list[int]] = []

    def add(self, clauses: Iterable[list[int]]) -> None:
        fits, fault = _CLASSES[self._name]
        for clause in clauses:
            self._clauses.append(clause)
            if not fits(clause):
                raise SolverError(
                    f"the formula is not {fault.format(len(self._clauses))}; "
                    "'cnfkit info' tells its class, and any other solver takes it"
                )

    def solve(self, assumptions: list[int]) -> list[int] | None:
        clauses = self._clauses + [[literal] for literal in assumptions]
        return least_model(clauses) if self._name == "horn" else solve_two_sat(clauses)


class Bdd(Engine):
    """Solves and counts with BDDs. `name` is "bdd ORDER" or "bdd ORDER reorder"."""

    def __init__(self, name: str, seed: int) -> None:
        _, self._order, *self._flags = name.split()
        self._seed = seed
        self._clauses: list[list[int]] = []
        self.facts: dict[str, int] = {}
        warnings.simplefilter("ignore")
        sys.setrecursionlimit(100_000)  # Without CUDD, dd recurses once for each level.

    def add(self, clauses: Iterable[list[int]]) -> None:
        self._clauses.extend(clauses)

    def solve(self, assumptions: list[int]) -> list[int] | None:
        diagrams = self._diagrams([[literal] for literal in assumptions])
        model = diagrams.solve()
        self.facts = {"peak_nodes": diagrams.peak}
        return model

    def count(self, shown: list[int]) -> int:
        diagrams = self._diagrams([])
        count = diagrams.count(shown)
        self.facts = {"peak_nodes": diagrams.peak}
        return count

    def _diagrams(self, units: list[list[int]]) -> Diagrams:
        return Diagrams(self._clauses + units, self._order, "reorder" in self._flags, self._seed)
