"""python-sat's core-guided MaxSAT solver RC2, as an engine. This runs in the worker process."""

from collections.abc import Callable, Iterable
from typing import Any

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF
from pysat.solvers import SolverNames

# Looking for at-most-one constraints among the soft literals is quadratic in their number.
_ADAPT_UP_TO = 5000


class Rc2:
    """`name` is the SAT solver that it runs on."""

    def __init__(self, name: str, seed: int) -> None:
        self._oracle = getattr(SolverNames, name)[0]
        self._propagates = name != "cadical103"
        self._formula = WCNF()

    def add(self, clauses: Iterable[list[int]]) -> None:
        self._formula.hard.extend(clauses)

    def minimise(
        self, variables: int, soft: list[int], weights: list[int], proved: Callable[[int], None]
    ) -> list[int] | None:
        """Returns a model with the least weight of false `soft` literals. No weight may be 0."""
        formula = self._formula
        formula.nv, formula.soft, formula.wght = variables + 1, [[s] for s in soft], weights
        formula.topw = sum(weights) + 1
        # A unit clause on one more variable makes the model cover all the others.
        formula.hard.append([variables + 1])
        method: Any = RC2Stratified if len(set(weights)) > 1 else RC2

        class Reporting(method):  # type: ignore[misc]
            def process_core(self) -> None:
                super().process_core()
                proved(self.cost)

        adapt = self._propagates and len(soft) <= _ADAPT_UP_TO
        solver = Reporting(formula, self._oracle, adapt=adapt, exhaust=True, minz=True)
        formula.hard = []
        model: list[int] | None = solver.compute()
        if model is not None:
            proved(solver.cost)
        return model
